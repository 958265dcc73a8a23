import assert from 'node:assert/strict';
import {
  cornersOf,
  DEPTH_RANGES,
  plainProjection,
  type Random,
  randomBoxNear,
  randomCamera,
  randomSphereNear,
  termsOf,
  transform,
} from '../../oracle/index.js';
import { assertAllowed, assertNear, type Check, example, property, type Twins } from '../check.js';
import { scatteredLevel, stored } from './depths.js';

const WALL = 0.25;

/** Whether a rect at a depth is hidden by a wall with holes at the given pixels. */
function wall(twins: Twins, [width, height]: number[], holes: number[][], depthRange: number) {
  const levels = Array.from({ length: Math.floor(Math.log2(Math.max(width, height))) + 1 }, (_, level) => {
    const [columns, rows] = [width >> level || 1, height >> level || 1];
    const texels = new Float32Array(columns * rows).fill(stored(WALL, depthRange));
    for (const [x, y] of holes) {
      texels[Math.min(y >> level, rows - 1) * columns + Math.min(x >> level, columns - 1)] = stored(1, depthRange);
    }
    return texels;
  });
  return (rect: number[], depth = 0.5) =>
    twins.rectOccluded(rect, stored(depth, depthRange), { width, height, levels }, depthRange);
}

/** A first and last pixel, often at an end of the screen. */
function randomSpan(random: Random, size: number): number[] {
  const first = random.pick([0, size - 1, random.integer(0, size - 1), random.integer(0, size - 1)]);
  return [first, Math.min(first + Math.floor(random.magnitude(0.5, size)), size - 1)];
}

export const checks: Check[] = [
  property(
    'rectOccluded',
    'a hole of one texel keeps a rect that touches it, and none far from it',
    ['kept', 'hidden', 'hidden beside it'],
    ({ twins, random }) => {
      const size = [0, 1].map(() => random.pick([1, 31, 32, 33, random.integer(1, 70)]));
      const spans = size.map((pixels) => randomSpan(random, pixels));
      const hole = spans.map(([first, last], axis) => {
        const pixel = random.pick([first, last, first, last, first - 1, last + 1, random.integer(0, size[axis] - 1)]);
        return Math.min(Math.max(pixel, 0), size[axis] - 1);
      });
      // Anywhere inside the first and last pixel, or off the screen beyond them.
      const low = spans.map(
        ([first], axis) => (first + random.between(0.01, 0.5)) / size[axis] - (first === 0 ? random.pick([0, 50]) : 0),
      );
      const high = spans.map(
        ([, last], axis) =>
          (last + random.between(0.5, 0.99)) / size[axis] + (last === size[axis] - 1 ? random.pick([0, 1e30]) : 0),
      );
      const hidden = wall(twins, size, [hole], random.pick(DEPTH_RANGES))([...low, ...high]);

      const [columns, rows] = spans.map(([first, last]) => last - first + 1);
      const gap = Math.max(...spans.flatMap(([first, last], axis) => [first - hole[axis], hole[axis] - last]));
      const exact = columns * rows <= 25;
      const inputs = { size, spans, hole };
      assertAllowed(
        hidden,
        { least: Number(gap > (exact ? 0 : Math.max(columns, rows))), most: Number(gap > 0) },
        inputs,
      );
      if (!hidden) return 'kept';
      return gap === 1 ? 'hidden beside it' : 'hidden';
    },
  ),

  example('rectOccluded', 'an odd-sized depth buffer does not lose its last texel', ({ twins }) => {
    for (const depthRange of DEPTH_RANGES) {
      const levels = [[0.2, 0.2, 0.2, 0.2, 1].map((depth) => stored(depth, depthRange))];
      for (const width of [5, 2]) {
        const source = { width, height: 1, levels: levels.slice(-1) };
        levels.push(Array.from({ length: width >> 1 }, (_, x) => twins.reduceDepth(source, [x, 0], depthRange)));
      }
      assert.deepEqual(
        levels.slice(1),
        [[0.2, 1], [1]].map((level) => level.map((depth) => stored(depth, depthRange))),
      );
      assert(!twins.rectOccluded([0, 0, 1, 1], 0.5, { width: 5, height: 1, levels }, depthRange));
      assert(twins.rectOccluded([0, 0, 0.79, 1], 0.5, { width: 5, height: 1, levels }, depthRange));
    }
  }),

  example('rectOccluded', 'a wall hides what is behind it, but not what is level with it', ({ twins }) => {
    for (const depthRange of DEPTH_RANGES) {
      const hides = wall(twins, [37, 90], [], depthRange);
      for (const rect of [
        [0, 0, 1, 1],
        [0.3, 0.6, 0.3, 0.6],
        [1, 1, 1, 1],
        [2, -3, 3, -2],
      ]) {
        assert.deepEqual(
          [0.2501, WALL, 0.2499].map((depth) => hides(rect, depth)),
          [true, false, false],
        );
      }
    }
  }),

  example('rectOccluded', 'behind a wall with five holes, 95% of the hidden rects are dropped', ({ twins, random }) => {
    const size = [511, 255];
    const holes = Array.from({ length: 5 }, () => size.map((pixels) => random.integer(0, pixels - 1)));
    const hides = wall(twins, size, holes, 0);
    const rects = Array.from({ length: 3000 }, () => {
      const [u, v] = [random.next(), random.next()];
      return [u, v, u + random.between(0, 0.2), v + random.between(0, 0.2)];
    });
    const touches = (rect: number[], hole: number[]) =>
      hole.every((pixel, axis) => rect[axis] * size[axis] < pixel + 1 && rect[axis + 2] * size[axis] > pixel);
    const hidden = rects.filter((rect) => !holes.some((hole) => touches(rect, hole)));
    assertAllowed(hidden.filter((rect) => hides(rect)).length / hidden.length, { least: 0.95, most: 1 });
  }),

  example('rectOccluded', 'reads every pixel of a rect that covers up to 25, and never more texels', ({ twins }) => {
    let reads = 0;
    const level = new Proxy([], {
      get() {
        reads++;
        return WALL;
      },
    });
    const pyramid = { width: 32, height: 32, levels: Array(6).fill(level) };
    for (let columns = 1; columns <= 30; columns++) {
      for (let rows = 1; rows <= 30; rows++) {
        reads = 0;
        assert(
          twins.rectOccluded(
            [1, 1, columns, rows].map((pixel) => (pixel + 0.5) / 32),
            0.5,
            pyramid,
            0,
          ),
        );
        const pixels = columns * rows;
        assertAllowed(reads, pixels <= 25 ? { least: pixels, most: pixels } : { least: 6, most: 25 }, {
          columns,
          rows,
        });
      }
    }
  }),

  example('rectOccluded', 'an empty rect is hidden, and NaN is kept', ({ twins }) => {
    const hides = wall(twins, [8, 8], [], 0);
    assert(hides([0.6, 0, 0.5, 1], 0) && hides([0, 0.6, 1, 0.5], 0));
    assert(!hides([NaN, 0.5, 1, 0.5]) && !hides([0.5, 0, 0.5, NaN]) && !hides([0, 0, 1, 1], NaN));
  }),

  property('reduceDepth', 'gives the farthest depth under a texel, and repeats the last', [], ({ twins, random }) => {
    const [width, height, depthRange] = [random.integer(1, 7), random.integer(1, 7), random.pick(DEPTH_RANGES)];
    const depths = Float32Array.from({ length: width * height }, () => random.next());
    const [x, y] = [random.integer(0, 3), random.integer(0, 3)];
    const [columns, rows] = [width >> 1 || 1, height >> 1 || 1];
    const expected = scatteredLevel(depths, width, height, 1, depthRange)[
      Math.min(y, rows - 1) * columns + Math.min(x, columns - 1)
    ];
    assertNear([twins.reduceDepth({ width, height, levels: [depths] }, [x, y], depthRange)], [expected], 0);
  }),

  property(
    'boxNearestDepth',
    'is nearer than the box however it is rounded when drawn, but not by much',
    ['ahead', 'behind'],
    ({ twins, random, precision }) => {
      const camera = randomCamera(random, precision);
      const { depthRange } = camera.lens;
      const box = randomBoxNear(random, camera, precision);
      const depth = twins.boxNearestDepth(box.min, box.max, camera.vp, depthRange);
      const corners = cornersOf(box).map((corner) => ({
        clip: transform(camera.vp, corner),
        terms: termsOf(camera.vp, corner),
      }));

      /** The least depth, growing with distance, if z and w are each off by so many 32-bit roundings. */
      function nearest(roundings: number): number {
        const depths = corners.flatMap(({ clip, terms }) =>
          [
            [-1, -1],
            [-1, 1],
            [1, -1],
            [1, 1],
          ].map((signs) => {
            const [z, w] = signs.map((sign, k) => clip[2 + k] + sign * terms[2 + k] * roundings * 2 ** -24);
            return w > 0 ? [(z / w + 1) / 2, z / w, 1 - z / w][depthRange] - (roundings * 2 ** -24) / 4 : 0;
          }),
        );
        return Math.max(Math.min(...depths, 1), 0);
      }
      assertAllowed(depthRange === 2 ? 1 - depth : depth, { least: nearest(24), most: nearest(8) }, { box, camera });
      return nearest(24) > 0 ? 'ahead' : 'behind';
    },
  ),

  example(
    'boxNearestDepth',
    'a box that reaches the near plane or the eye gets the depth of that plane',
    ({ twins }) => {
      for (const depthRange of DEPTH_RANGES) {
        const upTo = (z: number) =>
          twins.boxNearestDepth([-1, -1, -300], [1, 1, z], plainProjection({ depthRange }), depthRange);
        assertNear(
          [twins.boxNearestDepth([0, 0, 0], [0, 0, 0], plainProjection({ depthRange }), depthRange)],
          [stored(0, depthRange)],
          0,
        );
        assertNear([upTo(-2)], [stored(50 / 99, depthRange)], 1e-5);
        assertNear(
          [-1, -0.5, 0, 9, -200].map(upTo),
          [0, 0, 0, 0, 1].map((depth) => stored(depth, depthRange)),
          0,
        );
      }
    },
  ),

  property(
    'sphereNearestDepth',
    'is nearer than the sphere however it is rounded when drawn, and close to it unless the near plane is oblique',
    ['ahead', 'behind'],
    ({ twins, random, precision }) => {
      const camera = randomCamera(random, precision);
      const { vp, lens } = camera;
      const { centre, radius } = randomSphereNear(random, camera, precision);
      const depth = twins.sphereNearestDepth(centre, radius, vp, lens.depthRange);
      const clip = transform(vp, centre);
      const terms = termsOf(
        vp,
        centre.map((x) => Math.abs(x) + radius),
      );

      /** Bisects for the least depth whose plane cuts the sphere, if z and w are each off by so many roundings. */
      function nearest(roundings: number, alsoAtDepth = 0): number {
        const error = roundings * 2 ** -24;
        const leastOf = (z: number, w: number) =>
          z * clip[2] +
          w * clip[3] -
          radius * Math.hypot(...[0, 4, 8].map((k) => z * vp[k + 2] + w * vp[k + 3])) -
          (Math.abs(z) * terms[2] + (Math.abs(w) + alsoAtDepth) * terms[3]) * error;
        if (leastOf(0, 1) <= 0) return 0;
        let [low, high] = [0, 2];
        for (let step = 0; step < 60; step++) {
          const middle = (low + high) / 2;
          const [z, w] = [
            [1, 1 - 2 * middle],
            [1, -middle],
            [-1, 1 - middle],
          ][lens.depthRange];
          [low, high] = leastOf(z, w) > 0 ? [middle, high] : [low, middle];
        }
        return Math.min(Math.max(low - error / 8, 0), 1);
      }
      // It starts from the centre's depth, whose rounding counts on the way there and back.
      const least = camera.kind === 'oblique' ? 0 : nearest(48, 2 * Math.abs(clip[2] / clip[3]));
      const allowed = { least, most: nearest(20) };
      assertAllowed(lens.depthRange === 2 ? 1 - depth : depth, allowed, { centre, radius, camera });
      return allowed.least > 0 ? 'ahead' : 'behind';
    },
  ),

  example(
    'sphereNearestDepth',
    'a sphere that reaches the near plane or the eye gets the depth of that plane',
    ({ twins }) => {
      for (const depthRange of DEPTH_RANGES) {
        const at = (z: number, r = 1) =>
          twins.sphereNearestDepth([0, 0, z], r, plainProjection({ depthRange }), depthRange);
        assertNear([at(-3)], [stored(50 / 99, depthRange)], 1e-5);
        assertNear(
          [at(-2), at(-1), at(0), at(0, 0), at(9), at(-200)],
          [0, 0, 0, 0, 0, 1].map((depth) => stored(depth, depthRange)),
          0,
        );
      }
    },
  ),
];
