import { BoundsSet, type SetOptions } from './BoundsSet.js';
import { requireLength } from './checks.js';
import { SPHERE } from './shapes.js';

const sphere = new Float64Array(4);

/** Spheres that may all move every frame. Updates take constant time, and a cull gives ascending ids. */
export class SphereSet extends BoundsSet {
  constructor(options?: SetOptions) {
    super('SphereSet', SPHERE, false, options);
  }

  /** @param floats Centre xyz, then radius, for each sphere. A sphere's id is its position. */
  static from(floats: ArrayLike<number>, options?: SetOptions): SphereSet {
    const set = new SphereSet(options);
    set.addRange('from', floats);
    return set;
  }

  /** One sphere for each matrix: see setTransformed. */
  static fromTransformed(localBounds: ArrayLike<number>, matrices: ArrayLike<number>, options?: SetOptions): SphereSet {
    return new SphereSet(options).addTransformed(localBounds, matrices);
  }

  /** Adds a sphere, and returns its id. A negative radius is empty. */
  add(c: ArrayLike<number>, r: number): number {
    return this.addOne(this.join(c, r, 'add', 'add: c'));
  }

  /** Replaces a sphere. */
  set(id: number, c: ArrayLike<number>, r: number): void {
    this.writeOne('set', id, this.join(c, r, 'set', 'set: c'));
  }

  private join(c: ArrayLike<number>, r: number, method: string, centrePlace: string): Float64Array {
    // Checked here first, as the shared check sees every kind of array, which makes it slow.
    if (c?.length !== 3 || typeof c[0] !== 'number') requireLength(c, 3, this.name, centrePlace);
    if (typeof r !== 'number') throw new TypeError(`${this.name}.${method}: r must be a number.`);
    sphere[0] = c[0];
    sphere[1] = c[1];
    sphere[2] = c[2];
    sphere[3] = r;
    return sphere;
  }
}
