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

/** One bit for each box of up to four quads whose corner is outside a plane. The corner is chosen by address. */
// @inline
export function cornersOutside(first: usize, quads: i32, plane: usize, corner: usize): u32 {
  const xs = first + load<u32>(plane + corner);
  const ys = first + load<u32>(plane + corner, 4);
  const zs = first + load<u32>(plane + corner, 8);
  const a = v128.load(plane);
  const b = v128.load(plane, 16);
  const c = v128.load(plane, 32);
  const w = v128.load(plane, 48);
  let outside: u32 = 0;
  // @unroll
  for (let quad = 0; quad < 4; quad++) {
    if (quad < quads) {
      const x = v128.load(xs + quad * 96);
      const y = v128.load(ys + quad * 96);
      const z = v128.load(zs + quad * 96);
      outside |= i32x4.bitmask(f32x4.lt(ck_planeDistance(x, y, z, a, b, c, w), f32x4.splat(0))) << (quad * 4);
    }
  }
  return outside;
}

// @inline
function spheresOutside(first: usize, plane: usize): u32 {
  let outside: u32 = 0;
  // @unroll
  for (let quad = 0; quad < 4; quad++) {
    outside |= i32x4.bitmask(ck_storedSphereOutside_at(first + quad * 64, first + quad * 64 + 48, plane)) << (quad * 4);
  }
  return outside;
}

/** One bit for each of 16 items that is outside no plane. */
// @inline
export function testSixteen(first: usize, floats: i32): u32 {
  let outside: u32 = 0;
  for (let plane = PLANES; plane < PLANES + 6 * PLANE_BYTES; plane += PLANE_BYTES) {
    outside |= floats === BOX ? cornersOutside(first, 4, plane, MOST_INSIDE) : spheresOutside(first, plane);
  }
  return outside ^ 0xffff;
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
  for (let slot: u32 = 0; slot < count; slot += 16) {
    setBits<u16>(kept + (slot >> 3), u16(testSixteen(items + slot * floats * 4, floats)));
  }
}
