import { expect, test } from 'vitest';
import { twinsIn } from '../source/project.js';

const texture = { width: 2, height: 1, levels: [[1, 5]] };

test.each([
  ['texture2D', 'float f(sampler2D map) { return texture2D(map, vec2(0.75)).r; }'],
  ['texture2DLod', '#version 100\nfloat f(sampler2D map) { return texture2DLod(map, vec2(0.75), 0.0).r; }'],
  ['texture2DProj', 'float f(sampler2D map) { return texture2DProj(map, vec3(1.5, 1.5, 2.0)).r; }'],
  [
    'names that 3.00 took',
    'float f(sampler2D texture) { vec4 sample = texture2D(texture, vec2(0.75)); return sample.r; }',
  ],
  [
    'its own texture2D',
    'float texture2D(sampler2D s) { return 5.0; } float f(sampler2D map) { return texture2D(map); }',
  ],
  ['its own round', 'float round(float x) { return x + 1.0; } float f(sampler2D map) { return round(4.0); }'],
  ['a name that became a qualifier', 'float f(sampler2D map) { float centroid; centroid = 5.0; return centroid; }'],
  [
    'its own overload of max',
    '#version 100\nfloat max(float a, float b, float c) { return max(a, max(b, c)); } float f(sampler2D map) { return max(1.0, 5.0, 2.0); }',
  ],
  [
    'an extension',
    '#ifdef GL_EXT_frag_depth\n#extension GL_EXT_frag_depth : enable\nfloat f(sampler2D map) { return 5.0; }\n#endif',
  ],
  ['its version', '#version 100\nfloat f(sampler2D map) { return float(__VERSION__) / 20.0; }'],
])('GLSL ES 1.00 with %s gets a twin', async (_, text) => {
  const { f } = await twinsIn({ 'a.glsl': text });
  expect(f(texture)).toBe(5);
});

test.each([
  ['#version 300 es\nfloat round(float x) { return x; }', 'round is built into GLSL ES 3.00'],
  ['#version 300 es\nfloat f(float sample) { return sample; }', 'sample is reserved'],
])('%s is held to 3.00', (text, message) => {
  expect(() => twinsIn({ 'a.glsl': text })).toThrow(message);
});
