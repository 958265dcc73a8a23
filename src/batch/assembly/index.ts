// What simd/kernels.ts calls. Each kernel is inlined once for each shape, so that `floats` is a constant in it.

import { markCoarse } from './coarse';
import { quantise } from './grid';
import { markEach } from './planes';
import { BOX, SPHERE } from './quads';
import { projectIds } from './screen';
import { writeStaged } from './write';

export { collectIds, collectSlots } from './collect';
export { STAGED_GRID } from './grid';
export { preparePlanes, STAGED_PLANES } from './planes';
export { STAGED_LENS, STAGED_LEVELS, STAGED_RECTS, STAGED_SIZES } from './screen';
export { markTree, refit } from './tree';
export { STAGED_BOUNDS, STAGED_ITEMS, STAGED_MATRICES } from './write';

export function write(
  items: usize,
  floats: i32,
  dirty: usize,
  slotOf: usize,
  first: i32,
  end: i32,
  stride: i32,
  transformed: bool,
): void {
  if (floats === BOX) writeStaged(items, BOX, dirty, slotOf, first, end, stride, transformed);
  else writeStaged(items, SPHERE, dirty, slotOf, first, end, stride, transformed);
}

export function mark(items: usize, floats: i32, count: u32, kept: usize): void {
  if (floats === BOX) markEach(items, BOX, count, kept);
  else markEach(items, SPHERE, count, kept);
}

export function updateGrid(
  items: usize,
  floats: i32,
  capacity: u32,
  dirty: usize,
  columns: usize,
  onGrid: usize,
  offGrid: usize,
): void {
  if (floats === BOX) quantise(items, BOX, capacity, dirty, columns, onGrid, offGrid);
  else quantise(items, SPHERE, capacity, dirty, columns, onGrid, offGrid);
}

export function markByGrid(
  items: usize,
  floats: i32,
  capacity: u32,
  count: u32,
  columns: usize,
  onGrid: usize,
  offGrid: usize,
  kept: usize,
  doubts: usize,
): u32 {
  if (floats === BOX) return markCoarse(items, BOX, capacity, count, columns, onGrid, offGrid, kept, doubts);
  return markCoarse(items, SPHERE, capacity, count, columns, onGrid, offGrid, kept, doubts);
}

export function project(items: usize, floats: i32, slotOf: usize, ids: usize, count: u32): void {
  if (floats === BOX) projectIds(items, BOX, slotOf, ids, count);
  else projectIds(items, SPHERE, slotOf, ids, count);
}
