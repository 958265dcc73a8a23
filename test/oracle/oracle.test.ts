import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as oracle from './index.js';

const volume = oracle.clipVolume(oracle.plainProjection(), 0);
const clip = (min, max) => oracle.clipBox(oracle.cornersOf({ min, max }), volume);

test('the oracle imports nothing but itself', () => {
  const files = readdirSync(import.meta.dirname).filter((name) => !name.endsWith('.test.ts'));
  const sources = files.map((name) => readFileSync(new URL(name, import.meta.url), 'utf8')).join('\n');
  expect(sources.match(/from '(?!\.\/\w+\.js')[^']*'/g)).toBeNull();
});

test('clipping a box that holds the frustum leaves the frustum', () => {
  const { min, max } = oracle.boxAround(clip([-500, -400, -300], [300, 400, 500]));
  expect([...min, ...max]).toEqual([-100, -100, -100, 100, 100, -1].map((value) => expect.closeTo(value, 9)));
});

test('clipping leaves nothing of a box beside a far edge, and keeps a point on a face', () => {
  expect(clip([101, -1, -200], [300, 1, -50])).toEqual([]);
  expect(clip([5, 0, -5], [5, 0, -5])).toHaveLength(8);
});

test.each([
  [0, -1, 1],
  [1, 0, 1],
  [2, 1, 0],
])('depth range %i runs from %i to %i', (depthRange, atNear, atFar) => {
  for (const orthographic of [false, true]) {
    const [near, far] = [-1, -100].map((z) =>
      oracle.transform(oracle.plainProjection({ depthRange, orthographic }), [0, 0, z]),
    );
    expect([near[2] / near[3], far[2] / far[3]]).toEqual([expect.closeTo(atNear, 12), expect.closeTo(atFar, 12)]);
  }
});

test('a sphere of radius 3 at depth 5 reaches 3/4, and 1/√3 when cut where it is that wide', () => {
  const reach = (radius, depth, znear) =>
    oracle.reachOfSphere({ centre: [0, 0, -depth], radius }, znear, oracle.plainProjection(), [1, 0]);
  expect(reach(3, 5, 1)).toBeCloseTo(3 / 4, 14);
  expect(reach(2, 0, Math.sqrt(3))).toBeCloseTo(1 / Math.sqrt(3), 14);
});

test('the cases hold flat boxes, points, boxes around the eye and across the near plane, large and small', () => {
  const seen = new Set();
  for (let i = 0; i < 2000; i++) {
    const random = new oracle.Random(1, i);
    const camera = oracle.randomCamera(random, oracle.FLOAT32);
    const box = oracle.randomBoxNear(random, camera, oracle.FLOAT32);
    const corners = oracle.cornersOf(box);
    const near = oracle.clipVolume(camera.vp, camera.lens.depthRange)[4];
    seen.add(`${camera.kind} ${camera.lens.depthRange}`);
    seen.add(`${box.min.filter((low, k) => low === box.max[k]).length} flat`);
    if (camera.eye.every((at, k) => box.min[k] < at && at < box.max[k])) seen.add('around the eye');
    if (oracle.classifyPoints(corners, [near], [0]).least === 0) seen.add('across near');
    if (oracle.length(oracle.reachOf(corners)) < 1e-2) seen.add('small');
    if (oracle.length(oracle.reachOf(corners)) > 1e7) seen.add('large');
  }
  // Five kinds in three depth ranges, zero to three flat axes, and the four above.
  expect(seen.size).toBe(15 + 4 + 4);
});
