import {
  ck_storedBox_at,
  ck_storedSphere_at,
  ck_storedTransformedBox_at,
  ck_storedTransformedSphere_at,
} from '../../generated/assembly/lanes';
import { BOX, RESULT, slotAddress, transpose } from './quads';
import type { Store } from './store';

/** How many items the caller stages at a time: few enough to stay in the first-level cache. */
export const STAGED_ITEMS: i32 = 256;
export const STAGED_BOUNDS = memory.data(STAGED_ITEMS * BOX * 4, 16);
export const STAGED_MATRICES = memory.data(STAGED_ITEMS * 64, 16);

const LOCAL = memory.data(BOX * 16, 16);
const MATRIX = memory.data(16 * 16, 16);

// @inline
function storeQuad(floats: i32, bounds: usize, stride: usize, matrices: usize, out: usize): void {
  transpose(bounds, stride, LOCAL);
  if (floats === BOX) transpose(bounds + 8, stride, LOCAL + 32);
  if (!matrices) {
    if (floats === BOX) ck_storedBox_at(LOCAL, LOCAL + 48, out);
    else ck_storedSphere_at(LOCAL, LOCAL + 48, out);
    return;
  }
  transpose(matrices, 64, MATRIX);
  transpose(matrices + 16, 64, MATRIX + 64);
  transpose(matrices + 32, 64, MATRIX + 128);
  transpose(matrices + 48, 64, MATRIX + 192);
  if (floats === BOX) ck_storedTransformedBox_at(LOCAL, LOCAL + 48, MATRIX, out);
  else ck_storedTransformedSphere_at(LOCAL, LOCAL + 48, MATRIX, out);
}

/**
 * Stores the staged items as the ids from `first` up to `end`, and marks their groups of eight in `dirty`.
 * @param stride Bytes between staged bounds: 0 if one serves all.
 */
// @inline
export function writeStaged(set: Store, floats: i32, first: i32, end: i32, stride: i32, transformed: bool): void {
  const items = set.items;
  const dirty = set.dirty;
  const slotOf = set.slotOf;
  // Starts on a whole quad. Lanes outside the range compute on whatever lies beside the staging area, and are dropped.
  for (let id = first & ~3; id < end; id += 4) {
    const inPlace = !slotOf && id >= first && id + 4 <= end;
    const out = inPlace ? slotAddress(items, id, floats) : RESULT;
    const matrices = transformed ? STAGED_MATRICES + (id - first) * 64 : 0;
    storeQuad(floats, STAGED_BOUNDS + (id - first) * stride, stride, matrices, out);
    if (inPlace) {
      store<u8>(dirty + (id >> 3), 1);
      continue;
    }
    for (let each = max(id, first); each < min(id + 4, end); each++) {
      const slot = slotOf ? load<u32>(slotOf + each * 4) : u32(each);
      const from = RESULT + (each & 3) * 4;
      const to = slotAddress(items, slot, floats);
      for (let i = 0; i < floats; i++) store<u32>(to + i * 16, load<u32>(from + i * 16));
      store<u8>(dirty + (slot >> 3), 1);
    }
  }
}
