// Keeps the bounds of a tree's groups up to date. The scalar reference is `refit` in ../ScalarStore.ts.

import { AFTER_XYZ, BOX, BOX_QUAD, slotAddress, VECTOR } from './quads';
import type { Store } from './store';
import { GROUP_BYTES } from './tree';

/** Stores the least of one float of a group's boxes, by halving eight to four, to two, to one. */
// @inline
function storeLeast(group: usize, to: usize): void {
  const four = f32x4.pmin(v128.load(group), v128.load(group, BOX_QUAD));
  const two = f32x4.pmin(four, f32x4.shuffle(four, four, 2, 3, 0, 1));
  v128.store32_lane(to, f32x4.pmin(two, f32x4.shuffle(two, two, 1, 0, 3, 2)), 0);
}

// @inline
function storeGreatest(group: usize, to: usize): void {
  const four = f32x4.pmax(v128.load(group), v128.load(group, BOX_QUAD));
  const two = f32x4.pmax(four, f32x4.shuffle(four, four, 2, 3, 0, 1));
  v128.store32_lane(to, f32x4.pmax(two, f32x4.shuffle(two, two, 1, 0, 3, 2)), 0);
}

// @inline
function presentLanes(quad: usize): u32 {
  return i32x4.bitmask(f32x4.le(v128.load(quad), v128.load(quad, AFTER_XYZ)));
}

/** Bounds each dirty group anew. A parent comes after its children, so one pass reaches the root. */
export function refitTree(set: Store): void {
  const items = set.items;
  const capacity = set.capacity;
  const dirty = set.dirty;
  const present = set.present;
  const root = set.groups - 1;
  for (let index: u32 = 0; index < root; index++) {
    // Skips eight clean groups at a time.
    if (!(index & 7) && !load<u64>(dirty + index)) index += 7;
    if (index >= root || !load<u8>(dirty + index)) continue;
    const group = items + index * GROUP_BYTES;
    const parent = slotAddress(items, capacity + index, BOX);
    for (let axis: usize = 0; axis < AFTER_XYZ; axis += VECTOR) {
      storeLeast(group + axis, parent + axis);
      storeGreatest(group + AFTER_XYZ + axis, parent + AFTER_XYZ + axis);
    }
    if (index < capacity >> 3) store<u8>(present + index, presentLanes(group) | (presentLanes(group + BOX_QUAD) << 4));
    store<u8>(dirty + index, 0);
    store<u8>(dirty + ((capacity + index) >> 3), 1);
  }
}
