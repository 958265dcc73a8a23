import { fileURLToPath } from 'node:url';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { type GeneratedTwin, generateTwin } from '../../../../codegen/index.js';
import { Random } from '../../../oracle/random.js';
import { importText } from '../../support.js';

let generated: GeneratedTwin;
let loads = 0;
beforeAll(() => {
  generated = generateTwin(fileURLToPath(new URL('fixtures/many.glsl', import.meta.url)), {
    language: 'js',
    simd: true,
  });
});
afterEach(() => vi.unstubAllGlobals());

function newUniforms() {
  const waves = [1, 2, 3].map((i) => ({ direction: { x: i, y: 2 - i }, height: 1 / i, repeats: i }));
  const depths = { width: 2, height: 1, levels: [[3, 7]] };
  return { waves: { value: waves }, waveCount: { value: 2 }, time: { value: 0.25 }, depths };
}

/** A copy of the module that has not yet started its WebAssembly. */
async function load(uniforms = newUniforms()) {
  return (await importText(`${generated.code}// ${loads++}`)).withUniforms(uniforms);
}

const numbers = (count: number, make: (i: number) => number) => Array.from({ length: count }, (_, i) => make(i));

describe.each(['with WebAssembly', 'without it'])('%s', (mode) => {
  function start(uniforms?) {
    if (mode === 'without it') vi.stubGlobal('WebAssembly', undefined);
    return load(uniforms);
  }

  test.each([0, 1, 2, 3, 4, 5, 9001])('%i items get what the twin gives each', async (count) => {
    const { sea, seaMany } = await start();
    const points = Float32Array.from(numbers(2 * count, (i) => (i * 0.37) % 11));
    const dst = new Float32Array(2 * count + 1).fill(-1);
    expect(seaMany(points, dst)).toBe(dst);
    const each = numbers(count, (i) => i).flatMap((i) => [...sea(points.subarray(2 * i, 2 * i + 2))]);
    expect([...dst]).toEqual([...each, -1]);
  });

  test('uniforms are read as they are at each call, and a missing one is named', async () => {
    const uniforms = newUniforms();
    const { sea, seaMany } = await start(uniforms);
    const before = seaMany([1, 2, 3, 4]);
    Object.assign(uniforms, { waveCount: 3, time: 0.5 });
    expect([...seaMany([1, 2, 3, 4])]).toEqual([...sea([1, 2]), ...sea([3, 4])]);
    expect(before[1]).toBe(2);
    delete uniforms.time;
    expect(() => seaMany([1, 2])).toThrow('time');
  });

  test('any argument may be shared, in an array of any kind', async () => {
    const { turned, turnedMany } = await start();
    const [matrices, scales] = [numbers(9 * 2000, (i) => i), numbers(2000, (i) => 1 / (i + 1))];
    const matrix = (i: number) => matrices.slice(9 * i, 9 * i + 9);
    expect([...turnedMany(Float64Array.from(matrices), 2)]).toEqual(
      scales.flatMap((_, i) => [...turned(matrix(i), 2)]),
    );
    expect(turnedMany(matrix(1), scales, [])).toEqual(scales.flatMap((scale) => [...turned(matrix(1), scale)]));
    expect([...turnedMany(matrices, scales)]).toEqual(scales.flatMap((scale, i) => [...turned(matrix(i), scale)]));
    expect(turnedMany(matrix(1), 2)).toEqual(turned(matrix(1), 2));
  });

  test('dst may be an input', async () => {
    const { turnedMany } = await start();
    const matrices = Float32Array.from(numbers(9 * 2000, (i) => i));
    const expected = turnedMany(matrices, 2);
    expect(turnedMany(matrices, 2, matrices)).toEqual(expected);
  });

  test('bools, integers, and out and inout parameters are flat too', async () => {
    const { splitMany } = await start();
    const [halves, totals] = [new Int32Array(6), [0.5, 0.5, 0.5]];
    expect(splitMany([0xffff0001, 2, 0x30003], true, halves, totals)).toEqual(Uint8Array.of(0, 1, 1));
    expect([...halves, ...totals]).toEqual([0xffff, 1, 0, 2, 3, 3, 1.5, 2.5, 3.5]);
    expect([...splitMany(0x10000, [true, false], halves, totals.slice(1))]).toEqual([0, 1]);
  });

  test('a struct is an object, a list of them, or its flat fields', async () => {
    const { ripple, rippleMany, pickMany } = await start();
    const waves = [2, 9].map((i) => ({ direction: [i, 0.5], height: 0.25, repeats: i === 2 ? 5 : 29 }));
    const flat = pickMany([2, 9]);
    expect(flat).toEqual(Float64Array.of(2, 0.5, 0.25, 5, 9, 0.5, 0.25, 29));
    const expected = waves.map((wave) => ripple(wave, [0.3, 0.4]));
    expect([...rippleMany(waves, [0.3, 0.4])]).toEqual(expected);
    expect([...rippleMany(flat, [0.3, 0.4])]).toEqual(expected);
    expect([...rippleMany(waves[0], [0.3, 0.4, 0.3, 0.4])]).toEqual([expected[0], expected[0]]);
  });

  test('each item leaves a loop in its own time, in calls that are not inlined too', async () => {
    const { stepsToOneMany, level8, level8Many } = await start();
    expect([...stepsToOneMany([1, 2, 3, 6, 27])]).toEqual([0, 1, 7, 8, 111]);
    const values = numbers(23, (i) => i - 9);
    expect([...level8Many(values)]).toEqual(values.map((n) => level8(n)));
    expect(generated.code).toContain("'kernels':['level8$1']");
  });

  test("main takes its attributes' arrays, and gives its outputs'", async () => {
    const { main, mainMany } = await start();
    const [a, b] = [main({ position: [1, 2, 3] }), main({ position: [4, 5, 6] })];
    const { lift, gl_Position } = mainMany({ position: [1, 2, 3, 4, 5, 6] });
    expect([...lift, ...gl_Position]).toEqual([a.lift, b.lift, ...a.gl_Position, ...b.gl_Position]);
  });
});

test('a function that reads a texture loops over its twin, and generate says so', async () => {
  expect([...(await load()).depthMany([0.1, 0.5, 0.9, 0.5])]).toEqual([3.25, 7.25]);
  expect(generated.warnings.map(({ message }) => message)).toEqual([
    'depthMany loops over the scalar twin, with no SIMD: it reads a texture',
  ]);
});

test('where a module may be compiled only in the background, the twin fills in until it is ready', async () => {
  const { sine, sineMany } = await load();
  const { Instance, instantiate } = WebAssembly;
  let ready: Promise<unknown>;
  vi.stubGlobal('WebAssembly', {
    Instance,
    Module: function Module() {
      throw new RangeError('too large for the main thread');
    },
    instantiate(bytes) {
      ready = instantiate(bytes);
      return ready;
    },
  });
  const angles = numbers(100, (i) => i);
  const byTwin = angles.map((x) => sine(x));
  expect([...sineMany(angles)]).toEqual(byTwin);
  await ready;
  // The vector form rounds its own way, which shows that it has taken over.
  expect([...sineMany(angles)]).not.toEqual(byTwin);
  expect([...sineMany(angles)]).toEqual(byTwin.map((y) => expect.closeTo(y, 6)));
});

test.each([
  [
    (m) => m.seaMany([1, 2, 3]),
    'seaMany: p must be 2 numbers, or one flat array with 2 for each item, not an array of 3',
  ],
  [
    (m) =>
      m.seaMany([
        [1, 2],
        [3, 4],
      ]),
    'Pass their numbers in one flat array',
  ],
  [(m) => m.seaMany(), 'seaMany: p must be 2 numbers'],
  [(m) => m.seaMany([1, 2, 3, 4], new Float32Array(3)), 'seaMany: dst must be an array with room for 4 numbers'],
  [(m) => m.powerMany([1, 2], [1, 2, 3]), 'powerMany: x has 2 values and y has 3 values'],
  [(m) => m.rippleMany({ height: 1 }, [1, 2]), 'rippleMany: wave must be an object with each of its fields'],
  [(m) => m.splitMany([1, 2], true, undefined, [0, 0]), 'splitMany: halves must be an array with room for 4'],
])('wrong argument %# is named', async (call, message) => {
  const twins = await load();
  expect(() => call(twins)).toThrow(message);
});

describe('the vector forms', () => {
  const random = new Random(5, 1);
  const between = (low: number, high: number) => numbers(20_000, () => random.between(low, high)).map(Math.fround);
  const anySize = () => between(-149, 128).map((exponent) => Math.fround(2 ** exponent));
  const ulp = (x: number) => 2 ** (Math.max(Math.floor(Math.log2(Math.abs(x))), -126) - 23);
  const angles = [...between(-4, 4), ...between(-1e5, 1e5), ...between(-1e9, 1e9)];

  // Each limit is under what GLSL ES 3.00 allows, or Vulkan where GLSL sets none. docs/shaders.md states them.
  test.each<[string, (x: number) => number, number[], (exact: number, x: number) => number]>([
    ['sine', Math.sin, angles, () => 4e-7],
    ['cosine', Math.cos, angles, () => 4e-7],
    ['tangent', Math.tan, between(-1.5, 1.5), (exact) => 4e-7 * (1 + exact * exact)],
    ['exponential', Math.exp, [...between(-104, 88.7), ...between(-1, 1)], (exact) => 2 * ulp(exact)],
    ['twoToThe', (x) => 2 ** x, [...between(-150, 127.9), ...between(-1, 1)], (exact) => 2 * ulp(exact)],
    ['logarithm', Math.log, [...anySize(), ...between(0.25, 4)], (exact) => 2 * ulp(exact)],
    ['binaryLogarithm', Math.log2, [...anySize(), ...between(0.25, 4)], (exact) => 2 * ulp(exact)],
    ['inverseRoot', (x) => 1 / Math.sqrt(x), anySize(), (exact) => 2 * ulp(exact)],
  ])('%s is inside its limit', async (name, exact, inputs, limit) => {
    const results = (await load())[`${name}Many`](inputs);
    expect(inputs.filter((x, i) => !(Math.abs(results[i] - exact(x)) <= limit(exact(x), x)))).toEqual([]);
    expect(inputs.some((x, i) => results[i] !== Math.fround(exact(x)))).toBe(true);
  });

  test('pow is inside the error that it inherits from exp2(y * log2(x))', async () => {
    const [xs, ys] = [between(0, 40), between(-20, 20)];
    const results = (await load()).powerMany(xs, ys);
    const limit = (x: number, y: number) => (3 + 4 * Math.abs(y * Math.log2(x))) * ulp(x ** y);
    const fitsAFloat = (x: number, y: number) => x ** y < 3e38;
    expect(
      xs.filter((x, i) => fitsAFloat(x, ys[i]) && !(Math.abs(results[i] - x ** ys[i]) <= limit(x, ys[i]))),
    ).toEqual([]);
  });

  test('no sine or cosine is over 1, whatever the angle', async () => {
    const { sineMany, cosineMany } = await load();
    const nearCrest = numbers(100_000, (i) => Math.PI / 2 + (i - 50_000) * 2 ** -23);
    const inputs = [...nearCrest, ...anySize().filter(Number.isFinite)];
    expect([...sineMany(inputs), ...cosineMany(inputs)].filter((y) => !(Math.abs(y) <= 1))).toEqual([]);
  });

  test('zero, infinity, NaN and negative bases give what the twins give', async () => {
    const twins = await load();
    const edges = [0, 1, -1, 2, -2, Infinity, -Infinity, Number.NaN];
    for (const name of ['sine', 'cosine', 'exponential', 'twoToThe', 'logarithm', 'binaryLogarithm', 'inverseRoot']) {
      const expected = edges.map((x) => twins[name](x)).map((y) => (Number.isFinite(y) ? expect.closeTo(y, 5) : y));
      expect([...twins[`${name}Many`](edges)], name).toEqual(expected);
    }
    for (const y of [0, 1, 2, 3, -1, 0.5, Number.NaN]) {
      const bases = [0, 1, -1, 4, -4, Infinity, Number.NaN];
      expect([...twins.powerMany(bases, y)], `pow(x, ${y})`).toEqual(bases.map((x) => twins.power(x, y)));
    }
  });
});

test('a function too long for the SIMD compiler loops over its twin, and says so', async () => {
  const returns = numbers(3000, (i) => i).map((i) => `if (x < ${i}.0) return ${i}.5;`);
  const source = `float f(float x) { ${returns.join('\n')} return x; }`;
  const { code, warnings } = generateTwin('long.glsl', { source, language: 'js', simd: true });
  expect(warnings[0].message).toContain('fMany loops over the scalar twin, with no SIMD: it has over 2,000 steps');
  expect([...(await importText(code)).fMany(Float32Array.of(0.5, 2998.5))]).toEqual([1.5, 2999.5]);
});
