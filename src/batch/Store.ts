import { narrow, widen, ZERO } from './doubles.js';
import { OCCLUSION_BATCH, type Occlusion } from './occlusion.js';
import type { Lens, ScreenResult } from './screen.js';
import { indexOfSlot, type Shape } from './shapes.js';

export type Backend = 'simd' | 'js';

/** Items are marked as changed, and bounded in a tree, in groups of eight. */
export const GROUP = 8;
/** A capacity is a multiple of this, so that the kernels need no code for a ragged end. */
export const BLOCK = 128;

/** A tree has at least this many slots for each id. TreeOrder.ts uses the spare ones. */
export const TREE_ROOM = 17 / 16;

/** Where the parts of a store lie, in bytes from its start. */
export class Layout {
  byteLength = 0;
  /** The groups of slots, and in a tree those of their bounds: see assembly/tree.ts. */
  readonly groups: number;
  readonly items: number;
  readonly unpadded: number;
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
    this.unpadded = this.reserve(capacity / 8);
    this.dirty = this.reserve(this.groups);
    this.kept = this.reserve(capacity / 8);
    // The kernels write ids eight at a time, so up to eight past the last.
    this.ids = this.reserve((capacity + 8) * 4);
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
  /** Where the caller puts prepared planes for `mark`. */
  abstract readonly planes: Float32Array;
  /** Where items are put for an occlusion buffer to read. */
  protected abstract readonly staged: Float32Array;
  /** Unused slots hold empty items. */
  readonly items: Float32Array;
  /** In a set an id is its slot, and these two are empty. */
  readonly slotOf: Uint32Array;
  readonly idAt: Uint32Array;
  /** What the last `collect` listed. */
  readonly ids: Uint32Array;
  /** A bit for each slot that `write` has filled and `padWritten` has not yet seen. */
  protected readonly unpadded: Uint8Array;
  /** 1 for each group that has changed since the last `mark`. */
  protected readonly dirty: Uint8Array;
  /** One bit for each slot. */
  protected readonly kept: Uint8Array;
  anyDirty = true;
  /** How many writes `padWritten` has yet to finish. */
  private unpaddedWrites = 0;
  private readonly isTree: boolean;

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
    this.isTree = isTree;
    this.unpadded = new Uint8Array(buffer, start + layout.unpadded, capacity / 8).fill(0);
    this.dirty = new Uint8Array(buffer, start + layout.dirty, groups).fill(1);
    this.kept = new Uint8Array(buffer, start + layout.kept, capacity / 8).fill(0);

    for (let lane = 0; lane < 4; lane++) {
      narrow(shape.empty, ZERO, this.items, lane, 4);
      shape.pad(this.items, lane);
    }
    for (let filled = 4 * shape.floats; filled < this.items.length; filled *= 2)
      this.items.copyWithin(filled, 0, filled);
    for (let slot = 0; slot < this.slotOf.length; slot++) this.slotOf[slot] = slot;
    this.idAt.set(this.slotOf);
  }

  /** Takes over the items of a smaller store. */
  copyFrom(smaller: Store): void {
    smaller.padWritten();
    const { items, slotOf, idAt, layout } = smaller;
    this.items.set(items.subarray(0, layout.capacity * layout.shape.floats));
    this.slotOf.set(slotOf);
    this.idAt.set(idAt);
  }

  /** Stores an item, measured from `origin`. Padding it is left for later, when many can be done at once. */
  write(id: number, item: Float64Array, origin: Float64Array): void {
    narrow(item, origin, this.items, indexOfSlot(this.beginWrite(id), item.length), 4);
  }

  /** Returns an id's slot, for the caller to fill as `write` would. */
  beginWrite(id: number): number {
    const slot = this.slotOfId(id);
    this.unpadded[slot >> 3] |= 1 << (slot & 7);
    this.unpaddedWrites++;
    return slot;
  }

  /** Gives an item back in doubles, a little larger than it was. */
  read(id: number, origin: Float64Array, item: Float64Array, centreError?: number): void {
    const slot = this.slotOfId(id);
    const at = indexOfSlot(slot, item.length);
    if (this.unpadded[slot >> 3] & (1 << (slot & 7))) this.padSlot(slot);
    widen(this.items, at, origin, item, centreError);
  }

  /** Finishes what `write` began. Whatever reads `items` calls this first. */
  padWritten(): void {
    if (this.unpaddedWrites === 0) return;
    this.padAll(this.unpaddedWrites);
    this.unpaddedWrites = 0;
    this.anyDirty = true;
  }

  isMarked(id: number): boolean {
    const slot = this.slotOfId(id);
    return (this.kept[slot >> 3] & (1 << (slot & 7))) !== 0;
  }

  unmark(id: number): void {
    const slot = this.slotOfId(id);
    this.kept[slot >> 3] &= ~(1 << (slot & 7));
  }

  /** Closes the gaps that hidden items leave among the first `count` of a set's `ids`. Returns how many remain. */
  dropHidden(count: number, buffer: Occlusion, origin: Float64Array): number {
    let remaining = 0;
    for (let first = 0; first < count; first += OCCLUSION_BATCH) {
      const length = Math.min(OCCLUSION_BATCH, count - first);
      this.stageListed(first, length);
      const visible = buffer.testQuads(this.staged, this.layout.shape.floats, length, origin);
      remaining = this.keepListed(first, length, visible, remaining);
    }
    return remaining;
  }

  /**
   * Marks the slots of a tree that the planes keep and the buffer does not hide. It goes breadth first, so that the
   * buffer gets many boxes in each call, and never looks under a hidden one.
   */
  markUnhidden(buffer: Occlusion, origin: Float64Array): void {
    this.refit();
    this.beginWalk();
    try {
      for (let count = this.stageWalk(); count > 0; count = this.stageWalk()) {
        this.advanceWalk(count, buffer.testQuads(this.staged, 6, count, origin));
      }
    } catch (error) {
      this.kept.fill(0);
      throw error;
    }
  }

  protected slotOfId(id: number): number {
    return this.isTree ? this.slotOf[id] : id;
  }

  /** Pads one slot by the twin, after transforming it if there is a matrix. */
  protected padSlot(slot: number, matrix?: Float32Array): void {
    const { shape } = this.layout;
    shape.pad(this.items, indexOfSlot(slot, shape.floats), matrix);
    this.unpadded[slot >> 3] &= ~(1 << (slot & 7));
    this.dirty[slot >> 3] = 1;
    this.anyDirty = true;
  }

  /** Exchanges the boxes in two slots of a tree. */
  swap(a: number, b: number): void {
    const { items, idAt, slotOf, unpadded } = this;
    if (a === b) return;
    if (this.unpaddedWrites > 0 && ((unpadded[a >> 3] >> (a & 7)) ^ (unpadded[b >> 3] >> (b & 7))) & 1) {
      unpadded[a >> 3] ^= 1 << (a & 7);
      unpadded[b >> 3] ^= 1 << (b & 7);
    }
    for (let i = indexOfSlot(a, 6), k = indexOfSlot(b, 6), end = i + 24; i < end; i += 4, k += 4) {
      const bound = items[i];
      items[i] = items[k];
      items[k] = bound;
    }
    const id = idAt[a];
    idAt[a] = idAt[b];
    idAt[b] = id;
    slotOf[id] = b;
    slotOf[idAt[a]] = a;
    this.dirty[a >> 3] = this.dirty[b >> 3] = 1;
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

  /** Stores `count` items from `firstId` on, measured from zero. `bounds` is a Float32Array, or one item for all. */
  abstract writeMany(firstId: number, count: number, bounds: ArrayLike<number>, matrices?: Float32Array): void;

  /** Brings the bounds of a tree's groups up to date. */
  abstract refit(): void;

  /** Marks those of the first `count` slots that `planes` keep. */
  abstract mark(count: number): void;

  /** Lists the marked items in `ids`, and clears the marks. Returns how many. */
  abstract collect(count: number): number;

  /** Fills the rects, sizes and levels of the first `count` of `ids`. */
  abstract project(count: number, lens: Lens, result: ScreenResult): void;

  /** Gives back what the garbage collector would find only later. */
  release(): void {}

  /** Pads every slot in `unpadded`, and marks its group as dirty. */
  protected abstract padAll(writes: number): void;

  /** Copies the items of `count` of a set's `ids`, from `first` on, to `staged`. */
  protected abstract stageListed(first: number, count: number): void;

  /** Moves those of the same ids that are visible down to `to`. Returns where they end. */
  protected abstract keepListed(first: number, count: number, visible: Uint8Array, to: number): number;

  /** Starts a queue of groups, in `ids`, with the root. */
  protected abstract beginWalk(): void;

  /** Takes groups off the queue, and copies their boxes that the planes keep to `staged`. Returns how many. */
  protected abstract stageWalk(): number;

  /** Of the staged boxes that are visible, marks the slots, and queues the groups that the others bound. */
  protected abstract advanceWalk(count: number, visible: Uint8Array): void;
}
