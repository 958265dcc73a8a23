import { describe, expect, test } from 'vitest';
import { Occluder, OcclusionBuffer } from '../../../src/index.js';
import { plainProjection, rotation, translation } from '../../oracle/index.js';
import { boxShape, merge, rectangle, type Shape, surface } from './shapes.js';

const simplified = ({ positions, indices }: Shape) => new Occluder(positions, indices, { simplify: true });
const exact = ({ positions, indices }: Shape) => new Occluder(positions, indices);
const point = (x: number, y: number, z: number) => [x, y, z, x, y, z];

/** 10 by 10 at z = -10, in squares of 0.25. Every other inner vertex is sunk by 0.02. */
const BUMPY = surface(40, 40, (u, v) => {
  const isSunk = u % 1 > 0 && v % 1 > 0 && Math.round(40 * (u + v)) % 2 === 0;
  return [10 * u - 5, 10 * v - 5, isSunk ? -10.02 : -10];
});

describe.each(['simd', 'js'] as const)('%s', (backend) => {
  const buffer = new OcclusionBuffer(128, 128, { backend });
  const sees = (box: number[]) => buffer.boxVisible(box.slice(0, 3), box.slice(3));
  function draw(candidate, vp = plainProjection()) {
    buffer.begin(vp);
    buffer.drawCandidates([candidate], Infinity);
  }

  describe('simplify', () => {
    test('a wall of 3,200 triangles costs as much as its rim, and hides as far as that reaches', () => {
      const occluder = simplified(rectangle(-5, -5, 5, 5, -10, 40));
      expect(occluder.triangles).toBe(Math.ceil(160 / 3));
      draw({ occluder });
      const boxes = [[-9.3, -9.3, -21, 9.3, 9.3, -20], point(10.1, 0, -20), point(0, 0, -10), point(0, 0, -10.01)];
      expect(boxes.map(sees)).toEqual([false, true, true, false]);
    });

    test('a wall with bumps keeps what lies in a hollow, and hides what is behind the deepest', () => {
      const occluder = simplified(BUMPY);
      expect(occluder.triangles).toBeLessThan(400);
      draw({ occluder });
      expect([point(0, 0, -10.019), [-4, -4, -11, 4, 4, -10.2]].map(sees)).toEqual([true, false]);
    });

    test('a window stays open', () => {
      const wall = rectangle(-5, -5, 5, 5, -10, 9);
      wall.indices.splice(6 * 40, 6);
      draw({ occluder: simplified(wall) });
      expect([point(0, 0, -20), point(3, 0, -20)].map(sees)).toEqual([true, false]);
    });

    test('a slanted wall has the depth of its plane, and not that of its far end', () => {
      const wall = surface(9, 9, (u, v) => [3, 8 * v - 4, 2 - 60 * (1 - u)]);
      wall.indices.splice(0, 6);
      draw({ occluder: simplified(wall) });
      expect([point(4, 0, -8), point(2.5, 0, -8)].map(sees)).toEqual([false, true]);
    });

    test('a bump that the near plane cuts off leaves a hole', () => {
      const spiked = rectangle(-50, -50, 50, 50, -1.5, 10);
      spiked.positions[3 * 60 + 2] = -0.9;
      const frame = rectangle(50, -50, 50, 50, -1.5, 10);
      for (let i = 0; i < frame.positions.length; i += 3) frame.positions[i + 2] -= 9 * ((i / 3) % 11);
      draw({ occluder: simplified(merge([spiked, frame])) });
      expect(sees(point(0, 0, -20))).toBe(true);
    });
  });

  const WALLS = {
    box: exact(boxShape([-5, -5, -11, 5, 5, -10])),
    grid: exact(rectangle(-5, -5, 5, 5, -10, 2)),
    patch: simplified(rectangle(-5, -5, 5, 5, -10, 30)),
  };

  test.each(Object.entries(WALLS))('a clipped %s hides with what is left of it', (_, occluder) => {
    const below = [0, -1, 0, 2];
    draw({ occluder, model: translation([0, 1, 0]), clippingPlanes: below });
    expect([point(-3, -3, -20), point(-3, 4.1, -20)].map(sees)).toEqual([false, true]);
    draw({ occluder, clippingPlanes: [...below, 1, 0, 0, 0] });
    expect([point(3, -1, -20), point(-3, -3, -20), point(3, 5, -20)].map(sees)).toEqual([false, true, true]);
    draw({ occluder, clippingPlanes: [0, 0, 1, 9] });
    expect(sees(point(3, 1, -20))).toBe(true);
  });

  test('a cut keeps half a pixel clear, in which MSAA may discard every sample', () => {
    // The cut is 0.3 pixels above the border between two tiles, in the middle of the screen.
    draw({ occluder: WALLS.patch, clippingPlanes: [0, -1, 0, (0.3 * 20) / 128] });
    expect([point(0, -0.1, -20), point(0, -1.5, -20)].map(sees)).toEqual([true, false]);
  });

  test.each(Object.entries(WALLS))('a %s with a polygon offset is as far off as the GPU draws it', (_, occluder) => {
    // The depth is about 1 / distance, so 2^18 steps of 24 bits take a wall from 10 to 11.9.
    draw({ occluder, polygonOffset: [0, 2 ** 18] });
    expect([point(1, 2, -11.8), point(1, 2, -90)].map(sees)).toEqual([true, false]);

    // Turned by 45 degrees, its depth changes by 1 / 640 a pixel in the middle: 16 pixels take it from 10 to 13.3.
    const model = rotation(1, Math.PI / 4)
      .with(12, 10 * Math.SQRT1_2)
      .with(14, 10 * Math.SQRT1_2 - 10);
    draw({ occluder, model, polygonOffset: [16, 0] });
    expect([point(0, 2, -13.2), point(0, 2, -18)].map(sees)).toEqual([true, false]);
    draw({ occluder, model, polygonOffset: [-16, -9] });
    expect([point(0, 2, -9.9), point(0, 2, -12)].map(sees)).toEqual([true, false]);
  });

  test('a patch with bumps hides nothing under a polygon offset, as their slopes are not known', () => {
    draw({ occluder: simplified(BUMPY), polygonOffset: [1, 1] });
    expect(sees(point(0, 0, -20))).toBe(true);
  });

  test('reveal takes back the rect of a box, or everything if the box reaches the near plane', () => {
    draw({ occluder: WALLS.box });
    buffer.reveal([1, 1, -6], [2, 2, -5]);
    expect([point(6, 6, -20), point(-6, 6, -20)].map(sees)).toEqual([true, false]);
    buffer.reveal([1, 1, -6], [2, 2, 0]);
    expect(sees(point(-6, 6, -20))).toBe(true);
  });

  test('what has been drawn stays when a large mesh makes the buffer move to more memory', () => {
    const fresh = new OcclusionBuffer(64, 64, { backend });
    const { byteLength } = fresh;
    fresh.begin(plainProjection());
    fresh.drawBoxes([-9, -5, -11, -1, 5, -10]);
    fresh.draw(exact(rectangle(1, -5, 9, 5, -10, 40)));
    expect(fresh.byteLength).toBeGreaterThan(byteLength + 100_000);
    expect([-10, 0, 10].map((x) => fresh.boxVisible([x, 0, -20], [x, 0, -20]))).toEqual([false, true, false]);
  });
});
