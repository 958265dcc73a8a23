// The fallback's cull of a set. It takes one plane at a time over a shrinking list of slots, as a test of one item
// against all six ends in a branch that no CPU can predict.
import { ck_planeDistance, ck_storedSphereOutside } from '../generated/private32.js';
import { indexOfSlot } from './shapes.js';

/** Slots are taken in runs that stay in the first-level cache from one plane to the next. */
const RUN = 1024;
const ALL_OF_RUN = /* @__PURE__ */ Int32Array.from({ length: RUN }, (_, slot) => slot);

const survivors = /* @__PURE__ */ new Int32Array(RUN);
const point = /* @__PURE__ */ new Float32Array(3);
const plane = /* @__PURE__ */ new Float32Array(4);

/** Sets the bit in `kept` of each of the first `count` slots that is outside no plane. */
export function markByPlanes(
  items: Float32Array,
  floats: number,
  count: number,
  planes: Float32Array,
  kept: Uint8Array,
): void {
  for (let first = 0; first < count; first += RUN) {
    let left = Math.min(RUN, count - first);
    for (let at = 0; at < 24; at += 4) {
      for (let i = 0; i < 4; i++) plane[i] = planes[at + i];
      const slots = at === 0 ? ALL_OF_RUN : survivors;
      left = floats === 6 ? keepBoxes(items, first, slots, left) : keepSpheres(items, first, slots, left);
    }
    for (let i = 0; i < left; i++) kept[(first + survivors[i]) >> 3] |= 1 << (survivors[i] & 7);
  }
}

/** Lists in `survivors` those of `count` slots, counted from `first`, that reach inside `plane`. Returns how many. */
function keepBoxes(items: Float32Array, first: number, slots: Int32Array, count: number): number {
  // Where to find the corner that the normal points to: in the min, or in the max 12 floats on.
  const x = first * 6 + (plane[0] < 0 ? 0 : 12);
  const y = first * 6 + (plane[1] < 0 ? 4 : 16);
  const z = first * 6 + (plane[2] < 0 ? 8 : 20);
  let left = 0;
  for (let i = 0; i < count; i++) {
    const slot = slots[i];
    const at = indexOfSlot(slot, 6);
    point[0] = items[at + x];
    point[1] = items[at + y];
    point[2] = items[at + z];
    // Every slot is written, and the list grows past it only if it survives.
    survivors[left] = slot;
    left += +(ck_planeDistance(point, plane) >= 0);
  }
  return left;
}

function keepSpheres(items: Float32Array, first: number, slots: Int32Array, count: number): number {
  let left = 0;
  for (let i = 0; i < count; i++) {
    const slot = slots[i];
    const at = indexOfSlot(first + slot, 4);
    point[0] = items[at];
    point[1] = items[at + 4];
    point[2] = items[at + 8];
    survivors[left] = slot;
    left += 1 - +ck_storedSphereOutside(point, items[at + 12], plane);
  }
  return left;
}
