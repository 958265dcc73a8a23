import { narrow, readItem, ZERO } from '../doubles.js';
import { type Layout, Store } from '../Store.js';
import type { Lens, ScreenResult } from '../screen.js';
import { survey } from '../survey.js';
import { type Arena, allocate, type Block } from './Arena.js';
import type { ShapeKernels } from './kernels.js';
import { Runs } from './Runs.js';

/** Under this many items, preparing the planes for the 16-bit pass costs more than it saves. */
const LEAST_FOR_GRID = 256;
/** Making the 16-bit copy anew costs about what it saves in this many culls. */
const CULLS_TO_REPAY_COPY = 3;
/** A grid that fits leaves fewer borderline items than this share, unless the items are large. */
const USUAL_BORDERLINE = 1 / 16;
/** The grid reaches this many times as far as this share of the items, and leaves outliers to the full test. */
const GRID_REACH = 4;
const GRID_BULK = 15 / 16;
/** With no outliers it reaches only this many times as far as the sample, whose ends fall short of the scene's. */
const GRID_SLACK = 1.5;
/** Room for the fields of ../assembly/store.ts. */
const HEADER_BYTES = 128;

const forgotten = new FinalizationRegistry<Block>((block) => block.arena.giveBack(block));

/** The WebAssembly back end: it stages data for the kernels in ../assembly/. */
export class SimdStore extends Store {
  readonly backend = 'simd';
  readonly planes: Float32Array;
  /** How many items got the full test in the last cull of a set that is large enough for a grid. */
  fullTests = 0;
  protected readonly staged: Float32Array;
  private readonly block: Block;
  private readonly arena: Arena;
  private readonly ofShape: ShapeKernels;
  /** The address of the Store that tells the kernels where things are. */
  private readonly header: number;
  private readonly item: Float64Array;
  private boundsRuns?: Runs;
  private matrixRuns?: Runs;
  /** Writes since the last cull, culls since most items last changed, and culls after the change before that. */
  private writes = 0;
  private cullsSince = 0;
  private cullsBefore = 0;
  private hasGrid = false;
  /** Whether any item has changed since the grid was fitted, and the full tests that it has cost since then. */
  private gridIsStale = false;
  private wastedTests = 0;

  constructor(layout: Layout) {
    const { shape, capacity, isTree } = layout;
    const gridded = !isTree && capacity >= LEAST_FOR_GRID ? capacity : 0;
    const header = layout.reserve(HEADER_BYTES);
    const present = layout.reserve((isTree ? capacity : gridded) / 8);
    const offGrid = layout.reserve(gridded / 8);
    // See ../assembly/grid.ts: 8 bytes for each item, and 64 for every four runs of 64 items.
    const cells = layout.reserve(gridded * 8);
    const runBounds = layout.reserve(Math.ceil(gridded / 256) * 64);
    const outside = layout.reserve(isTree ? layout.groups : 0);
    const block = allocate(layout.byteLength);
    const { arena, start } = block;
    super(layout, arena.buffer, start);
    // The kernels read flags eight at a time, so also the padding after the last.
    const bytes = new Uint8Array(arena.buffer, start, layout.byteLength);
    bytes.fill(0, layout.dirty + layout.groups, layout.kept).fill(0, outside);
    this.block = block;
    this.arena = arena;
    this.ofShape = shape.noun === 'box' ? arena.boxKernels : arena.sphereKernels;
    this.header = start + header;
    this.planes = arena.planes;
    this.staged = arena.gathered;
    this.item = new Float64Array(shape.floats);
    const { groups, items, unpadded, dirty, kept, ids, slotOf, idAt } = layout;
    // In the order of ../assembly/store.ts.
    new Uint32Array(arena.buffer, this.header).set([
      ...[shape.floats, capacity, groups],
      ...[items, unpadded, dirty, kept, ids].map((offset) => start + offset),
      ...[slotOf, idAt].map((offset) => (isTree ? start + offset : 0)),
      ...[present, offGrid, cells, runBounds, outside].map((offset) => start + offset),
    ]);
    forgotten.register(this, block, this);
  }

  writeMany(firstId: number, count: number, bounds: ArrayLike<number>, matrices?: Float32Array): void {
    const { arena } = this;
    const { stagedItems } = arena;
    const { floats } = this.layout.shape;
    const isShared = bounds.length === floats;
    this.boundsRuns ??= new Runs(stagedItems * floats);
    this.matrixRuns ??= new Runs(stagedItems * 16);
    const boundsRuns = isShared ? undefined : this.boundsRuns.of(bounds as Float32Array);
    const matrixRuns = matrices && this.matrixRuns.of(matrices);
    const write = matrices ? this.ofShape.transform : this.ofShape.write;

    if (isShared) {
      readItem(bounds, undefined, 0, this.item);
      narrow(this.item, ZERO, arena.bounds, 0, 1);
    }
    for (let first = 0, run = 0; first < count; first += stagedItems, run++) {
      if (boundsRuns) arena.bounds.set(boundsRuns[run]);
      if (matrixRuns) arena.matrices.set(matrixRuns[run]);
      const id = firstId + first;
      const end = id + Math.min(stagedItems, count - first);
      write(this.header, id, end, isShared ? 0 : floats * 4);
    }
    this.writes += count;
    this.anyDirty = true;
  }

  refit(): void {
    this.padWritten();
    if (this.anyDirty) this.arena.kernels.refitTree(this.header);
    this.anyDirty = false;
  }

  mark(count: number): void {
    if (this.layout.isTree) {
      this.refit();
      this.arena.kernels.markTree(this.header);
      return;
    }
    this.padWritten();
    if (count < LEAST_FOR_GRID || this.isInMotion(count)) this.ofShape.mark(this.header, count);
    else this.markByGrid(count);
  }

  /**
   * Whether to leave the 16-bit copy stale, and give every item the full test. That is quicker just after most items
   * have changed, unless many culls followed the last such change.
   */
  private isInMotion(count: number): boolean {
    if (this.writes > count / 2) {
      this.cullsBefore = this.cullsSince;
      this.cullsSince = 0;
    }
    this.writes = 0;
    this.cullsSince = Math.min(this.cullsSince + 1, CULLS_TO_REPAY_COPY);
    const isInMotion = Math.max(this.cullsSince, this.cullsBefore) < CULLS_TO_REPAY_COPY;
    if (isInMotion) this.fullTests = count;
    return isInMotion;
  }

  private markByGrid(count: number): void {
    this.gridIsStale ||= this.anyDirty;
    // A new grid costs about one full test of every item, so it is fitted once the old one has wasted as much.
    if (!this.hasGrid || this.wastedTests > count) this.fitGrid(count);
    if (this.anyDirty) this.ofShape.updateGridOf(this.header);
    this.anyDirty = false;
    this.fullTests = this.ofShape.markByGridOf(this.header, count);
    if (this.gridIsStale && this.fullTests > USUAL_BORDERLINE * count) this.wastedTests += this.fullTests;
  }

  private fitGrid(count: number): void {
    const { centre, reachOf } = survey(count, this.item, (id) => this.read(id, ZERO, this.item));
    const reach = Math.min(GRID_REACH * reachOf(GRID_BULK), GRID_SLACK * reachOf(1));
    this.arena.kernels.placeGrid(this.header, centre[0], centre[1], centre[2], reach);
    this.dirty.fill(1);
    this.anyDirty = true;
    this.hasGrid = true;
    this.gridIsStale = false;
    this.wastedTests = 0;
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
      this.ofShape.project(this.header, first, length);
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

  protected padAll(writes: number): void {
    this.writes += writes;
    this.ofShape.pad(this.header);
  }

  protected stageListed(first: number, count: number): void {
    this.ofShape.stage(this.header, first, count);
  }

  protected keepListed(first: number, count: number, visible: Uint8Array, to: number): number {
    this.arena.verdicts.set(visible);
    return this.arena.kernels.keepListed(this.header, first, count, to);
  }

  protected beginWalk(): void {
    this.arena.kernels.beginWalk(this.header);
  }

  protected stageWalk(): number {
    return this.arena.kernels.stageWalk(this.header);
  }

  protected advanceWalk(count: number, visible: Uint8Array): void {
    this.arena.verdicts.set(visible);
    this.arena.kernels.advanceWalk(this.header, count);
  }
}
