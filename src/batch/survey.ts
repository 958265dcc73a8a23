import { isEmpty } from './doubles.js';

/** Where the bulk of a set lies. Medians and quantiles, so that a few far or huge items do not move it. */
export interface Survey {
  centre: number[];
  /** How far from the centre, along any axis, this share of the items reaches. */
  reachOf(share: number): number;
}

/** A survey takes one item in 64, but no fewer and no more than these. */
const FEWEST_SAMPLES = 64;
const MOST_SAMPLES = 512;
/** Items beyond this are left out, so that no sum of coordinates comes near the largest 32-bit float. */
const FARTHEST = 1e30;
/** Steps of this size fall in with no pattern of rows and columns. */
export const GOLDEN_RATIO = 0.618033988749895;

const corners = /* @__PURE__ */ new Float64Array(6 * MOST_SAMPLES);
const values = /* @__PURE__ */ new Float64Array(MOST_SAMPLES);

export const isMeasurable = (coordinate: number): boolean => Math.abs(coordinate) < FARTHEST;

/** @param read Puts item `index` in `item`. */
export function survey(count: number, item: Float64Array, read: (index: number) => void): Survey {
  const wanted = Math.min(count, Math.max(count >> 6, FEWEST_SAMPLES), MOST_SAMPLES);
  let taken = 0;
  for (let i = 0; i < wanted; i++) {
    read(wanted === count ? i : Math.floor(((i * GOLDEN_RATIO) % 1) * count));
    if (!isEmpty(item) && saveCorners(item, 6 * taken)) taken++;
  }
  if (taken === 0) return { centre: [0, 0, 0], reachOf: () => 0 };

  const sorted = values.subarray(0, taken);
  const centre = [0, 1, 2].map((axis) => {
    for (let i = 0; i < taken; i++) sorted[i] = (corners[6 * i + axis] + corners[6 * i + axis + 3]) / 2;
    return sorted.sort()[taken >> 1];
  });
  sorted.fill(0);
  for (let i = 0; i < 6 * taken; i++) {
    const sample = Math.floor(i / 6);
    sorted[sample] = Math.max(sorted[sample], Math.abs(corners[i] - centre[i % 3]));
  }
  sorted.sort();
  return { centre, reachOf: (share) => sorted[Math.round(share * taken) - 1] };
}

/** False if the item is too far, or has NaN in it. */
function saveCorners(item: Float64Array, at: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const low = item.length === 4 ? item[axis] - item[3] : item[axis];
    const high = item.length === 4 ? item[axis] + item[3] : item[axis + 3];
    if (!isMeasurable(low) || !isMeasurable(high)) return false;
    corners[at + axis] = low;
    corners[at + axis + 3] = high;
  }
  return true;
}
