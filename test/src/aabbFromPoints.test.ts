import { expect, test } from 'vitest';
import * as f64 from '../../src/f64.js';
import { aabbFromPoints } from '../../src/index.js';
import { boxAround, FLOAT64, Random, randomPoint } from '../oracle/index.js';

function boxOf(points, layout?) {
  const box = { min: [7, 7, 7], max: [7, 7, 7] };
  aabbFromPoints(points, box.min, box.max, layout);
  return box;
}

test('the box is exactly that of the points, at any stride and offset', () => {
  for (let i = 0; i < 300; i++) {
    const random = new Random(1, i);
    const points = Array.from({ length: random.integer(1, 20) }, () => randomPoint(random, FLOAT64));
    const stride = random.integer(3, 9);
    const offset = random.integer(0, stride - 3);
    const vertices = new Float64Array(points.length * stride).fill(1e30);
    for (const [n, point] of points.entries()) vertices.set(point, n * stride + offset);
    expect(boxOf(vertices, { stride, offset })).toEqual(boxAround(points));
  }
});

test('points are packed unless a layout is given, and may be integers', () => {
  expect(boxOf(Int16Array.of(1, 5, -3, 2, 4, -6))).toEqual({ min: [1, 4, -6], max: [2, 5, -3] });
});

test('the last vertex needs no padding', () => {
  expect(boxOf([1, 2, 3, 99, 4, 5, 6], { stride: 4 })).toEqual({ min: [1, 2, 3], max: [4, 5, 6] });
});

test('no points give an empty box', () => {
  expect(boxOf([])).toEqual({ min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] });
});

test('NaN is skipped, wherever it comes', () => {
  expect(boxOf([NaN, NaN, NaN, 1, 2, 3, NaN, 2, NaN])).toEqual({ min: [1, 2, 3], max: [1, 2, 3] });
});

test('cullkit/f64 has it too', () => {
  expect(f64.aabbFromPoints).toBe(aabbFromPoints);
});

test.each([
  [[1, 2, 3, 4], {}, '4 numbers end inside a point'],
  [[1, 2, 3], { stride: 0 }, 'stride is 0'],
  [[1, 2, 3], { stride: 3.5 }, 'stride is 3.5'],
  [[1, 2, 3], { offset: -1 }, 'offset is -1'],
  [[[1], [2], [3]], {}, 'a flat array of numbers'],
  [[[1, 2, 3]], {}, 'a flat array of numbers'],
  [new ArrayBuffer(12), {}, 'a flat array of numbers'],
  [[1, 2, 3], 8, 'as in { stride: 8, offset: 0 }'],
])('%j with %j is refused', (points, layout, message) => {
  expect(() => boxOf(points, layout)).toThrow(message);
});
