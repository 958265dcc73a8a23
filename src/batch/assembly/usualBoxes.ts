// ck_storedBox and ck_storedTransformedBox for the usual case, in which none of four boxes is empty, NaN or huge. These
// take the same steps from the GLSL, but in an order that fits in registers, and with none of the selects. Each stores
// a quad at `out`, and returns false if it is wrong, for the caller to overwrite by the whole function.

import {
  ck_isEmpty,
  ck_isStorable,
  ck_paddedMax,
  ck_paddedMin,
  ck_transformedMax,
  ck_transformedMin,
} from '../../generated/assembly/lanes';
import { AFTER_XYZ, VECTOR } from './quads';

/** Stores one axis. Returns the lanes for which that is right. */
// @inline
function storeAxis(low: v128, high: v128, out: usize, axis: usize): v128 {
  v128.store(out + axis * VECTOR, ck_paddedMin(low));
  v128.store(out + axis * VECTOR, ck_paddedMax(high), AFTER_XYZ);
  return ck_isStorable(low, high);
}

/** @param matrix A vector for each of 16 floats, or 0 for none. */
// @inline
export function storeUsualBoxes(bounds: usize, stride: usize, matrix: usize, out: usize): bool {
  // Floats 0 to 3 of each box, then 4 and 5.
  const a = v128.load(bounds);
  const b = v128.load(bounds + stride);
  const c = v128.load(bounds + 2 * stride);
  const d = v128.load(bounds + 3 * stride);
  const abLow = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const cdLow = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const abHigh = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const cdHigh = f32x4.shuffle(c, d, 2, 6, 3, 7);
  const abLast = f32x4.shuffle(v128.load(bounds, VECTOR), v128.load(bounds + stride, VECTOR), 0, 4, 1, 5);
  const cdLast = f32x4.shuffle(
    v128.load(bounds + 2 * stride, VECTOR),
    v128.load(bounds + 3 * stride, VECTOR),
    0,
    4,
    1,
    5,
  );
  let x0 = i64x2.shuffle(abLow, cdLow, 0, 2);
  let y0 = i64x2.shuffle(abLow, cdLow, 1, 3);
  let z0 = i64x2.shuffle(abHigh, cdHigh, 0, 2);
  let x1 = i64x2.shuffle(abHigh, cdHigh, 1, 3);
  let y1 = i64x2.shuffle(abLast, cdLast, 0, 2);
  let z1 = i64x2.shuffle(abLast, cdLast, 1, 3);
  if (i32x4.bitmask(ck_isEmpty(x0, y0, z0, x1, y1, z1))) return false;
  if (!matrix) {
    return (
      i32x4.bitmask(
        v128.and(v128.and(storeAxis(x0, x1, out, 0), storeAxis(y0, y1, out, 1)), storeAxis(z0, z1, out, 2)),
      ) === 15
    );
  }

  x0 = ck_paddedMin(x0);
  y0 = ck_paddedMin(y0);
  z0 = ck_paddedMin(z0);
  x1 = ck_paddedMax(x1);
  y1 = ck_paddedMax(y1);
  z1 = ck_paddedMax(z1);
  // @unroll
  for (let axis = 0; axis < 3; axis++) {
    const alongX = v128.load(matrix + axis * VECTOR);
    const alongY = v128.load(matrix + (4 + axis) * VECTOR);
    const alongZ = v128.load(matrix + (8 + axis) * VECTOR);
    const shift = v128.load(matrix + (12 + axis) * VECTOR);
    const low = ck_transformedMin(x0, y0, z0, x1, y1, z1, alongX, alongY, alongZ, shift);
    const high = ck_transformedMax(x0, y0, z0, x1, y1, z1, alongX, alongY, alongZ, shift);
    // A branch for each axis also keeps V8 from interleaving them, which would spill registers.
    if (i32x4.bitmask(storeAxis(low, high, out, axis)) !== 15) return false;
  }
  return true;
}
