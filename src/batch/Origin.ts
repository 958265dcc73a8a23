import { isEmpty, readItem, ZERO } from './doubles.js';
import type { Store } from './Store.js';
import { indexOfSlot } from './shapes.js';
import { isMeasurable, type Survey, survey } from './survey.js';

/** The origin is chosen for this share of the items. How far they reach from their centre is the set's size. */
const BULK = 63 / 64;
/** An axis is measured from that centre if it is this many sizes from zero. Nearer, the gain is under 3 bits. */
const FAR = 8;
/** The share of strays past which a cull chooses the origin again. It is four times what BULK leaves out. */
const MOST_STRAYS = 1 / 16;
/** A set that is filled by `add` has only its first item to go by. It chooses again once this many disagree. */
const QUORUM = 64;

/**
 * Writes items to a store, measured from a point near them, so that 32 bits are as fine on a planet as at zero.
 * An item far from that point is a stray. It is stored like the others, and also kept as it was given: so it loses
 * nothing when the origin moves to it, and until then strays.ts can test it as if the origin were zero.
 */
export class Origin {
  /** ZERO itself while it is zero. */
  point = ZERO;
  /** By id. */
  readonly strays = new Map<number, number[]>();
  /** The min and max of the box that an item must lie in, or be a stray. */
  private readonly range = new Float64Array(6);
  /** Twice the strays that the last choice left, so that a set which no origin suits is not surveyed at every cull. */
  private tolerated = 0;
  /** The most that storing has rounded a sphere's centre by. A move adds it to radii, so 32-bit input loses nothing. */
  private centreError = 0;
  private readonly item: Float64Array;

  constructor(floats: number) {
    this.item = new Float64Array(floats);
  }

  /** @param end One past the highest id. */
  write(store: Store, id: number, item: Float64Array, end: number): void {
    store.write(id, item, this.point);
    if (this.isStray(item)) {
      this.addStray(store, id, item, end);
      return;
    }
    if (this.strays.size > 0) this.strays.delete(id);
    if (item.length === 4) this.noteRounding(item);
  }

  /** A short cut for `write`, for the usual box: not empty, and in range. Returns false, and does nothing, for others. */
  writeBox(store: Store, id: number, bmin: ArrayLike<number>, bmax: ArrayLike<number>): boolean {
    const { point, range } = this;
    const x0 = bmin[0];
    const y0 = bmin[1];
    const z0 = bmin[2];
    const x1 = bmax[0];
    const y1 = bmax[1];
    const z1 = bmax[2];
    if (!(x0 >= range[0] && y0 >= range[1] && z0 >= range[2] && x1 <= range[3] && y1 <= range[4] && z1 <= range[5]))
      return false;
    if (!(x1 - x0 >= 0 && y1 - y0 >= 0 && z1 - z0 >= 0)) return false;
    const { items } = store;
    const at = indexOfSlot(store.beginWrite(id), 6);
    const x = point[0];
    const y = point[1];
    const z = point[2];
    items[at] = x0 - x;
    items[at + 4] = y0 - y;
    items[at + 8] = z0 - z;
    items[at + 12] = x1 - x;
    items[at + 16] = y1 - y;
    items[at + 20] = z1 - z;
    if (this.strays.size > 0) this.strays.delete(id);
    return true;
  }

  /**
   * Writes a bulk update, but for the ids that are not alive.
   * @param isWhole Whether it leaves no earlier item, so that the origin is free to move.
   */
  writeMany(store: Store, alive: Uint8Array, end: number, update: BulkUpdate, isWhole: boolean): void {
    const { firstId, count, bounds, matrices } = update;
    const { item } = this;
    const { empty } = store.layout.shape;
    const read = (i: number): void => (alive[firstId + i] ? readItem(bounds, matrices, i, item) : item.set(empty));
    // 32-bit input has no precision to save, and the kernels take it as it is.
    const isNarrow = matrices
      ? matrices instanceof Float32Array && (bounds instanceof Float32Array || bounds.length === item.length)
      : bounds instanceof Float32Array;
    const staysAtZero = isNarrow && this.point === ZERO && this.range[0] < this.range[3];
    if (isWhole) this.centreError = 0;
    if (isWhole && !staysAtZero) this.choose(survey(count, item, read), !isNarrow);
    if (isNarrow && this.point === ZERO) {
      store.writeMany(firstId, count, bounds, matrices as Float32Array | undefined);
      for (let i = 0; i < count && this.strays.size > 0; i++) this.strays.delete(firstId + i);
      return;
    }
    for (let i = 0; i < count; i++) {
      read(i);
      this.write(store, firstId + i, item, end);
    }
  }

  /** Before a cull: moves to where the items are now, if many have strayed. */
  follow(store: Store, end: number): void {
    if (this.strays.size > this.tolerated && this.strays.size > MOST_STRAYS * end) this.move(store, end);
  }

  private isStray(item: Float64Array): boolean {
    const { range } = this;
    // A sphere goes by its centre.
    const toMax = item.length === 6 ? 3 : 0;
    for (let axis = 0; axis < 3; axis++) {
      if (item[axis] < range[axis] || item[axis + toMax] > range[axis + 3])
        return !isEmpty(item) && item.every(isMeasurable);
    }
    return false;
  }

  private noteRounding(sphere: Float64Array): void {
    const { point } = this;
    const x = sphere[0] - point[0];
    const y = sphere[1] - point[1];
    const z = sphere[2] - point[2];
    const error = Math.abs(x - Math.fround(x)) + Math.abs(y - Math.fround(y)) + Math.abs(z - Math.fround(z));
    if (error > this.centreError) this.centreError = error;
  }

  private addStray(store: Store, id: number, item: Float64Array, end: number): void {
    const { size } = this.strays.set(id, Array.from(item));
    if (size > this.tolerated && size >= Math.max(end - 1, QUORUM)) this.move(store, end);
  }

  private choose({ centre, reachOf }: Survey, mayLeaveZero: boolean): void {
    const size = reachOf(BULK);
    const point = centre.map((coordinate) => (mayLeaveZero && Math.abs(coordinate) > FAR * size ? coordinate : 0));
    this.point = point.some(Boolean) ? Float64Array.from(point) : ZERO;
    // Under half the way to zero, so that no item in range is measured less finely than it would be from there.
    for (let axis = 0; axis < 3; axis++) {
      const reach = (point[axis] ? FAR / 2 : 2 * FAR) * size;
      this.range[axis] = point[axis] - reach;
      this.range[axis + 3] = point[axis] + reach;
    }
    this.tolerated = 0;
  }

  private move(store: Store, end: number): void {
    const { point: before, centreError, item, strays } = this;
    const read = (id: number): void => {
      const stray = strays.get(id);
      if (stray) item.set(stray);
      else store.read(id, before, item, centreError);
    };
    this.choose(survey(end, item, read), true);
    this.tolerated = Infinity;
    for (const id of this.point === before ? strays.keys() : Array(end).keys()) {
      read(id);
      this.write(store, id, item, end);
    }
    this.tolerated = 2 * strays.size;
  }
}

/** `count` items for the ids from `firstId` on. With matrices, `bounds` are local, and may hold one item for all. */
export interface BulkUpdate {
  firstId: number;
  count: number;
  bounds: ArrayLike<number>;
  matrices?: ArrayLike<number>;
}
