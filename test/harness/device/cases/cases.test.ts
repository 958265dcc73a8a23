import { describe, expect, test } from 'vitest';
import { Cases } from '../../../../harness/device/cases/cases.js';
import { readCall } from '../../../../harness/shared/leaves.js';
import type { Plan } from '../../../../harness/shared/plan.js';
import { codeBlocks } from '../../../support/docs.js';
import { planOf, planOfText, SMALL_SCENE } from '../../plans.js';

/** Each case of the plan's last function, by leaf name. */
function casesOf(plan: Plan) {
  const cases = new Cases(plan, plan.functions[plan.functions.length - 1]);
  const { inputs } = cases.batch(cases.count, (call) => call);
  const values = new Float64Array(cases.leaves.length);
  return Array.from({ length: cases.count }, (_, call) => {
    readCall(inputs, call, cases.leaves, values);
    return { origin: cases.origin(call), of: Object.fromEntries(cases.leaves.map(({ name }, i) => [name, values[i]])) };
  });
}

function extremesOf(plan: Plan, leaves: string[]) {
  const all = casesOf(plan);
  return leaves.map((leaf) => [Math.min, Math.max].map((pick) => pick(...all.map(({ of }) => of[leaf])) + 0));
}

const sceneCases = (plan: Plan) => casesOf(plan).filter(({ origin }) => origin.startsWith('scene'));

describe('scene cases', () => {
  const { objects, cameras } = SMALL_SCENE;

  test('pair every object with every camera, under all three depth ranges', () => {
    const cases = sceneCases(planOf({ only: ['boxInFrustumClip'] }));
    expect(new Set(cases.map(({ origin }) => origin)).size).toBe(objects.length * cameras.length);
    expect(new Set(cases.map(({ of }) => of.depthRange))).toEqual(new Set([0, 1, 2]));
  });

  test('hold every object even when the scene is too large for every pair', () => {
    const plan = planOf({ only: ['boxInFrustum'] });
    plan.cases.scene = 5;
    expect(new Set(sceneCases(plan).map(({ origin }) => origin.split(',')[0])).size).toBe(objects.length);
  });

  test('give the box in the space that the function asks for', () => {
    const moved = (x: number, z: number) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, 0, z, 1];
    const object = { min: [1, 1, 1], max: [3, 3, 3], world: moved(10, 0) } as (typeof objects)[number];
    const scene = { ...SMALL_SCENE, objects: [object], cameras: [{ ...cameras[0], view: moved(0, -50) }] };
    const first = (name: string) => sceneCases(planOf({ scene, only: [name] }))[0].of;
    expect(first('orientedBoxInFrustum')).toMatchObject({ 'bmin.x': 1, 'bmax.z': 3, 'model[3].x': 10 });
    expect(first('boxInFrustum')).toMatchObject({ 'bmin.x': 11, 'bmax.z': 3 });
    expect(first('projectSphereView')).toMatchObject({ 'c.x': 12, 'c.z': -48, r: Math.fround(Math.sqrt(3)) });
  });
});

describe('cameras', () => {
  const isOrthographic = ({ of }: ReturnType<typeof casesOf>[number]) =>
    !of['vp[0].w'] && !of['vp[1].w'] && !of['vp[2].w'];

  test('are orthographic too, with znear 0, unless the function needs perspective', () => {
    const orthographic = casesOf(planOf({ only: ['projectBox'] })).filter(isOrthographic);
    expect(new Set(orthographic.map(({ of }) => of.znear))).toEqual(new Set([0]));
    expect(casesOf(planOf({ only: ['projectBoxSilhouette'] })).filter(isOrthographic)).toEqual([]);
  });

  test('are off-axis too, unless the function needs a symmetric one', () => {
    const offAxis = (tag: string) =>
      casesOf(planOfText(`// ${tag}\nfloat f(mat4 projection) { return 1.0; }`)).some(
        ({ of }) => of['projection[2].x'],
      );
    expect([offAxis('@camera perspective'), offAxis('@camera symmetric')]).toEqual([true, false]);
  });
});

test('every catalogue argument is finite, and only recommended functions get empty boxes', () => {
  const catalogue = planOf();
  for (const planned of catalogue.functions) {
    const cases = casesOf({ ...catalogue, functions: [planned] });
    const { name } = planned.kernel;
    expect(
      cases.every(({ of }) => Object.values(of).every(Number.isFinite)),
      name,
    ).toBe(true);
    if (!('bmin.x' in cases[0].of)) continue;
    expect(
      cases.some(({ of }) => of['bmin.x'] > of['bmax.x']),
      name,
    ).toBe(planned.recommended);
  }
});

describe('arguments of the user', () => {
  test('stay in their tagged ranges and reach both ends, as the page of tags says', () => {
    const [{ code }] = codeBlocks('docs/ranges.md').filter(({ language }) => language === 'glsl');
    expect(
      extremesOf(planOfText(code), ['t', 'waves[1].speed', 'waves[0].direction.y', 'position.x', 'count']),
    ).toEqual([
      [0, 60],
      [0.5, 4],
      [-1, 1],
      [-10, 10],
      [0, 2],
    ]);
  });

  test('take default ranges without tags, with small integers where they may count or index', () => {
    const extremes = (body: string) =>
      extremesOf(planOfText(`float f(vec2 v, int i, uint u, bool b) { ${body} }`), ['v.y', 'i', 'u', 'b']).flat();
    expect(extremes('return 1.0;')).toEqual([-10, 10, -100, 100, 0, 2 ** 32 - 1, 0, 1]);
    expect(extremes('while (i > 0) i--; return float(i);')).toEqual([-10, 10, 0, 15, 0, 15, 0, 1]);
  });

  test('include uniforms, in the ranges tagged above them, and the same for a run of cases', () => {
    const plan = planOf({ files: ['test/harness/device/run/fixtures/terrain.vert'], only: ['sway'], cases: 800 });
    expect(extremesOf(plan, ['time', 'gusts[1].strength[1]'])).toEqual([
      [0, 60],
      [0, 2],
    ]);
    const run = casesOf(plan).slice(0, 8);
    expect(['time', 'phase'].map((leaf) => new Set(run.map(({ of }) => of[leaf])).size > 1)).toEqual([false, true]);
  });

  test('include textures with the range, filter and wrap of their tags, in values that fit a half if filtered', () => {
    const plan = planOf({ files: ['test/harness/device/run/fixtures/terrain.vert'], only: ['height', 'masked'] });
    const [[heightMap], masks] = plan.functions.map((planned) => new Cases(plan, planned).textures);
    const texels = Array.from(heightMap.levels[0]);
    expect([heightMap.filter, Math.min(...texels), Math.max(...texels)]).toEqual(['linear', -20, 80]);
    // A half float from 64 to 128 is a multiple of 1/16.
    expect(texels.filter((texel) => !Number.isInteger(texel * 16))).toEqual([]);
    expect(masks).toMatchObject(Array(2).fill({ filter: 'nearest', wrap: 'clamp' }));
  });

  test('come from the scene only if their names show that they are about geometry', () => {
    expect(sceneCases(planOfText('float f(vec3 c, float r, vec3 p) { return r; }'))).toEqual([]);
    expect(sceneCases(planOfText('float f(vec3 c, float r, vec4 planes[6]) { return r; }'))).not.toEqual([]);
  });
});
