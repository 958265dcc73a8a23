import { ck_planeDistance, ck_storedSphereOutside_at } from '../../generated/assembly/lanes';
import { BOX, setBits, splatEach } from './quads';

/** The caller puts 24 floats here. */
export const STAGED_PLANES = memory.data(24 * 4, 16);

/** A plane is four vectors, then where in a quad to find its most inside corner, and its least inside. */
export const PLANE_BYTES: usize = 128;
export const PLANES = memory.data(6 * 128, 16);
export const MOST_INSIDE: usize = 64;
export const LEAST_INSIDE: usize = 76;

export function preparePlanes(): void {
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

/** Sets the bit in `kept` of each visible slot, by the full test alone. */
// @inline
export function markEach(items: usize, floats: i32, count: u32, kept: usize): void {
  for (let quad: u32 = 0; quad * 4 < count; quad++) {
    setBits<u8>(kept + (quad >> 1), u8(testQuad(items + quad * floats * 16, floats) << ((quad & 1) * 4)));
  }
}
