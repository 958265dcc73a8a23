import { BoundsSet } from './BoundsSet.js';
import { requireLength } from './checks.js';

/** Doubles, so that the store decides how to round. */
const box = new Float64Array(6);

/** What BoxSet and BoxTree share. */
export abstract class Boxes extends BoundsSet {
  /** Adds a box, and returns its id. */
  add(bmin: ArrayLike<number>, bmax: ArrayLike<number>): number {
    this.check(bmin, bmax, 'add: bmin', 'add: bmax');
    return this.addOne(join(bmin, bmax));
  }

  /** Replaces a box. */
  set(id: number, bmin: ArrayLike<number>, bmax: ArrayLike<number>): void {
    this.check(bmin, bmax, 'set: bmin', 'set: bmax');
    if (this.has(id) && this.origin.writeBox(this.store('set'), id, bmin, bmax)) return;
    this.writeOne('set', id, join(bmin, bmax));
  }

  private check(bmin: ArrayLike<number>, bmax: ArrayLike<number>, minPlace: string, maxPlace: string): void {
    // Checked here first, as the shared check sees every kind of array, which makes it slow.
    if (bmin?.length !== 3 || typeof bmin[0] !== 'number') requireLength(bmin, 3, this.name, minPlace);
    if (bmax?.length !== 3 || typeof bmax[0] !== 'number') requireLength(bmax, 3, this.name, maxPlace);
  }
}

function join(bmin: ArrayLike<number>, bmax: ArrayLike<number>): Float64Array {
  for (let axis = 0; axis < 3; axis++) {
    box[axis] = bmin[axis];
    box[3 + axis] = bmax[axis];
  }
  return box;
}
