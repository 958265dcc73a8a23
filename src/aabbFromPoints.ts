import { expandAabb } from './generated/f64.js';

type Writable = { [index: number]: number };

export interface PointLayout {
  /** Numbers, not bytes, from the start of one point to the next. The default is 3. */
  stride?: number;
  /** Numbers before the first point's x. The default is 0. */
  offset?: number;
}

const point = /* @__PURE__ */ new Float64Array(3);
const lo = /* @__PURE__ */ new Float64Array(3);
const hi = /* @__PURE__ */ new Float64Array(3);

function checkedLayout(points: ArrayLike<number>, layout: PointLayout): Required<PointLayout> {
  const { length } = points;
  if (length === undefined || (length > 0 && typeof points[0] !== 'number')) {
    throw new TypeError('aabbFromPoints: points must be a flat array of numbers, as in [x, y, z, x, y, z].');
  }
  if (typeof layout !== 'object') {
    throw new TypeError(`aabbFromPoints: the layout must be an object, as in { stride: ${layout}, offset: 0 }.`);
  }
  const { stride = 3, offset = 0 } = layout;
  if (!Number.isInteger(stride) || stride < 3) {
    throw new RangeError(`aabbFromPoints: stride is ${stride}. Pass a whole count of numbers, at least 3.`);
  }
  if (!Number.isInteger(offset) || offset < 0) {
    throw new RangeError(`aabbFromPoints: offset is ${offset}. Pass a whole count of numbers, at least 0.`);
  }
  const rest = (length - offset) % stride;
  if (rest === 1 || rest === 2) {
    throw new RangeError(
      `aabbFromPoints: ${length} numbers end inside a point, at stride ${stride} and offset ${offset}. Check the layout.`,
    );
  }
  return { stride, offset };
}

/**
 * Writes the smallest box around the xyz points of a flat or interleaved vertex array. NaN coordinates are skipped.
 * With no points the box is empty: from Infinity to -Infinity. Nothing is rounded, except by the arrays written to.
 * @throws RangeError if the layout does not fit the array.
 */
export function aabbFromPoints(
  points: ArrayLike<number>,
  bmin: Writable,
  bmax: Writable,
  layout: PointLayout = {},
): void {
  const { stride, offset } = checkedLayout(points, layout);
  lo.fill(Infinity);
  hi.fill(-Infinity);
  for (let at = offset; at < points.length; at += stride) {
    point[0] = points[at];
    point[1] = points[at + 1];
    point[2] = points[at + 2];
    expandAabb(point, lo, hi);
  }
  for (let axis = 0; axis < 3; axis++) {
    bmin[axis] = lo[axis];
    bmax[axis] = hi[axis];
  }
}
