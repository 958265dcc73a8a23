// Items are stored in quads: one vector for each float of an item, holding that float of four items.

/** The floats in an item. The kernels take one of these to tell them the shape. */
export const BOX: i32 = 6;
export const SPHERE: i32 = 4;

export const VECTOR: usize = 16;
/** Where a quad's fourth vector starts, which is a box's max or a sphere's radius. */
export const AFTER_XYZ: usize = 3 * VECTOR;
export const BOX_QUAD: usize = 6 * VECTOR;
export const SPHERE_QUAD: usize = 4 * VECTOR;

/** How many items are staged at a time: few enough to stay in the first-level cache. */
export const STAGED_ITEMS: i32 = 256;

/** Where the SIMD versions of the GLSL functions leave their outputs. */
export const RESULT = memory.data(i32(BOX_QUAD), 16);
/** Quads of items that were picked from all over a store. */
export const GATHERED = memory.data(STAGED_ITEMS * BOX * 4, 16);

/** The first float of a slot. Its other floats follow a vector apart. */
// @inline
export function slotAddress(items: usize, slot: u32, floats: i32): usize {
  return items + (slot >> 2) * floats * VECTOR + (slot & 3) * 4;
}

// @inline
export function copyItem(from: usize, to: usize, floats: i32): void {
  // @unroll
  for (let i = 0; i < 6; i++) {
    if (i < floats) store<u32>(to + i * VECTOR, load<u32>(from + i * VECTOR));
  }
}

/** Copies the items of a list of ids to GATHERED. It is a pass of its own, so that many cache misses overlap. */
// @inline
export function gather(items: usize, floats: i32, slotOf: usize, ids: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const id = load<u32>(ids + i * 4);
    const slot = slotOf ? load<u32>(slotOf + id * 4) : id;
    copyItem(slotAddress(items, slot, floats), slotAddress(GATHERED, i, floats), floats);
  }
}

/** Turns four rows of four floats, `stride` bytes apart, into vectors of their first 2, 3 or 4 columns. */
// @inline
export function transpose(from: usize, stride: usize, to: usize, columns: i32): void {
  const a = v128.load(from);
  const b = v128.load(from + stride);
  const c = v128.load(from + 2 * stride);
  const d = v128.load(from + 3 * stride);
  const abLow = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const cdLow = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const abHigh = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const cdHigh = f32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(to, i64x2.shuffle(abLow, cdLow, 0, 2));
  v128.store(to, i64x2.shuffle(abLow, cdLow, 1, 3), VECTOR);
  if (columns > 2) v128.store(to, i64x2.shuffle(abHigh, cdHigh, 0, 2), 2 * VECTOR);
  if (columns > 3) v128.store(to, i64x2.shuffle(abHigh, cdHigh, 1, 3), 3 * VECTOR);
}

/** Makes a vector of each of `count` floats. */
export function splatEach(from: usize, count: i32, to: usize): void {
  for (let i = 0; i < count; i++) v128.store(to + i * VECTOR, v128.load32_splat(from + 4 * i));
}

// @inline
export function setBits<T>(address: usize, bits: T): void {
  store<T>(address, load<T>(address) | bits);
}

/** The sign bits of sixteen 32-bit lanes. Narrowing saturates, so it keeps each sign. */
// @inline
export function signsOf(a: v128, b: v128, c: v128, d: v128): u32 {
  return i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d)));
}
