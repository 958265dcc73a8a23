import { describe, expect, test } from 'vitest';
import { Occluder, OcclusionBuffer } from '../../../src/index.js';
import {
  DEPTH_RANGES,
  IDENTITY,
  multiply,
  plainProjection,
  Random,
  rotation,
  scale,
  scaling,
  translation,
} from '../../oracle/index.js';
import { Triangles } from './rays.js';
import { boxShape, globe, insideOut, merge, rectangle, type Shape, surface, torus } from './shapes.js';

const occluder = ({ positions, indices }: Shape, doubleSided = false) =>
  new Occluder(positions, indices, { doubleSided });

describe.each(['simd', 'js'] as const)('%s', (backend) => {
  const buffer = new OcclusionBuffer(100, 60, { backend });
  const sees = (box: number[]) => buffer.boxVisible(box.slice(0, 3), box.slice(3));
  const point = (x: number, y: number, z: number) => [x, y, z, x, y, z];
  /** Under the plain camera, the screen reaches as far to each side as a point is deep. */
  const BEHIND = [-2, -2, -21, 2, 2, -20];

  function draw(shapes: Shape[], { vp = plainProjection(), model = IDENTITY, doubleSided = false } = {}) {
    buffer.begin(vp);
    for (const shape of shapes) buffer.draw(occluder(shape, doubleSided), model);
  }

  const WALLS = {
    'two triangles': rectangle(-5, -5, 5, 5, -10),
    'triangles smaller than a pixel': rectangle(-5, -5, 5, 5, -10, 70),
    'a box': boxShape([-5, -5, -11, 5, 5, -10]),
  };

  describe.each(Object.entries(WALLS))('a wall of %s', (_, wall) => {
    const lenses = [
      {},
      { far: Infinity },
      { left: -0.5 },
      { tilt: [0.3, -0.2] },
      { orthographic: true, left: -9, right: 9 },
    ];
    const prepared = occluder(wall);

    test('hides what is behind it, under every camera and depth range', () => {
      for (const lens of lenses) {
        for (const depthRange of DEPTH_RANGES) {
          buffer.begin(plainProjection({ ...lens, depthRange }), depthRange);
          buffer.draw(prepared);
          const verdicts = [[-1, -0.5, -21, 1, 0.5, -20], point(0, 0, -9.9), [7, 0, -12, 8, 1, -11]].map(sees);
          expect(verdicts, JSON.stringify([lens, depthRange])).toEqual([false, true, true]);
        }
      }
    });

    test('keeps its own bounds and a poster on it, from any side', () => {
      for (let angle = -1.5; angle < 1.5; angle += 0.37) {
        const orbit = multiply(multiply(translation([0, 0, -10]), rotation(1, angle)), translation([0, 0, 10]));
        buffer.begin(multiply(plainProjection(), orbit));
        buffer.draw(prepared);
        expect([[...prepared.bounds], [-1, -1, -10, 1, 1, -10], point(0, 0, -10)].map(sees)).toEqual([
          true,
          true,
          true,
        ]);
      }
    });

    test('hides what is a hundredth behind it, ten million units from the origin', () => {
      const far = 1e7 + 0.3;
      buffer.begin(multiply(plainProjection(), translation([-far, 0, -far])));
      buffer.draw(prepared, translation([far, 0, far]));
      expect([point(far, 0, far - 10.01), point(far, 0, far - 10)].map(sees)).toEqual([false, true]);
    });
  });

  test.each([1e-2, 1e-5, 1e-9])('a box behind a slit %d wide is kept, in one mesh or between two', (width) => {
    const pieces = [rectangle(-5, -5, 0.123, 5, -10), rectangle(0.123 + width, -5, 5, 5, -10)];
    for (const shapes of [pieces, [merge(pieces)]]) {
      draw(shapes);
      expect([BEHIND, [-6, -2, -21, -2, 2, -20]].map(sees)).toEqual([true, false]);
    }
  });

  test('meshes that abut leave no crack, wherever the seam falls among the pixels', () => {
    for (let at = -0.9; at < 0.9; at += 0.05) {
      for (const angle of [0, 0.4, Math.PI / 2]) {
        draw([rectangle(-5, -5, at, 5, -10), rectangle(at, -5, 5, 5, -10)], { model: rotation(2, angle) });
        expect(sees(BEHIND), `${at} ${angle}`).toBe(false);
      }
    }
  });

  test('boxes that abut leave no crack, even with the eye in the plane between them', () => {
    buffer.begin(plainProjection());
    buffer.drawBoxes([-5, -5, -11, 0, 5, -10, 0, -5, -11, 5, 5, -10]);
    expect(sees(BEHIND)).toBe(false);
  });

  test('boxes of different heights leave no crack where they overlap by less than a pixel', () => {
    buffer.begin(plainProjection());
    buffer.drawBoxes([-5, -5, -11, 0.5, 5, -10, 0.5, -4, -11, 5, 4, -10]);
    expect(sees(BEHIND)).toBe(false);
  });

  test.each([
    ['column', rectangle(-20, -20, 9.999, 20, -10), [19, 0, -20, 22, 1, -20]],
    ['row', rectangle(-20, -20, 20, 9.999, -10), [0, 19, -20, 1, 22, -20]],
  ])('a box that shows only in the last %s is kept', (_, wall, box) => {
    draw([wall]);
    expect(sees(box)).toBe(true);
    draw([rectangle(-20, -20, 20, 20, -10)]);
    expect(sees(box)).toBe(false);
  });

  test('a box hides from an orthographic camera that looks along four of its faces, however they are rounded', () => {
    const lens = plainProjection({ orthographic: true, left: -9, right: 9 });
    for (let corner = 0; corner < 16; corner++) {
      const box = boxShape([-5, -0.7, -11, 5, 0.7, -10]);
      const { positions: p } = box;
      for (let at = 0; at < p.length; at += 3) {
        const index = +(p[at] > 0) + 2 * +(p[at + 1] > 0) + 4 * +(p[at + 2] > -11);
        if (index === corner % 8) p[at + 1] += corner < 8 ? 1e-15 : -1e-15;
      }
      draw([box], { vp: lens });
      expect(sees(point(0, 0, -20)), `${corner}`).toBe(false);
    }
  });

  test('only the front hides, unless the mesh is double-sided', () => {
    const back = insideOut(WALLS['two triangles']);
    draw([back]);
    expect(sees(BEHIND)).toBe(true);
    draw([back], { doubleSided: true });
    expect(sees(BEHIND)).toBe(false);
  });

  test('a mirror, in the model or in the camera, keeps the outside in front', () => {
    const mirror = scaling([-1, 1, 1]);
    for (const options of [{ model: mirror }, { vp: multiply(plainProjection(), mirror) }]) {
      draw([WALLS['two triangles']], options);
      expect(sees(BEHIND)).toBe(false);
      draw([insideOut(WALLS['two triangles'])], options);
      expect(sees(BEHIND)).toBe(true);
    }
  });

  test.each([1, 9])('a wall of %d squares across hides only with what the near plane leaves of it', (cells) => {
    // From behind the eye on the left to far ahead on the right. It is nearer than 1 in the left third of the screen.
    draw([surface(cells, cells, (u, v) => [20 * u - 3, 40 * v - 20, -0.6 * (20 * u - 3) - 1.2])]);
    expect([point(-10, 0, -20), point(-4, 0, -20), BEHIND].map(sees)).toEqual([true, false, false]);
  });

  test('from inside, a solid hides nothing, and a room hides all that is outside it', () => {
    const room = [-5, -5, -10, 5, 5, 10];
    buffer.begin(plainProjection());
    buffer.drawBoxes(room);
    buffer.draw(occluder(boxShape(room)));
    expect(sees(BEHIND)).toBe(true);
    for (const [shape, doubleSided] of [[insideOut(boxShape(room)), false] as const, [boxShape(room), true] as const]) {
      draw([shape], { doubleSided });
      expect([[-99, -99, -21, 99, 99, -20], point(0, 0, -9), point(4.9, 0, -6)].map(sees)).toEqual([false, true, true]);
    }
  });

  test('a ring hides what is behind its body, and not what is behind its hole', () => {
    draw([torus(40, 16)], { model: translation([0, 0, -3]) });
    expect([point(0, 0, -9), [2.8, -0.2, -9, 3.2, 0.2, -9]].map(sees)).toEqual([true, false]);
  });

  test('the near fold of a mesh hides what is between it and the far fold', () => {
    draw([surface(60, 8, (u, v) => [8 * Math.cos(3 * Math.PI * u), 10 * v - 5, -5 - 60 * u])], { doubleSided: true });
    expect([[-1, -1, -27, 1, 1, -26], point(0, 0, -14)].map(sees)).toEqual([false, true]);
  });

  test('a sphere is tested by its own outline and depth, not those of its box', () => {
    draw([globe(48, 24)], { model: multiply(translation([0, 0, -10]), scaling([5, 5, 5])) });
    expect([buffer.sphereVisible([0, 0, -30], 10), buffer.sphereVisible([0, 0, -30], 15)]).toEqual([false, true]);
    expect(sees([-10, -10, -40, 10, 10, -20])).toBe(true);
  });
});

// Under this lens the near plane crosses the eye's plane, so a cut edge may end behind the eye, or be a face's far end.
describe.each(['simd', 'js'] as const)('%s, under a steep oblique near plane', (backend) => {
  const buffer = new OcclusionBuffer(32, 32, { backend });

  test('no triangle hides what a ray reaches, whichever of its edges is cut', () => {
    let cut = 0;
    for (let index = 0; index < 700; index++) {
      const random = new Random(4, index);
      const tilt = [random.between(-0.9, 0.9), random.between(-0.9, 0.9)].map((slope) => slope / 1.9);
      const positions = Array.from(
        { length: 9 },
        (_, i) => (i % 3 < 2 ? random.pick([4, 30]) : 8) * random.between(-1, 1),
      );
      for (const indices of [
        [0, 1, 2],
        [1, 2, 0],
        [2, 0, 1],
      ]) {
        // With a fold, so that it is drawn by its outline and not as one polygon.
        const shape = { positions: [...positions, 0, 0, 50, 9, 0, 50], indices: [...indices, 1, 0, 3, 0, 4, 3] };
        const triangles = new Triangles([0, 0, 0]).add(shape, IDENTITY, true);
        buffer.begin(plainProjection({ tilt }));
        buffer.draw(occluder(shape, true));
        cut += buffer.stats.occluders;
        for (let ray = 0; ray < 25; ray++) {
          const direction = [random.between(-1, 1), random.between(-1, 1), -1];
          const near = 1 / (1 - tilt[0] * direction[0] - tilt[1] * direction[1]);
          const point = scale(direction, Math.min(triangles.firstHit([0, 0, 0], direction, near), 90));
          if (!buffer.boxVisible(point, point)) expect.fail(`Triangle ${index} hid ${point}.`);
        }
      }
    }
    expect(cut).toBeGreaterThan(600);
  });
});
