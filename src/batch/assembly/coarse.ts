// The first pass of a set, on the 16-bit balls of grid.ts. It reads a third of the bytes that the full test would.
// For each ball it does this, where every plane has been moved inward by all the error that a distance can have:
//
//   least = the least distance of the centre from any plane
//   if (least >= 0) keep the item: it holds a point that is inside
//   else if (least + radius < 0) cull it
//   else it is borderline, and gets the full test
//
// So the ids are exactly those of the full test alone. A run of 64 balls is first tried as a whole, in the same way.

import { ENTRY, ENTRY_SLOT, markBorderline } from './borderline';
import { DISTANCE_ERROR, QUAD_OF_BALLS, QUAD_OF_RUNS, RUN } from './grid';
import { PLANES_END, STAGED_PLANES } from './planes';
import { setBits, signsOf, VECTOR } from './quads';
import type { Store } from './store';

/** A unit normal's length in 16 bits. A distance is in these parts of a cell, and fits in 32 bits. */
const UNIT: f64 = 32767;

/** Each plane as two vectors of pairs, (x, y) and (z, offset), to be multiplied by a ball's (x, y) and (z, UNIT). */
const FACTORS = memory.data(6 * 32, 16);

// @inline
function pairOf(low: f64, high: f64): v128 {
  return i32x4.splat((i32(low) & 0xffff) | (i32(high) << 16));
}

function prepareFactors(set: Store): void {
  for (let plane: usize = 0; plane < PLANES_END; plane += VECTOR) {
    const x: f64 = load<f32>(plane, STAGED_PLANES);
    const y: f64 = load<f32>(plane, STAGED_PLANES + 4);
    const z: f64 = load<f32>(plane, STAGED_PLANES + 8);
    const atCentre = x * set.centreX + y * set.centreY + z * set.centreZ + load<f32>(plane, STAGED_PLANES + 12);
    // A plane that is clamped lies beyond the grid's corners, before and after.
    const offset = max(-UNIT, min(UNIT, floor(atCentre * set.cellsPerUnit - DISTANCE_ERROR)));
    v128.store(2 * plane, pairOf(nearest(x * UNIT), nearest(y * UNIT)), FACTORS);
    v128.store(2 * plane, pairOf(nearest(z * UNIT), offset), FACTORS + VECTOR);
  }
}

/** Turns (z, radius) into (z, UNIT). A radius has 15 bits, and UNIT is all of them. */
// @inline
function withUnit(zRadius: v128): v128 {
  return v128.or(zRadius, i32x4.splat(i32(UNIT) << 16));
}

// @inline
function distance(xy: v128, zUnit: v128, factorsXY: v128, factorsZ: v128): v128 {
  return i32x4.add(i32x4.dot_i16x8_s(xy, factorsXY), i32x4.dot_i16x8_s(zUnit, factorsZ));
}

/**
 * Read as one 32-bit number, (z, radius) is the radius in the parts of a distance, and at most a little more.
 * The sum can overflow only for a centre that is inside, where it is not used.
 */
// @inline
function plusRadius(distances: v128, zRadius: v128): v128 {
  return i32x4.add(distances, zRadius);
}

/** Tries four runs. Returns a bit for each that may have a centre outside, and 4 bits higher for each that is culled. */
// @inline
function classifyRuns(bounds: usize): u32 {
  const xy = v128.load(bounds);
  const zRadius = v128.load(bounds, VECTOR);
  const extentXY = v128.load(bounds, QUAD_OF_BALLS);
  const extentZ = v128.load(bounds, QUAD_OF_BALLS + VECTOR);
  let mostInside = i32x4.splat(i32.MAX_VALUE);
  let leastInside = mostInside;
  // @unroll
  for (let plane = 0; plane < 6; plane++) {
    const factorsXY = v128.load(FACTORS + plane * 2 * VECTOR);
    const factorsZ = v128.load(FACTORS + plane * 2 * VECTOR, VECTOR);
    const middle = distance(xy, withUnit(zRadius), factorsXY, factorsZ);
    const reach = distance(extentXY, extentZ, i16x8.abs(factorsXY), i16x8.abs(factorsZ));
    mostInside = i32x4.min_s(mostInside, i32x4.add(middle, reach));
    leastInside = i32x4.min_s(leastInside, i32x4.sub(middle, reach));
  }
  return i32x4.bitmask(leastInside) | (i32x4.bitmask(v128.and(mostInside, plusRadius(mostInside, zRadius))) << 4);
}

/**
 * Sets the bit in `kept` of each visible slot.
 * @returns How many slots were borderline.
 */
// @inline
export function markCoarse(set: Store, floats: i32, count: u32): u32 {
  prepareFactors(set);
  const listEnd = sortBalls(set, count);
  return markBorderline(set.items, floats, set.kept, set.ids, listEnd);
}

function sortBalls(set: Store, count: u32): usize {
  const cells = set.cells;
  const kept = set.kept;
  const present = set.present;
  const offGrid = set.offGrid;
  let listEnd = set.ids;
  let classes: u32 = 0;
  const f0 = v128.load(FACTORS);
  const f1 = v128.load(FACTORS, 16);
  const f2 = v128.load(FACTORS, 32);
  const f3 = v128.load(FACTORS, 48);
  const f4 = v128.load(FACTORS, 64);
  const f5 = v128.load(FACTORS, 80);
  const f6 = v128.load(FACTORS, 96);
  const f7 = v128.load(FACTORS, 112);
  const f8 = v128.load(FACTORS, 128);
  const f9 = v128.load(FACTORS, 144);
  const f10 = v128.load(FACTORS, 160);
  const f11 = v128.load(FACTORS, 176);
  for (let run: u32 = 0; run * RUN < count; run++, classes >>= 1) {
    if (!(run & 3)) classes = classifyRuns(set.runBounds + (run >> 2) * QUAD_OF_RUNS);
    const onGrid = load<u64>(present + run * 8);
    let borderline = load<u64>(offGrid + run * 8);
    if (!(classes & 1)) {
      setBits<u64>(kept + run * 8, onGrid);
    } else if (!(classes & 16)) {
      let centreOutside: u64 = 0;
      let culled: u64 = 0;
      let balls = cells + run * (RUN / 4) * QUAD_OF_BALLS;
      for (let shift: u64 = 0; shift < 64; shift += 16, balls += 4 * QUAD_OF_BALLS) {
        const a = leastOf(balls, f0, f1, f2, f3, f4, f5, f6, f7, f8, f9, f10, f11);
        const b = leastOf(balls + 32, f0, f1, f2, f3, f4, f5, f6, f7, f8, f9, f10, f11);
        const c = leastOf(balls + 64, f0, f1, f2, f3, f4, f5, f6, f7, f8, f9, f10, f11);
        const d = leastOf(balls + 96, f0, f1, f2, f3, f4, f5, f6, f7, f8, f9, f10, f11);
        centreOutside |= u64(signsOf(a, b, c, d)) << shift;
        culled |=
          u64(
            signsOf(
              plusRadius(a, v128.load(balls, 16)),
              plusRadius(b, v128.load(balls, 48)),
              plusRadius(c, v128.load(balls, 80)),
              plusRadius(d, v128.load(balls, 112)),
            ),
          ) << shift;
      }
      setBits<u64>(kept + run * 8, onGrid & ~centreOutside);
      borderline |= onGrid & centreOutside & ~culled;
    }
    // Always written and only sometimes kept, as a branch here could not be predicted.
    store<u64>(listEnd, borderline);
    store<u32>(listEnd, run * RUN, ENTRY_SLOT);
    listEnd += usize(borderline !== 0) * ENTRY;
  }
  return listEnd;
}

// @inline
function leastOf(
  balls: usize,
  f0: v128,
  f1: v128,
  f2: v128,
  f3: v128,
  f4: v128,
  f5: v128,
  f6: v128,
  f7: v128,
  f8: v128,
  f9: v128,
  f10: v128,
  f11: v128,
): v128 {
  const xy = v128.load(balls);
  const z = withUnit(v128.load(balls, VECTOR));
  let least = i32x4.min_s(distance(xy, z, f0, f1), distance(xy, z, f2, f3));
  least = i32x4.min_s(least, distance(xy, z, f4, f5));
  least = i32x4.min_s(least, distance(xy, z, f6, f7));
  least = i32x4.min_s(least, distance(xy, z, f8, f9));
  return i32x4.min_s(least, distance(xy, z, f10, f11));
}
