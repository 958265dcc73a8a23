import { describe, expect, test } from 'vitest';
import { createRandom } from '../../../examples/shared/random.js';
import { buildDepthPyramid, rectOccluded } from '../../../src/index.js';
import { DEPTH_RANGES, SIZES, stored } from './depths.js';

const WALL = 0.25;

describe.each(DEPTH_RANGES)('%s', (_, depthRange) => {
  /** Whether a rect at a depth is hidden by a wall with holes at the given pixels. */
  function wall(width: number, height: number, holes: number[][]) {
    const depths = new Float32Array(width * height).fill(stored(WALL, depthRange));
    for (const [x, y] of holes) depths[y * width + x] = stored(1, depthRange);
    const pyramid = buildDepthPyramid(depths, width, height, depthRange);
    return (rect: number[], depth = 0.5) => rectOccluded(rect, stored(depth, depthRange), pyramid, depthRange);
  }

  const touches = ([u0, v0, u1, v1]: number[], [x, y]: number[], width: number, height: number) =>
    u0 * width < x + 1 && u1 * width > x && v0 * height < y + 1 && v1 * height > y;

  test('an odd-sized depth buffer does not lose its last texel', () => {
    const row = [0.2, 0.2, 0.2, 0.2, 1].map((depth) => stored(depth, depthRange));
    const pyramid = buildDepthPyramid(row, 5, 1, depthRange);
    expect(rectOccluded([0, 0, 1, 1], stored(0.5, depthRange), pyramid, depthRange)).toBe(false);
    expect(rectOccluded([0, 0, 0.79, 1], stored(0.5, depthRange), pyramid, depthRange)).toBe(true);
  });

  test.each(SIZES)('in %i by %i, a hole of one texel keeps every rect that touches it', (width, height) => {
    const random = createRandom(width + height);
    for (let trial = 0; trial < 30; trial++) {
      // Half of the holes are in the last column or row.
      const hole = [width, height].map((size) => Math.min(Math.floor(random(0, size * 2)), size - 1));
      const hides = wall(width, height, [hole]);
      const [u, v] = [(hole[0] + random(0.01, 0.99)) / width, (hole[1] + random(0.01, 0.99)) / height];
      const reach = () => random() ** 4 * 1.5;
      const rects = Array.from({ length: 50 }, () => [u - reach(), v - reach(), u + reach(), v + reach()]);
      expect(rects.filter((rect) => hides(rect))).toEqual([]);
    }
  });

  test.each(SIZES)('in %i by %i, a whole wall hides what is behind it, and nothing else', (width, height) => {
    const hides = wall(width, height, []);
    for (const rect of [
      [0, 0, 1, 1],
      [-1e30, -5, 1e30, 5],
      [0.3, 0.6, 0.3, 0.6],
      [1, 1, 1, 1],
      [2, -3, 3, -2],
    ]) {
      expect([0.2501, WALL, 0.2499].map((depth) => hides(rect, depth))).toEqual([true, false, false]);
    }
  });

  test('a rect over at most 25 pixels is judged exactly', () => {
    const hides = wall(64, 64, [[33, 33]]);
    const pixels = (x: number, y: number, width: number, height: number) =>
      [x + 0.5, y + 0.5, x + width - 0.5, y + height - 0.5].map((value) => value / 64);
    for (const rect of [pixels(28, 31, 5, 5), pixels(31, 28, 5, 5), pixels(34, 31, 5, 5), pixels(32, 20, 1, 25)]) {
      expect(hides(rect)).toBe(true);
    }
    expect(hides(pixels(29, 29, 5, 5))).toBe(false);
    expect(hides(pixels(33, 33, 5, 5))).toBe(false);
  });

  test.each([
    [640, 360],
    [511, 255],
  ])('behind a %i by %i wall with five holes, 95% of the hidden rects are dropped', (width, height) => {
    const random = createRandom(7);
    const holes = Array.from({ length: 5 }, () => [Math.floor(random(0, width)), Math.floor(random(0, height))]);
    const hides = wall(width, height, holes);
    const rects = Array.from({ length: 5000 }, () => {
      const [u, v] = [random(), random()];
      return [u, v, u + random(0, 0.2), v + random(0, 0.2)];
    });
    const hidden = rects.filter((rect) => !holes.some((hole) => touches(rect, hole, width, height)));
    expect(hidden.filter((rect) => hides(rect)).length / hidden.length).toBeGreaterThan(0.95);
  });

  test('an empty rect is hidden, and NaN is kept', () => {
    const hides = wall(8, 8, []);
    expect(hides([0.6, 0, 0.5, 1], 0)).toBe(true);
    expect(hides([0, 0.6, 1, 0.5], 0)).toBe(true);
    expect(hides([NaN, 0.5, 1, 0.5])).toBe(false);
    expect(hides([0.5, 0, 0.5, NaN])).toBe(false);
    expect(hides([0, 0, 1, 1], NaN)).toBe(false);
  });
});
