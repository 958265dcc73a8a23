// The full test: the GLSL's own, in 32-bit floats. Its scalar reference is ../scalarMark.ts.

import { ck_planeDistance, ck_storedSphereOutside } from '../../generated/assembly/lanes';
import { AFTER_XYZ, BOX, setBits, signsOf, VECTOR } from './quads';

/** The caller puts 6 planes of 4 floats here. A plane is named below by its offset, a vector for each. */
export const STAGED_PLANES = memory.data(6 * 16, 16);
export const PLANES_END: usize = 6 * VECTOR;

/** For each plane, where in a quad to find the x, y and z of a box's most inside corner, and of its least inside. */
export const MOST_INSIDE = memory.data(6 * 16, 16);
export const LEAST_INSIDE = memory.data(6 * 16, 16);

export function prepareCorners(): void {
  const inMin = i32x4(0, 16, 32, 0);
  const inMax = i32x4(48, 64, 80, 0);
  // @unroll
  for (let i = 0; i < 6; i++) {
    // The min on the axes where the normal is negative, else the max.
    const swap = v128.and(f32x4.lt(v128.load(STAGED_PLANES + i * VECTOR), f32x4.splat(0)), v128.xor(inMin, inMax));
    v128.store(MOST_INSIDE + i * VECTOR, v128.xor(inMax, swap));
    v128.store(LEAST_INSIDE + i * VECTOR, v128.xor(inMin, swap));
  }
}

/**
 * Sets the sign bit of each lane whose item is outside the plane (a, b, c, w).
 * @param xs With `ys` and `zs`, where to find the points to test in the first of several quads.
 * @param quad Bytes from that quad to this one. As a constant it costs no instruction.
 */
// @inline
export function quadOutside(
  floats: i32,
  xs: usize,
  ys: usize,
  zs: usize,
  quad: usize,
  a: v128,
  b: v128,
  c: v128,
  w: v128,
): v128 {
  const x = v128.load(xs + quad);
  const y = v128.load(ys + quad);
  const z = v128.load(zs + quad);
  // The sign of a distance will do for a comparison: preparePlanes makes no offset of -0, so no sum is -0.
  if (floats === BOX) return ck_planeDistance(x, y, z, a, b, c, w);
  return ck_storedSphereOutside(x, y, z, v128.load(xs + quad, AFTER_XYZ), a, b, c, w);
}

/** A bit for each of 16 items that is outside no plane. */
// @inline
export function testSixteen(first: usize, floats: i32): u32 {
  const quad = usize(floats) * VECTOR;
  let outside0 = i32x4.splat(0);
  let outside1 = outside0;
  let outside2 = outside0;
  let outside3 = outside0;
  for (let plane: usize = 0; plane < PLANES_END; plane += VECTOR) {
    const xs = first + (floats === BOX ? load<u32>(plane, MOST_INSIDE) : 0);
    const ys = first + (floats === BOX ? load<u32>(plane, MOST_INSIDE + 4) : VECTOR);
    const zs = first + (floats === BOX ? load<u32>(plane, MOST_INSIDE + 8) : 2 * VECTOR);
    const a = v128.load32_splat(plane, STAGED_PLANES);
    const b = v128.load32_splat(plane, STAGED_PLANES + 4);
    const c = v128.load32_splat(plane, STAGED_PLANES + 8);
    const w = v128.load32_splat(plane, STAGED_PLANES + 12);
    outside0 = v128.or(outside0, quadOutside(floats, xs, ys, zs, 0, a, b, c, w));
    outside1 = v128.or(outside1, quadOutside(floats, xs, ys, zs, quad, a, b, c, w));
    outside2 = v128.or(outside2, quadOutside(floats, xs, ys, zs, 2 * quad, a, b, c, w));
    outside3 = v128.or(outside3, quadOutside(floats, xs, ys, zs, 3 * quad, a, b, c, w));
  }
  return signsOf(outside0, outside1, outside2, outside3) ^ 0xffff;
}

/** Sets the bit in `kept` of each visible slot, by the full test alone. */
// @inline
export function markEach(items: usize, floats: i32, count: u32, kept: usize): void {
  for (let slot: u32 = 0; slot < count; slot += 16) {
    setBits<u16>(kept + (slot >> 3), u16(testSixteen(items + slot * floats * 4, floats)));
  }
}
