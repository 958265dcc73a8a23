// Turns the caller's floats into stored items. The scalar reference is `pad` in ../shapes.ts.

import {
  ck_storedBox_at,
  ck_storedSphere_at,
  ck_storedTransformedBox_at,
  ck_storedTransformedSphere_at,
} from '../../generated/assembly/lanes';
import { AFTER_XYZ, BOX, copyItem, RESULT, STAGED_ITEMS, slotAddress, transpose, VECTOR } from './quads';
import type { Store } from './store';
import { storeUsualBoxes } from './usualBoxes';

const MATRIX_BYTES: usize = 4 * VECTOR;
export const STAGED_BOUNDS = memory.data(STAGED_ITEMS * BOX * 4, 16);
export const STAGED_MATRICES = memory.data(STAGED_ITEMS * i32(MATRIX_BYTES), 16);

/** Four staged items and their matrices, as quads. */
const LOCAL = memory.data(BOX * 16, 16);
const MATRIX = memory.data(16 * 16, 16);

// @inline
function padQuad(floats: i32, quad: usize, out: usize): void {
  if (floats === BOX) ck_storedBox_at(quad, quad + AFTER_XYZ, out);
  else ck_storedSphere_at(quad, quad + AFTER_XYZ, out);
}

/** Stores four staged items of any kind, `stride` bytes apart. If they are transformed, it is by MATRIX. */
// @inline
function storeQuad(floats: i32, bounds: usize, stride: usize, transformed: bool, out: usize): void {
  transpose(bounds, stride, LOCAL, 4);
  if (floats === BOX) transpose(bounds + VECTOR, stride, LOCAL + 4 * VECTOR, 2);
  if (!transformed) padQuad(floats, LOCAL, out);
  else if (floats === BOX) ck_storedTransformedBox_at(LOCAL, LOCAL + AFTER_XYZ, MATRIX, out);
  else ck_storedTransformedSphere_at(LOCAL, LOCAL + AFTER_XYZ, MATRIX, out);
}

// @inline
function loadMatrices(matrices: usize): void {
  // @unroll
  for (let column = 0; column < 4; column++) {
    // The matrices are affine, so their last row is not read.
    transpose(matrices + column * VECTOR, MATRIX_BYTES, MATRIX + column * 4 * VECTOR, 3);
  }
}

/** Notes that `slots`, a bit for each from `slot` on, are now padded and have changed. */
// @inline
function noteStored(unpadded: usize, dirty: usize, slot: u32, slots: u32): void {
  store<u8>(unpadded + (slot >> 3), load<u8>(unpadded + (slot >> 3)) & ~(slots << (slot & 7)));
  store<u8>(dirty + (slot >> 3), 1);
}

/**
 * Stores the staged items as the ids from `first` up to `end`.
 * @param stride Bytes between staged bounds: 0 if one serves all.
 */
// @inline
export function writeStaged(set: Store, floats: i32, first: i32, end: i32, stride: i32, transformed: bool): void {
  const items = set.items;
  const unpadded = set.unpadded;
  const dirty = set.dirty;
  const slotOf = set.slotOf;
  // Starts on a whole quad. Lanes outside the range compute on whatever lies beside the staging area, and are dropped.
  for (let id = first & ~3; id < end; id += 4) {
    const inPlace = !slotOf && id >= first && id + 4 <= end;
    const out = inPlace ? slotAddress(items, id, floats) : RESULT;
    const bounds = STAGED_BOUNDS + (id - first) * stride;
    if (transformed) loadMatrices(STAGED_MATRICES + (id - first) * MATRIX_BYTES);
    if (floats !== BOX || !storeUsualBoxes(bounds, stride, transformed ? MATRIX : 0, out)) {
      storeQuad(floats, bounds, stride, transformed, out);
    }
    if (inPlace) {
      noteStored(unpadded, dirty, id, 15);
      continue;
    }
    for (let each = max(id, first); each < min(id + 4, end); each++) {
      const slot = slotOf ? load<u32>(slotOf + each * 4) : u32(each);
      copyItem(RESULT + (each & 3) * 4, slotAddress(items, slot, floats), floats);
      noteStored(unpadded, dirty, slot, 1);
    }
  }
}

/** Pads, where they lie, the items that were written one at a time. */
// @inline
export function padWritten(set: Store, floats: i32): void {
  const items = set.items;
  const unpadded = set.unpadded;
  const dirty = set.dirty;
  for (let first: u32 = 0, capacity = set.capacity; first < capacity; first += 64) {
    let rest = load<u64>(unpadded + (first >> 3));
    if (!rest) continue;
    store<u64>(unpadded + (first >> 3), 0);
    do {
      const inWord = ctz(rest) & ~3;
      const slot = first + u32(inWord);
      const lanes = u32(rest >> inWord) & 15;
      const quad = slotAddress(items, slot, floats);
      // The other items of a quad are padded already, so they must be left as they are.
      padQuad(floats, quad, lanes === 15 ? quad : RESULT);
      for (let each = lanes === 15 ? 0 : lanes; each; each &= each - 1) {
        copyItem(RESULT + ctz(each) * 4, quad + ctz(each) * 4, floats);
      }
      store<u8>(dirty + (slot >> 3), 1);
      rest &= ~(u64(15) << inWord);
    } while (rest);
  }
}
