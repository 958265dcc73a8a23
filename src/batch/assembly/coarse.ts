// The first pass of a set: eight items to a vector, on the coarse copy of grid.ts. Each coarse distance errs upward
// by at most a known band. Under 0 an item is surely outside, from the band up it is surely inside, and the few in
// between get the full test. So the ids are exactly those of the full test alone.

import { PLANE_BYTES, PLANES, planesEnd, prepareCoarsePlanes } from './coarsePlanes';
import { appendPositions } from './collect';
import { markEach, testItem, testSixteen } from './planes';
import { BOX, setBits, slotAddress } from './quads';
import type { Store } from './store';

/** Slots are worked on in runs that stay in the first-level cache. */
const RUN: u32 = 1024;
/** The least distance so far of each slot in a run. */
const DISTANCES = memory.data(RUN * 2, 16);
/** A bit for each: whether that is under 0, and whether it is under the band. */
const OUTSIDE = memory.data(RUN / 8, 16);
const UNSURE = memory.data(RUN / 8, 16);

/** Past this band the grid is too fine for the floats that it stands for, and decides too little. */
const WIDEST_BAND: f64 = 4000;

// @inline
function distance(x: v128, y: v128, z: v128, a: v128, b: v128, c: v128, w: v128): v128 {
  return i16x8.add_sat_s(i16x8.add(i16x8.add(i16x8.mul(x, a), i16x8.mul(y, b)), i16x8.mul(z, c)), w);
}

/** Lowers the run's distances by two planes, which is as many as fit in registers. */
// @inline
function measurePair(plane: usize, floats: i32, first: u32, count: u32, isFirstPair: bool): void {
  const other = plane + PLANE_BYTES;
  const a = v128.load(plane);
  const b = v128.load(plane, 16);
  const c = v128.load(plane, 32);
  const w = v128.load(plane, 48);
  const otherA = v128.load(other);
  const otherB = v128.load(other, 16);
  const otherC = v128.load(other, 32);
  const otherW = v128.load(other, 48);
  const xs = load<usize>(plane, 64) + first * 2;
  const ys = load<usize>(plane, 68) + first * 2;
  const zs = load<usize>(plane, 72) + first * 2;
  const otherXs = load<usize>(other, 64) + first * 2;
  const otherYs = load<usize>(other, 68) + first * 2;
  const otherZs = load<usize>(other, 72) + first * 2;
  let block: usize = 0;
  do {
    // @unroll
    for (let step = 0; step < 8; step++) {
      const x = v128.load(xs + block + step * 16);
      const y = v128.load(ys + block + step * 16);
      const z = v128.load(zs + block + step * 16);
      const otherX = floats === BOX ? v128.load(otherXs + block + step * 16) : x;
      const otherY = floats === BOX ? v128.load(otherYs + block + step * 16) : y;
      const otherZ = floats === BOX ? v128.load(otherZs + block + step * 16) : z;
      const least = i16x8.min_s(
        distance(x, y, z, a, b, c, w),
        distance(otherX, otherY, otherZ, otherA, otherB, otherC, otherW),
      );
      const at = block + step * 16;
      v128.store(at, isFirstPair ? least : i16x8.min_s(least, v128.load(at, DISTANCES)), DISTANCES);
    }
    block += 128;
  } while (block < count * 2);
}

// @inline
function mostReach(distances: v128, radii: v128, floats: i32): v128 {
  return floats === BOX ? distances : i16x8.add_sat_s(distances, radii);
}

/** A plane's scale may be an eighth under that of the radii. */
// @inline
function leastReach(distances: v128, radii: v128, floats: i32): v128 {
  return floats === BOX ? distances : i16x8.add_sat_s(distances, i16x8.sub(radii, i16x8.shr_s(radii, 3)));
}

/** Turns the run's distances into bits. */
// @inline
function compareRun(floats: i32, radii: usize, count: u32, band: v128): void {
  for (let byte: usize = 0; byte < count >> 3; byte += 8) {
    const distances = DISTANCES + byte * 16;
    const reaches = radii + byte * 16;
    // @unroll
    for (let step = 0; step < 4; step++) {
      const low = v128.load(distances + step * 32);
      const high = v128.load(distances + step * 32 + 16);
      const lowRadii = floats === BOX ? low : v128.load(reaches + step * 32);
      const highRadii = floats === BOX ? high : v128.load(reaches + step * 32 + 16);
      const outside = i8x16.narrow_i16x8_s(mostReach(low, lowRadii, floats), mostReach(high, highRadii, floats));
      const unsure = i8x16.narrow_i16x8_s(
        i16x8.gt_s(band, leastReach(low, lowRadii, floats)),
        i16x8.gt_s(band, leastReach(high, highRadii, floats)),
      );
      store<u16>(byte + step * 2, i8x16.bitmask(outside), OUTSIDE);
      store<u16>(byte + step * 2, i8x16.bitmask(unsure), UNSURE);
    }
  }
}

/**
 * Sets the bit in `kept` of each visible slot.
 * @returns How many slots needed the full test.
 */
// @inline
export function markCoarse(set: Store, floats: i32, count: u32): u32 {
  const capacity = set.capacity;
  const columns = set.columns;
  const present = set.present;
  const offGrid = set.offGrid;
  const kept = set.kept;
  const band = prepareCoarsePlanes(floats, capacity, columns);
  if (!(band <= WIDEST_BAND)) {
    markEach(set.items, floats, count, kept);
    return count;
  }
  // A bit for each slot, and after those a list of the words of 16 that have any set.
  const doubts = set.ids;
  const list = doubts + (capacity >> 3);
  let listEnd = list;
  for (let first: u32 = 0; first < count; first += RUN) {
    const length = min(RUN, (count - first + 127) & ~127);
    measurePair(PLANES, floats, first, length, true);
    for (let pair = PLANES + 2 * PLANE_BYTES; pair < planesEnd; pair += 2 * PLANE_BYTES) {
      measurePair(pair, floats, first, length, false);
    }
    compareRun(floats, columns + (3 * capacity + first) * 2, length, i16x8.splat(i16(band)));
    for (let inRun: usize = 0; inRun < length >> 3; inRun += 16) {
      const byte = (first >> 3) + inRun;
      const gridded = v128.load(present + byte);
      const unsure = v128.and(gridded, v128.load(inRun, UNSURE));
      v128.store(kept + byte, v128.or(v128.load(kept + byte), v128.xor(gridded, unsure)));
      const doubtful = v128.or(v128.andnot(unsure, v128.load(inRun, OUTSIDE)), v128.load(offGrid + byte));
      v128.store(doubts + byte, doubtful);
      const words = i16x8.bitmask(i16x8.eq(doubtful, i16x8.splat(0))) ^ 255;
      listEnd = appendPositions(listEnd, words, i32x4.splat(byte >> 1));
    }
  }
  return settleDoubts(set.items, floats, kept, doubts, list, listEnd);
}

/** WebAssembly has no prefetch, but in a loop this short the cache misses of many loads overlap. */
// @inline
function prefetchDoubts(items: usize, floats: i32, doubts: usize, list: usize, listEnd: usize): void {
  let sum: u32 = 0;
  for (let entry = list; entry < listEnd; entry += 4) {
    const word = load<u32>(entry);
    const item = slotAddress(items, word * 16 + ctz(u32(load<u16>(doubts + word * 2))), floats);
    sum += load<u32>(item) + (floats === BOX ? load<u32>(item + 80) : 0);
  }
  // Keeps the loads from being optimised away.
  store<u32>(DISTANCES, sum);
}

/** From this many doubts among 16 slots, testing all of them is quicker than testing each. */
const MANY_DOUBTS: u32 = 5;

/** Gives the full test to the doubtful slots of each listed word of 16. */
// @inline
function settleDoubts(items: usize, floats: i32, kept: usize, doubts: usize, list: usize, listEnd: usize): u32 {
  let tested: u32 = 0;
  prefetchDoubts(items, floats, doubts, list, listEnd);
  for (let entry = list; entry < listEnd; entry += 4) {
    const word = load<u32>(entry);
    let doubtful = u32(load<u16>(doubts + word * 2));
    let visible: u32 = 0;
    tested += popcnt(doubtful);
    if (popcnt(doubtful) >= MANY_DOUBTS) {
      visible = testSixteen(slotAddress(items, word * 16, floats), floats);
    } else {
      do {
        visible |= testItem(slotAddress(items, word * 16 + ctz(doubtful), floats), floats) << ctz(doubtful);
        doubtful &= doubtful - 1;
      } while (doubtful);
    }
    setBits<u16>(kept + word * 2, u16(visible));
  }
  return tested;
}
