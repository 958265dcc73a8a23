import { fileURLToPath } from 'node:url';
import {
  Data3DTexture,
  DataTexture,
  LessCompare,
  LinearMipmapLinearFilter,
  RedFormat,
  RepeatWrapping,
  Texture,
} from 'three';
import { afterAll, expect, test } from 'vitest';
import { emitTwins } from '../../../../codegen/backends/twins/index.js';
import { generateTwin } from '../../../../codegen/index.js';
import { compile } from '../../../../codegen/lower/compile.js';
import { loadModule, startBrowser } from '../../../support/browser.js';
import { codeBlocks } from '../../../support/docs.js';
import { importText, twinsOf } from '../../support.js';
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

test.each(['clamp', 'repeat', 'mirror'])('a blend stays within its texels however far out it is, with %s', (wrap) => {
  const ones = { width: 3, height: 1, levels: [[1, 1, 1]], filter: 'linear', wrap };
  for (const u of [1e8, 1e16, -1e16, 3e38, Infinity]) expect(at(ones, u, 0)).toBe(1);
});

test.each([
  [{ width: 1, height: 1, levels: [Uint8ClampedArray.of(255)] }],
  [{ width: 1, height: 1, levels: [Uint8Array.of(255)] }],
  [{ width: 2, height: 1, levels: [Uint8ClampedArray.of(0, 0, 0, 0, 255, 0, 0, 0)] }],
  [{ width: 2, height: 1, data: Uint8ClampedArray.of(0, 0, 0, 0, 255, 0, 0, 0), colorSpace: 'srgb' }],
  [{ width: 2, height: 1, data: Float32Array.of(0, 0, 0, 0, 1, 0, 0, 0) }],
])('a byte of 255, and a pixel of an image, read as 1: %#', (texture) => {
  expect(at(texture, 0.9, 0)).toBe(1);
});

const kinds = await twinsOf(`
  float face(samplerCube s, vec3 d) { return texture(s, d).r; }
  float slice(highp sampler3D s, float w) { return texture(s, vec3(0.5, 0.5, w)).r; }
  float layer(highp sampler2DArray s, float w) { return texture(s, vec3(0.5, 0.5, w)).r; }
  uint whole(highp usampler2D s) { return texelFetch(s, ivec2(0), 0).r; }
  float lit(highp sampler2DShadow s, float z) { return texture(s, vec3(0.5, 0.5, z)); }`);

test('a plain texture serves every kind of sampler', () => {
  const six = { width: 1, height: 1, depth: 6, levels: [[0, 1, 2, 3, 4, 5]] };
  const directions = [
    [2, 1, 0],
    [-2, 1, 0],
    [0, 2, 1],
    [0, -2, 1],
    [1, 0, 2],
    [1, 0, -2],
  ];
  expect(directions.map((direction) => kinds.face(six, direction))).toEqual([0, 1, 2, 3, 4, 5]);
  expect(kinds.face({ ...six, filter: 'linear' }, [1, 1, 1])).toBeCloseTo((0 + 2 + 4) / 3, 6);
  expect(kinds.slice({ ...six, filter: 'linear' }, 0.5)).toBe(2.5);
  expect([-1, 2.4, 2.6, 9].map((w) => kinds.layer({ ...six, filter: 'linear' }, w))).toEqual([0, 2, 3, 5]);
  expect(kinds.whole({ width: 1, height: 1, levels: [[2 ** 32 - 1]] })).toBe(2 ** 32 - 1);
  const depths = { width: 2, height: 1, levels: [[0.25, 0.75]], filter: 'linear' };
  expect([0.25, 0.5, 1].map((z) => kinds.lit(depths, z))).toEqual([1, 0.5, 0]);
  expect(kinds.lit({ ...depths, compare: 'greater' }, 1)).toBe(1);
  expect(() => kinds.whole({ ...ramp, filter: 'linear' })).toThrow('holds integers, which a GPU cannot blend');
  expect(() => kinds.face({ ...six, levels: [[0]] }, [1, 0, 0])).toThrow('width * height * 6 * channels = 6 numbers');
});

test("the manual's example gives what its comment says", async () => {
  const [glsl, script] = codeBlocks('docs/textures.md');
  const twin = generateTwin('seabed.glsl', { source: glsl.code, language: 'js' }).code;
  const { depth } = await importText(script.code.replace(/^import .*/, () => twin));
  expect(script.code).toContain(`// ${depth}\n`);
});

const bytes = () => new DataTexture(Uint8Array.of(51, 0, 0, 0, 0, 0, 0, 0), 2, 1);

test("a DataTexture's data is read where it is", () => {
  const texture = bytes();
  expect(at(texture, 0, 0)).toBe(Math.fround(0.2));
  (texture.image.data as Uint8Array)[0] = 255;
  expect(at(texture, 0, 0)).toBe(1);
});

test('a change to a texture counts from the next call, and a bad one is refused every time', () => {
  const [texture, plain] = [bytes(), { ...ramp, wrap: 'clamp' }];
  expect([at(texture, 1.1, 0), at(Object.assign(texture, { wrapS: RepeatWrapping }), 1.1, 0)]).toEqual([
    0,
    Math.fround(0.2),
  ]);
  expect([at(plain, 1.1, 0), at(Object.assign(plain, { wrap: 'repeat' }), 1.1, 0)]).toEqual([30, 0]);
  plain.wrap = 'border';
  for (let call = 0; call < 2; call++) expect(() => at(plain, 0, 0)).toThrow('needs a wrap');
});

// biome-ignore format: one case a line
test.each([
  [{ ...ramp, filter: 'cubic' }, "needs a filter of 'nearest' or 'linear', and got 'cubic'"],
  [{ ...ramp, wrap: 'border' }, "needs a wrap of 'clamp', 'repeat' or 'mirror'"],
  [{ ...ramp, channels: 4 }, 'needs an array of width * height * channels = 16 numbers, and got an array of 4'],
  [new Texture(), 'has no pixels on the CPU. Use a DataTexture'],
  [new DataTexture(new Int32Array(4), 1, 1), 'needs a DataTexture of floats, half floats or bytes'],
  [new DataTexture(new Float32Array(4), 1, 1), 'whose data suits its .type'],
  [new Data3DTexture(new Uint8Array(4), 1, 1, 1), 'is a sampler2D, so it needs a DataTexture'],
  [Object.assign(bytes(), { internalFormat: 'RGBA4' }), 'has the internalFormat RGBA4, which a twin does not convert to. Use RGBA8'],
  [Object.assign(bytes(), { colorSpace: 'acescc' }), "needs a colorSpace that is sRGB, Display P3, linear or none, and got 'acescc'"],
  [Object.assign(bytes(), { compareFunction: LessCompare }), 'has a compareFunction, so it needs a shadow sampler'],
  [Object.assign(new DataTexture(new Uint8Array(6), 3, 2, RedFormat), { unpackAlignment: 4 }), 'the padding for unpackAlignment = 7 numbers'],
  [{ ...ramp, levels: [[0, 0, 0, 0], []] }, 'has too few numbers'],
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
test.each<[string, Setup, string?]>([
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
  ['texture(map, p.xy)', { storage: 'byte', channels: 1, width: 3, fields: { unpackAlignment: 4, flipY: true } }],
  ['texture(map, p.xy)', { storage: 'byte', channels: 4, fields: { colorSpace: 'display-p3' } }],
  ['texture(map, p.xy)', { storage: 'byte', channels: 4, fields: { colorSpace: 'SRGBColorSpace', internalFormat: 'RGBA8' } }],
  ['texture(map, p.xy)', { storage: 'byte', channels: 4, fields: { internalFormat: 'SRGB8_ALPHA8' } }],
  ['texture(map, p.xy)', { storage: 'byte', channels: 4, kind: 'ImageData', fields: {} }],
  ['texture(map, p)', { storage: 'half', channels: 4, kind: '3D', fields: { ...linear, wrapR: 'MirroredRepeatWrapping' } }, 'sampler3D'],
  ['texture(map, p)', { storage: 'byte', channels: 2, kind: 'array', fields: linear }, 'sampler2DArray'],
  ['texture(map, p - 1.0)', { storage: 'byte', channels: 4, kind: 'cube', fields: { ...linear, flipY: true } }, 'samplerCube'],
  ['textureLod(map, vec3(p.xy, p.x * p.y), p.z)', { ...levels('NearestMipmapLinearFilter'), kind: 'cube' }, 'samplerCube'],
  ['vec4(texture(map, p.xy))', { storage: 'int', channels: 2, fields: {} }, 'isampler2D'],
  ['vec4(texelFetch(map, ivec3(abs(p.xyx)), 0))', { storage: 'ushort', channels: 4, kind: '3D', fields: {} }, 'usampler3D'],
  ['vec4(texture(map, vec3(p.xy, 0.5)))', { storage: 'float', channels: 1, fields: { format: 'DepthFormat', internalFormat: 'DEPTH_COMPONENT32F', compareFunction: 'GreaterCompare' } }, 'sampler2DShadow'],
])('%s of a texture %j gives what three.js draws', async (lookup, setup, type = 'sampler2D') => {
  const text = `uniform highp ${type} map;\nvec4 look(vec3 p) { return ${lookup}; }`;
  const code = emitTwins(compile({ path: 'test.glsl', text }).functions, { precision: 32, language: 'js' });
  // Texels are from 0 to 1. A GPU has 8 bits for each of three weights.
  expect(await page.largestGap(text, code, setup)).toBeLessThan(3 / 256);
});

const mipmapped = levels('LinearMipmapLinearFilter');

// Each gradient is a power of two along one axis, where every device finds the same level.
// biome-ignore format: one case a line
test.each<[string, Setup, string?]>([
  ['texture2D(map, p * vec2(0.25, 0.125))', mipmapped],
  ['texture2D(map, p / 32.0, 3.0)', mipmapped],
  ['texture2DProj(map, vec3(p, 2.0), -1.0)', mipmapped],
  ['textureOffset(map, p * vec2(0.25, 0.125), ivec2(1, 0))', levels('LinearMipmapNearestFilter')],
  ['texture2D(map, p * vec2(0.3, 0.1))', { storage: 'byte', channels: 4, fields: { minFilter: 'LinearFilter' } }],
  ['texture(map, p.xyx * vec3(0.01, 0.1, 0.7))', { storage: 'byte', channels: 4, kind: '3D', fields: { minFilter: 'LinearFilter' } }, 'sampler3D'],
  ['textureCube(map, vec3(8.0, p - 4.0), 2.0)', { ...mipmapped, kind: 'cube' }, 'samplerCube'],
])('%s reads the level that three.js does, in a picture', async (lookup, setup, type = 'sampler2D') => {
  const source = `uniform highp ${type} map; void main() { vec2 p = gl_FragCoord.xy; gl_FragColor = ${lookup}; }`;
  const { code } = generateTwin('look.frag', { source, host: 'three', language: 'js' });
  expect(await page.largestGapInImage(source, code, setup)).toBeLessThan(3 / 256);
});
