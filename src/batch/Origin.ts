import { isEmpty, readItem, ZERO } from './doubles.js';
import type { Store } from './Store.js';
import { isMeasurable, type Survey, survey } from './survey.js';

/** The origin is chosen for this share of the items. How far they reach from their centre is the set's size. */
const BULK = 63 / 64;
/** An axis is measured from that centre if it is this many sizes from zero. Nearer, the gain is under 3 bits. */
const FAR = 8;
/** The share of strays past which the next cull chooses the origin again, and that past which a write does. */
const STRAYS_AT_CULL = 1 / 16;
const STRAYS_AT_WRITE = 1 / 2;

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
  /** On each axis, how far from the point an item may reach before it is a stray. */
  private readonly range = new Float64Array(3);
  /** Twice the strays that the last choice left, so that a set which no origin suits is not surveyed at every cull. */
  private tolerated = 0;
  private readonly item: Float64Array;

  constructor(floats: number) {
    this.item = new Float64Array(floats);
  }

  /** @param end One past the highest id. */
  write(store: Store, id: number, item: Float64Array, end: number): void {
    store.write(id, item, this.point);
    if (this.isStray(item)) this.addStray(store, id, item, end);
    else if (this.strays.size > 0) this.strays.delete(id);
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
    if (isWhole) {
      if (this.strays.size > 0) this.strays.clear();
      if (!isNarrow || this.point !== ZERO || this.range[0] === 0) this.choose(survey(count, item, read), !isNarrow);
    }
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
    if (this.strays.size > this.tolerated && this.strays.size > STRAYS_AT_CULL * end) this.move(store, end);
  }

  private isStray(item: Float64Array): boolean {
    const { point, range } = this;
    for (let axis = 0, other = item.length === 6 ? 3 : 0; axis < 3; axis++, other++) {
      const limit = range[axis];
      if (Math.abs(item[axis] - point[axis]) > limit || Math.abs(item[other] - point[axis]) > limit) {
        return !isEmpty(item) && item.every(isMeasurable);
      }
    }
    return false;
  }

  private addStray(store: Store, id: number, item: Float64Array, end: number): void {
    const { size } = this.strays.set(id, Array.from(item));
    if (size > this.tolerated && size > STRAYS_AT_WRITE * end) this.move(store, end);
  }

  private choose({ centre, reachOf }: Survey, mayLeaveZero: boolean): void {
    const size = reachOf(BULK);
    const point = centre.map((coordinate) => (mayLeaveZero && Math.abs(coordinate) > FAR * size ? coordinate : 0));
    this.point = point.some(Boolean) ? Float64Array.from(point) : ZERO;
    // Under half the way to zero, so that no item in range is measured less finely than it would be from there.
    for (let axis = 0; axis < 3; axis++) this.range[axis] = (point[axis] ? FAR / 2 : 2 * FAR) * size;
    this.tolerated = 0;
  }

  private move(store: Store, end: number): void {
    const { point: before, item, strays } = this;
    const read = (id: number): void => {
      const stray = strays.get(id);
      if (stray) item.set(stray);
      else store.read(id, before, item);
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
