// The tree needs no pointers. Boxes come in groups of eight, and box `capacity + g` bounds group g: first the groups
// of slots, then the groups of those bounds, and so on up to the last group, which is the root.

import { LEAST_INSIDE, MOST_INSIDE, quadOutside, STAGED_PLANES } from './planes';
import { AFTER_XYZ, BOX, BOX_QUAD, setBits, slotAddress, VECTOR } from './quads';

export const GROUP_BYTES: usize = 2 * BOX_QUAD;

/** A set of planes has bit 8p for plane p, so that one word holds the sets of eight boxes. */
const ALL_PLANES: u64 = 0x010101010101;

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
export function refitTree(items: usize, capacity: u32, root: u32, dirty: usize, present: usize): void {
  for (let index: u32 = 0; index < root; index++) {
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

/** A bit for each box of a group that has a corner outside a plane: its most inside one, or its least. */
// @inline
export function groupOutside(group: usize, plane: usize, corners: usize): u32 {
  const x = load<u32>(corners + plane);
  const y = load<u32>(corners + plane, 4);
  const z = load<u32>(corners + plane, 8);
  const a = v128.load32_splat(plane, STAGED_PLANES);
  const b = v128.load32_splat(plane, STAGED_PLANES + 4);
  const c = v128.load32_splat(plane, STAGED_PLANES + 8);
  const w = v128.load32_splat(plane, STAGED_PLANES + 12);
  const low = i32x4.bitmask(quadOutside(group, BOX, x, y, z, a, b, c, w));
  return low | (i32x4.bitmask(quadOutside(group + BOX_QUAD, BOX, x, y, z, a, b, c, w)) << 4);
}

// @inline
function firstPlane(planes: u64): usize {
  return usize(ctz(planes)) * (VECTOR / 8);
}

/** Keeps every slot under the groups from `first` up to `end`. */
function keepGroups(capacity: u32, kept: usize, first: u32, end: u32): void {
  const leaves = capacity >> 3;
  if (first < leaves) memory.fill(kept + first, 255, min(end, leaves) - first);
  if (end > leaves) keepGroups(capacity, kept, max(first, leaves) * 8 - capacity, end * 8 - capacity);
}

/** A byte of ones for each bit. */
// @inline
function spreadBits(bits: u32): u64 {
  const each = i64x2.splat((u64(0x80402010) << 32) | 0x08040201);
  return i64x2.extract_lane(i8x16.eq(v128.and(i8x16.splat(i8(bits)), each), each), 0);
}

let leavesEnd: usize = 0;

/** Keeps the subtrees of a group of bounds that are inside `planes`, and lists the leaves that cross one. */
function visit(items: usize, capacity: u32, kept: usize, index: u32, planes: u64): void {
  const group = items + index * GROUP_BYTES;
  let outside: u32 = 0;
  let crossing: u32 = 0;
  let crossed: u64 = 0;
  for (let rest = planes; rest; rest &= rest - 1) {
    outside |= groupOutside(group, firstPlane(rest), MOST_INSIDE);
    const bits = groupOutside(group, firstPlane(rest), LEAST_INSIDE);
    crossing |= bits;
    crossed |= u64(bits) << ctz(rest);
  }
  const children = index * 8 - capacity;
  const inside = ~(outside | crossing) & 255;
  crossing &= ~outside;

  if (children < capacity >> 3) {
    setBits<u64>(kept + children, spreadBits(inside));
    // Always written and only sometimes kept, as a branch here could not be predicted.
    let end = leavesEnd;
    for (let child: u32 = 0; child < 8; child++) {
      store<u64>(end, (crossed >> child) & ALL_PLANES);
      store<u32>(end, children + child, 8);
      end += ((crossing >> child) & 1) << 4;
    }
    leavesEnd = end;
    return;
  }
  for (let rest = inside; rest; rest &= rest - 1) {
    keepGroups(capacity, kept, children + ctz(rest), children + ctz(rest) + 1);
  }
  for (let rest = crossing; rest; rest &= rest - 1) {
    visit(items, capacity, kept, children + ctz(rest), (crossed >> ctz(rest)) & ALL_PLANES);
  }
}

/**
 * Sets the bit in `kept` of each visible slot, and of the empty slots in subtrees that are wholly inside.
 * @param leaves Room for a list of 16 bytes for every 8 slots.
 */
export function markTree(items: usize, capacity: u32, root: u32, kept: usize, leaves: usize): void {
  leavesEnd = leaves;
  visit(items, capacity, kept, root, ALL_PLANES);
  const end = leavesEnd;
  for (let leaf = leaves; leaf < end; leaf += 16) {
    const index = load<u32>(leaf, 8);
    let outside: u32 = 0;
    let rest = load<u64>(leaf);
    do {
      outside |= groupOutside(items + index * GROUP_BYTES, firstPlane(rest), MOST_INSIDE);
      rest &= rest - 1;
    } while (rest);
    setBits<u8>(kept + index, u8(~outside));
  }
}
