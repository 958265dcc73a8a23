// Inputs that random scenes do not have: very many or very large occluders, odd matrices, and offsets of any slope.
import { describe, expect, test } from 'vitest';
import { Occluder, OcclusionBuffer } from '../../../src/index.js';
import { add, IDENTITY, multiply, plainProjection, Random, rotation, scale, translation } from '../../oracle/index.js';
import { boxShape, merge, rectangle, type Shape, surface } from './shapes.js';

const occluderOf = ({ positions, indices }: Shape, options = {}) => new Occluder(positions, indices, options);
const SQUARE = occluderOf(rectangle(-5, -5, 5, 5));
const AT_TEN = translation([0, 0, -10]);
const UNKNOWN_EXTREMES = Float64Array.of(-Infinity, -Infinity, -Infinity, Infinity, Infinity, Infinity);

describe.each(['simd', 'js'] as const)('%s', (backend) => {
  const buffer = new OcclusionBuffer(96, 96, { backend });
  const sees = (...point: number[]) => buffer.boxVisible(point, point);
  function draw(candidates: object[], vp = plainProjection()) {
    buffer.begin(vp);
    buffer.drawCandidates(candidates as never, Infinity);
  }

  test.each([3, 7, 11, 15])('a model matrix that entry %i makes projective hides nothing', (entry) => {
    for (const change of [0, 0.01, -0.01]) {
      draw([{ occluder: SQUARE, model: AT_TEN.with(entry, AT_TEN[entry] + change) }]);
      expect(sees(0, 1, -50)).toBe(change !== 0);
    }
  });

  test.each([{ clippingPlanes: [1, 0, 0, -99] }, { polygonOffset: [0, 2 ** 22] }])(
    '%j holds for its own occluder, and for nothing drawn before or after it',
    (trim) => {
      const at = (x: number, z: number) => ({ occluder: SQUARE, model: translation([x, 0, z]) });
      draw([{ ...at(0, -21), ...trim }, at(-12, -20), at(12, -22)]);
      expect([-24, 0, 24].map((x) => sees(x, 1, -40))).toEqual([false, true, false]);
      draw([{ ...at(0, -21), ...trim }]);
      buffer.drawBoxes([7, -5, -21, 17, 5, -20]);
      expect(sees(24, 1, -40)).toBe(false);
    },
  );

  test.each([0, 1].flatMap((axis) => [-1, 1].map((side) => [axis, side])))(
    'a polygon offset follows a slope about axis %i, to side %i',
    (axis, side) => {
      // Turned by 45 degrees, 1 / distance changes by 1 / 480 a pixel: 12 pixels take it from 10 to 13.3.
      const model = multiply(AT_TEN, rotation(axis, (side * Math.PI) / 4));
      draw([{ occluder: SQUARE, model, polygonOffset: [12, 0] }]);
      expect([sees(0, 0, -13.2), sees(0, 0, -18)]).toEqual([true, false]);
    },
  );

  test.each([0, 1])('under a near plane that tilts along axis %i, a wall that faces the eye has a slope', (axis) => {
    for (const tilt of [-0.4, 0.4]) {
      // The GPU's depth changes by 0.4 / 48 a pixel, in units of 1 / distance: 3 pixels take it from 10 to 13.3.
      const vp = plainProjection({ tilt: [0, 0].with(axis, tilt), far: Infinity });
      draw([{ occluder: SQUARE, model: AT_TEN, polygonOffset: [3, 0] }], vp);
      expect([sees(0, 0, -13.2), sees(0, 0, -18)]).toEqual([true, false]);
      // Snapping a vertex by a sixteenth of a pixel, of the wall and of a poster, takes 10 to 10.1.
      draw([{ occluder: SQUARE, model: AT_TEN }], vp);
      expect([sees(0, 0, -10.09), sees(0, 0, -10.2)]).toEqual([true, false]);
    }
  });

  test.each([0, 1, 2].flatMap((axis) => [-1e6, 1e6].map((far) => [[0, 0, 0].with(axis, far)])))(
    'a cut keeps clear of the rounding of vertices at %j',
    (centre) => {
      const [x, y, z] = centre;
      const occluder = occluderOf(rectangle(x - 5, y - 5, x + 5, y + 5, z));
      draw([{ occluder, model: multiply(AT_TEN, translation(scale(centre, -1))), clippingPlanes: [1, 0, 0, 0] }]);
      expect([sees(2, 0, -20), sees(8, 0, -20)]).toEqual([true, false]);
    },
  );

  test('a cut is made in the world, wherever the eye is', () => {
    const eye = [30, -70, 110];
    const [model, view] = [multiply(translation(eye), AT_TEN), translation(scale(eye, -1))];
    draw([{ occluder: SQUARE, model, clippingPlanes: [0.48, 0.64, 0.6, -29.6] }], multiply(plainProjection(), view));
    expect([sees(30 - 2, -70 - 2, 90), sees(30 + 4, -70 + 4, 90)]).toEqual([true, false]);
  });

  test.each([0, 1, 2].flatMap((axis) => [-0.4, 0.4].map((rest) => [axis, rest])))(
    "a set's items are seen from the true eye, though along axis %i it is %d from a 32-bit float",
    (axis, rest) => {
      const whole = [0, 0, 0].with(axis, 1e7);
      const eye = whole.with(axis, 1e7 + rest);
      const inWorld = (box: number[]) => box.map((bound, i) => bound + whole[i % 3]);
      buffer.begin(multiply(plainProjection(), translation(scale(eye, -1))));
      buffer.drawBoxes(inWorld([-2, -2, -4.8, 2, 2, -4.2]));
      // Points that floats hold exactly: in front of the wall, in it, and behind it near each edge.
      const steps = [-4, -3, -2, 0, 2, 3, 4];
      const points = [-4, -5, -6, -7].flatMap((z) => steps.flatMap((x) => steps.map((y) => add(whole, [x, y, z]))));
      const quads = new Float32Array(6 * points.length);
      for (const [item, point] of points.entries())
        for (let i = 0; i < 6; i++) quads[24 * (item >> 2) + 4 * i + (item & 3)] = point[i % 3];
      const verdicts = buffer.testQuads(quads, 6, points.length, new Float64Array(3)).slice(0, points.length);
      expect([...verdicts].map(Boolean)).toEqual(points.map((point) => sees(...point)));
    },
  );

  test('a solid with two sides hides with its back where its front is cut away', () => {
    const results = [true, false].map((doubleSided) => {
      const occluder = occluderOf(boxShape([-5, -5, -14, 5, 5, -10]), { doubleSided });
      draw([{ occluder, clippingPlanes: [0, 0, -1, -11] }]);
      return [sees(1, 0, -13), sees(1, 0, -20)];
    });
    expect(results.flat()).toEqual([true, false, true, true]);
  });

  test.each([12, 13, 20])('a flat or pointed fan of %i triangles hides up to its rim and its surface', (count) => {
    for (const tip of [0, 4]) {
      const rim = Array.from({ length: count }, (_, i) => (2 * Math.PI * i) / count);
      const positions = [0, 0, tip - 10, ...rim.flatMap((angle) => [8 * Math.cos(angle), 8 * Math.sin(angle), -10])];
      draw([
        { occluder: occluderOf({ positions, indices: rim.flatMap((_, i) => [0, i + 1, ((i + 1) % count) + 1]) }) },
      ]);
      for (const angle of rim) {
        const [x, y] = [Math.cos, Math.sin].map(
          (part) => 8 * part(angle + Math.PI / count) * Math.cos(Math.PI / count),
        );
        const beside = sees(2.002 * x, 2.002 * y, -20);
        expect([beside, sees(0.7 * x, 0.7 * y, 0.3 * tip - 10), sees(x, y, -20)]).toEqual([true, true, false]);
      }
    }
  });

  test('of 1,200 tiles with gaps between them, each hides, as boxes or as parts of one mesh', () => {
    const large = new OcclusionBuffer(240, 180, { backend });
    const middles = Array.from({ length: 1200 }, (_, i) => [(i % 40) / 2 - 9.75, Math.floor(i / 40) / 1.5 - 29 / 3]);
    const boxes = middles.map(([x, y]) => [x - 0.24, y - 0.32, -10, x + 0.24, y + 0.32, -10]);
    const mesh = occluderOf(
      merge(boxes.map(([left, bottom, z, right, top]) => rectangle(left, bottom, right, top, z))),
    );
    for (const drawAll of [() => large.drawBoxes(boxes.flat()), () => large.draw(mesh)]) {
      large.begin(plainProjection());
      drawAll();
      const seen = (dx: number, dy: number) =>
        middles.map(([x, y]) => [2 * (x + dx), 2 * (y + dy), -20]).filter((at) => large.boxVisible(at, at)).length;
      expect([seen(0, 0), seen(0.25, 0), seen(0, 1 / 3)]).toEqual([0, 1200, 1200]);
    }
  });

  test.each([false, true])('a wall of 3,200 triangles keeps a hole in any of them (simplify: %s)', (simplify) => {
    const { positions, indices } = surface(40, 40, (u, v) => [18 * u - 9, 18 * v - 9, -10]);
    const holes = [3199, 2048, 1024, 1023, 0];
    const kept = indices.filter((_, corner) => !holes.includes(Math.floor(corner / 3)));
    draw([{ occluder: occluderOf({ positions, indices: kept }, { simplify }) }]);
    const behind = (triangle: number) =>
      [0, 1, 2].map((axis) => [0, 1, 2].reduce((sum, k) => sum + positions[3 * indices[3 * triangle + k] + axis], 0));
    const triangles = [...holes, 1400, 3000];
    expect(triangles.map((triangle) => +sees(...behind(triangle)))).toEqual([1, 1, 1, 1, 1, 0, 0]);
  });

  test('reveal uncovers all of any rect, and little else', () => {
    const random = new Random(1);
    // Walls that abut leave tiles that hold single pixels.
    const walls = [-30, 0.3].flatMap((x) => [x, -30, -11 - x / 9, x < 0 ? 0.2 : 30, 30, -11 - x / 9]);
    for (let index = 0; index < 40; index++) {
      const [x, y] = [random.between(-1, 0.6), random.between(-1, 0.6)];
      const [right, top] = [x, y].map((from) => from + random.magnitude(0.01, 0.4));
      buffer.begin(plainProjection());
      buffer.drawBoxes(walls);
      buffer.reveal([5 * x, 5 * y, -5], [5 * right, 5 * top, -5]);
      for (const u of [x, right, random.between(x, right)]) {
        for (const v of [y, top, random.between(y, top)]) {
          expect(sees(50 * u, 50 * v, -50)).toBe(true);
          expect(buffer.boxVisible([50 * u - 20, 50 * v - 20, -50], [50 * u + 20, 50 * v + 20, -50])).toBe(true);
        }
      }
      expect(sees(-25, 50 * (top + 0.15), -50) && top < 0.8).toBe(false);
    }
  });

  test('occluders that are chosen for their use keep to their budget, their places and their cuts', () => {
    const costly = { occluder: occluderOf(rectangle(-9, -9, 9, 9, -10, 8)), model: IDENTITY };
    const cut = { occluder: SQUARE, model: translation([2, 0, -10]), clippingPlanes: [0, 1, 0, 0] };
    buffer.begin(plainProjection());
    buffer.drawUseful([costly, cut], 100, UNKNOWN_EXTREMES);
    expect([sees(12, 5, -20), sees(12, -5, -20), sees(-8, 5, -20)]).toEqual([false, true, true]);
    expect(buffer.stats).toEqual({ occluders: 1, triangles: 2 });
  });
});
