import { expect, test } from 'vitest';
import { saveGlsl } from '../plans.js';
import { failedIn, plantedDriver } from './planted.js';
import type { Plant } from './quirks.page.js';

const validateWith = plantedDriver();

test('the whole catalogue agrees on a driver that has every known quirk', async () => {
  const report = await validateWith(['everyQuirk'], { cases: 400 });
  expect([report.incomplete, failedIn(report), report.ok]).toEqual([undefined, [], true]);
  expect(report.classes).toHaveLength(2);
});

test('a chunk that leaves its sampler at the default precision fails', async () => {
  const report = await validateWith(['honoursLowSamplers', 'dropsSamplerPrecision'], {
    only: ['reduceDepth'],
    cases: 50,
  });
  expect(failedIn(report)).toEqual(['reduceDepth']);
});

test('a fault that only fragment shaders have is found, and named so', async () => {
  const { ok, functions } = await validateWith(['flipsComparison'], { only: ['aabbCorner'] });
  expect(ok).toBe(false);
  expect(functions[0].stages).toMatchObject([{ stage: 'vertex', mismatches: 0 }, { stage: 'fragment' }]);
  expect(functions[0].failures?.[0].stage).toBe('fragment');
});

test.each<Plant>(['losesUpperDraws', 'hasNoMemory'])('a driver that %s does not pass', async (failure) => {
  const report = await validateWith([failure], { only: ['DepthPyramid'] });
  expect([report.ok, failedIn(report)]).toEqual([false, ['DepthPyramid']]);
});

test('the quirks of the shader compiler are really planted: code that meets them fails', async () => {
  const file = saveGlsl(`
    // @range i 0 3
    float indexed(vec4 v, int i) { return v[i]; }
    // @range far 1e8 1e9
    vec2 selected(vec2 near, vec2 far, bvec2 b) { return mix(far, near, b); }
    float plain(float x) { return x + 1.0; }`);
  expect(failedIn(await validateWith(['everyQuirk'], { files: [file], cases: 100 }))).toEqual(['indexed', 'selected']);
});
