import {
  ck_boxPassesPlanes,
  ck_rectDetail,
  ck_storedBox,
  ck_storedBoxRect,
  ck_storedSphere,
  ck_storedSphereOutside,
  ck_storedSphereRect,
  ck_storedTransformedBox,
  ck_storedTransformedSphere,
} from '../generated/private32.js';
import type { Lens, ScreenResult } from './screen.js';

/**
 * What differs between stored boxes and spheres, by way of the generated twins. A stored item lies in `items` from
 * `at` on, with its floats 4 apart: see indexOfSlot.
 */
export interface Shape {
  noun: 'box' | 'sphere';
  floats: number;
  /** Any empty item, as a caller would give it. */
  empty: Float64Array;
  /** Turns the caller's floats into a stored item, in place. With a matrix, it transforms them first. */
  pad(items: Float32Array, at: number, matrix?: Float32Array): void;
  isVisible(items: Float32Array, at: number, planes: Float32Array): boolean;
  /** False if the item has no rect. */
  project(items: Float32Array, at: number, lens: Lens, rect: Float32Array): boolean;
}

/** Items lie in quads, as the kernels load them: four x, then four y, and so on. */
export function indexOfSlot(slot: number, floats: number): number {
  return (slot >> 2) * 4 * floats + (slot & 3);
}

/** A box's min and max. */
const low = new Float32Array(3);
const high = new Float32Array(3);
/** A sphere's centre and radius. */
const sphere = new Float32Array(4);
const plane = new Float32Array(4);

function loadThree(items: Float32Array, at: number, target: Float32Array): Float32Array {
  target[0] = items[at];
  target[1] = items[at + 4];
  target[2] = items[at + 8];
  return target;
}

function saveThree(source: Float32Array, items: Float32Array, at: number): void {
  items[at] = source[0];
  items[at + 4] = source[1];
  items[at + 8] = source[2];
}

/** Whether a stored box is wholly inside the planes. */
export function boxIsInside(items: Float32Array, at: number, planes: Float32Array): boolean {
  return ck_boxPassesPlanes(loadThree(items, at + 12, high), loadThree(items, at, low), planes);
}

export const BOX: Shape = {
  noun: 'box',
  floats: 6,
  empty: /* @__PURE__ */ Float64Array.of(1, 1, 1, 0, 0, 0),
  pad(items, at, matrix) {
    loadThree(items, at, low);
    loadThree(items, at + 12, high);
    if (matrix) ck_storedTransformedBox(low, high, matrix, low, high);
    else ck_storedBox(low, high, low, high);
    saveThree(low, items, at);
    saveThree(high, items, at + 12);
  },
  isVisible(items, at, planes) {
    return ck_boxPassesPlanes(loadThree(items, at, low), loadThree(items, at + 12, high), planes);
  },
  project(items, at, { znear, view }, rect) {
    return ck_storedBoxRect(loadThree(items, at, low), loadThree(items, at + 12, high), znear[0], view, rect);
  },
};

export const SPHERE: Shape = {
  noun: 'sphere',
  floats: 4,
  empty: /* @__PURE__ */ Float64Array.of(0, 0, 0, -1),
  pad(items, at, matrix) {
    loadThree(items, at, low);
    if (matrix) ck_storedTransformedSphere(low, items[at + 12], matrix, sphere);
    else ck_storedSphere(low, items[at + 12], sphere);
    saveThree(sphere, items, at);
    items[at + 12] = sphere[3];
  },
  isVisible(items, at, planes) {
    for (let first = 0; first < 24; first += 4) {
      for (let i = 0; i < 4; i++) plane[i] = planes[first + i];
      if (ck_storedSphereOutside(loadThree(items, at, low), items[at + 12], plane)) return false;
    }
    return true;
  },
  project(items, at, { znear, view, projection }, rect) {
    return ck_storedSphereRect(loadThree(items, at, low), items[at + 12], znear[0], view, projection, rect);
  },
};

const rect = new Float32Array(4);
const size = new Float32Array(1);

/** Fills entry `index` of a result with the rect, size and level of a stored item. */
export function measureItem(
  shape: Shape,
  items: Float32Array,
  at: number,
  lens: Lens,
  result: ScreenResult,
  index: number,
): void {
  const bounded = shape.project(items, at, lens, rect);
  result.levels[index] = ck_rectDetail(bounded, rect, lens.viewport, lens.minPixels[0], lens.thresholds, size);
  result.sizes[index] = size[0];
  for (let side = 0; side < 4; side++) result.rects[4 * index + side] = rect[side];
}
