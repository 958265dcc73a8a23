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
    // Checked here first, as the shared check sees every kind of array, which makes it slow.
    if (bmin?.length !== 3 || typeof bmin[0] !== 'number') requireLength(bmin, 3, this.name, minPlace);
    if (bmax?.length !== 3 || typeof bmax[0] !== 'number') requireLength(bmax, 3, this.name, maxPlace);
    box[0] = bmin[0];
    box[1] = bmin[1];
    box[2] = bmin[2];
    box[3] = bmax[0];
    box[4] = bmax[1];
    box[5] = bmax[2];
    return box;
  }
}
