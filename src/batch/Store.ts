import type { Lens, ScreenResult } from './screen.js';
import { indexOfSlot, type Shape } from './shapes.js';

export type Backend = 'simd' | 'js';

/** Items are marked as changed, and bounded in a tree, in groups of eight. */
export const GROUP = 8;
/** A capacity is a multiple of this, so that the kernels need no code for a ragged end. */
export const BLOCK = 128;

/** Where the parts of a store lie, in bytes from its start. */
export class Layout {
  byteLength = 0;
  /** The groups of slots, and in a tree those of their bounds: see assembly/tree.ts. */
  readonly groups: number;
  readonly items: number;
  readonly dirty: number;
  readonly kept: number;
  readonly ids: number;
  readonly slotOf: number;
  readonly idAt: number;

  constructor(
    readonly shape: Shape,
    readonly capacity: number,
    readonly isTree: boolean,
  ) {
    this.groups = isTree ? Math.ceil((capacity - 1) / (GROUP - 1)) : capacity / GROUP;
    this.items = this.reserve(this.groups * GROUP * shape.floats * 4);
    this.dirty = this.reserve(this.groups);
    this.kept = this.reserve(capacity / 8);
    this.ids = this.reserve(capacity * 4 + 32);
    this.slotOf = this.reserve(isTree ? capacity * 4 : 0);
    this.idAt = this.reserve(isTree ? capacity * 4 : 0);
  }

  /** Adds a part that starts on a cache line. */
  reserve(bytes: number): number {
    const start = this.byteLength;
    this.byteLength += Math.ceil(bytes / 64) * 64;
    return start;
  }
}

/**
 * The items of one set, at a fixed capacity, and a back end's way to work on them.
 * A cull is one `mark` for each frustum, then one `collect`.
 */
export abstract class Store {
  abstract readonly backend: Backend;
  /** Unused slots hold empty items. */
  readonly items: Float32Array;
  /** In a set an id is its slot, and these two are empty. */
  readonly slotOf: Uint32Array;
  readonly idAt: Uint32Array;
  /** What the last `collect` listed. */
  readonly ids: Uint32Array;
  /** 1 for each group that has changed since the last `mark`. */
  protected readonly dirty: Uint8Array;
  /** One bit for each slot. */
  protected readonly kept: Uint8Array;
  protected anyDirty = true;

  constructor(
    readonly layout: Layout,
    buffer: ArrayBuffer,
    start: number,
  ) {
    const { shape, capacity, groups, isTree } = layout;
    this.items = new Float32Array(buffer, start + layout.items, groups * GROUP * shape.floats);
    this.slotOf = new Uint32Array(buffer, start + layout.slotOf, isTree ? capacity : 0);
    this.idAt = new Uint32Array(buffer, start + layout.idAt, isTree ? capacity : 0);
    this.ids = new Uint32Array(buffer, start + layout.ids, capacity);
    this.dirty = new Uint8Array(buffer, start + layout.dirty, groups).fill(1);
    this.kept = new Uint8Array(buffer, start + layout.kept, capacity / 8).fill(0);

    for (let lane = 0; lane < 4; lane++) shape.store(shape.empty, 0, undefined, this.items, lane);
    for (let filled = 4 * shape.floats; filled < this.items.length; filled *= 2)
      this.items.copyWithin(filled, 0, filled);
    for (let slot = 0; slot < this.slotOf.length; slot++) this.slotOf[slot] = slot;
    this.idAt.set(this.slotOf);
  }

  /** Takes over the items of a smaller store. */
  copyFrom({ items, slotOf, idAt, layout }: Store): void {
    this.items.set(items.subarray(0, layout.capacity * layout.shape.floats));
    this.slotOf.set(slotOf);
    this.idAt.set(idAt);
  }

  /** Stores the item that starts at `source[from]`. */
  write(id: number, source: ArrayLike<number>, from: number, matrix?: Float32Array): void {
    const { shape, isTree } = this.layout;
    const slot = isTree ? this.slotOf[id] : id;
    shape.store(source, from, matrix, this.items, indexOfSlot(slot, shape.floats));
    this.dirty[slot >> 3] = 1;
    this.anyDirty = true;
  }

  /** Moves the item at slot `order[i]` of a tree to slot i. */
  reorder(order: Uint32Array): void {
    const { items, ids, idAt, slotOf } = this;
    const count = order.length;
    // One float of every box at a time, by way of `ids`: that much stays in the cache, and needs no new memory.
    const column = new Float32Array(ids.buffer, ids.byteOffset, count);
    for (let at = 0; at < 24; at += 4) {
      for (let slot = 0; slot < count; slot++) column[slot] = items[indexOfSlot(slot, 6) + at];
      for (let slot = 0; slot < count; slot++) items[indexOfSlot(slot, 6) + at] = column[order[slot]];
    }
    ids.set(idAt);
    for (let slot = 0; slot < count; slot++) {
      idAt[slot] = ids[order[slot]];
      slotOf[idAt[slot]] = slot;
    }
    this.dirty.fill(1);
    this.anyDirty = true;
  }

  /** Stores `count` items from `firstId` on. With matrices, `bounds` may hold one item for all. */
  abstract writeMany(firstId: number, count: number, bounds: ArrayLike<number>, matrices?: ArrayLike<number>): void;

  /** Brings the bounds of a tree's groups up to date. */
  abstract refit(): void;

  /** Marks those of the first `count` slots that prepared planes keep. */
  abstract mark(planes: Float32Array, count: number): void;

  /** Lists the marked items in `ids`, and clears the marks. Returns how many. */
  abstract collect(count: number): number;

  /** Fills the rects, sizes and levels of the first `count` of `ids`. */
  abstract project(count: number, lens: Lens, result: ScreenResult): void;

  /** Gives back what the garbage collector would find only later. */
  release(): void {}
}
