import { BoundsSet } from './BoundsSet.js';
import { requireLength } from './checks.js';

/** Doubles, so that the store decides how to round. */
const box = new Float64Array(6);

/** What BoxSet and BoxTree share. */
export abstract class Boxes extends BoundsSet {
  /** Adds a box, and returns its id. */
  add(bmin: ArrayLike<number>, bmax: ArrayLike<number>): number {
    return this.addOne(this.join(bmin, bmax, 'add: bmin', 'add: bmax'));
  }

  /** Replaces a box. */
  set(id: number, bmin: ArrayLike<number>, bmax: ArrayLike<number>): void {
    this.writeOne('set', id, this.join(bmin, bmax, 'set: bmin', 'set: bmax'));
  }

  private join(bmin: ArrayLike<number>, bmax: ArrayLike<number>, minPlace: string, maxPlace: string): Float64Array {
    requireLength(bmin, 3, this.name, minPlace);
    requireLength(bmax, 3, this.name, maxPlace);
    for (let axis = 0; axis < 3; axis++) {
      box[axis] = bmin[axis];
      box[3 + axis] = bmax[axis];
    }
    return box;
  }
}
