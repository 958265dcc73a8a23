// The first pass of a set, on the 16-bit balls of grid.ts. It reads a third of the bytes that the full test would.
// For each ball it does this, where every plane has been moved inward by all the error that a distance can have:
//
//   least = the least distance of the centre from any plane
//   if (least >= 0) keep the item: it holds a point that is inside
//   else if (it is a sphere, and least + radius >= RADIUS_SLACK) keep it too
//   else if (least + radius < 0) cull it
//   else it is borderline, and gets the full test
//
// So the ids are exactly those of the full test alone. A run of 64 balls is first tried as a whole, in the same way.

import { ENTRY, ENTRY_SLOT } from './borderline';
import { DISTANCE_ERROR, QUAD_OF_BALLS, QUAD_OF_RUNS, RUN } from './grid';
import { PLANES_END, STAGED_PLANES } from './planes';
import { SPHERE, setBits, signsOf, VECTOR } from './quads';
import type { Store } from './store';

/** A unit normal's length in 16 bits. A distance is in these parts of a cell, and fits in 32 bits. */
const UNIT: f32 = 32767;

/** Each plane as two vectors of pairs, (x, y) and (z, offset), to be multiplied by a ball's (x, y) and (z, UNIT). */
export const FACTORS = memory.data(6 * 32, 16);

function prepareFactors(set: Store): void {
  for (let plane: usize = 0; plane < PLANES_END; plane += VECTOR) {
    const x: f64 = load<f32>(plane, STAGED_PLANES);
    const y: f64 = load<f32>(plane, STAGED_PLANES + 4);
    const z: f64 = load<f32>(plane, STAGED_PLANES + 8);
    const atCentre = x * set.centreX + y * set.centreY + z * set.centreZ + load<f32>(plane, STAGED_PLANES + 12);
    const offset = f32(floor(atCentre * set.cellsPerUnit - DISTANCE_ERROR));
    const scaled = f32x4.replace_lane(f32x4.mul(v128.load(plane, STAGED_PLANES), f32x4.splat(UNIT)), 3, offset);
    // An offset that is clamped lies beyond the grid's corners, before and after.
    const whole = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.pmax(scaled, f32x4.splat(-UNIT))));
    const pairs = i16x8.narrow_i32x4_s(whole, whole);
    v128.store(2 * plane, i32x4.shuffle(pairs, pairs, 0, 0, 0, 0), FACTORS);
    v128.store(2 * plane, i32x4.shuffle(pairs, pairs, 1, 1, 1, 1), FACTORS + VECTOR);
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

/**
 * How much more than a sphere's radius plusRadius may add: in units of two cells, 3.5 from storing it, 1 from z, and 1
 * for its scale. One more covers the full test's error on so large a sphere.
 */
const RADIUS_SLACK: i32 = 7 << 16;
/** A plane whose offset was clamped may be farther than it seems, but is at least 32767 - √3 · 16000 cells away. */
const MOST_SURE_RADIUS: i32 = 5000 * 32767;

/** A distance that some point of the item surely reaches. A box may be far thinner than its ball, so only its centre counts. */
// @inline
function surely(distances: v128, zRadius: v128, isSphere: bool): v128 {
  if (!isSphere) return distances;
  return i32x4.add(
    distances,
    i32x4.min_s(i32x4.sub(zRadius, i32x4.splat(RADIUS_SLACK)), i32x4.splat(MOST_SURE_RADIUS)),
  );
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

/** The least distance of each ball in a run. */
const LEAST = memory.data(i32(RUN) * 4, 16);

/**
 * Fills LEAST from three planes, which is as many as fit in registers, or lowers it by three more. The store for each
 * quad also keeps V8 from interleaving the quads, which would spill those registers.
 */
// @inline
export function measureRun(balls: usize, factors: usize, isFirst: bool): void {
  const firstXY = v128.load(factors);
  const firstZ = v128.load(factors, VECTOR);
  const secondXY = v128.load(factors, 2 * VECTOR);
  const secondZ = v128.load(factors, 3 * VECTOR);
  const thirdXY = v128.load(factors, 4 * VECTOR);
  const thirdZ = v128.load(factors, 5 * VECTOR);
  // @unroll
  for (let quad = 0; quad < 16; quad++) {
    const xy = v128.load(balls, quad * QUAD_OF_BALLS);
    const zUnit = withUnit(v128.load(balls, quad * QUAD_OF_BALLS + VECTOR));
    const ofTwo = i32x4.min_s(distance(xy, zUnit, firstXY, firstZ), distance(xy, zUnit, secondXY, secondZ));
    const least = i32x4.min_s(ofTwo, distance(xy, zUnit, thirdXY, thirdZ));
    v128.store(LEAST + quad * VECTOR, isFirst ? least : i32x4.min_s(least, v128.load(LEAST + quad * VECTOR)));
  }
}

/** A bit for each ball of a run: whether it is not surely visible, then whether it is surely outside. */
const SIGNS = memory.data(2 * 8, 16);

// @inline
function compareRun(balls: usize, isSphere: bool): void {
  // @unroll
  for (let step = 0; step < 4; step++) {
    const a = v128.load(LEAST + 4 * step * VECTOR);
    const b = v128.load(LEAST + (4 * step + 1) * VECTOR);
    const c = v128.load(LEAST + (4 * step + 2) * VECTOR);
    const d = v128.load(LEAST + (4 * step + 3) * VECTOR);
    const ra = v128.load(balls, 4 * step * QUAD_OF_BALLS + VECTOR);
    const rb = v128.load(balls, (4 * step + 1) * QUAD_OF_BALLS + VECTOR);
    const rc = v128.load(balls, (4 * step + 2) * QUAD_OF_BALLS + VECTOR);
    const rd = v128.load(balls, (4 * step + 3) * QUAD_OF_BALLS + VECTOR);
    const unsure = signsOf(
      surely(a, ra, isSphere),
      surely(b, rb, isSphere),
      surely(c, rc, isSphere),
      surely(d, rd, isSphere),
    );
    store<u16>(SIGNS + 2 * step, unsure);
    const culled = signsOf(plusRadius(a, ra), plusRadius(b, rb), plusRadius(c, rc), plusRadius(d, rd));
    store<u16>(SIGNS + 8 + 2 * step, culled);
  }
}

function compareSpheres(balls: usize): void {
  compareRun(balls, true);
}

/** Runs are tried this many at a time, so that the balls of those that cross a plane stay in the cache once fetched. */
const RUNS_IN_BATCH: u32 = 256;
/** The runs of a batch that need a closer look, and room for one more. */
const UNDECIDED = memory.data(i32(RUNS_IN_BATCH + 1) * 4, 16);
const RUN_OF_BALLS: usize = (RUN / 4) * QUAD_OF_BALLS;
const CACHE_LINE: usize = 64;

/** Marks the runs that are surely visible, and lists the undecided. Returns the list's end. No branch depends on a run. */
function markRuns(set: Store, first: u32, end: u32): usize {
  const kept = set.kept;
  const present = set.present;
  const offGrid = set.offGrid;
  let listEnd = UNDECIDED;
  let classes: u32 = 0;
  for (let run = first; run < end; run++, classes >>= 1) {
    if (!(run & 3)) classes = classifyRuns(set.runBounds + (run >> 2) * QUAD_OF_RUNS);
    setBits<u64>(kept + run * 8, load<u64>(present + run * 8) & (u64(classes & 1) - 1));
    store<u32>(listEnd, run);
    listEnd += 4 * (usize((classes & 17) === 1) | usize(load<u64>(offGrid + run * 8) !== 0));
  }
  return listEnd;
}

/** WebAssembly has no prefetch, but in a loop this short the cache misses of many loads overlap. */
function prefetchRuns(cells: usize, listEnd: usize): void {
  let sum: u32 = 0;
  for (let at = UNDECIDED; at < listEnd; at += 4) {
    const balls = cells + load<u32>(at) * RUN_OF_BALLS;
    // @unroll
    for (let line = 0; line < 8; line++) sum += load<u32>(balls, line * CACHE_LINE);
  }
  // Keeps the loads from being optimised away.
  store<u32>(LEAST, sum);
}

/** Marks the slots that are surely visible, and lists the borderline ones in the set's `ids`. Returns the list's end. */
export function markCoarse(set: Store, count: u32): usize {
  const cells = set.cells;
  const kept = set.kept;
  const present = set.present;
  const offGrid = set.offGrid;
  const runs = (count + RUN - 1) / RUN;
  let listEnd = set.ids;
  prepareFactors(set);
  for (let first: u32 = 0; first < runs; first += RUNS_IN_BATCH) {
    const undecidedEnd = markRuns(set, first, min(first + RUNS_IN_BATCH, runs));
    // A small set stays in the cache. If over three runs in four are listed, the processor fetches ahead by itself.
    if (runs > RUNS_IN_BATCH && undecidedEnd - UNDECIDED < 3 * RUNS_IN_BATCH) prefetchRuns(cells, undecidedEnd);
    for (let at = UNDECIDED; at < undecidedEnd; at += 4) {
      const run = load<u32>(at);
      const balls = cells + run * RUN_OF_BALLS;
      measureRun(balls, FACTORS, true);
      measureRun(balls, FACTORS + 6 * VECTOR, false);
      if (set.floats === SPHERE) compareSpheres(balls);
      else compareRun(balls, false);
      const onGrid = load<u64>(present + run * 8);
      const unsure = load<u64>(SIGNS);
      const borderline = load<u64>(offGrid + run * 8) | (onGrid & unsure & ~load<u64>(SIGNS, 8));
      setBits<u64>(kept + run * 8, onGrid & ~unsure);
      // Always written and only sometimes kept, as a branch here could not be predicted.
      store<u64>(listEnd, borderline);
      store<u32>(listEnd, run * RUN, ENTRY_SLOT);
      listEnd += usize(borderline !== 0) * ENTRY;
    }
  }
  return listEnd;
}
