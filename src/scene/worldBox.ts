/** A box that no test culls. */
export const EVERYWHERE = [-Infinity, -Infinity, -Infinity, Infinity, Infinity, Infinity];

import { transformAabb } from '../f64.js';

/** Min xyz, then max xyz. */
export const worldBox = /* @__PURE__ */ new Float64Array(6);

const min = /* @__PURE__ */ worldBox.subarray(0, 3);
const max = /* @__PURE__ */ worldBox.subarray(3);
const model = /* @__PURE__ */ new Float64Array(16);

/**
 * Sets `worldBox` to a box under the matrix at `offset`.
 * @param parent From that matrix's space to the world, if they differ.
 */
export function placeBox(
  box: ArrayLike<number>,
  matrices: ArrayLike<number>,
  offset: number,
  parent?: ArrayLike<number>,
): void {
  for (let i = 0; i < 6; i++) worldBox[i] = box[i];
  for (let i = 0; i < 16; i++) model[i] = matrices[offset + i];
  transformAabb(min, max, model, min, max);
  if (!parent) return;
  for (let i = 0; i < 16; i++) model[i] = parent[i];
  transformAabb(min, max, model, min, max);
}

/** Whether the matrix at `offset` only moves, turns, scales and shears. Any other does not keep a box's content in it. */
export const isAffine = (m: ArrayLike<number>, offset = 0): boolean =>
  m[offset + 3] === 0 && m[offset + 7] === 0 && m[offset + 11] === 0 && m[offset + 15] === 1;
