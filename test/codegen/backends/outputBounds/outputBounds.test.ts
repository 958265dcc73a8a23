import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shaderBounds } from '../../../../codegen/index.js';
import { scratchFolder } from '../../../support/scratch.js';

function boundsOf(text: string, options = {}) {
  const path = join(scratchFolder(), 'a.glsl');
  writeFileSync(path, text);
  return shaderBounds(path, options);
}

const ranged = (ranges: string[], code: string) =>
  `/**\n${ranges.map((range) => ` * @range ${range}\n`).join('')} */\n${code}`;

test.each([
  ['an input that appears twice', ['x 0 1'], 'float f(float x) { return x * (1.0 - x); }', 0, 0.25],
  ['waves that cancel', ['x 0 7'], 'float f(float x) { return sin(x) + cos(x); }', -Math.SQRT2, Math.SQRT2],
  ['a branch', ['x -2 3'], 'float f(float x) { if (x < 0.0) return -x; return 0.5 * x; }', 0, 2],
  ['a length', ['v -1 1'], 'float f(vec3 v) { return length(v); }', 0, Math.sqrt(3)],
  ['a direction', ['v 1 2'], 'float f(vec2 v) { return normalize(v).x; }', 1 / Math.sqrt(5), 2 / Math.sqrt(5)],
  [
    'a loop as long as an input',
    ['n 0 5'],
    'int f(int n) { int s = 0; for (int i = 1; i <= n; i++) s += i; return s; }',
    0,
    15,
  ],
  ['an input with no range that is clamped', [], 'float f(float x) { return clamp(x, -2.0, 5.0); }', -2, 5],
  ['a narrow spike', ['x 0 1000'], 'float f(float x) { return max(0.0, 1.0 - 100.0 * abs(x - 617.25)); }', 0, 1],
])('%s is held, within 1.25 times its true span', (_, ranges, code, least, greatest) => {
  const [{ low, high, stop }] = boundsOf(ranged(ranges, code)).scalars;
  expect(low).toBeLessThanOrEqual(least);
  expect(high).toBeGreaterThanOrEqual(greatest);
  expect(high - low).toBeLessThanOrEqual(1.25 * (greatest - least));
  expect(stop).toBe('tight');
});

test('random polynomials and waves stay inside their bounds, whatever the budget', () => {
  const number = fc.integer({ min: -30, max: 30 }).map((n) => n / 8);
  const property = fc.property(
    fc.array(number, { minLength: 5, maxLength: 5 }),
    fc.integer({ min: 1, max: 300 }),
    (k, budget) => {
      const [a, b, c, d, e] = k.map((n) => `(${n.toFixed(3)})`);
      const code = `float f(vec2 p) { return ${a} * p.x * p.y + ${b} * p.x * p.x + ${c} * sin(${d} * p.y + p.x) - abs(p.y - ${e}); }`;
      const [[low, high]] = boundsOf(ranged(['p -2 3'], code), { budget }).bounds.f.return;
      for (let x = -2; x <= 3; x += 0.125) {
        for (let y = -2; y <= 3; y += 0.125) {
          const value = k[0] * x * y + k[1] * x * x + k[2] * Math.sin(k[3] * y + x) - Math.abs(y - k[4]);
          if (value < low || value > high) return false;
        }
      }
      return true;
    },
  );
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test('a search that is cut short says so, and still holds', () => {
  const [{ low, high, stop }] = boundsOf(ranged(['x 0 1'], 'float f(float x) { return x * (1.0 - x); }'), {
    budget: 1,
  }).scalars;
  expect([stop, low <= 0, high >= 0.25]).toEqual(['budget', true, true]);
});

test("the bound has room for a GPU's sine, which may be 2^-11 off", () => {
  const [{ high, stop }] = boundsOf(ranged(['x 0 1e-6'], 'float f(float x) { return sin(x); }')).scalars;
  expect([stop, high >= 2 ** -11]).toEqual(['precision', true]);
});

test('out parameters, uniforms and textures count, each scalar by itself', () => {
  const { bounds } = boundsOf(`
    ${ranged(['2 3'], 'uniform float gain;')}
    ${ranged(['heights -1 4'], 'uniform highp sampler2D heights;')}
    ${ranged(['uv 0 1'], 'void lift(vec2 uv, out vec2 moved) { moved = vec2(uv.x, gain * textureLod(heights, uv, 0.0).r); }')}`);
  const [across, [low, high]] = bounds.lift.moved;
  expect(across).toEqual([0, 1]);
  expect([low <= -3, high >= 12, high - low <= 1.25 * 15]).toEqual([true, true, true]);
});

test("a vertex shader's main has its outputs bounded", () => {
  const { bounds } = boundsOf(`#version 300 es
    ${ranged(['position -1 2'], 'in vec3 position;')}
    void main() { gl_Position = vec4(position.zy, 0.0, 1.0); }`);
  expect(bounds.main.gl_Position).toEqual([
    [-1, 2],
    [-1, 2],
    [0, 0],
    [1, 1],
  ]);
});

test.each([
  [
    ['y 0 1'],
    'float f(float x, float y, float unused) { return 2.0 * x * x + y; }',
    /^it depends on x, with no @range$/,
  ],
  [['x -1 3'], 'float f(float x) { return 1.0 / (x - 2.0); }', /a\.glsl:4:\d+: .* near x = 2$/],
  [['x -1 3'], 'float f(float x) { return sqrt(x); }', /a\.glsl:4:\d+: sqrt/],
  [[], 'uniform highp sampler2D map; float f() { return texture(map, vec2(0.5)).r; }', /depends on map/],
  [['x 0 1'], 'float f(float x) { while (x < 2.0) x *= 0.5; return x; }', /loop|end|steps|branches/],
])('with the ranges %j, %s has no bound, and says why', (ranges, code, cause) => {
  const { bounds, scalars } = boundsOf(ranged(ranges, code));
  expect(bounds.f.return).toEqual([null]);
  expect(scalars[0].cause).toMatch(cause);
});

test('a wrong name, a wrong tag and a file with nothing to bound are refused', () => {
  expect(() => boundsOf('float sway() { return 1.0; }', { only: ['swey'] })).toThrow(
    'no function swey. Did you mean sway?',
  );
  expect(() => boundsOf(ranged(['x 2 1'], 'float f(float x) { return x; }'))).toThrow(
    'a.glsl:2:4: the range of x is empty',
  );
  expect(() => boundsOf('float f(float x) { return dFdx(x); }')).toThrow('no bounds for f');
});
