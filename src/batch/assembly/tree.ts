// The tree needs no pointers. Boxes come in groups of eight, and box `capacity + g` bounds group g: first the groups
// of slots, which are the leaves, then the groups of those bounds, and so on up to the last group, which is the root.
// The scalar reference is `visit` in ../ScalarStore.ts. Here the walk is breadth first and keeps its work in lists,
// so that no branch depends on a box, and the cache misses of many groups overlap.

import { appendPositions } from './collect';
import { LEAST_INSIDE, MOST_INSIDE, prepareCorners, quadOutside, STAGED_PLANES } from './planes';
import { BOX, BOX_QUAD, RESULT, setBits, VECTOR } from './quads';
import type { Store } from './store';

export const GROUP_BYTES: usize = 2 * BOX_QUAD;
const CACHE_LINE: usize = 64;
/** A tree this small, 220 KB, mostly stays in the second-level cache from frame to frame. */
const CACHED_SLOTS: u32 = 8192;

/** A task is a group whose bounds cross a plane: the group's number, with the plane's in the top three bits. */
const PLANE_SHIFT: u32 = 29;
const GROUP_MASK: u32 = (1 << PLANE_SHIFT) - 1;

/** A bit for each box of a group that has a corner outside a plane: its most inside one, or its least. */
// @inline
export function groupOutside(group: usize, plane: usize, corners: usize): u32 {
  const xs = group + load<u32>(corners + plane);
  const ys = group + load<u32>(corners + plane, 4);
  const zs = group + load<u32>(corners + plane, 8);
  const a = v128.load32_splat(plane, STAGED_PLANES);
  const b = v128.load32_splat(plane, STAGED_PLANES + 4);
  const c = v128.load32_splat(plane, STAGED_PLANES + 8);
  const w = v128.load32_splat(plane, STAGED_PLANES + 12);
  const low = quadOutside(BOX, xs, ys, zs, 0, a, b, c, w);
  return i16x8.bitmask(i16x8.narrow_i32x4_s(low, quadOutside(BOX, xs, ys, zs, BOX_QUAD, a, b, c, w)));
}

// @inline
function runTask(items: usize, task: u32, corners: usize): u32 {
  return groupOutside(items + (task & GROUP_MASK) * GROUP_BYTES, (task >> PLANE_SHIFT) * VECTOR, corners);
}

/** WebAssembly has no prefetch, but in a loop this short many more cache misses overlap than in the tests. */
// @inline
function prefetch(items: usize, tasks: usize, end: usize): void {
  let sum: u32 = 0;
  for (let at = tasks; at < end; at += 4) {
    const group = items + (load<u32>(at) & GROUP_MASK) * GROUP_BYTES;
    sum += load<u32>(group) + load<u32>(group, CACHE_LINE) + load<u32>(group, 2 * CACHE_LINE);
  }
  // Keeps the loads from being optimised away.
  store<u32>(RESULT, sum);
}

/**
 * Sets the bit in `outside` of each box that a plane culls, but looks only under boxes that cross that plane and that
 * no other culls. A group has at most six tasks, so `ids` has room for all: 24 bytes for every 7 slots.
 */
function findOutside(set: Store): void {
  const items = set.items;
  const outside = set.outside;
  const capacity = set.capacity;
  let level = set.ids;
  let end = level;
  for (let plane: u32 = 0; plane < 6; plane++, end += 4) store<u32>(end, (set.groups - 1) | (plane << PLANE_SHIFT));
  while (level < end) {
    const levelEnd = end;
    if (capacity > CACHED_SLOTS) prefetch(items, level, levelEnd);
    for (let at = level; at < levelEnd; at += 4) {
      const task = load<u32>(at);
      setBits<u8>(outside + (task & GROUP_MASK), u8(runTask(items, task, MOST_INSIDE)));
    }
    for (; level < levelEnd; level += 4) {
      const task = load<u32>(level);
      const group = task & GROUP_MASK;
      if (group < capacity >> 3) continue;
      const crossing = runTask(items, task, LEAST_INSIDE) & ~u32(load<u8>(outside + group));
      // The same plane, for the groups that those boxes bound.
      end = appendPositions(end, crossing, i32x4.splat(task - group + group * 8 - capacity));
    }
  }
}

/** A byte of ones for each bit. */
// @inline
function spreadBits(bits: u32): u64 {
  const each = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  return i64x2.extract_lane(i8x16.eq(v128.and(i8x16.splat(i8(bits)), each), each), 0);
}

/** Sets the bit in `kept` of each slot that is under no bit of `outside`, and clears those again. */
function keepTheRest(set: Store): void {
  const outside = set.outside;
  const kept = set.kept;
  const capacity = set.capacity;
  let end = set.ids + 4;
  store<u32>(set.ids, set.groups - 1);
  for (let at = set.ids; at < end; at += 4) {
    const group = load<u32>(at);
    const inside = u32(load<u8>(outside + group)) ^ 255;
    const children = group * 8 - capacity;
    store<u8>(outside + group, 0);
    if (children < capacity >> 3) {
      setBits<u64>(kept + children, spreadBits(inside) & ~load<u64>(outside + children));
      store<u64>(outside + children, 0);
    } else {
      end = appendPositions(end, inside, i32x4.splat(children));
    }
  }
}

/** Sets the bit in `kept` of each visible slot, and of the empty slots in subtrees that are wholly inside. */
export function markTree(set: Store): void {
  prepareCorners();
  findOutside(set);
  keepTheRest(set);
}
