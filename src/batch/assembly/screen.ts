// Rects, sizes and levels of detail. The scalar reference is measureItem in ../shapes.ts.

import { ck_rectDetail_at, ck_storedBoxRect_at, ck_storedSphereRect_at } from '../../generated/assembly/lanes';
import { AFTER_XYZ, BOX, GATHERED, gather, RESULT, STAGED_ITEMS, splatEach, transpose, VECTOR } from './quads';

/** The floats of a Lens in ../screen.ts: 2 of viewport, minPixels, znear, 8 thresholds and two matrices. */
const LENS_FLOATS: i32 = 2 + 1 + 1 + 8 + 16 + 16;

/** The caller puts a Lens here, and takes the results from the other three. */
export const STAGED_LENS = memory.data(LENS_FLOATS * 4, 16);
export const STAGED_RECTS = memory.data(STAGED_ITEMS * 16, 16);
export const STAGED_SIZES = memory.data(STAGED_ITEMS * 4, 16);
export const STAGED_LEVELS = memory.data(STAGED_ITEMS, 16);

/** The lens again, with a vector for each float. */
const VIEWPORT = memory.data(LENS_FLOATS * 16, 16);
const MIN_PIXELS = VIEWPORT + 2 * VECTOR;
const ZNEAR = MIN_PIXELS + VECTOR;
const THRESHOLDS = ZNEAR + VECTOR;
const VIEW = THRESHOLDS + 8 * VECTOR;
const PROJECTION = VIEW + 16 * VECTOR;

const BOUNDED = memory.data(16, 16);

/** Stages the rect, size and level of `count` ids, which is at most STAGED_ITEMS. */
// @inline
export function projectIds(items: usize, floats: i32, slotOf: usize, ids: usize, count: u32): void {
  splatEach(STAGED_LENS, LENS_FLOATS, VIEWPORT);
  gather(items, floats, slotOf, ids, count);
  for (let i: u32 = 0; i < count; i += 4) {
    const quad = GATHERED + i * floats * 4;
    // The lens of boxes has the whole view-projection in place of the view.
    if (floats === BOX) v128.store(BOUNDED, ck_storedBoxRect_at(quad, quad + AFTER_XYZ, ZNEAR, VIEW, RESULT));
    else v128.store(BOUNDED, ck_storedSphereRect_at(quad, quad + AFTER_XYZ, ZNEAR, VIEW, PROJECTION, RESULT));
    transpose(RESULT, VECTOR, STAGED_RECTS + i * 16, 4);
    const levels = ck_rectDetail_at(BOUNDED, RESULT, VIEWPORT, MIN_PIXELS, THRESHOLDS, STAGED_SIZES + i * 4);
    // From 32 bits each to 8.
    const halves = i16x8.narrow_i32x4_s(levels, levels);
    v128.store32_lane(STAGED_LEVELS + i, i8x16.narrow_i16x8_u(halves, halves), 0);
  }
}
