import { Box3, Frustum, Matrix4, Vector3 } from 'three';
import { expect, test } from 'vitest';
import * as library from '../../../../src/index.js';
import { twinsOf } from '../../support.js';

const { boxInFrustum, frustumPlanes, sphereInFrustum } = library as unknown as Record<
  string,
  (...args: unknown[]) => unknown
>;
const planes = new Float32Array(24);
const box = new Box3(new Vector3(), new Vector3(1, 1, 1));

const user = await twinsOf(`
  struct Ray { vec2 at; float t[2]; };
  float second(vec2 v) { return v.y; }
  float first(vec2 v) { return v.x; }
  float scaled(vec2 v, float by) { return second(v) * by; }
  float twice(vec2 v) { return scaled(v, 2.0); }
  float either(bool isFirst, vec2 a, vec2 b) { if (isFirst) return a.x; return b.x; }
  int sum(ivec2 v, int more) { return v.x + v.y + more; }
  float end(Ray ray) { return ray.t[1]; }
  vec2 swapped(vec2 v, out float x) { x = v.x; return v.yx; }
  float corner(sampler2D s) { return texelFetch(s, ivec2(0), 0).r; }`);

// biome-ignore format: one case a line
test.each([
  [() => frustumPlanes(new Matrix4(), 0, planes), 'needs an array of 16 numbers, and got a matrix object. Pass its .elements.'],
  [() => boxInFrustum(box.min, box.max, planes), 'boxInFrustum: vec3 bmin needs an array of 3 numbers, and got a vector object. Pass its .toArray().'],
  [() => boxInFrustum([0, 0, 0], [1, 1, 1], new Frustum().planes), 'planes needs an array of 24 numbers, and got an array of objects. Pass their numbers in one flat array.'],
  [() => boxInFrustum([0, 0, 0], [1, 1, 1]), 'planes needs an array of 24 numbers, and got undefined.'],
  [() => sphereInFrustum([0, 0, 0], planes, planes), 'float r needs a number, and got an array of 24.'],
  [() => frustumPlanes(new Matrix4().elements, 0, new Float32Array(16)), 'planes is written to, so it needs an array with room for 24, and got an array of 16.'],
  [() => user.second([1]), 'second: vec2 v needs an array of 2 numbers, and got an array of 1.'],
  [() => user.second(1, 2), 'and got 1.'],
  [() => user.second(null), 'and got null.'],
  [() => user.second([[1, 2], [3, 4]]), 'an array of objects'],
  [() => user.scaled([1, 2]), 'scaled: float by needs a number, and got undefined.'],
  [() => user.sum([1, 2], {}), 'sum: int more needs a number, and got an object.'],
  [() => user.end({ at: [0, 0] }), 'end: float[2] ray.t needs an array of 2 numbers, and got undefined.'],
  [() => user.swapped([1, 2], 0), 'swapped: float x is written to, so it needs an array with room for 1, and got 0.'],
  [() => user.swapped([1, 2], [0], new Vector3()), 'Pass an array, and give that to its .fromArray()'],
  [() => user.corner([1]), 'corner: sampler2D s needs { width, height, levels } or a DataTexture'],
])('%s throws a TypeError that says what to pass', (call, message) => {
  expect(call).toThrow(TypeError);
  expect(call).toThrow(message);
});

// biome-ignore format: one case a line
test.each([
  ['a longer array', () => user.second([1, 2, 3]), 2],
  ['a shorter array that has all that is read', () => user.first([1]), 1],
  ['an object with indices and no length', () => user.second({ 0: 1, 1: 2 }), 2],
  ['numbers as text', () => user.scaled(['1', '2'], '3'), 6],
  ['NaN', () => user.scaled([Number.NaN, Number.NaN], Number.NaN), Number.NaN],
  ['nothing for what this call does not read', () => user.either(true, [1, 2]), 1],
  ['nothing for an integer, which is 0', () => user.sum([1, 2]), 3],
  ['booleans as numbers', () => user.sum([true, true], true), 3],
  ['an empty array or object to write to', () => user.swapped([1, 2], [], {}), { 0: 2, 1: 1 }],
])('%s gave the right answer, and still does', (_, call, expected) => {
  expect(call()).toEqual(expected);
});
