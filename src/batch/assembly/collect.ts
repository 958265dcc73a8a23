// Turns the bits in `kept` into a list of ids with no branch on a single bit, and clears them.
// Each step stores whole vectors and then advances by the number of ids in them, so a list needs 32 spare bytes.

/** For each byte, the positions of its set bits. */
const POSITIONS = memory.data(256 * 32, 16);
/** For each nibble, the swizzle that moves the lanes of its set bits to the front. */
const SWIZZLES = memory.data(16 * 16, 16);

for (let bits = 0; bits < 256; bits++) {
  for (let rest = bits, i = 0; rest; rest &= rest - 1, i++) {
    store<u32>(POSITIONS + bits * 32 + i * 4, ctz(rest));
    if (bits < 16) store<u32>(SWIZZLES + bits * 16 + i * 4, 0x03020100 + ctz(rest) * 0x04040404);
  }
}

/** Appends `base` plus the position of each set bit of a byte. Returns the list's new end. */
// @inline
export function appendPositions(out: usize, byte: u32, base: v128): usize {
  v128.store(out, i32x4.add(v128.load(byte << 5, POSITIONS), base));
  v128.store(out, i32x4.add(v128.load(byte << 5, POSITIONS + 16), base), 16);
  return out + (popcnt(byte) << 2);
}

/** Under this many set bits in 64, a byte so seldom has more than four that a branch on it is well predicted. */
const SPARSE: u64 = 14;

/** Lists the slots themselves, in ascending order. Returns how many. */
export function collectSlots(kept: usize, count: u32, ids: usize): u32 {
  const eight = i32x4.splat(8);
  let out = ids;
  for (let slot: u32 = 0; slot < count; slot += 64) {
    const word = kept + (slot >> 3);
    const bits = load<u64>(word);
    if (!bits) continue;
    let base = i32x4.splat(slot);
    if (popcnt(bits) < SPARSE) {
      // @unroll
      for (let step = 0; step < 8; step++) {
        const byte = u32(load<u8>(word + step));
        v128.store(out, i32x4.add(v128.load(byte << 5, POSITIONS), base));
        if (popcnt(byte) > 4) appendPositions(out, byte, base);
        out += popcnt(byte) << 2;
        base = i32x4.add(base, eight);
      }
    } else {
      // @unroll
      for (let step = 0; step < 8; step++) {
        out = appendPositions(out, load<u8>(word + step), base);
        base = i32x4.add(base, eight);
      }
    }
    store<u64>(word, 0);
  }
  return u32(out - ids) >> 2;
}

// @inline
function appendLanes(out: usize, nibble: u32, lanes: usize): usize {
  v128.store(out, i8x16.swizzle(v128.load(lanes), v128.load(nibble << 4, SWIZZLES)));
  return out + (popcnt(nibble) << 2);
}

/** Lists the id at each slot that is also `present`. Returns how many. */
export function collectIds(kept: usize, present: usize, idAt: usize, count: u32, ids: usize): u32 {
  let out = ids;
  for (let slot: u32 = 0; slot < count; slot += 64) {
    const word = load<u64>(kept + (slot >> 3));
    if (!word) continue;
    store<u64>(kept + (slot >> 3), 0);
    let bits = word & load<u64>(present + (slot >> 3));
    for (let lanes = idAt + slot * 4; lanes < idAt + slot * 4 + 256; lanes += 64) {
      out = appendLanes(out, u32(bits) & 15, lanes);
      out = appendLanes(out, u32(bits >> 4) & 15, lanes + 16);
      out = appendLanes(out, u32(bits >> 8) & 15, lanes + 32);
      out = appendLanes(out, u32(bits >> 12) & 15, lanes + 48);
      bits >>= 16;
    }
  }
  return u32(out - ids) >> 2;
}
