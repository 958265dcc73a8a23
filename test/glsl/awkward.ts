import type { Box, Vector } from '../oracle/index.js';

export function cube(from: number, to: number): Box {
  return { min: [from, from, from], max: [to, to, to] };
}

export function withCoordinate(point: Vector, axis: number, value: number): Vector {
  return point.map((old, k) => (k === axis ? value : old));
}

/** Empty in the usual ways, and a box around the origin that is turned inside out on each axis alone. */
export const EMPTY_BOXES: Box[] = [
  cube(Infinity, -Infinity),
  cube(2 ** 127, -(2 ** 127)),
  cube(50, -50),
  ...[0, 1, 2].flatMap((axis) =>
    [50, Infinity].map((size) => ({
      min: withCoordinate([-size, -size, -size], axis, 1),
      max: withCoordinate([size, size, size], axis, -1),
    })),
  ),
];

/** The box with each bound in turn NaN or infinite, and all of space. */
export function nonFiniteBoxes({ min, max }: Box): Box[] {
  const spoiled = [0, 1, 2].flatMap((axis) => [
    ...[NaN, -Infinity].map((value) => ({ min: withCoordinate(min, axis, value), max })),
    ...[NaN, Infinity].map((value) => ({ min, max: withCoordinate(max, axis, value) })),
  ]);
  return [...spoiled, cube(-Infinity, Infinity), cube(NaN, NaN), cube(Infinity, Infinity), cube(-Infinity, -Infinity)];
}
