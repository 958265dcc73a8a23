// The fallback's cull of a set. It takes one plane at a time over a shrinking list of slots, as a test of one item
// against all six ends in a branch that no CPU can predict.
import { ck_planeDistance, ck_storedSphereOutside } from '../generated/private32.js';
import { BLOCK, GROUP } from './Store.js';
import { indexOfSlot } from './shapes.js';

/**
 * The twin rounds every step to 32 bits, which is slow in JavaScript, so a distance is first summed in doubles. The two
 * differ by less than this share of the terms: 16 roundings of 2^-24, of which a sphere's test has 12 with its padding.
 */
const DIFFERENCE = 2 ** -20;
/** Covers products that underflow in 32 bits. */
const LEAST_DIFFERENCE = 1e-40;

/** For each block of slots: the min and max of all its items, then how near 0 a distance must be to need the twin. */
export const BLOCK_BOUNDS = 7;

const point = /* @__PURE__ */ new Float32Array(3);
const plane = /* @__PURE__ */ new Float32Array(4);
/** Where the items that no plane has yet culled lie in `items`. */
const survivors = /* @__PURE__ */ new Int32Array(BLOCK);

/** Bounds anew each block that has a dirty group. */
export function boundBlocks(items: Float32Array, floats: number, dirty: Uint8Array, bounds: Float64Array): void {
  for (let group = dirty.indexOf(1); group >= 0; group = dirty.indexOf(1, group)) {
    const block = Math.floor((group * GROUP) / BLOCK);
    dirty.fill(0, (block * BLOCK) / GROUP, ((block + 1) * BLOCK) / GROUP);
    let terms = 0;
    for (let axis = 0; axis < 3; axis++) {
      let least = Infinity;
      let most = -Infinity;
      for (let slot = block * BLOCK; slot < (block + 1) * BLOCK; slot++) {
        const at = indexOfSlot(slot, floats);
        const low = items[at + 4 * axis] - (floats === 6 ? 0 : items[at + 12]);
        const high = floats === 6 ? items[at + 4 * axis + 12] : items[at + 4 * axis] + items[at + 12];
        if (low < least) least = low;
        if (high > most) most = high;
      }
      bounds[block * BLOCK_BOUNDS + axis] = least;
      bounds[block * BLOCK_BOUNDS + axis + 3] = most;
      terms += Math.max(-least, most, 0);
    }
    bounds[block * BLOCK_BOUNDS + 6] = terms * DIFFERENCE + LEAST_DIFFERENCE;
  }
}

/** Sets the bit in `kept` of each of the first `count` slots that is outside no plane. */
export function markByPlanes(
  items: Float32Array,
  floats: number,
  count: number,
  bounds: Float64Array,
  planes: Float32Array,
  kept: Uint8Array,
): void {
  for (let first = 0, block = 0; first < count; first += BLOCK, block += BLOCK_BOUNDS) {
    const crossed = crossedPlanes(bounds, block, planes);
    if (crossed < 0) continue;
    let left = Math.min(BLOCK, count - first);
    for (let i = 0; i < left; i++) survivors[i] = indexOfSlot(first + i, floats);
    for (let i = 0; i < 6; i++) {
      // Empty items are in no bounds, so one plane must be tried even if the block crosses none.
      if (!((crossed || 1) & (1 << i))) continue;
      for (let k = 0; k < 4; k++) plane[k] = planes[4 * i + k];
      left = keepInside(items, floats === 6, survivors, left, bounds[block + 6]);
    }
    for (let i = 0; i < left; i++) {
      const slot = (((survivors[i] >> 2) / floats) << 2) | (survivors[i] & 3);
      kept[slot >> 3] |= 1 << (slot & 7);
    }
  }
}

/** A bit for each plane that a block is not surely inside, or -1 if it is surely outside one. */
function crossedPlanes(bounds: Float64Array, block: number, planes: Float32Array): number {
  let crossed = 0;
  for (let i = 0; i < 6; i++) {
    let least = planes[4 * i + 3];
    let most = least;
    for (let axis = 0; axis < 3; axis++) {
      const normal = planes[4 * i + axis];
      least += normal * bounds[block + axis + (normal < 0 ? 3 : 0)];
      most += normal * bounds[block + axis + (normal < 0 ? 0 : 3)];
    }
    if (most < -bounds[block + 6]) return -1;
    if (!(least > bounds[block + 6])) crossed |= 1 << i;
  }
  return crossed;
}

/** Closes the gaps that the items outside `plane` leave among the first `count` of a list. Returns how many remain. */
function keepInside(items: Float32Array, isBox: boolean, list: Int32Array, count: number, unsure: number): number {
  const a = plane[0];
  const b = plane[1];
  const c = plane[2];
  const w = plane[3];
  // A box is tested by the corner that the normal points to, whose coordinates are in its min, or its max 12 floats on.
  const toX = isBox && a >= 0 ? 12 : 0;
  const toY = isBox && b >= 0 ? 16 : 4;
  const toZ = isBox && c >= 0 ? 20 : 8;
  let left = 0;
  for (let i = 0; i < count; i++) {
    const at = list[i];
    const x = items[at + toX];
    const y = items[at + toY];
    const z = items[at + toZ];
    const radius = isBox ? 0 : items[at + 12];
    const distance = a * x + b * y + c * z + w + radius;
    // Every item is written, and the list grows past it only if it survives.
    list[left] = at;
    if (Math.abs(distance) > unsure) {
      left += +(distance > 0);
    } else {
      point[0] = x;
      point[1] = y;
      point[2] = z;
      if (isBox ? ck_planeDistance(point, plane) >= 0 : !ck_storedSphereOutside(point, radius, plane)) left++;
    }
  }
  return left;
}
