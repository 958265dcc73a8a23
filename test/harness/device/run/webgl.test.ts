import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { encodePlan, type Plan } from '../../../../harness/shared/plan.js';
import { type InPage, loadModule, startBrowser, type TestBrowser } from '../../../support/browser.js';
import { planOf, planOfText, saveGlsl } from '../../plans.js';

let browser: TestBrowser;
let page: InPage<typeof import('./webgl.page.js')>;
beforeAll(async () => {
  browser = await startBrowser();
  page = await loadModule(await browser.open(), 'test/harness/device/run/webgl.page.ts');
});
afterAll(() => browser.close());

const check = (plan: Plan) => page.check(encodePlan(plan));

test.each([
  ['boxInFrustum', '-plane.w', '+plane.w'],
  // Only an object that touches a plane exactly tells these two apart.
  ['boxInFrustum', '< -plane.w', '<= -plane.w'],
  ['flipRect', '1.0 - rect.w', '1.0 + rect.w'],
])('%s fails once `%s` becomes `%s` on the GPU alone', async (name, written, changed) => {
  const plan = planOf({ only: [name], cases: 2000 });
  expect((await check(plan)).functions).toMatchObject([{ name, mismatches: 0 }]);

  const { kernel } = plan.functions[0];
  expect(kernel.glsl).toContain(written);
  kernel.glsl = kernel.glsl.replace(written, changed);
  const [{ mismatches, failures = [] }] = (await check(plan)).functions;
  expect(mismatches).toBeGreaterThan(0);
  expect(failures[0]).toMatchObject({ shrunk: true, repeat: `npx cullkit validate --seed 1 --only ${name}` });
  const wrong = failures[0].outputs.filter(({ ok }) => !ok);
  expect(wrong).toHaveLength(1);
  expect(wrong[0].gpu).not.toBe(wrong[0].cpu);
});

test('a whole shader of the user is checked: structs, arrays, integers, overloads, samplers and chunks', async () => {
  const plan = planOf({ files: ['test/harness/device/run/fixtures/water.glsl'] });
  const { functions } = await check(plan);
  expect(functions.map(({ name }) => name)).toEqual([
    'height',
    'faster',
    'hash_uint',
    'hash_vec2',
    'foam',
    'patchVisible',
    'main',
  ]);
  for (const { cases, mismatches, undecided, error } of functions) {
    expect({ mismatches, error }).toEqual({ mismatches: 0, error: undefined });
    expect(undecided).toBeLessThan(cases / 20);
  }
  expect(plan.skipped.map(({ name }) => name)).toEqual(['ripple']);
});

test('no built-in raises a false alarm on a real driver', async () => {
  const { functions } = await check(planOf({ files: ['test/harness/device/run/fixtures/builtIns.glsl'], cases: 1000 }));
  expect(functions.filter(({ mismatches, error }) => mismatches > 0 || error)).toEqual([]);
});

const TERRAIN = 'test/harness/device/run/fixtures/terrain.vert';

test('functions that read uniforms, blocks, globals and filtered textures agree, and so does main', async () => {
  const plan = planOf({ files: [TERRAIN], context: { defines: { GUSTS: 3 } }, cases: 96 });
  const { functions } = await check(plan);
  expect(plan.skipped).toEqual([]);
  expect(functions).toHaveLength(9);
  for (const { name, cases, mismatches, undecided, error, stages } of functions) {
    expect({ name, mismatches, error }).toEqual({ name, mismatches: 0, error: undefined });
    expect(undecided).toBeLessThan(cases / 10);
    expect(stages?.map(({ stage }) => stage)).toEqual(name === 'main' ? ['vertex'] : ['vertex', 'fragment']);
  }
});

test.each([
  ['sway', 'strength[1]', 'strength[0]'],
  ['light', 'basis[1]', 'basis[0]'],
  ['height', '1.5).g', '1.5).b'],
  ['main', '+ gl_InstanceID', '- gl_InstanceID'],
])('%s fails once it reads `%s` as `%s` on the GPU alone', async (name, written, changed) => {
  const plan = planOf({ files: [TERRAIN], only: [name], cases: 32 });
  const { kernel } = plan.functions[0];
  kernel.glsl = kernel.glsl.replace(written, changed);
  expect((await check(plan)).functions[0].mismatches).toBeGreaterThan(0);
});

test('a lookup with a bias runs in a fragment shader, beside samplers that it does not read', async () => {
  const plan = planOfText(
    `uniform sampler2D maps[3];
    float biased(vec2 p) { return texture(maps[2], vec2(p.x, p.y), 1.0).g; }
    float caller(vec2 p) { return biased(p); }`,
    { only: ['caller'], cases: 32 },
  );
  expect((await check(plan)).functions).toMatchObject([{ stages: [{ stage: 'fragment', cases: 32, mismatches: 0 }] }]);
});

test("the driver preprocesses the user's own text, so that a difference from our preprocessor shows", async () => {
  const plan = planOfText('#define SAME(x) x\nint line(int i) { return i + SAME(\n__LINE__\n); }', { cases: 4 });
  const { kernel } = plan.functions[0];
  expect(kernel.glsl).toContain('SAME(\n__LINE__\n)');
  expect((await check(plan)).functions).toMatchObject([{ mismatches: 0, bitIdentical: 4 }]);
});

test("a shader for three.js, in the old spellings, is checked in its host's context", async () => {
  const shader = `#include <common>
    uniform sampler2D map;
    attribute float lift;
    varying vec2 vUv;
    void main() {
      vUv = uv * PI;
      gl_Position = projectionMatrix * modelViewMatrix * vec4(position + lift * texture2D(map, uv).xyz, 1.0);
    }`;
  const plan = planOf({
    files: [saveGlsl(shader, 'lift.vert')],
    context: { host: 'three' },
    only: ['main'],
    cases: 32,
  });
  expect((await check(plan)).functions).toMatchObject([{ cases: 32, mismatches: 0 }]);
  expect(plan.command).toMatch(/ --host three$/);
});

test('the device gets the precision statements, each where it stands', () => {
  const { glsl } = planOfText(
    'precision lowp int;\nint g() { return 1; }\nprecision highp int;\nint f() { return g(); }',
  ).functions[1].kernel;
  expect(glsl).toMatch(/precision lowp int;.*int g.*precision highp int;.*int f/s);
});

test.each([
  ['#version 100', undefined],
  ['// A piece of a shader', undefined],
  ['#version 300 es', expect.stringContaining('The driver refused the shader')],
])('after "%s", a global that starts from a uniform gives the error %s', async (first, error) => {
  const plan = planOfText(
    `${first}\nuniform float a;\nfloat b = 2.0 * a, c, d = b + 1.0;\nfloat f(float x) { return x * d; }`,
    { cases: 16 },
  );
  const [result] = (await check(plan)).functions;
  expect([result.error, result.mismatches]).toEqual([error, 0]);
});

test("a lookup by Shadertoy's resolution agrees", async () => {
  const text = 'void mainImage(out vec4 c, vec2 p) { c = texture(iChannel0, p / iResolution.xy); }';
  const { functions } = await check(planOfText(text, { context: { host: 'shadertoy' } }));
  expect(functions).toMatchObject(['mainImage', 'main'].map((name) => ({ name, mismatches: 0, gap: { wide: false } })));
});

describe("a fragment shader's main", () => {
  const [everything, legacy] = ['everything', 'legacy'].map((name) => `test/harness/device/run/fixtures/${name}.frag`);

  test.each([
    [everything, {}, 50],
    [legacy, {}, 200],
    [legacy, { SAMPLES: true }, 50],
  ])('agrees in %s with %j', async (file, defines, cases) => {
    const { functions } = await check(planOf({ files: [file], only: ['main'], context: { defines } }));
    expect(functions).toMatchObject([{ stages: [{ stage: 'fragment', cases, mismatches: 0 }], gap: { wide: false } }]);
  });

  test.each([
    [everything, 'dFdy(vUv.y)', 'dFdx(vUv.y)'],
    [everything, 'texture(map, vUv)', 'textureLod(map, vUv, 0.0)'],
    [legacy, '< 0.25) discard', '< 0.0) discard'],
  ])('in %s fails once `%s` becomes `%s` on the GPU alone', async (file, written, changed) => {
    const plan = planOf({ files: [file], only: ['main'], cases: 80 });
    const { kernel } = plan.functions[0];
    expect(kernel.glsl).toContain(written);
    kernel.glsl = kernel.glsl.replace(written, changed);
    expect((await check(plan)).functions[0].mismatches).toBeGreaterThan(0);
  });
});

test('samplers of several kinds agree, beside others in their struct or array that are not read', async () => {
  const { functions } = await check(
    planOfText(`struct Env { highp samplerCube sky; highp sampler3D fog; highp isampler2D ids; highp sampler2DShadow sun; };
      uniform Env env; uniform highp samplerCube skies[2]; uniform highp usampler2DArray layers[2];
      vec4 fog(vec3 p) { return texture(env.fog, p); }
      vec4 mixed(vec3 p) { return texture(skies[1], p) + vec4(texture(layers[1], p)); }`),
  );
  expect(functions.map(({ mismatches, error }) => error ?? mismatches)).toEqual([0, 0]);
});
