import { ck_rectDetail_at, ck_storedBoxRect_at, ck_storedSphereRect_at } from '../../generated/assembly/lanes';
import { BOX, RESULT, slotAddress, splatEach, transpose } from './quads';
import { STAGED_ITEMS } from './write';

/** The caller puts the floats of a Lens here (../screen.ts), and takes the results from the other three. */
export const STAGED_LENS = memory.data(44 * 4, 16);
export const STAGED_RECTS = memory.data(STAGED_ITEMS * 16, 16);
export const STAGED_SIZES = memory.data(STAGED_ITEMS * 4, 16);
export const STAGED_LEVELS = memory.data(STAGED_ITEMS, 16);

const VIEWPORT = memory.data(44 * 16, 16);
const MIN_PIXELS = VIEWPORT + 2 * 16;
const ZNEAR = VIEWPORT + 3 * 16;
const THRESHOLDS = VIEWPORT + 4 * 16;
const VIEW = VIEWPORT + 12 * 16;
const PROJECTION = VIEWPORT + 28 * 16;

const GATHERED = memory.data(STAGED_ITEMS * BOX * 4, 16);
const BOUNDED = memory.data(16, 16);

/** A pass of its own, so that the cache misses of many items overlap. */
// @inline
function gather(items: usize, floats: i32, slotOf: usize, ids: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const id = load<u32>(ids + i * 4);
    const from = slotAddress(items, slotOf ? load<u32>(slotOf + id * 4) : id, floats);
    const to = slotAddress(GATHERED, i, floats);
    for (let at = 0; at < floats * 16; at += 32) {
      store<u32>(to + at, load<u32>(from + at));
      store<u32>(to + at, load<u32>(from + at, 16), 16);
    }
  }
}

/** Stages the rect, size and level of `count` ids, which is at most STAGED_ITEMS. */
// @inline
export function projectIds(items: usize, floats: i32, slotOf: usize, ids: usize, count: u32): void {
  splatEach(STAGED_LENS, 44, VIEWPORT);
  gather(items, floats, slotOf, ids, count);
  for (let i: u32 = 0; i < count; i += 4) {
    const quad = GATHERED + i * floats * 4;
    // The lens of boxes has the whole view-projection in place of the view.
    if (floats === BOX) v128.store(BOUNDED, ck_storedBoxRect_at(quad, quad + 48, ZNEAR, VIEW, RESULT));
    else v128.store(BOUNDED, ck_storedSphereRect_at(quad, quad + 48, ZNEAR, VIEW, PROJECTION, RESULT));
    transpose(RESULT, 16, STAGED_RECTS + i * 16);
    const levels = ck_rectDetail_at(BOUNDED, RESULT, VIEWPORT, MIN_PIXELS, THRESHOLDS, STAGED_SIZES + i * 4);
    const halves = i16x8.narrow_i32x4_s(levels, levels);
    v128.store32_lane(STAGED_LEVELS + i, i8x16.narrow_i16x8_u(halves, halves), 0);
  }
}
