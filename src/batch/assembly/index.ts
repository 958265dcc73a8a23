// What ../simd/kernels.ts calls. Each kernel that depends on the shape is inlined into a function for each, so that
// `floats` is a constant in it. As two arms of one `if`, the optimiser would fold them back into one slow kernel.

import { markBorderline } from './borderline';
import { markCoarse } from './coarse';
import { collectIds, collectSlots } from './collect';
import { updateBalls } from './grid';
import { markEach, prepareCorners } from './planes';
import { BOX, gather, SPHERE } from './quads';
import { projectIds } from './screen';
import type { Store } from './store';
import { padWritten, writeStaged } from './write';

export { placeGrid } from './grid';
export { advanceWalk, beginWalk, keepListed, STAGED_VERDICTS, stageWalk } from './occlusion';
export { STAGED_PLANES } from './planes';
export { GATHERED, STAGED_ITEMS } from './quads';
export { refitTree } from './refit';
export { STAGED_LENS, STAGED_LEVELS, STAGED_RECTS, STAGED_SIZES } from './screen';
export { markTree } from './tree';
export { STAGED_BOUNDS, STAGED_MATRICES } from './write';

export function collect(set: Store, count: u32): u32 {
  if (set.idAt) return collectIds(set.kept, set.present, set.idAt, count, set.ids);
  return collectSlots(set.kept, count, set.ids);
}

export function writeBoxes(set: Store, first: i32, end: i32, stride: i32): void {
  writeStaged(set, BOX, first, end, stride, false);
}

export function transformBoxes(set: Store, first: i32, end: i32, stride: i32): void {
  writeStaged(set, BOX, first, end, stride, true);
}

export function padBoxes(set: Store): void {
  padWritten(set, BOX);
}

export function updateGridOfBoxes(set: Store): void {
  updateBalls(set, BOX);
}

export function markBoxes(set: Store, count: u32): void {
  prepareCorners();
  markEach(set.items, BOX, count, set.kept);
}

export function markByGridOfBoxes(set: Store, count: u32): u32 {
  prepareCorners();
  return markBorderline(set.items, BOX, set.kept, set.ids, markCoarse(set, count));
}

export function stageBoxes(set: Store, first: u32, count: u32): void {
  gather(set.items, BOX, 0, set.ids + first * 4, count);
}

export function projectBoxes(set: Store, first: u32, count: u32): void {
  projectIds(set.items, BOX, set.slotOf, set.ids + first * 4, count);
}

export function writeSpheres(set: Store, first: i32, end: i32, stride: i32): void {
  writeStaged(set, SPHERE, first, end, stride, false);
}

export function transformSpheres(set: Store, first: i32, end: i32, stride: i32): void {
  writeStaged(set, SPHERE, first, end, stride, true);
}

export function padSpheres(set: Store): void {
  padWritten(set, SPHERE);
}

export function updateGridOfSpheres(set: Store): void {
  updateBalls(set, SPHERE);
}

export function markSpheres(set: Store, count: u32): void {
  markEach(set.items, SPHERE, count, set.kept);
}

export function markByGridOfSpheres(set: Store, count: u32): u32 {
  return markBorderline(set.items, SPHERE, set.kept, set.ids, markCoarse(set, count));
}

export function stageSpheres(set: Store, first: u32, count: u32): void {
  gather(set.items, SPHERE, 0, set.ids + first * 4, count);
}

export function projectSpheres(set: Store, first: u32, count: u32): void {
  projectIds(set.items, SPHERE, set.slotOf, set.ids + first * 4, count);
}
