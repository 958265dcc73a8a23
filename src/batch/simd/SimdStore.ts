import { type Layout, Store } from '../Store.js';
import type { Lens, ScreenResult } from '../screen.js';
import { type Arena, allocate, type Block } from './Arena.js';
import { fitGrid } from './fitGrid.js';
import { Runs } from './Runs.js';

/** Under this many items, preparing coarse planes costs more than it saves. */
const LEAST_FOR_GRID = 256;
/** A grid that items have moved on is fitted anew once it has cost this many full tests of each. */
const TESTS_BEFORE_REFITTING = 1;

const forgotten = new FinalizationRegistry<Block>((block) => block.arena.giveBack(block));

/** The WebAssembly back end: it stages data for the kernels in ../assembly/, and tells them where things are. */
export class SimdStore extends Store {
  readonly backend = 'simd';
  private readonly block: Block;
  private readonly arena: Arena;
  private readonly at: Record<
    'items' | 'dirty' | 'kept' | 'ids' | 'slotOf' | 'idAt' | 'present' | 'columns' | 'offGrid',
    number
  >;
  private boundsRuns?: Runs;
  private matrixRuns?: Runs;
  private grid?: Float32Array;
  private gridIsStale = false;
  /** Full tests of single items since the grid became stale. */
  private fullTests = 0;

  constructor(layout: Layout) {
    const { shape, capacity, isTree } = layout;
    const hasGrid = !isTree && capacity >= LEAST_FOR_GRID;
    // In a tree, a bit for each slot that is not empty. In a set, for each that is also on the grid.
    const present = layout.reserve(isTree || hasGrid ? capacity / 8 : 0);
    const offGrid = layout.reserve(hasGrid ? capacity / 8 : 0);
    const columns = layout.reserve(hasGrid ? capacity * shape.floats * 2 : 0);
    const block = allocate(layout.byteLength);
    const { arena, start } = block;
    super(layout, arena.buffer, start);
    // The kernels read flags eight at a time, so also the padding after the last.
    new Uint8Array(arena.buffer, start).fill(0, layout.dirty + layout.groups, layout.kept);
    this.block = block;
    this.arena = arena;
    this.at = {
      items: start + layout.items,
      dirty: start + layout.dirty,
      kept: start + layout.kept,
      ids: start + layout.ids,
      slotOf: isTree ? start + layout.slotOf : 0,
      idAt: start + layout.idAt,
      present: start + present,
      columns: start + columns,
      offGrid: start + offGrid,
    };
    forgotten.register(this, block, this);
  }

  writeMany(firstId: number, count: number, bounds: ArrayLike<number>, matrices?: ArrayLike<number>): void {
    const { arena, at } = this;
    const { stagedItems } = arena;
    const { shape } = this.layout;
    const { floats } = shape;
    const isShared = bounds.length === floats;
    this.boundsRuns ??= new Runs(stagedItems * floats);
    this.matrixRuns ??= new Runs(stagedItems * 16);
    const boundsRuns = bounds instanceof Float32Array ? this.boundsRuns.of(bounds) : undefined;
    const matrixRuns = matrices instanceof Float32Array ? this.matrixRuns.of(matrices) : undefined;

    if (isShared) shape.narrow(bounds, 0, arena.bounds, 0);
    for (let first = 0, run = 0; first < count; first += stagedItems, run++) {
      const length = Math.min(stagedItems, count - first);
      if (!isShared) {
        if (boundsRuns) arena.bounds.set(boundsRuns[run]);
        else for (let i = 0; i < length; i++) shape.narrow(bounds, (first + i) * floats, arena.bounds, i * floats);
      }
      if (matrixRuns) arena.matrices.set(matrixRuns[run]);
      else if (matrices) for (let i = 0; i < length * 16; i++) arena.matrices[i] = matrices[first * 16 + i];
      const id = firstId + first;
      const stride = isShared ? 0 : floats * 4;
      arena.kernels.write(at.items, floats, at.dirty, at.slotOf, id, id + length, stride, matrices ? 1 : 0);
    }
    this.anyDirty = true;
  }

  refit(): void {
    const { at, layout } = this;
    if (this.anyDirty) this.arena.kernels.refit(at.items, layout.capacity, layout.groups - 1, at.dirty, at.present);
    this.anyDirty = false;
  }

  mark(planes: Float32Array, count: number): void {
    const { at, arena } = this;
    const { shape, capacity, groups, isTree } = this.layout;
    arena.planes.set(planes);
    arena.kernels.preparePlanes();
    if (isTree) {
      this.refit();
      arena.kernels.markTree(at.items, capacity, groups - 1, at.kept, at.ids);
    } else if (count < LEAST_FOR_GRID) {
      arena.kernels.mark(at.items, shape.floats, count, at.kept);
    } else {
      this.markByGrid(count);
    }
  }

  private markByGrid(count: number): void {
    const { items, dirty, columns, present, offGrid, kept, ids } = this.at;
    const { kernels } = this.arena;
    const { capacity, shape } = this.layout;
    this.gridIsStale ||= this.anyDirty;
    if (!this.grid || this.fullTests > TESTS_BEFORE_REFITTING * count) {
      this.grid ??= new Float32Array(6);
      fitGrid(this.items, shape.floats, count, this.grid);
      this.dirty.fill(1);
      this.anyDirty = true;
      this.gridIsStale = false;
      this.fullTests = 0;
    }
    this.arena.grid.set(this.grid);
    if (this.anyDirty) kernels.updateGrid(items, shape.floats, capacity, dirty, columns, present, offGrid);
    this.anyDirty = false;
    const tests = kernels.markByGrid(items, shape.floats, capacity, count, columns, present, offGrid, kept, ids);
    // A grid that fits leaves a few items in doubt too. That is no reason to change it.
    if (this.gridIsStale && tests > count / 16) this.fullTests += tests;
  }

  collect(count: number): number {
    const { kept, present, idAt, ids } = this.at;
    const { kernels } = this.arena;
    return this.layout.isTree
      ? kernels.collectIds(kept, present, idAt, count, ids)
      : kernels.collectSlots(kept, count, ids);
  }

  project(count: number, lens: Lens, { rects, sizes, levels }: ScreenResult): void {
    const { arena, at } = this;
    const { stagedItems } = arena;
    arena.lens.set(lens.floats);
    for (let first = 0; first < count; first += stagedItems) {
      const length = Math.min(stagedItems, count - first);
      arena.kernels.project(at.items, this.layout.shape.floats, at.slotOf, at.ids + 4 * first, length);
      const isWhole = length === stagedItems;
      rects.set(isWhole ? arena.rects : arena.rects.subarray(0, 4 * length), 4 * first);
      sizes.set(isWhole ? arena.sizes : arena.sizes.subarray(0, length), first);
      levels.set(isWhole ? arena.levels : arena.levels.subarray(0, length), first);
    }
  }

  override release(): void {
    forgotten.unregister(this);
    this.arena.giveBack(this.block);
  }
}
