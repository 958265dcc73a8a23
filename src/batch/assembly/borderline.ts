// Gives the full test to the few items that the 16-bit pass cannot decide.

import { ck_boxOutside_at, ck_storedSphereOutside_at } from '../../generated/assembly/lanes';
import { STAGED_PLANES, testSixteen } from './planes';
import { AFTER_XYZ, BOX, RESULT, setBits, slotAddress, transpose, VECTOR } from './quads';

/** An entry of the list is a bit for each of 64 slots, then the first of those slots. */
export const ENTRY: usize = 16;
export const ENTRY_SLOT: usize = 8;

/** From this many borderline items among 16 slots, testing all 16 is quicker than testing each. */
const MANY: u32 = 4;

/** The planes side by side, for testing one item: planes 0 to 3, then 2 to 5. */
const FIRST_FOUR = memory.data(4 * 16, 16);
const LAST_FOUR = memory.data(4 * 16, 16);

// @inline
function outsideFour(floats: i32, planes: usize): v128 {
  if (floats === BOX) return ck_boxOutside_at(RESULT, RESULT + AFTER_XYZ, planes);
  return ck_storedSphereOutside_at(RESULT, RESULT + AFTER_XYZ, planes);
}

/** 1 if one item is outside no plane. The lanes are planes here, and each has the same item. */
// @inline
function testItem(item: usize, floats: i32): u64 {
  // @unroll
  for (let i = 0; i < 6; i++) {
    if (i < floats) v128.store(RESULT + i * VECTOR, v128.load32_splat(item + i * VECTOR));
  }
  return u64(!v128.any_true(v128.or(outsideFour(floats, FIRST_FOUR), outsideFour(floats, LAST_FOUR))));
}

/** WebAssembly has no prefetch, but in a loop this short the cache misses of many loads overlap. */
// @inline
function prefetch(items: usize, floats: i32, list: usize, listEnd: usize): void {
  let sum: u32 = 0;
  for (let entry = list; entry < listEnd; entry += ENTRY) {
    const item = slotAddress(items, load<u32>(entry, ENTRY_SLOT) + u32(ctz(load<u64>(entry))), floats);
    // A box may span two cache lines.
    sum += load<u32>(item) + load<u32>(item + (floats - 1) * VECTOR);
  }
  // Keeps the loads from being optimised away.
  store<u32>(RESULT, sum);
}

/** Sets the bit in `kept` of each listed slot that is visible. Returns how many were listed. */
// @inline
export function markBorderline(items: usize, floats: i32, kept: usize, list: usize, listEnd: usize): u32 {
  transpose(STAGED_PLANES, VECTOR, FIRST_FOUR, 4);
  transpose(STAGED_PLANES + 2 * VECTOR, VECTOR, LAST_FOUR, 4);
  prefetch(items, floats, list, listEnd);
  let listed: u32 = 0;
  for (let entry = list; entry < listEnd; entry += ENTRY) {
    const first = load<u32>(entry, ENTRY_SLOT);
    let rest = load<u64>(entry);
    let visible: u64 = 0;
    listed += u32(popcnt(rest));
    do {
      const next = ctz(rest);
      const sixteen = next & ~15;
      if (popcnt(u32(rest >> sixteen) & 0xffff) >= MANY) {
        visible |= u64(testSixteen(slotAddress(items, first + u32(sixteen), floats), floats)) << sixteen;
        rest &= ~(u64(0xffff) << sixteen);
      } else {
        visible |= testItem(slotAddress(items, first + u32(next), floats), floats) << next;
        rest &= rest - 1;
      }
    } while (rest);
    setBits<u64>(kept + (first >> 3), visible);
  }
  return listed;
}
