import { vec4 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../../examples/shared/random.js';
import { boxNearestDepth, DepthRange } from '../../../src/index.js';
import { camera, cube } from '../../gpu/cameras.js';
import { DEPTH_RANGES, stored } from './depths.js';

describe.each(DEPTH_RANGES)('%s', (_, depthRange) => {
  const distanceLike = (depth: number) => (depthRange === DepthRange.Reversed ? 1 - depth : depth);
  const nearest = (box: number[], vp = camera({ depthRange }).viewProjection) =>
    boxNearestDepth(box.slice(0, 3), box.slice(3), vp, depthRange);

  /** How much nearer the answer is than the nearest point of a 3 by 3 by 3 grid through the box, in doubles. */
  function margin(box: number[], vp: number[]) {
    const depths = Array.from({ length: 27 }, (_, i) => {
      const point = [1, 3, 9].map(
        (step, axis) => box[axis] + ((box[axis + 3] - box[axis]) * (Math.floor(i / step) % 3)) / 2,
      );
      const [, , z, w] = vec4.transformMat4([], [...point, 1], vp);
      return distanceLike(depthRange === DepthRange.NegativeOneToOne ? (z / w + 1) / 2 : z / w);
    });
    return Math.min(...depths) - distanceLike(nearest(box, vp));
  }

  test('a face at z = -2 has depth 50/99', () => {
    expect(nearest([-1, -1, -9, 1, 1, -2])).toBeCloseTo(stored(50 / 99, depthRange), 5);
  });

  describe.each(['perspective', 'infinite', 'orthographic'] as const)('%s', (kind) => {
    test.each([
      [1, 1e-5],
      [1e4, 1e-2],
    ])('%d from the origin, it is nearer than every point, by under %d', (offset, most) => {
      const random = createRandom(1);
      const near = (point: number[], reach: number) => point.map((value) => value + random(-reach, reach));
      for (let trial = 0; trial < 200; trial++) {
        const eye = near([0, 0, 0], offset);
        const direction = near([0, 0, 0], 1);
        const target = eye.map((value, axis) => value + (direction[axis] / Math.hypot(...direction)) * 40);
        const low = near(target, 8);
        const box = [...low, ...low.map((value) => value + Math.max(random(-2, 8), 0))].map(Math.fround);
        const by = margin(box, camera({ kind, depthRange }, eye, target).viewProjection);
        expect(by).toBeGreaterThan(0);
        expect(by).toBeLessThan(most);
      }
    });
  });

  test('a box that reaches the near plane, the eye or behind it gets the near plane’s depth', () => {
    for (const box of [cube(0, 0, -1.5), cube(0, 0, -1), cube(0, 0, -0.5), cube(0, 0, 0, 50), cube(0, 0, 9)]) {
      expect(nearest(box)).toBe(stored(0, depthRange));
    }
  });

  test('a box past the far plane gets the far plane’s depth', () => {
    expect(nearest(cube(0, 0, -200))).toBe(stored(1, depthRange));
  });
});
