// Hands items to an occlusion buffer, and acts on its answers. The scalar reference is in ../ScalarStore.ts.

import { MOST_INSIDE, PLANES_END, prepareCorners } from './planes';
import { BOX, gather, STAGED_ITEMS, setBits, VECTOR } from './quads';
import type { Store } from './store';
import { GROUP_BYTES, groupOutside } from './tree';

/** The caller puts the buffer's answers here: a byte for each gathered item, 1 if it may be visible, else 0. */
export const STAGED_VERDICTS = memory.data(STAGED_ITEMS, 16);

/** Which of a tree's boxes were gathered. */
const GATHERED_BOXES = memory.data(STAGED_ITEMS * 4, 16);

/** The queue of a walk: groups whose own bounds may be visible. Each comes once, so the store's `ids` has room. */
let head: usize = 0;
let tail: usize = 0;

export function keepListed(set: Store, first: u32, count: u32, to: u32): u32 {
  const ids = set.ids;
  let end = to;
  for (let i: u32 = 0; i < count; i++) {
    store<u32>(ids + end * 4, load<u32>(ids + (first + i) * 4));
    end += load<u8>(i, STAGED_VERDICTS);
  }
  return end;
}

export function beginWalk(set: Store): void {
  prepareCorners();
  head = set.ids;
  tail = head + 4;
  store<u32>(head, set.groups - 1);
}

export function stageWalk(set: Store): u32 {
  const items = set.items;
  let count: u32 = 0;
  for (; head < tail && count + 8 <= u32(STAGED_ITEMS); head += 4) {
    const group = load<u32>(head);
    let outside: u32 = 0;
    for (let plane: usize = 0; plane < PLANES_END; plane += VECTOR) {
      outside |= groupOutside(items + group * GROUP_BYTES, plane, MOST_INSIDE);
    }
    // Every box is written, and the list grows past it only if it is inside.
    // @unroll
    for (let child = 0; child < 8; child++) {
      store<u32>(count * 4, group * 8 + child, GATHERED_BOXES);
      count += (~outside >> child) & 1;
    }
  }
  gather(items, BOX, 0, GATHERED_BOXES, count);
  return count;
}

export function advanceWalk(set: Store, count: u32): void {
  const capacity = set.capacity;
  for (let first: u32 = 0; first < count; first += 16) {
    // A bit for each of 16 answers, without those past the end.
    let visible = i8x16.bitmask(i8x16.neg(v128.load(first, STAGED_VERDICTS))) & ((1 << min(count - first, 16)) - 1);
    for (; visible; visible &= visible - 1) {
      const box = load<u32>((first + ctz(visible)) * 4, GATHERED_BOXES);
      if (box < capacity) {
        setBits<u8>(set.kept + (box >> 3), u8(u32(1) << (box & 7)));
      } else {
        store<u32>(tail, box - capacity);
        tail += 4;
      }
    }
  }
}
