// The planes in the whole numbers of the grid, moved outward by all that rounding to them can lose.

import { CELLS, distanceScale, gridCentre, gridHalfExtent, POSITION_RANGE } from './grid';
import { STAGED_PLANES } from './planes';
import { BOX, RESULT } from './quads';

/** A coarse plane is four vectors, then the three columns that hold its most inside corner. */
export const PLANE_BYTES: usize = 80;
export const PLANES = memory.data(6 * 80, 16);
export let planesEnd: usize = PLANES;

/** The search below takes as long as a few dozen full tests, which is what it saves in a set of this size. */
const LEAST_FOR_BEST_SCALE: u32 = 8192;
const SCALE_STEP: f32 = 0.004;

/** Of 32 scales from the greatest that fits down to seven eighths of it, the one that brings a normal nearest to whole factors. */
function bestScale(normal: usize, greatest: f64): f64 {
  const x = f32x4.splat(f32((load<f32>(normal) * greatest * gridHalfExtent(0)) / CELLS));
  const y = f32x4.splat(f32((load<f32>(normal, 4) * greatest * gridHalfExtent(1)) / CELLS));
  const z = f32x4.splat(f32((load<f32>(normal, 8) * greatest * gridHalfExtent(2)) / CELLS));
  let shares = f32x4(1, 1 - SCALE_STEP, 1 - 2 * SCALE_STEP, 1 - 3 * SCALE_STEP);
  let bestShares = shares;
  let leastErrors = f32x4.splat(Infinity);
  for (let i = 0; i < 8; i++) {
    const errors = f32x4.add(f32x4.add(fractionOf(x, shares), fractionOf(y, shares)), fractionOf(z, shares));
    bestShares = v128.bitselect(shares, bestShares, f32x4.lt(errors, leastErrors));
    leastErrors = f32x4.pmin(errors, leastErrors);
    shares = f32x4.sub(shares, f32x4.splat(4 * SCALE_STEP));
  }
  v128.store(RESULT, bestShares);
  v128.store(RESULT, leastErrors, 16);
  let best = RESULT;
  for (let lane = RESULT + 4; lane < RESULT + 16; lane += 4) {
    best = load<f32>(lane, 16) < load<f32>(best, 16) ? lane : best;
  }
  return greatest * load<f32>(best);
}

// @inline
function fractionOf(factors: v128, shares: v128): v128 {
  const scaled = f32x4.mul(factors, shares);
  return f32x4.abs(f32x4.sub(scaled, f32x4.nearest(scaled)));
}

/** Leaves out the planes that the whole grid is inside, and pads the rest to whole pairs. Returns the band. */
export function prepareCoarsePlanes(floats: i32, capacity: u32, columns: usize): f64 {
  let band: f64 = 0;
  planesEnd = PLANES;
  for (let i = 0; i < 6; i++) {
    const source = STAGED_PLANES + i * 16;
    let reach: f64 = 0;
    for (let axis = 0; axis < 3; axis++) reach += abs(f64(load<f32>(source + axis * 4))) * gridHalfExtent(axis);
    // A radius is scaled in advance, so a sphere's planes start from that scale. A box's may use the whole range.
    let scale = floats === BOX ? POSITION_RANGE / reach : f64(distanceScale());
    if (capacity >= LEAST_FOR_BEST_SCALE) scale = bestScale(source, scale);
    let offset = load<f32>(source, 12) * scale;
    let error: f64 = 3;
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
    v128.store(planesEnd, i16x8.splat(i16(max<f64>(-32768, min<f64>(32767, ceil(offset + error))))), 48);
    // The last plane stays if no other has, so that there is always a distance.
    if (offset - reach * scale > error && (i < 5 || planesEnd > PLANES)) continue;
    band = max(band, 2 * error + 1);
    planesEnd += PLANE_BYTES;
  }
  if ((planesEnd - PLANES) % (2 * PLANE_BYTES)) memory.copy(planesEnd, PLANES, PLANE_BYTES);
  return ceil(band);
}
