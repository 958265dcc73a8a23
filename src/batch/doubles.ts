// One item in doubles: a box's min and max, or a sphere's centre and radius. Its length tells which.
import { transformAabbMinMax, transformSphere } from '../generated/f64.js';

export const ZERO: Float64Array = /* @__PURE__ */ new Float64Array(3);

/** Covers 8 roundings of a double, of 2^-53 each: more than a sum of four products has. */
export const DOUBLE_ERROR = 2 ** -50;

/** Of the 7 roundings that ck_padding adds, these are left after narrowing and padding have each spent one. */
const SPARE_PADDING = 5 * 2 ** -24;

/** Stored coordinates beyond this stand for an unbounded or an empty item: see ck_storedBox. */
export const LARGEST_STORED = 2e38;

export function isEmpty(item: Float64Array): boolean {
  return item.length === 4 ? item[3] < 0 : item[0] > item[3] || item[1] > item[4] || item[2] > item[5];
}

/** Rounds an item to 32 bits, measured from `origin`, and writes its floats `step` apart. */
export function narrow(item: Float64Array, origin: Float64Array, target: Float32Array, at: number, step: number): void {
  target[at] = item[0] - origin[0];
  target[at + step] = item[1] - origin[1];
  target[at + 2 * step] = item[2] - origin[2];
  if (item.length === 4) {
    target[at + 3 * step] = item[3];
  } else {
    target[at + 3 * step] = item[3] - origin[0];
    target[at + 4 * step] = item[4] - origin[1];
    target[at + 5 * step] = item[5] - origin[2];
  }
  // An item that is only just empty would round to a point.
  if (isEmpty(item)) {
    target[at] = 1;
    target[at + 3 * step] = -1;
  }
}

/**
 * The way back from a stored item: one that holds all of the item that was given, and hardly more.
 * @param centreError The most that `narrow` took from a coordinate of a sphere's centre, where that is known.
 */
export function widen(
  items: Float32Array,
  at: number,
  origin: Float64Array,
  item: Float64Array,
  centreError = Infinity,
): void {
  for (let i = 0; i < item.length; i++) item[i] = items[at + 4 * i];
  if (Math.abs(item[3]) > LARGEST_STORED) return;
  if (item.length === 4) item[3] -= item[3] * SPARE_PADDING;
  for (let axis = 0; axis < 3; axis++) {
    const sumError = Math.abs(origin[axis]) * DOUBLE_ERROR;
    if (item.length === 4) {
      item[3] += Math.min(Math.abs(item[axis]) * 2 ** -24, centreError) + sumError;
      item[axis] += origin[axis];
    } else {
      item[axis] += Math.abs(item[axis]) * SPARE_PADDING - sumError + origin[axis];
      item[axis + 3] += sumError - Math.abs(item[axis + 3]) * SPARE_PADDING + origin[axis];
    }
  }
}

const low = /* @__PURE__ */ new Float64Array(3);
const high = /* @__PURE__ */ new Float64Array(3);
const matrix = /* @__PURE__ */ new Float64Array(16);
const errors = /* @__PURE__ */ new Float64Array(3);

/** Reads item `index` of a bulk update. With matrices, `bounds` may hold one item for all. */
export function readItem(
  bounds: ArrayLike<number>,
  matrices: ArrayLike<number> | undefined,
  index: number,
  item: Float64Array,
): void {
  const first = bounds.length === item.length ? 0 : index * item.length;
  for (let i = 0; i < item.length; i++) item[i] = bounds[first + i];
  if (!matrices || isEmpty(item)) return;
  for (let i = 0; i < 16; i++) matrix[i] = matrices[16 * index + i];
  transformItem(item);
}

/** The terms of a transform may cancel, so the result grows by their rounding errors, not by its own. */
function transformItem(item: Float64Array): void {
  const isSphere = item.length === 4;
  for (let axis = 0; axis < 3; axis++) {
    low[axis] = item[axis];
    high[axis] = item[isSphere ? axis : axis + 3];
  }
  for (let row = 0; row < 3; row++) {
    let terms = Math.abs(matrix[12 + row]);
    for (let axis = 0; axis < 3; axis++) {
      terms += Math.abs(matrix[4 * axis + row]) * (Math.abs(low[axis]) + Math.abs(high[axis]));
    }
    errors[row] = terms * DOUBLE_ERROR;
  }
  if (isSphere) {
    const radius = item[3];
    // A radius of 1 gives the stretch. The real one, passed as an argument, would be boxed, and so be garbage.
    transformSphere(low, 1, matrix, item);
    item[3] = item[3] * radius + errors[0] + errors[1] + errors[2];
    return;
  }
  transformAabbMinMax(low, high, matrix, low, high);
  for (let axis = 0; axis < 3; axis++) {
    item[axis] = low[axis] - errors[axis];
    item[axis + 3] = high[axis] + errors[axis];
  }
}
