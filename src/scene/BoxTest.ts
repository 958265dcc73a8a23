import { BoxSet } from '../batch/index.js';
import type { Occlusion } from '../batch/occlusion.js';
import type { Eye } from './View.js';

const NOWHERE = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];

const min = /* @__PURE__ */ new Float64Array(3);
const max = /* @__PURE__ */ new Float64Array(3);

/** A list of boxes that is filled anew for each use. A test gives ascending places in it, valid until the next test. */
export class BoxTest {
  readonly #set = new BoxSet();
  #count = 0;

  /** Sets the list's length. Every place in it must then be `put`. */
  resize(count: number): void {
    const missing = count - this.#set.size;
    if (missing > 0) this.#set.addMany(new Float64Array(6 * missing).map((_, i) => NOWHERE[i % 6]));
    for (let place = count; place < this.#count; place++) this.put(place);
    this.#count = count;
  }

  /** With no box, the place passes no test. */
  put(place: number, box: ArrayLike<number> = NOWHERE, margin = 0): void {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = box[axis] - margin;
      max[axis] = box[axis + 3] + margin;
    }
    this.#set.set(place, min, max);
  }

  /** Those in the eye's frustum, but for any that its buffer hides. */
  unhidden({ planes }: Eye, buffer?: Occlusion): Uint32Array {
    return this.#set.cull(planes, buffer);
  }

  /** Those in the eye's frustum whose longer side on screen is at least `minPixels`. */
  largeEnough({ planes, screen }: Eye, minPixels: number): Uint32Array {
    return this.#set.cullToScreen(planes, { ...screen, minPixels }).ids;
  }

  dispose(): void {
    this.#set.dispose();
  }
}
