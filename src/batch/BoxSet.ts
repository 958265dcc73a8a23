import type { SetOptions } from './BoundsSet.js';
import { Boxes } from './Boxes.js';
import { BOX } from './shapes.js';

/** Axis-aligned boxes that may all move every frame. Updates take constant time, and a cull gives ascending ids. */
export class BoxSet extends Boxes {
  constructor(options?: SetOptions) {
    super('BoxSet', BOX, false, options);
  }

  /** @param floats Min xyz, then max xyz, for each box. A box's id is its position. */
  static from(floats: ArrayLike<number>, options?: SetOptions): BoxSet {
    const set = new BoxSet(options);
    set.addRange('from', floats);
    return set;
  }

  /** One box for each matrix: see setTransformed. */
  static fromTransformed(localBounds: ArrayLike<number>, matrices: ArrayLike<number>, options?: SetOptions): BoxSet {
    return new BoxSet(options).addTransformed(localBounds, matrices);
  }
}
