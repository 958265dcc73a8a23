import type { Matrix4 } from 'three';
import { transformAabb } from '../f64.js';

const [localMin, localMax] = [new Float64Array(3), new Float64Array(3)];
const model = new Float64Array(16);

export const worldMin = new Float64Array(3);
export const worldMax = new Float64Array(3);

/** Sets `worldMin` and `worldMax`. The arguments are those of `Blocker.hides`. */
export function placeBox(box: Float64Array, matrices: ArrayLike<number>, offset: number, parent?: Matrix4): void {
  for (let axis = 0; axis < 3; axis++) {
    localMin[axis] = box[axis];
    localMax[axis] = box[axis + 3];
  }
  for (let i = 0; i < 16; i++) model[i] = matrices[offset + i];
  transformAabb(localMin, localMax, model, worldMin, worldMax);
  if (!parent) return;
  for (let i = 0; i < 16; i++) model[i] = parent.elements[i];
  transformAabb(worldMin, worldMax, model, worldMin, worldMax);
}
