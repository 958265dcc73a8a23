// The 16-bit copy of a set. Each item, box or sphere, becomes a ball on a grid: a centre that lies in the item, and a
// radius that holds all of it. A quad of balls is two vectors of 16-bit pairs, (x, y) and (z, radius).
// It is only a filter: coarse.ts sends whatever it cannot decide to the full test.

import { AFTER_XYZ, BOX, VECTOR } from './quads';
import type { Store } from './store';

/** Cells from the grid's centre to its side. A corner is √3 times as far, which must stay under 32767. */
const CELLS: f32 = 16000;

/**
 * The most that a distance on the grid differs from the full test's, in cells. It is the sum of:
 * 0.87 for rounding the centre, by half a cell on each axis;
 * 0.74 for rounding a normal to 15 bits, by 0.5 / 32767 of CELLS on each axis;
 * 0.21 for the full test's own 12 roundings of 2^-24, given LEAST_CELL.
 */
export const DISTANCE_ERROR: f32 = 2;
/** A cell is at least this share of the grid's distance from zero. Finer ones would be lost in 32-bit floats. */
const LEAST_CELL: f64 = 4e-6;
/** Keeps the cells in a unit finite for a scene that is one point at zero. */
const TINIEST_CELL: f64 = 1e-30;

/**
 * A radius is stored in units of two cells, so the largest reaches past any plane on the grid. The scale is raised by
 * 2 in 100,000 for the floats that compute it and the full test's error on a large item.
 */
const RADIUS_PER_CELL: f32 = 0.50001;
const LARGEST_RADIUS: f32 = 32767;
/**
 * coarse.ts moves each plane inward by DISTANCE_ERROR and by up to one cell more, so a radius must make up for twice
 * that error and one. Half a unit more rounds it up.
 */
const RADIUS_MARGIN: f32 = (2 * DISTANCE_ERROR + 1) / 2 + 0.5;

export const QUAD_OF_BALLS: usize = 2 * VECTOR;
/** Both halves of both pairs of an item that is empty or off the grid: the least 16-bit number. */
const ABSENT: i16 = -32768;

/** Slots are bounded in runs of 64. Four runs share a quad of balls, followed by their half extents in that form. */
export const RUN: u32 = 64;
export const QUAD_OF_RUNS: usize = 2 * QUAD_OF_BALLS;

export function placeGrid(set: Store, x: f64, y: f64, z: f64, reach: f64): void {
  set.centreX = f32(x);
  set.centreY = f32(y);
  set.centreZ = f32(z);
  set.cellsPerUnit = f32(1 / max(max(reach / CELLS, sqrt(x * x + y * y + z * z) * LEAST_CELL), TINIEST_CELL));
}

/** Rounds two vectors of floats to 16 bits each, and pairs them up. */
// @inline
function pairUp(low: v128, high: v128): v128 {
  // Adding 1.5 * 2^23 rounds to the nearest integer, and leaves that in the low bits.
  const shift = f32x4.splat(12582912);
  return i16x8.shuffle(f32x4.add(low, shift), i32x4.shl(f32x4.add(high, shift), 16), 0, 9, 2, 11, 4, 13, 6, 15);
}

// @inline
function centreOn(quad: usize, floats: i32, axis: usize): v128 {
  const low = v128.load(quad + axis * VECTOR);
  return floats === BOX ? f32x4.mul(f32x4.add(low, v128.load(quad + axis * VECTOR, AFTER_XYZ)), f32x4.splat(0.5)) : low;
}

/** The square of how far a box reaches from its centre on one axis, in cells. A rounded centre is nearer one side. */
// @inline
function reachSquared(quad: usize, axis: usize, centre: v128, scale: v128): v128 {
  const below = f32x4.sub(centre, v128.load(quad + axis * VECTOR));
  const reach = f32x4.mul(f32x4.pmax(below, f32x4.sub(v128.load(quad + axis * VECTOR, AFTER_XYZ), centre)), scale);
  return f32x4.mul(reach, reach);
}

/** Stores the balls of a quad. Returns a bit for each that is on the grid, and 8 bits higher for each that is off it. */
// @inline
function storeBalls(set: Store, quad: usize, floats: i32, balls: usize): u32 {
  const scale = f32x4.splat(set.cellsPerUnit);
  const centreX = centreOn(quad, floats, 0);
  const centreY = centreOn(quad, floats, 1);
  const centreZ = centreOn(quad, floats, 2);
  let radius = f32x4.mul(v128.load(quad, AFTER_XYZ), scale);
  if (floats === BOX) {
    const acrossXY = f32x4.add(reachSquared(quad, 0, centreX, scale), reachSquared(quad, 1, centreY, scale));
    radius = f32x4.sqrt(f32x4.add(acrossXY, reachSquared(quad, 2, centreZ, scale)));
  }
  radius = f32x4.add(f32x4.mul(radius, f32x4.splat(RADIUS_PER_CELL)), f32x4.splat(RADIUS_MARGIN));
  radius = f32x4.pmin(radius, f32x4.splat(LARGEST_RADIUS));

  const x = f32x4.mul(f32x4.sub(centreX, f32x4.splat(set.centreX)), scale);
  const y = f32x4.mul(f32x4.sub(centreY, f32x4.splat(set.centreY)), scale);
  const z = f32x4.mul(f32x4.sub(centreZ, f32x4.splat(set.centreZ)), scale);
  const isOff = f32x4.gt(f32x4.pmax(f32x4.pmax(f32x4.abs(x), f32x4.abs(y)), f32x4.abs(z)), f32x4.splat(CELLS));
  const isEmpty = f32x4.lt(v128.load(quad, AFTER_XYZ), floats === BOX ? v128.load(quad) : f32x4.splat(0));
  const isAbsent = v128.or(isOff, isEmpty);
  v128.store(balls, v128.bitselect(i16x8.splat(ABSENT), pairUp(x, y), isAbsent));
  v128.store(balls, v128.bitselect(i16x8.splat(ABSENT), pairUp(z, radius), isAbsent), VECTOR);
  return (i32x4.bitmask(isAbsent) ^ 15) | (i32x4.bitmask(v128.andnot(isOff, isEmpty)) << 8);
}

/** Bounds one pair, (x, y) or (z, radius), over a run: its middle at `to`, and its half extent a quad of balls on. */
// @inline
function boundPairs(balls: usize, to: usize, hasRadius: bool): void {
  const one = i16x8.splat(1);
  let least = i16x8.splat(32767);
  let most = i16x8.splat(ABSENT);
  // @unroll
  for (let quad = 0; quad < 16; quad++) {
    const pairs = v128.load(balls + quad * QUAD_OF_BALLS);
    // Subtracting 1 wraps ABSENT round to the greatest number, so it affects neither bound.
    least = i16x8.min_s(least, i16x8.sub(pairs, one));
    most = i16x8.max_s(most, pairs);
  }
  // Folds the four lanes into each.
  least = i16x8.min_s(least, i32x4.shuffle(least, least, 2, 3, 0, 1));
  least = i16x8.add(i16x8.min_s(least, i32x4.shuffle(least, least, 1, 0, 3, 2)), one);
  most = i16x8.max_s(most, i32x4.shuffle(most, most, 2, 3, 0, 1));
  most = i16x8.max_s(most, i32x4.shuffle(most, most, 1, 0, 3, 2));
  // The middle is rounded down, so the greater side is the farther. A radius keeps its greatest, with no extent.
  let middle = i16x8.shr_s(i16x8.add(least, most), 1);
  if (hasRadius) middle = i16x8.shuffle(middle, most, 0, 9, 2, 11, 4, 13, 6, 15);
  v128.store32_lane(to, middle, 0);
  v128.store32_lane(to + QUAD_OF_BALLS, i16x8.sub(most, middle), 0);
}

/** Brings each dirty group of eight up to date, and the bounds of its run. */
// @inline
export function updateBalls(set: Store, floats: i32): void {
  const quadBytes = usize(floats) * VECTOR;
  const dirty = set.dirty;
  for (let run: u32 = 0, runs = set.capacity / RUN; run < runs; run++) {
    let flags = load<u64>(dirty + run * 8);
    if (!flags) continue;
    store<u64>(dirty + run * 8, 0);
    do {
      const group = run * 8 + (u32(ctz(flags)) >> 3);
      const quad = set.items + group * 2 * quadBytes;
      const balls = set.cells + group * 2 * QUAD_OF_BALLS;
      const bits =
        storeBalls(set, quad, floats, balls) | (storeBalls(set, quad + quadBytes, floats, balls + QUAD_OF_BALLS) << 4);
      store<u8>(set.present + group, bits);
      store<u8>(set.offGrid + group, bits >> 8);
      flags &= flags - 1;
    } while (flags);
    const balls = set.cells + run * (RUN / 4) * QUAD_OF_BALLS;
    const bounds = set.runBounds + (run >> 2) * QUAD_OF_RUNS + (run & 3) * 4;
    boundPairs(balls, bounds, false);
    boundPairs(balls + VECTOR, bounds + VECTOR, true);
  }
}
