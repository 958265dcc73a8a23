import { type Camera, Matrix4 } from 'three';
import { projectBoxNaive, rectIsSmall } from '../f64.js';
import { eyesOf, nearOf } from './renderer/pass.js';
import { placeBox, worldBox } from './worldBox.js';

const min = /* @__PURE__ */ new Float64Array(3);
const max = /* @__PURE__ */ new Float64Array(3);
const rect = /* @__PURE__ */ new Float64Array(4);

/** Finds the boxes that are under `minPixels` for a camera, or for every camera of an array. */
export class SizeTest {
  readonly #eyes: { viewProjection: Float64Array; near: number; viewport: Float64Array }[];
  readonly #minPixels: number;

  constructor(camera: Camera, viewport: [number, number], minPixels: number) {
    this.#minPixels = minPixels;
    this.#eyes = eyesOf(camera).map((eye) => ({
      viewProjection: Float64Array.from(
        new Matrix4().multiplyMatrices(eye.projectionMatrix, eye.matrixWorldInverse).elements,
      ),
      near: eye.projectionMatrix.elements[11] === 0 ? 0 : nearOf(eye),
      viewport: Float64Array.from(eye.viewport ? [eye.viewport.width, eye.viewport.height] : viewport),
    }));
  }

  /** The arguments are those of `placeBox`. */
  isSmall(box: Float64Array, matrices: ArrayLike<number>, offset: number, parent?: Matrix4): boolean {
    placeBox(box, matrices, offset, parent);
    return this.isSmallInWorld(worldBox, 0);
  }

  isSmallInWorld(boxes: Float64Array, offset: number): boolean {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = boxes[offset + axis];
      max[axis] = boxes[offset + axis + 3];
    }
    if (!Number.isFinite(max[0] - min[0] + max[1] - min[1] + max[2] - min[2])) return false;
    for (const { viewProjection, near, viewport } of this.#eyes) {
      if (!projectBoxNaive(min, max, near, viewProjection, rect)) return false;
      if (!rectIsSmall(rect, viewport, this.#minPixels)) return false;
    }
    return true;
  }
}
