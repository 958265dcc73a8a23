import { describe, expect, test } from 'vitest';
import { DEPTH_RANGES } from '../../glsl/occlusion/depths.js';
import { NO_FLOAT_TARGET } from './context.js';
import { inBrowser } from './inBrowser.js';
import type { Run } from './pictures.page.js';

const page = inBrowser<typeof import('./pictures.page.js')>('pictures.page.ts');

const sum = (values: number[]) => values.reduce((total, value) => total + value);

async function expectSamePictures(run: Run) {
  const { wrong, seen, drawn, total } = await page.walk(run);
  expect(wrong).toEqual(Array(10).fill(0));
  expect(sum(seen)).toBeGreaterThan(500);
  expect(sum(drawn)).toBeLessThan(0.75 * total * drawn.length);
  // At rest, with the whole city ahead, occlusion culling draws a small multiple of what shows.
  if (run.method !== 'frustum') expect(drawn[9]).toBeLessThan(3 * seen[9]);
}

describe.each(DEPTH_RANGES)('%s: along a path with jumps, culling changes no pixel and saves work', (_, depthRange) => {
  test('frustum', () => expectSamePictures({ method: 'frustum', depthRange }));
  test('two phases', () => expectSamePictures({ method: 'twoPhase', depthRange }));
  test('a depth prepass, where each box is tested against itself', () =>
    expectSamePictures({ method: 'prepass', depthRange, format: 'DEPTH_COMPONENT32F', kind: 'infinite' }));
});

test.each<[string, Run]>([
  ['16-bit depth', { method: 'prepass', format: 'DEPTH_COMPONENT16' }],
  ['an orthographic camera', { method: 'prepass', kind: 'orthographic' }],
  ['no float render target', { method: 'twoPhase', without: NO_FLOAT_TARGET }],
])('nor does it with %s', (_, run) => expectSamePictures(run));

test('the last frame’s pyramid alone makes boxes pop on this path, but not while the camera is still', async () => {
  const { wrong } = await page.walk({ method: 'lastFrame' });
  expect(Math.max(...wrong)).toBeGreaterThan(1000);
  expect([wrong[8], wrong[9]]).toEqual([0, 0]);
});
