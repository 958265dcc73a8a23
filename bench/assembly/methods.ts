// Giesen's methods in their generated four-lane form, each over the same quads and with no early exit.
import { markEach } from '../../src/batch/assembly/planes';
import { BOX } from '../../src/batch/assembly/quads';
import {
  boxInFrustumAbs_at,
  boxInFrustumClip_at,
  boxInFrustumClipShared_at,
  boxInFrustumClipW_at,
  boxInFrustumCorners_at,
  boxInFrustumDoubled_at,
  boxInFrustumPVertex_at,
  boxInFrustumSignFlip_at,
  extentsInFrustum_at,
} from '../../src/generated/assembly/lanes';

export { collectSlots } from '../../src/batch/assembly/collect';
export { prepareCorners, STAGED_PLANES } from '../../src/batch/assembly/planes';

/** The caller fills this with a vector for each float of the planes, the view-projection, znear and zfar. */
export const CAMERA = memory.data(42 * 16, 16);
const MATRIX = CAMERA + 24 * 16;
const ZNEAR = MATRIX + 16 * 16;
const ZFAR = ZNEAR + 16;
const DEPTH_RANGE = memory.data(16, 16);

/** Numbered as in ../suites/methods.ts. */
// @inline
function test(method: i32, quad: usize): v128 {
  if (method === 0) return boxInFrustumCorners_at(quad, quad + 48, CAMERA);
  if (method === 1) return boxInFrustumClip_at(quad, quad + 48, MATRIX, DEPTH_RANGE);
  if (method === 2) return boxInFrustumClipShared_at(quad, quad + 48, MATRIX, DEPTH_RANGE);
  if (method === 3) return boxInFrustumClipW_at(quad, quad + 48, MATRIX, ZNEAR, ZFAR);
  if (method === 4) return boxInFrustumPVertex_at(quad, quad + 48, CAMERA);
  if (method === 5) return boxInFrustumAbs_at(quad, quad + 48, CAMERA);
  if (method === 6) return extentsInFrustum_at(quad, quad + 48, CAMERA);
  if (method === 7) return boxInFrustumDoubled_at(quad, quad + 48, CAMERA);
  return boxInFrustumSignFlip_at(quad, quad + 48, CAMERA);
}

/** The choice of method costs a branch that is always predicted. */
export function markBy(method: i32, items: usize, count: u32, kept: usize): void {
  for (let quad: u32 = 0; quad * 4 < count; quad++) {
    const bits = i32x4.bitmask(test(method, items + quad * 96)) << ((quad & 1) * 4);
    store<u8>(kept + (quad >> 1), load<u8>(kept + (quad >> 1)) | bits);
  }
}

export function markByAddress(items: usize, count: u32, kept: usize): void {
  markEach(items, BOX, count, kept);
}
