import { describe, expect, test } from 'vitest';
import type { Gpu } from '../../../../harness/shared/gpu.js';
import { exactDevice, sloppyDevice } from '../../../../scripts/agreement/simulated.js';
import { check, planOfText } from '../../plans.js';

/** The result of one function on a device that runs `onDevice` in its place. */
async function against(text: string, onDevice = text, options = {}) {
  return (await check(planOfText(text, options), exactDevice(planOfText(onDevice)))).functions[0];
}

async function onSloppyDevice(text: string) {
  const plan = planOfText(text);
  return (await check(plan, sloppyDevice(plan))).functions[0];
}

describe('the gap', () => {
  test('of a sine hash is wide, though every case is legal', async () => {
    const { mismatches, gap, worstError } = await onSloppyDevice(
      'float hash(vec2 p) { return fract(sin(dot(p, vec2(12.9898, 78.233))) * 43758.5); }',
    );
    expect({ mismatches, wide: gap.wide }).toEqual({ mismatches: 0, wide: true });
    expect(gap.apart).toBeGreaterThan(150);
    expect(gap.worst).toBeGreaterThan(0.5);
    expect(worstError.ulps).toBeGreaterThan(1e6);
    expect(gap.example.outputs[0].ok).toBe(true);
  });

  test('is measured in undecided cases too, where it may be slight', async () => {
    const text = 'float f(float x) { return x + 1e-6 * floor(x / x); }';
    const { undecided, gap } = await against(`/** @range x 1 2 */ ${text}`, 'float f(float x) { return x; }');
    expect(undecided).toBe(200);
    expect(gap).toEqual({ worst: expect.closeTo(1e-6, 6), apart: 0, wide: false });
  });

  test.each([
    ['a wave near its zeros', 'float f(float t) { return sin(t); }'],
    [
      'what is left of a cancellation',
      '/** @range a -1 1\n@range b -1 1 */ float f(vec3 a, vec3 b) { return dot(a, cross(a, b)); }',
    ],
    ['ties that boundary cases are made of', 'bool f(float a, float b) { return a / 3.0 * 3.0 < b; }'],
  ])('is not wide for %s', async (_, text) => {
    const { bitIdentical, gap } = await onSloppyDevice(text);
    expect(bitIdentical).toBeLessThan(200);
    expect(gap.wide).toBe(false);
  });
});

describe('an undefined operation', () => {
  const REMAINDER = 'int f(int i) {\n  return i % 7;\n}';

  test('is named with its line, though the device matches', async () => {
    const { undefinedOperations, gap } = await against(REMAINDER);
    expect(undefinedOperations).toMatchObject([
      { operation: '%', cause: 'with a negative operand', place: expect.stringMatching(/own\.glsl:2:\d+$/) },
    ]);
    expect(undefinedOperations[0].inputs[0].values[0]).toBeLessThan(0);
    expect(gap.wide).toBe(false);
  });

  test('makes the gap wide where the device does not', async () => {
    const { mismatches, gap } = await against(REMAINDER, 'int f(int i) { return (i % 7 + 7) % 7; }');
    expect({ mismatches, gap }).toMatchObject({ mismatches: 0, gap: { worst: 7, wide: true } });
  });

  test('is a mismatch on WebGPU, which defines it', async () => {
    const { mismatches } = await against(REMAINDER, 'int f(int i) { return (i % 7 + 7) % 7; }', { api: 'webgpu' });
    expect(mismatches).toBeGreaterThan(50);
  });

  test.each([
    ['return pow(x, 2.0);', 'pow of a negative number'],
    ['return float(1 << int(x * 9.0));', '<< by a count outside 0 to 31'],
    ['return float(uint(x));', 'uint of a float that does not fit'],
    ['return normalize(vec2(max(x, 0.0))).x;', 'normalize with a divisor of 0'],
    ['return smoothstep(x, x - 1.0, 1.0);', 'smoothstep with edges that do not rise'],
    ['float y; if (x > 0.0) y = 1.0; return y;', 'y used before it is given a value'],
    ['float v[2] = float[](1.0, x); return v[int(x)];', '[] with an index out of range'],
    ['return float(-3 % 7);', '% with a negative operand'],
    ['return x > 0.0 ? sqrt(x) : 0.0;', undefined],
    ['float y; float z = y; z = x; return z;', undefined],
  ])('in `%s` is %s', async (body, expected) => {
    const { undefinedOperations = [] } = await against(`float f(float x) { ${body} }`);
    expect([...new Set(undefinedOperations.map(({ operation, cause }) => `${operation} ${cause}`))]).toEqual(
      expected ? [expected] : [],
    );
  });
});

test('a fetch outside a texture that gives 7 is a mismatch', async () => {
  const fetch = 'texelFetch(s, ivec2(-x, 0), 0).r';
  const text = (value: string) => `float f(sampler2D s, int x) { return ${value}; }`;
  const { failures } = await against(text(fetch), text(`x > 0 ? 7.0 : ${fetch}`));
  expect(failures[0].outputs).toEqual([{ name: 'return', gpu: 7, cpu: 0, allowed: [0, 0], ok: false }]);
});

test('a fault in one stage is counted, shrunk and named for that stage', async () => {
  const plan = planOfText('float f(float x) { return x; }');
  const devices = {
    vertex: exactDevice(plan),
    fragment: exactDevice(planOfText('float f(float x) { return x + 20.0; }')),
  };
  const gpu: Gpu = { stages: ['vertex', 'fragment'], run: (kernel, batch, stage) => devices[stage].run(kernel, batch) };
  const [{ cases, mismatches, stages, failures }] = (await check(plan, gpu)).functions;
  expect({ cases, mismatches, stages }).toEqual({
    cases: 200,
    mismatches: 200,
    stages: [
      { stage: 'vertex', cases: 200, mismatches: 0 },
      { stage: 'fragment', cases: 200, mismatches: 200 },
    ],
  });
  expect(failures[0]).toMatchObject({ stage: 'fragment', inputs: [{ values: [0] }], outputs: [{ gpu: 20 }] });
});
