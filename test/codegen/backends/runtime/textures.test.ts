import { fileURLToPath } from 'node:url';
import { DataTexture, LinearMipmapLinearFilter, Texture } from 'three';
import { afterAll, expect, test } from 'vitest';
import { emitTwins } from '../../../../codegen/backends/twins/index.js';
import { compile } from '../../../../codegen/lower/compile.js';
import { loadModule, startBrowser } from '../../../support/browser.js';
import { twinsOf } from '../../support.js';
import type { Setup } from './textures.page.js';

const { at } = await twinsOf(
  'float at(sampler2D s, float u, float lod) { return textureLod(s, vec2(u, 0.5), lod).r; }',
);
const ramp = { width: 4, height: 1, levels: [[0, 10, 20, 30], [100, 200], [1000]] };

// biome-ignore format: one case a line
test.each([
  [{}, 0.49, 0, 10],
  [{}, 1.1, 0, 30],
  [{ wrap: 'repeat' }, -0.1, 0, 30],
  [{ wrap: 'mirror' }, 1.3, 0, 20],
  [{ filter: 'linear' }, 0.5, 0, 15],
  [{ filter: 'linear' }, 0, 0, 0],
  [{ filter: 'linear', wrap: 'repeat' }, 0, 0, 15],
  [{}, 0.6, 0.5, 20],
  [{}, 0.6, 0.6, 200],
  [{ filter: 'linear' }, 0.5, 1.25, 362.5],
  [{ filter: 'linear' }, 0.5, 9, 1000],
])('with %j, u = %f at level %f reads %f', (options, u, lod, expected) => {
  expect(at({ ...ramp, ...options }, u, lod)).toBe(expected);
});

const bytes = () => new DataTexture(Uint8Array.of(51, 0, 0, 0, 0, 0, 0, 0), 2, 1);

test("a DataTexture's data is read where it is", () => {
  const texture = bytes();
  expect(at(texture, 0, 0)).toBe(Math.fround(0.2));
  (texture.image.data as Uint8Array)[0] = 255;
  expect(at(texture, 0, 0)).toBe(1);
});

// biome-ignore format: one case a line
test.each([
  [{ ...ramp, filter: 'cubic' }, "needs a filter of 'nearest' or 'linear', and got 'cubic'"],
  [{ ...ramp, wrap: 'border' }, "needs a wrap of 'clamp', 'repeat' or 'mirror'"],
  [{ ...ramp, channels: 4 }, 'needs an array of width * height * channels = 16 numbers, and got an array of 4'],
  [new Texture(), 'has no pixels on the CPU. Use a DataTexture'],
  [new DataTexture(new Int32Array(4), 1, 1), 'needs a DataTexture of floats, half floats or bytes'],
  [Object.assign(bytes(), { generateMipmaps: true, minFilter: LinearMipmapLinearFilter }), 'is read at level 1, which only the GPU has'],
])('texture %# is refused', (texture, message) => {
  expect(() => at(texture, 0, 1)).toThrow(message);
});

const browser = await startBrowser();
afterAll(() => browser.close());
const entry = fileURLToPath(new URL('textures.page.ts', import.meta.url));
const page = await loadModule<typeof import('./textures.page.js')>(await browser.open(), entry);

const linear = { magFilter: 'LinearFilter', minFilter: 'LinearFilter' };
const levels = (minFilter: string): Setup => ({
  storage: 'half',
  channels: 4,
  hasLevels: true,
  fields: { ...linear, minFilter },
});

// biome-ignore format: one case a line
test.each<[string, Setup]>([
  ['texture2D(map, p.xy)', { storage: 'float', channels: 1, fields: { wrapS: 'RepeatWrapping', wrapT: 'MirroredRepeatWrapping' } }],
  ['texture(map, p.xy)', { storage: 'byte', channels: 2, fields: { ...linear, wrapS: 'MirroredRepeatWrapping', wrapT: 'RepeatWrapping', flipY: true } }],
  ['texture(map, p.xy)', { storage: 'byte', channels: 4, fields: { colorSpace: 'SRGBColorSpace' } }],
  ['textureProjOffset(map, vec3(p.xy, 2.0), ivec2(-1, 2))', { storage: 'half', channels: 4, fields: { ...linear, wrapS: 'RepeatWrapping' } }],
  ['texelFetch(map, ivec2(abs(p.xy)), 0)', { storage: 'half', channels: 2, fields: { flipY: true } }],
  ['textureLod(map, p.xy, p.z)', levels('LinearMipmapLinearFilter')],
  ['textureLod(map, p.xy, p.z)', levels('NearestMipmapLinearFilter')],
  ['textureLodOffset(map, p.xy, p.z, ivec2(1, 0))', levels('LinearMipmapNearestFilter')],
  ['textureLod(map, p.xy, p.z)', levels('NearestFilter')],
  ['textureGrad(map, p.xy, vec2(exp2(floor(p.z)) / 8.0, 0.0), vec2(0.0, 0.1))', levels('LinearMipmapLinearFilter')],
])('%s of a DataTexture %j gives what three.js draws', async (lookup, setup) => {
  const text = `uniform sampler2D map;\nvec4 look(vec3 p) { return ${lookup}; }`;
  const code = emitTwins(compile({ path: 'test.glsl', text }).functions, { precision: 32, language: 'js' });
  // Texels are from 0 to 1. A GPU has 8 bits for each of three weights.
  expect(await page.largestGap(text, code, setup)).toBeLessThan(3 / 256);
});
