import assert from 'node:assert/strict';
import {
  cornersOf,
  IDENTITY,
  multiply,
  plainProjection,
  randomRotation,
  reachOfPoints,
  reachOfRect,
  reachOfSphere,
  SCREEN_DIRECTIONS,
  transform,
  translation,
} from '../../oracle/index.js';
import { type BatchCheck, IN_VIEW, planesOf, scatter } from './support.js';

export const PLAIN_SCREEN = { view: IDENTITY, projection: plainProjection(), znear: 1, viewport: [1000, 500] };
const ALL = new Float32Array(24);

const LENSES = [
  {},
  { left: -0.5, right: 1.5, depthRange: 2 },
  { orthographic: true, left: -60, right: 60, bottom: -60, top: 60, near: 5 },
];

/** How far an item reaches right, up, left and down, and its least depth. */
function exactly(item: number[], view: number[], projection: number[]): { reach: number[]; depth: number } {
  if (item.length === 6) {
    const corners = cornersOf({ min: item.slice(0, 3), max: item.slice(3) });
    const depth = Math.min(...corners.map((corner) => -transform(view, corner)[2]));
    return { reach: reachOfPoints(corners, multiply(projection, view), [0, 0, 0, 0], 'most'), depth };
  }
  const sphere = { centre: transform(view, item), radius: item[3] };
  const reach = SCREEN_DIRECTIONS.map((direction) => reachOfSphere(sphere, -Infinity, projection, direction));
  return { reach, depth: -sphere.centre[2] - item[3] };
}

const assertClose = (actual: number, expected: number, slack: number): void =>
  assert(Math.abs(actual - expected) <= slack, `Got ${actual} for ${expected}`);

export const checks: BatchCheck[] = [
  {
    title: 'survivors get their rect, its longer side and its level, be they tall or wide, and small ones are dropped',
    seeds: 9,
    run(kind, backends, random) {
      const items = scatter(kind, random, 1500);
      const lens = random.pick(LENSES);
      const [view, projection] = [multiply(randomRotation(random), translation([3, -2, 5])), plainProjection(lens)];
      const planes = planesOf(multiply(projection, view), lens.depthRange);
      const viewport = random.pick([
        [1000, 400],
        [400, 1000],
      ]);
      const lodPixels = [64, 40, 30, 24, 18, 14, 10, 7].slice(0, random.pick([3, 8, 8]));
      const screen = { view, projection, znear: lens.near ?? 1, viewport, lodPixels };
      const results = backends.map((backend) => {
        const set = kind.type.from(items.flat(), { backend });
        const survivors = set.cull(planes).slice();
        const result = structuredClone(set.cullToScreen(planes, screen));
        assert.deepEqual(result.ids, survivors);
        const large = set.cullToScreen(planes, { ...screen, minPixels: 5 });
        const isLarge = (_, i) => result.sizes[i] >= 5;
        for (const name of ['ids', 'sizes', 'levels']) assert.deepEqual(large[name], result[name].filter(isLarge));
        assert.deepEqual(
          large.rects,
          result.rects.filter((_, i) => isLarge(_, i >> 2)),
        );
        set.dispose();
        return result;
      });
      for (const other of results.slice(1)) assert.deepEqual(other, results[0]);
      const [{ ids, rects, sizes, levels }] = results;
      ids.forEach((id, i) => {
        const { reach, depth } = exactly(items[id], view, projection);
        assert.equal(levels[i], lodPixels.filter((pixels) => sizes[i] < pixels).length);
        if (!lens.orthographic && depth < 1.001 && sizes[i] === Infinity) return;
        const slack = 2e-5 * (1 + Math.max(...reach.map(Math.abs))) * (1 + 10 / Math.max(depth, 1));
        for (const [side, value] of reachOfRect(rects.subarray(4 * i)).entries())
          assertClose(value, reach[side], slack);
        const longer = Math.max(viewport[0] * (reach[0] + reach[2]), viewport[1] * (reach[1] + reach[3])) / 2;
        assertClose(sizes[i], longer, 1000 * slack);
      });
      return items.length * backends.length;
    },
  },
  {
    title: 'an item that reaches nearer than znear, or is NaN, infinite or huge, covers the screen and is never small',
    seeds: 1,
    run({ type, around, isSphere }, backends) {
      const screen = { ...PLAIN_SCREEN, minPixels: 1e6, lodPixels: [1e7] };
      // Far ahead, and huge on one side only.
      const lopsided = isSphere
        ? [
            [1e13, 0, -10, 1],
            [0, -1e13, -10, 1],
            [0, 0, -1e13, 1],
          ]
        : [0, 1, 2, 3, 4].map((i) => around(IN_VIEW).with(i, i < 3 ? -1e35 : 1e35));
      const items = [
        around([0, 0, -1], 1e-3),
        around([0, 0, -2], 1.01),
        around([0, 0, 0], 5),
        around([NaN, 0, -10]),
        around(IN_VIEW, Infinity),
        around(IN_VIEW, 1e35),
        ...lopsided,
      ];
      for (const backend of backends) {
        for (const item of items) {
          const result = type.from(Float32Array.from(item), { backend }).cullToScreen(ALL, screen);
          assert.deepEqual(
            Object.values(result).map((array) => [...array]),
            [[0], [0, 0, 1, 1], [Infinity], [0]],
          );
        }
      }
      return items.length * backends.length;
    },
  },
  {
    title: 'the near end of a very long item is placed as finely as a short one',
    seeds: 1,
    run({ type, isSphere }, backends) {
      if (isSphere) return 0;
      for (const backend of backends) {
        const set = type.from(Float32Array.of(-1e9, -1, -11, 5, 1, -10), { backend });
        assertClose(set.cullToScreen(ALL, PLAIN_SCREEN).rects[2], 0.75, 1e-5);
      }
      return backends.length;
    },
  },
];
