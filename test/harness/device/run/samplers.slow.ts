import { expect, test } from 'vitest';
import { validate } from '../../../../harness/host/index.js';
import { TEST_BROWSER } from '../../../support/browser.js';
import { saveGlsl } from '../../plans.js';
import { hasWgsl, lookupsIn, readerOf, SAMPLER_TYPES } from './everySampler.js';

type Offer = (type: string, filter: string) => string[];

/** Keeps clear of the faults of SwiftShader that docs/textures.md lists. */
const onSwiftShader: Offer = (type, filter) =>
  lookupsIn(type)
    .filter((call) => !(filter === 'linear' && /(Lod|Grad)Offset/.test(call)))
    .map((call) => (type.includes('Cube') && call.includes('Grad') ? call.replace('(p)', '(vec4(2.0, p.yzw))') : call));

const inWgsl: Offer = (type, filter) =>
  type.includes('Cube') && filter === 'linear' ? [] : onSwiftShader(type, filter).filter((call) => hasWgsl(type, call));

test.each<[string, object, Offer]>([
  ['llvmpipe', { driver: 'llvmpipe' }, lookupsIn],
  ['SwiftShader', { browser: TEST_BROWSER }, onSwiftShader],
  ['WebGPU', { api: 'webgpu', browser: TEST_BROWSER }, inWgsl],
])('on %s every lookup in every kind of sampler agrees, with either filter', async (_, choice, offer) => {
  const readers = SAMPLER_TYPES.flatMap((type) =>
    (type.startsWith('sampler') ? ['linear', 'nearest'] : ['nearest'])
      .filter((filter) => offer(type, filter).length > 0)
      .map((filter) => readerOf(type, offer(type, filter), `@filter ${filter}`).replace('read_', `${filter}_`)),
  );
  const files = [saveGlsl(readers.join('\n'))];
  const { functions, incomplete } = await validate({ ...choice, files, cases: 100, seed: 1, timings: false });
  expect(functions, incomplete).toHaveLength(readers.length);
  const wrong = functions.filter(({ mismatches, error }) => mismatches > 0 || error);
  expect(wrong.map(({ name }) => name)).toEqual([]);
});

test.each([{ driver: 'llvmpipe' as const }, { browser: TEST_BROWSER }])(
  'with %j, levels that come from a quad agree',
  async (choice) => {
    const lookups = {
      samplerCube: 'texture(map, vNormal)',
      sampler3D: 'textureProj(map, vec4(vUv, 0.3, 2.0), 1.0)',
      sampler2DArray: 'texture(map, vec3(vUv, 2.0), -0.5)',
    };
    const files = Object.entries(lookups).map(([type, lookup]) =>
      saveGlsl(
        `#version 300 es
      precision highp float; uniform highp ${type} map; in vec2 vUv; in vec3 vNormal; out vec4 colour;
      void main() { colour = ${lookup}; }`,
        `${type}.frag`,
      ),
    );
    const { functions } = await validate({ ...choice, files, cases: 800, seed: 1, timings: false });
    expect(functions).toMatchObject(files.map(() => ({ cases: 200, mismatches: 0, undecided: 0 })));
  },
);
