import {
  ck_boxPassesPlanes,
  ck_storedBox,
  ck_storedBoxRect,
  ck_storedSphere,
  ck_storedSpherePassesPlanes,
  ck_storedSphereRect,
  ck_storedTransformedBox,
  ck_storedTransformedSphere,
} from '../generated/private32.js';
import type { Lens } from './screen.js';

/**
 * What differs between boxes and spheres, by way of the generated twins. A stored item lies in `items` from `at`
 * on, with its floats 4 apart: see indexOfSlot.
 */
export interface Shape {
  noun: 'box' | 'sphere';
  floats: number;
  /** Any empty item, as a caller would give it. */
  empty: number[];
  /** Copies an item to 32 bits. */
  narrow(source: ArrayLike<number>, at: number, target: Float32Array, targetAt: number): void;
  /** Stores the caller's item, transformed if there is a matrix. */
  store(
    source: ArrayLike<number>,
    from: number,
    matrix: Float32Array | undefined,
    items: Float32Array,
    at: number,
  ): void;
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
const ball = new Float32Array(4);
const narrowed = new Float32Array(6);

function loadThree(source: Float32Array, at: number, step: number, target: Float32Array): Float32Array {
  target[0] = source[at];
  target[1] = source[at + step];
  target[2] = source[at + 2 * step];
  return target;
}

function saveThree(source: Float32Array, items: Float32Array, at: number): void {
  items[at] = source[0];
  items[at + 4] = source[1];
  items[at + 8] = source[2];
}

/** Whether a stored box is wholly inside the planes. */
export function boxIsInside(items: Float32Array, at: number, planes: Float32Array): boolean {
  return ck_boxPassesPlanes(loadThree(items, at + 12, 4, high), loadThree(items, at, 4, low), planes);
}

export const BOX: Shape = {
  noun: 'box',
  floats: 6,
  empty: [1, 1, 1, 0, 0, 0],
  narrow(source, at, target, targetAt) {
    // A box that is only just empty would round to a point.
    const empty = source[at] > source[at + 3] || source[at + 1] > source[at + 4] || source[at + 2] > source[at + 5];
    if (empty) target.set(BOX.empty, targetAt);
    else for (let i = 0; i < 6; i++) target[targetAt + i] = source[at + i];
  },
  store(source, from, matrix, items, at) {
    BOX.narrow(source, from, narrowed, 0);
    loadThree(narrowed, 0, 1, low);
    loadThree(narrowed, 3, 1, high);
    if (matrix) ck_storedTransformedBox(low, high, matrix, low, high);
    else ck_storedBox(low, high, low, high);
    saveThree(low, items, at);
    saveThree(high, items, at + 12);
  },
  isVisible(items, at, planes) {
    return ck_boxPassesPlanes(loadThree(items, at, 4, low), loadThree(items, at + 12, 4, high), planes);
  },
  project(items, at, { znear, view }, rect) {
    return ck_storedBoxRect(loadThree(items, at, 4, low), loadThree(items, at + 12, 4, high), znear[0], view, rect);
  },
};

export const SPHERE: Shape = {
  noun: 'sphere',
  floats: 4,
  empty: [0, 0, 0, -1],
  narrow(source, at, target, targetAt) {
    for (let i = 0; i < 3; i++) target[targetAt + i] = source[at + i];
    target[targetAt + 3] = source[at + 3] < 0 ? -1 : source[at + 3];
  },
  store(source, from, matrix, items, at) {
    SPHERE.narrow(source, from, ball, 0);
    if (matrix) ck_storedTransformedSphere(ball, ball[3], matrix, ball);
    else ck_storedSphere(ball, ball[3], ball);
    saveThree(ball, items, at);
    items[at + 12] = ball[3];
  },
  isVisible(items, at, planes) {
    return ck_storedSpherePassesPlanes(loadThree(items, at, 4, ball), items[at + 12], planes);
  },
  project(items, at, { znear, view, projection }, rect) {
    return ck_storedSphereRect(loadThree(items, at, 4, ball), items[at + 12], znear[0], view, projection, rect);
  },
};
