// What simd/kernels.ts calls. Each kernel is inlined once for each shape, so that `floats` is a constant in it.

import { markCoarse } from './coarse';
import { collectIds, collectSlots } from './collect';
import { updateBalls } from './grid';
import { markEach, prepareCorners } from './planes';
import { BOX, gather, SPHERE } from './quads';
import { projectIds } from './screen';
import type { Store } from './store';
import { markTree, refitTree } from './tree';
import { padWritten, writeStaged } from './write';

export { placeGrid } from './grid';
export { advanceWalk, beginWalk, keepListed, STAGED_VERDICTS, stageWalk } from './occlusion';
export { STAGED_PLANES } from './planes';
export { GATHERED, STAGED_ITEMS } from './quads';
export { STAGED_LENS, STAGED_LEVELS, STAGED_RECTS, STAGED_SIZES } from './screen';
export { STAGED_BOUNDS, STAGED_MATRICES } from './write';

export function write(set: Store, first: i32, end: i32, stride: i32, transformed: bool): void {
  if (set.floats === BOX) writeStaged(set, BOX, first, end, stride, transformed);
  else writeStaged(set, SPHERE, first, end, stride, transformed);
}

export function pad(set: Store): void {
  if (set.floats === BOX) padWritten(set, BOX);
  else padWritten(set, SPHERE);
}

export function refit(set: Store): void {
  refitTree(set.items, set.capacity, set.groups - 1, set.dirty, set.present);
}

export function updateGrid(set: Store): void {
  if (set.floats === BOX) updateBalls(set, BOX);
  else updateBalls(set, SPHERE);
}

export function mark(set: Store, count: u32): void {
  prepareCorners();
  if (set.idAt) markTree(set.items, set.capacity, set.groups - 1, set.kept, set.ids);
  else if (set.floats === BOX) markEach(set.items, BOX, count, set.kept);
  else markEach(set.items, SPHERE, count, set.kept);
}

export function markByGrid(set: Store, count: u32): u32 {
  prepareCorners();
  return set.floats === BOX ? markCoarse(set, BOX, count) : markCoarse(set, SPHERE, count);
}

export function collect(set: Store, count: u32): u32 {
  if (set.idAt) return collectIds(set.kept, set.present, set.idAt, count, set.ids);
  return collectSlots(set.kept, count, set.ids);
}

export function stageListed(set: Store, first: u32, count: u32): void {
  if (set.floats === BOX) gather(set.items, BOX, 0, set.ids + first * 4, count);
  else gather(set.items, SPHERE, 0, set.ids + first * 4, count);
}

export function project(set: Store, first: u32, count: u32): void {
  if (set.floats === BOX) projectIds(set.items, BOX, set.slotOf, set.ids + first * 4, count);
  else projectIds(set.items, SPHERE, set.slotOf, set.ids + first * 4, count);
}
