import { describe, expect, test } from 'vitest';
import { ANY, boundsOf, expectToHold, rangeBoundsOf } from './support.js';

/** Between the half floats from 1 to 2. */
const HALF_ULP = 2 ** -10;

const of = (precision: string, type: string, expression: string, options = {}) => {
  const bounds = boundsOf(
    `${type} f(${precision} ${type} a, ${precision} ${type} b) { return ${expression}; }`,
    options,
  );
  return (a: number, b = 0) => bounds([a, b]).span;
};

describe('a mediump float', () => {
  test('is exact where the result is a half float, and otherwise either neighbour', () => {
    expect(of('mediump', 'float', 'a * b + 0.25')(1.5, 3)).toEqual([4.75, 4.75]);
    expect(of('mediump', 'float', 'a + b')(1, 2 ** -12)).toEqual([1, 1 + HALF_ULP]);
    expect(of('mediump', 'float', 'a')(2049)).toEqual([2048, 2050]);
  });

  test('may be flushed below 2^-14, and be anything above 2^14', () => {
    expect(of('mediump', 'float', 'a * a')(2 ** -8)).toEqual([0, 2 ** -14]);
    expect(of('mediump', 'float', 'a * a')(200)).toEqual(ANY);
    expect(of('mediump', 'float', 'b / (a * a)')(2 ** -8, 1)).toEqual(ANY);
  });

  test('may be summed in any order, so a small term may be lost beside large ones that cancel', () => {
    const span = of('mediump', 'float', '(a - 1024.0) + b')(1024, 0.25);
    for (const value of [0, 0.25, 1]) expectToHold(span, value);
  });

  test('keeps its error in the highp step that follows, which adds none of that size', () => {
    const bounds = boundsOf('float f(mediump float a, mediump float b, float c) { return (a + b) + c; }');
    const [low, high] = bounds([1, 2 ** -12, 4000]).span;
    expect([low, high]).toEqual([expect.closeTo(4001, 3), expect.closeTo(4001 + HALF_ULP, 3)]);
  });

  test("has 32 bits under WGSL's rules", () => {
    expect(of('mediump', 'float', 'a + b', { language: 'wgsl' })(1, 2 ** -12)).toEqual([1 + 2 ** -12, 1 + 2 ** -12]);
  });
});

test('a lowp float has steps of 1/256 even near 0, and the range of mediump', () => {
  expect(of('lowp', 'float', 'a * b')(0.125, 0.046875)).toEqual([1 / 256, 2 / 256]);
  expect(of('lowp', 'float', 'a + b')(1.5, 1.5)).toEqual([3, 3]);
});

test.each([
  ['mediump', 'int', 'a * b', 181, 181, 32761],
  ['mediump', 'int', 'a * b', 182, 181, undefined],
  ['mediump', 'uint', 'a * b', 255, 257, 65535],
  ['mediump', 'uint', 'a - b', 1, 2, undefined],
  ['mediump', 'int', 'a >> b', 5, 16, undefined],
  ['lowp', 'int', 'a + b', 200, 56, undefined],
])('%s %s: %s for %d and %d gives %s', (precision, type, expression, a, b, expected) => {
  const [low, high] = of(precision, type, expression)(a, b);
  expect(low === high ? low : undefined).toBe(expected);
});

test("a fetch has its sampler's precision", () => {
  const texture = { width: 1, height: 1, levels: [Float32Array.of(1 + 2 ** -12)] };
  const fetch = (precision: string) =>
    boundsOf(`float f(${precision} sampler2D s) { return texelFetch(s, ivec2(0), 0).x; }`)([], [texture]).span;
  expect(fetch('highp')).toEqual([1 + 2 ** -12, 1 + 2 ** -12]);
  expect(fetch('mediump')).toEqual([1, 1 + HALF_ULP]);
  expect(fetch('lowp')).toEqual([1, 1 + 2 ** -8]);
});

test('over a range, mediump has a bound as long as it fits, and then names the step that does not', () => {
  const square = rangeBoundsOf('float f(mediump float x) { return x * x; }');
  expect(square([[0, 45.01]]).span).toEqual([0, 2028]);
  expect(square([[0, 300]]).causes).toEqual([
    expect.stringMatching(/^test.glsl:1:37: \* may leave the range of mediump/),
  ]);
});
