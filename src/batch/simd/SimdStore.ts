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

/** The WebAssembly back end: it stages data for the kernels in ../assembly/. */
export class SimdStore extends Store {
  readonly backend = 'simd';
  private readonly block: Block;
  private readonly arena: Arena;
  /** The address of the Store that tells the kernels where things are. */
  private readonly header: number;
  private boundsRuns?: Runs;
  private matrixRuns?: Runs;
  private grid?: Float32Array;
  private gridIsStale = false;
  /** Full tests of single items since the grid became stale. */
  private fullTests = 0;

  constructor(layout: Layout) {
    const { shape, capacity, isTree } = layout;
    const hasGrid = !isTree && capacity >= LEAST_FOR_GRID;
    const header = layout.reserve(64);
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
    this.header = start + header;
    const { groups, items, dirty, kept, ids, slotOf, idAt } = layout;
    // In the order of ../assembly/store.ts.
    new Uint32Array(arena.buffer, this.header).set([
      ...[shape.floats, capacity, groups],
      ...[items, dirty, kept, ids].map((offset) => start + offset),
      ...[slotOf, idAt].map((offset) => (isTree ? start + offset : 0)),
      ...[present, offGrid, columns].map((offset) => start + offset),
    ]);
    forgotten.register(this, block, this);
  }

  writeMany(firstId: number, count: number, bounds: ArrayLike<number>, matrices?: ArrayLike<number>): void {
    const { arena } = this;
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
      arena.kernels.write(this.header, id, id + length, stride, matrices ? 1 : 0);
    }
    this.anyDirty = true;
  }

  refit(): void {
    if (this.anyDirty) this.arena.kernels.refit(this.header);
    this.anyDirty = false;
  }

  mark(planes: Float32Array, count: number): void {
    const { isTree } = this.layout;
    this.arena.planes.set(planes);
    if (isTree) this.refit();
    if (isTree || count < LEAST_FOR_GRID) this.arena.kernels.mark(this.header, count);
    else this.markByGrid(count);
  }

  private markByGrid(count: number): void {
    const { kernels } = this.arena;
    this.gridIsStale ||= this.anyDirty;
    if (!this.grid || this.fullTests > TESTS_BEFORE_REFITTING * count) {
      this.grid ??= new Float32Array(6);
      fitGrid(this.items, this.layout.shape.floats, count, this.grid);
      this.dirty.fill(1);
      this.anyDirty = true;
      this.gridIsStale = false;
      this.fullTests = 0;
    }
    this.arena.grid.set(this.grid);
    if (this.anyDirty) kernels.updateGrid(this.header);
    this.anyDirty = false;
    const tests = kernels.markByGrid(this.header, count);
    // A grid that fits leaves a few items in doubt too. That is no reason to change it.
    if (this.gridIsStale && tests > count / 16) this.fullTests += tests;
  }

  collect(count: number): number {
    return this.arena.kernels.collect(this.header, count);
  }

  project(count: number, lens: Lens, { rects, sizes, levels }: ScreenResult): void {
    const { arena } = this;
    const { stagedItems } = arena;
    arena.lens.set(lens.floats);
    for (let first = 0; first < count; first += stagedItems) {
      const length = Math.min(stagedItems, count - first);
      arena.kernels.project(this.header, first, length);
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
