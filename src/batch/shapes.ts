import {
  ck_planeDistance,
  ck_storedBox,
  ck_storedBoxRect,
  ck_storedSphere,
  ck_storedSphereOutside,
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
  isOutside(items: Float32Array, at: number, plane: Float32Array): boolean;
  /** False if the item has no rect. */
  project(items: Float32Array, at: number, lens: Lens, rect: Float32Array): boolean;
}

/** Items lie in quads, as the kernels load them: four x, then four y, and so on. */
export function indexOfSlot(slot: number, floats: number): number {
  return (slot >> 2) * 4 * floats + (slot & 3);
}

const item = new Float32Array(6);
/** A box's min or a sphere's centre, and a box's max. */
const first = item.subarray(0, 3);
const second = item.subarray(3);

function load(items: Float32Array, at: number, floats: number): void {
  for (let i = 0; i < floats; i++) item[i] = items[at + 4 * i];
}

function save(items: Float32Array, at: number, floats: number): void {
  for (let i = 0; i < floats; i++) items[at + 4 * i] = item[i];
}

/** Whether a stored box's most inside corner is outside a plane. With `side` 12, whether its least inside one is. */
export function cornerIsOutside(items: Float32Array, at: number, plane: Float32Array, side: 0 | 12): boolean {
  first[0] = items[at + (plane[0] < 0 ? side : 12 - side)];
  first[1] = items[at + 4 + (plane[1] < 0 ? side : 12 - side)];
  first[2] = items[at + 8 + (plane[2] < 0 ? side : 12 - side)];
  return ck_planeDistance(first, plane) < 0;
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
    BOX.narrow(source, from, item, 0);
    if (matrix) ck_storedTransformedBox(first, second, matrix, first, second);
    else ck_storedBox(first, second, first, second);
    save(items, at, 6);
  },
  isOutside: (items, at, plane) => cornerIsOutside(items, at, plane, 0),
  project(items, at, { znear, view }, rect) {
    load(items, at, 6);
    return ck_storedBoxRect(first, second, znear[0], view, rect);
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
    SPHERE.narrow(source, from, item, 0);
    if (matrix) ck_storedTransformedSphere(first, item[3], matrix, item);
    else ck_storedSphere(first, item[3], item);
    save(items, at, 4);
  },
  isOutside(items, at, plane) {
    load(items, at, 3);
    return ck_storedSphereOutside(first, items[at + 12], plane);
  },
  project(items, at, { znear, view, projection }, rect) {
    load(items, at, 4);
    return ck_storedSphereRect(first, item[3], znear[0], view, projection, rect);
  },
};
