// Items are stored in quads: one vector for each float of an item, holding that float of four items.

export const BOX: i32 = 6;
export const SPHERE: i32 = 4;

/** Where the four-lane functions leave their outputs. */
export const RESULT = memory.data(6 * 16, 16);

/** The first float of a slot. Its other floats follow 16 bytes apart. */
// @inline
export function slotAddress(items: usize, slot: u32, floats: i32): usize {
  return items + (slot >> 2) * floats * 16 + (slot & 3) * 4;
}

/** Turns four rows of four floats, `stride` bytes apart, into four vectors of columns. */
// @inline
export function transpose(from: usize, stride: usize, to: usize): void {
  const a = v128.load(from);
  const b = v128.load(from + stride);
  const c = v128.load(from + 2 * stride);
  const d = v128.load(from + 3 * stride);
  const abLow = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const cdLow = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const abHigh = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const cdHigh = f32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(to, i64x2.shuffle(abLow, cdLow, 0, 2));
  v128.store(to, i64x2.shuffle(abLow, cdLow, 1, 3), 16);
  v128.store(to, i64x2.shuffle(abHigh, cdHigh, 0, 2), 32);
  v128.store(to, i64x2.shuffle(abHigh, cdHigh, 1, 3), 48);
}

/** Makes a vector of each of `count` floats. */
export function splatEach(from: usize, count: i32, to: usize): void {
  for (let i = 0; i < count; i++) v128.store(to + 16 * i, v128.load32_splat(from + 4 * i));
}

// @inline
export function setBits<T>(address: usize, bits: T): void {
  store<T>(address, load<T>(address) | bits);
}
