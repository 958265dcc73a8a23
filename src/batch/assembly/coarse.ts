// The first pass of a set: eight items to a vector, on the coarse copy of grid.ts. Each coarse distance errs upward
// by at most a known band. Under 0 an item is surely outside, from the band up it is surely inside, and the few in
// between get the full test. So the ids are exactly those of the full test alone.

import { CELLS, distanceScale, gridCentre, gridHalfExtent, POSITION_RANGE } from './grid';
import { markEach, STAGED_PLANES, testQuad } from './planes';
import { BOX, setBits } from './quads';

/** A coarse plane is four vectors, then the three columns that hold its most inside corner. */
const PLANE_BYTES: usize = 80;
const PLANES = memory.data(6 * 80, 16);
let planesEnd: usize = PLANES;

/** The least distance so far of each item in a run. */
const RUN: u32 = 512;
const DISTANCES = memory.data(RUN * 2, 16);

/** Past this band the grid is too fine for the floats that it stands for, and decides too little. */
const WIDEST_BAND: f64 = 4000;

/** Leaves out the planes that the whole grid is inside. Returns the band. */
function prepareCoarsePlanes(floats: i32, capacity: u32, columns: usize): f64 {
  let band: f64 = 0;
  planesEnd = PLANES;
  for (let i = 0; i < 6; i++) {
    const source = STAGED_PLANES + i * 16;
    let reach: f64 = 0;
    for (let axis = 0; axis < 3; axis++) reach += abs(f64(load<f32>(source + axis * 4))) * gridHalfExtent(axis);
    // A radius is scaled in advance, so all planes share that scale. Boxes may use all the range on each.
    const scale = floats === BOX ? POSITION_RANGE / reach : f64(distanceScale());
    let offset = load<f32>(source, 12) * scale;
    let error: f64 = 2;
    for (let axis = 0; axis < 3; axis++) {
      const normal = load<f32>(source + axis * 4) * scale;
      const perCell = (normal * gridHalfExtent(axis)) / CELLS;
      const factor = nearest(perCell);
      offset += normal * gridCentre(axis);
      // Half a cell for the coordinate, the rounding of the factor, and 16 roundings for the full test's own error.
      error += abs(perCell) * 0.501 + abs(perCell - factor) * CELLS;
      error += abs(normal) * (abs(f64(gridCentre(axis))) + gridHalfExtent(axis)) * 1e-6;
      v128.store(planesEnd + axis * 16, i16x8.splat(i16(factor)));
      const column = floats === BOX && normal >= 0 ? axis + 3 : axis;
      store<u32>(planesEnd + 64 + axis * 4, columns + column * capacity * 2);
    }
    if (offset - reach * scale > error) continue;
    v128.store(planesEnd, i16x8.splat(i16(max<f64>(-32768, min<f64>(32767, ceil(offset + error))))), 48);
    band = max(band, 2 * error + 1);
    planesEnd += PLANE_BYTES;
  }
  return ceil(band);
}

// @inline
function lowerEight(at: usize, x: usize, y: usize, z: usize, a: v128, b: v128, c: v128, w: v128): void {
  const xy = i16x8.add(i16x8.mul(v128.load(x), a), i16x8.mul(v128.load(y), b));
  const distance = i16x8.add_sat_s(i16x8.add(xy, i16x8.mul(v128.load(z), c)), w);
  v128.store(at, i16x8.min_s(v128.load(at), distance));
}

/** One plane at a time, so that it stays in registers. */
// @inline
function measureRun(first: u32, count: u32): void {
  for (let at = DISTANCES; at < DISTANCES + count * 2; at += 16) v128.store(at, i16x8.splat(32767));
  for (let plane = PLANES; plane < planesEnd; plane += PLANE_BYTES) {
    const a = v128.load(plane);
    const b = v128.load(plane, 16);
    const c = v128.load(plane, 32);
    const w = v128.load(plane, 48);
    let x: usize = load<u32>(plane, 64) + first * 2;
    let y: usize = load<u32>(plane, 68) + first * 2;
    let z: usize = load<u32>(plane, 72) + first * 2;
    for (let at = DISTANCES; at < DISTANCES + count * 2; at += 64) {
      lowerEight(at, x, y, z, a, b, c, w);
      lowerEight(at + 16, x + 16, y + 16, z + 16, a, b, c, w);
      lowerEight(at + 32, x + 32, y + 32, z + 32, a, b, c, w);
      lowerEight(at + 48, x + 48, y + 48, z + 48, a, b, c, w);
      x += 64;
      y += 64;
      z += 64;
    }
  }
}

// @inline
function distancesAt(at: usize, radii: usize, floats: i32): v128 {
  return floats === BOX ? v128.load(at) : i16x8.add_sat_s(v128.load(at), v128.load(radii));
}

// @inline
function bitsUnder(a: v128, b: v128, c: v128, d: v128): u32 {
  return i8x16.bitmask(i8x16.narrow_i16x8_s(a, b)) | (i8x16.bitmask(i8x16.narrow_i16x8_s(c, d)) << 16);
}

/**
 * Sets the bit in `kept` of each visible slot.
 * @param doubts Room for a list of 8 bytes for every 32 slots.
 * @returns How many quads needed the full test.
 */
// @inline
export function markCoarse(
  items: usize,
  floats: i32,
  capacity: u32,
  count: u32,
  columns: usize,
  onGrid: usize,
  offGrid: usize,
  kept: usize,
  doubts: usize,
): u32 {
  const width = prepareCoarsePlanes(floats, capacity, columns);
  if (!(width <= WIDEST_BAND)) {
    markEach(items, floats, count, kept);
    return count >> 2;
  }
  const band = i16x8.splat(i16(width));
  let doubtsEnd = doubts;
  for (let first: u32 = 0; first < count; first += RUN) {
    const length = min(RUN, (count - first + 31) & ~31);
    measureRun(first, length);
    for (let slot = first; slot < first + length; slot += 32) {
      const at = DISTANCES + (slot - first) * 2;
      const radii = columns + (3 * capacity + slot) * 2;
      const a = distancesAt(at, radii, floats);
      const b = distancesAt(at + 16, radii + 16, floats);
      const c = distancesAt(at + 32, radii + 32, floats);
      const d = distancesAt(at + 48, radii + 48, floats);
      const outside = bitsUnder(a, b, c, d);
      const unsure = bitsUnder(i16x8.gt_s(band, a), i16x8.gt_s(band, b), i16x8.gt_s(band, c), i16x8.gt_s(band, d));
      const gridded = load<u32>(onGrid + (slot >> 3));
      setBits<u32>(kept + (slot >> 3), gridded & ~unsure);
      // Always written and seldom kept, as a branch here could not be predicted.
      const doubtful = (gridded & unsure & ~outside) | load<u32>(offGrid + (slot >> 3));
      store<u32>(doubtsEnd, slot);
      store<u32>(doubtsEnd, doubtful, 4);
      doubtsEnd += u32(doubtful !== 0) << 3;
    }
  }
  return settleDoubts(items, floats, kept, doubts, doubtsEnd);
}

// @inline
function settleDoubts(items: usize, floats: i32, kept: usize, doubts: usize, doubtsEnd: usize): u32 {
  let tested: u32 = 0;
  for (let doubt = doubts; doubt < doubtsEnd; doubt += 8) {
    const slot = load<u32>(doubt);
    let doubtful = load<u32>(doubt, 4);
    do {
      const offset = ctz(doubtful) & ~3;
      setBits<u32>(kept + (slot >> 3), testQuad(items + (slot + offset) * floats * 4, floats) << offset);
      doubtful &= ~(15 << offset);
      tested++;
    } while (doubtful);
  }
  return tested;
}
