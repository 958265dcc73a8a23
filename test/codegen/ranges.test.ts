import { expect, test } from 'vitest';
import { InputError, shaderBounds } from '../../codegen/index.js';
import type { RangeContext } from '../../codegen/ir/ranges.js';
import { Cases } from '../../harness/device/cases/cases.js';
import { readCall } from '../../harness/shared/leaves.js';
import { planOfText, saveGlsl } from '../harness/plans.js';

/** The least and greatest value that each input of the first function gets in a run. */
function drawn(text: string, context: RangeContext) {
  const plan = planOfText(text, { context });
  const cases = new Cases(plan, plan.functions[0]);
  const { inputs, count } = cases.batch(cases.drawnCount, (i) => i);
  const calls = Array.from({ length: count }, (_, call) => {
    const values = new Float64Array(cases.leaves.length);
    readCall(inputs, call, cases.leaves, values);
    return values;
  });
  const ends = (i: number) => [Math.min, Math.max].map((end) => end(...calls.map((values) => values[i])));
  return Object.fromEntries(cases.leaves.map(({ name }, i) => [name, ends(i)]));
}

test('a given range overrides a tag, even a more specific one, and a tag overrides the host', () => {
  const text = '// @range p.y 0 1\n// @range iTime 2 3\nfloat f(vec2 p) { return p.y * iTime; }';
  expect(drawn(text, { host: 'shadertoy', ranges: { p: [5, 6] } })).toEqual({
    'p.x': [5, 6],
    'p.y': [5, 6],
    iTime: [2, 3],
  });
});

test("Shadertoy's resolution is that of a screen, and mainImage gets pixels", () => {
  const text = 'void mainImage(out vec4 c, vec2 p) { c = vec4(p / iResolution.xy, 0.0, 1.0); }';
  expect(drawn(text, { host: 'shadertoy' })).toMatchObject({ 'iResolution.y': [180, 1080], 'p.x': [0.5, 2047.5] });
});

test("three.js's matrices are affine, and a parameter named like an attribute is not taken for it", () => {
  const text = 'vec4 f(vec2 uv) { return modelMatrix * vec4(normal, uv.x); }';
  expect(drawn(text, { host: 'three' })).toMatchObject({
    'modelMatrix[1].w': [0, 0],
    'modelMatrix[3].w': [1, 1],
    'normal.x': [-1, 1],
    'uv.x': [-10, 10],
  });
});

test("bounds take given ranges and name the host's, but never guess where the vertices are", () => {
  const path = saveGlsl(
    'uniform float lift;\nfloat up() { return lift * normal.y; }\nfloat y() { return position.y; }',
  );
  const { bounds, assumed } = shaderBounds(path, { host: 'three', ranges: { lift: [0, 2] } });
  expect(bounds.up.return[0]).toEqual([expect.closeTo(-2), expect.closeTo(2)]);
  expect(assumed).toEqual({ normal: [-1, 1] });
  expect(bounds.y.return[0]?.[1] ?? Infinity).toBeGreaterThan(1e38);
});

test.each([
  [{ tiem: [0, 1] }, '--range tiem=0:1: the code has no input tiem that can take a range. Its inputs are: n, time'],
  [{ time: [2, 1] }, 'put the smaller number first'],
  [{ time: [0, Infinity] }, 'must be two finite numbers'],
  [{ time: 5 }, 'must be two finite numbers'],
  [{ n: [-1, 1] }, 'n is of type uint'],
])('the ranges %j are refused', (ranges, reason) => {
  const text = 'uniform float time;\nfloat f(uint n) { return time; }';
  for (const run of [
    () => planOfText(text, { context: { ranges: ranges as never } }),
    () => shaderBounds(saveGlsl(text), { ranges: ranges as never }),
  ]) {
    expect(run).toThrow(InputError);
    expect(run).toThrow(reason);
  }
});

test('the command that repeats a run has its ranges', () => {
  const { command } = planOfText('float f(float x) { return x; }', { context: { ranges: { x: [-1, 0.5] } } });
  expect(command).toMatch(/ --range x=-1:0\.5$/);
});

test('a shader can be given as text, and a derivative has no bound', () => {
  const source = 'precision highp float; varying vec2 vUv; void main() { gl_FragColor = vec4(vUv, dFdx(vUv.x), 1.0); }';
  const { bounds, scalars } = shaderBounds('not on disk.frag', { source, ranges: { vUv: [0, 1] } });
  expect(bounds.main.gl_FragColor).toEqual([[0, 1], [0, 1], null, [1, 1]]);
  expect(scalars[2].cause).toContain('dFdx depends on the neighbouring pixels');
});

test('a fragment shader gets unit normals, pixel centres, and textures with no mipmaps on request', () => {
  const plan = planOfText(`precision highp float; varying vec3 vNormal;
    // @mipmaps off
    uniform sampler2D map;
    void main() { gl_FragColor = texelFetch(map, ivec2(gl_FragCoord), 0) * vNormal.x; }`);
  const cases = new Cases(plan, plan.functions[0]);
  const { inputs, textures } = cases.batch(2, (i) => i);
  const values = new Float64Array(cases.leaves.length);
  const named = (start: string) => values.filter((_, i) => cases.leaves[i].name.startsWith(start));
  for (const call of [0, 1]) {
    readCall(inputs, call, cases.leaves, values);
    expect([Math.hypot(...named('vNormal')), named('gl_FragCoord.x')[0] % 1]).toEqual([expect.closeTo(1, 6), 0.5]);
  }
  expect([textures[0].levels.length, cases.guessed]).toEqual([1, ['vNormal']]);
});
