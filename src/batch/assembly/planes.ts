import { ck_boxOutside_at, ck_planeDistance, ck_storedSphereOutside_at } from '../../generated/assembly/lanes';
import { BOX, setBits, splatEach, transpose } from './quads';

/** The caller puts 24 floats here. */
export const STAGED_PLANES = memory.data(24 * 4, 16);

/** A plane is four vectors, then where in a quad to find its most inside corner, and its least inside. */
export const PLANE_BYTES: usize = 128;
export const PLANES = memory.data(6 * 128, 16);
export const MOST_INSIDE: usize = 64;
export const LEAST_INSIDE: usize = 76;

/** The planes side by side instead, for testing one item: planes 0 to 3, then 2 to 5. */
const ACROSS = memory.data(8 * 16, 16);
const ITEM = memory.data(BOX * 16, 16);

export function preparePlanes(): void {
  transpose(STAGED_PLANES, 16, ACROSS);
  transpose(STAGED_PLANES + 32, 16, ACROSS + 64);
  for (let i = 0; i < 6; i++) {
    const plane = PLANES + i * PLANE_BYTES;
    splatEach(STAGED_PLANES + i * 16, 4, plane);
    for (let axis = 0; axis < 3; axis++) {
      const toMax = load<f32>(plane + axis * 16) < 0 ? 0 : 48;
      store<u32>(plane + MOST_INSIDE + axis * 4, axis * 16 + toMax);
      store<u32>(plane + LEAST_INSIDE + axis * 4, axis * 16 + 48 - toMax);
    }
  }
}

/** The distance of one corner of four boxes. The corner is chosen by address, which costs no arithmetic. */
// @inline
export function cornerDistance(quad: usize, plane: usize, corner: usize): v128 {
  return ck_planeDistance(
    v128.load(quad + load<u32>(plane + corner)),
    v128.load(quad + load<u32>(plane + corner, 4)),
    v128.load(quad + load<u32>(plane + corner, 8)),
    v128.load(plane),
    v128.load(plane, 16),
    v128.load(plane, 32),
    v128.load(plane, 48),
  );
}

// @inline
function outsidePlane(quad: usize, floats: i32, index: i32): v128 {
  const plane = PLANES + index * PLANE_BYTES;
  if (floats === BOX) return f32x4.lt(cornerDistance(quad, plane, MOST_INSIDE), f32x4.splat(0));
  return ck_storedSphereOutside_at(quad, quad + 48, plane);
}

/** One bit for each item of a quad that is outside no plane. */
// @inline
export function testQuad(quad: usize, floats: i32): u32 {
  const sideways = v128.or(outsidePlane(quad, floats, 0), outsidePlane(quad, floats, 1));
  const upright = v128.or(outsidePlane(quad, floats, 2), outsidePlane(quad, floats, 3));
  const inDepth = v128.or(outsidePlane(quad, floats, 4), outsidePlane(quad, floats, 5));
  return i32x4.bitmask(v128.or(v128.or(sideways, upright), inDepth)) ^ 15;
}

// @inline
function itemOutside(floats: i32, planes: usize): v128 {
  if (floats === BOX) return ck_boxOutside_at(ITEM, ITEM + 48, planes);
  return ck_storedSphereOutside_at(ITEM, ITEM + 48, planes);
}

/** 1 if one item is outside no plane. The lanes are planes here. */
// @inline
export function testItem(item: usize, floats: i32): u32 {
  // @unroll
  for (let step = 0; step < 6; step++) {
    if (step < floats) v128.store(ITEM + step * 16, v128.load32_splat(item + step * 16));
  }
  return u32(!v128.any_true(v128.or(itemOutside(floats, ACROSS), itemOutside(floats, ACROSS + 64))));
}

/** Sets the bit in `kept` of each visible slot, by the full test alone. */
// @inline
export function markEach(items: usize, floats: i32, count: u32, kept: usize): void {
  for (let quad: u32 = 0; quad * 4 < count; quad++) {
    setBits<u8>(kept + (quad >> 1), u8(testQuad(items + quad * floats * 16, floats) << ((quad & 1) * 4)));
  }
}
