import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compileBounds } from '../../../../codegen/backends/bounds/index.js';
import { compile } from '../../../../codegen/lower/compile.js';

const ULP = 2 ** -23;
const ANY = [-Infinity, Infinity];

/** The bounds of the last function, as `[low, high]` of its first output and whether they are undecided. */
function boundsOf(text: string) {
  const functions = compile({ path: 'test.glsl', text }).functions.map(({ ir }) => ir);
  const bounds = compileBounds(functions[functions.length - 1], functions);
  return (inputs: number[], textures = [] as Parameters<typeof bounds>[1]) => {
    const { low, high, undecided } = bounds(inputs, textures);
    return { span: [low[0] + 0, high[0] + 0], undecided };
  };
}

function ofFloats(expression: string, type = 'float') {
  const bounds = boundsOf(`${type} f(float a, float b, float c) { return ${expression}; }`);
  return (a: number, b = 0, c = 0) => bounds([a, b, c]);
}

const spanOf = (expression: string, a: number, b = 0, c = 0) => ofFloats(expression)(a, b, c).span;

function expectToHold([low, high]: number[], value: number) {
  expect(value).toBeGreaterThanOrEqual(low);
  expect(value).toBeLessThanOrEqual(high);
}

describe('arithmetic', () => {
  test('an exact result is the only one allowed', () => {
    expect(spanOf('a * b + c - 0.25', 3, 5, -7)).toEqual([7.75, 7.75]);
  });

  test('an inexact result may be either neighbour, and nothing else', () => {
    expect(spanOf('a + b', 1, ULP / 4)).toEqual([1, 1 + ULP]);
    expect(spanOf('a * b', 1 + ULP, 1 + 2 * ULP)).toEqual([1 + 3 * ULP, 1 + 4 * ULP]);
  });

  test('a term too small for doubles to notice still lets the sum round away', () => {
    expect(spanOf('a - b', 1, 1e-30)).toEqual([1 - ULP / 2, 1]);
  });

  test('a multiply-add may be fused', () => {
    // (1 + u)(1 + 2u) - (1 + 3u) is 2u², which rounding the product loses.
    expect(spanOf('a * b - c', 1 + ULP, 1 + 2 * ULP, 1 + 3 * ULP)).toEqual([0, ULP]);
  });

  test('a sum may be taken in any order, across statements and calls', () => {
    const { span } = boundsOf(`
      float difference(float a, float b) { return a - b; }
      float f(float a, float b, float c) { float d = difference(a, b); return d + c; }`)([1e8, 1e8, 1]);
    expectToHold(span, 1);
    expectToHold(span, Math.fround(1e8 + 1) - 1e8);
  });

  test('a product may be regrouped, and a common factor pulled out', () => {
    const { fround } = Math;
    const number = fc.float({ min: fround(0.01), max: 100, noNaN: true });
    const [product, sum] = [ofFloats('a * b * c'), ofFloats('a * b + a * c')];
    const property = fc.property(number, number, number, (a, b, c) => {
      expectToHold(product(a, b, c).span, fround(a * fround(b * c)));
      expectToHold(sum(a, b, -c).span, fround(a * fround(b - c)));
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  test('division may be 2.5 ULP off, and inversesqrt 2', () => {
    expect(spanOf('a / b', 3, 2)).toEqual([1.5 - 2 * ULP, 1.5 + 2 * ULP]);
    // 4 / 3 lies a third of an ULP below its float.
    const third = Math.fround(4 / 3);
    expect(spanOf('a / b', 4, 3)).toEqual([third - 2 * ULP, third + 2 * ULP]);
    const root = Math.fround(Math.SQRT2);
    expect(spanOf('inversesqrt(a)', 0.5)).toEqual([root - ULP, root + 2 * ULP]);
  });

  test('a denormal may be flushed, as an input or as a result', () => {
    expect(spanOf('a * b', 2 ** -140, 2 ** 100)).toEqual([0, 2 ** -40]);
    expect(spanOf('a * b', 2 ** -70, -(2 ** -70))).toEqual([-(2 ** -140), 0]);
  });

  test('a square is never negative, so its root is defined', () => {
    expect(ofFloats('length(vec2(a * b - c))')(0.1, 0.3, 0.03).undecided).toBe(false);
  });
});

describe('built-ins', () => {
  test.each([
    ['sin(a)', 1, Math.sin(1), 2 ** -11],
    ['cos(a)', 3, Math.cos(3), 2 ** -11],
    ['log2(a)', 1, 0, 2 ** -21],
    ['log2(a)', 4096, 12, 3 * 8 * ULP],
    ['exp2(a)', 4.5, 2 ** 4.5, 12 * 16 * ULP],
    ['atan(a)', 4, Math.atan(4), 4096 * ULP],
  ])('%s at %d has its published error', (expression, a, value, error) => {
    const [low, high] = spanOf(expression, a);
    for (const reach of [value - low, high - value]) expectToHold([0.9 * error, error], reach);
  });

  test('a sine over a wide interval reaches its crest', () => {
    expect(spanOf('sin(floor(a / b) + 1.0)', 3, 3)[1]).toBeGreaterThan(1);
  });

  test('round may take a half either way, but roundEven may not', () => {
    expect(spanOf('round(a)', 2.5)).toEqual([2, 3]);
    expect(spanOf('roundEven(a)', 2.5)).toEqual([2, 2]);
  });

  test.each([
    ['a / b', 1, 0],
    ['a * b', 1e30, 1e30],
    ['sqrt(a)', -1, 0],
    ['log(a)', 0, 0],
    ['pow(a, b)', -2, 2],
    ['asin(a)', 2, 0],
    ['clamp(0.0, a, b)', 2, 1],
    ['float(uint(a))', -1, 0],
    ['float(int(a))', 3e9, 0],
    ['float(int(a) % int(b))', -5, 3],
    ['float(int(a) / int(b))', 5, 0],
    ['float(1 << int(a))', 32, 0],
  ])('%s is undefined at %d, %d', (expression, a, b) => {
    expect(ofFloats(expression)(a, b)).toEqual({ span: ANY, undecided: true });
  });

  test('an undefined value that is not chosen does no harm', () => {
    expect(ofFloats('b == 0.0 ? 7.0 : a / b')(1, 0)).toEqual({ span: [7, 7], undecided: false });
  });

  test('integers wrap around exactly', () => {
    expect(boundsOf('uint f(uint a) { return a * 0x9e3779b1u + 1u; }')([2]).span).toEqual([0x3c6ef363, 0x3c6ef363]);
  });
});

describe('a comparison inside its interval', () => {
  // With a = b = 3 the quotient may be on either side of 1.
  const open = (body: string) => boundsOf(`float f(float a, float b) { bool open = a / b < 1.0; ${body} }`)([3, 3]);

  test('allows both answers, and one outside it allows one', () => {
    const less = ofFloats('a / b < 1.0', 'bool');
    expect(less(3, 3)).toEqual({ span: [0, 1], undecided: true });
    expect(less(3, 3.00001)).toEqual({ span: [1, 1], undecided: false });
  });

  test('leaves the case decided if the answer is the same either way', () => {
    expect(ofFloats('a / b < 1.0 || c > 0.0', 'bool')(3, 3, 1)).toEqual({ span: [1, 1], undecided: false });
  });

  test.each([
    ['both returns', 'if (open) return 2.0; return 5.0;', [2, 5]],
    ['both assignments', 'float x = 1.0; if (open) x += 2.0; else x += 4.0; return x;', [3, 5]],
    ['a break', 'float x = 0.0; while (x < 9.0) { x++; if (x > 2.0 && open) break; } return x;', [3, 9]],
    ['a continue', 'int n = 0; for (int i = 0; i < int(a); i++) { if (open) continue; n++; } return float(n);', [0, 3]],
    ['a return in a loop', 'for (float x = 1.0; x < 4.0; x++) if (open) return x; return 8.0;', [1, 8]],
    ['a switch', 'switch (int(open)) { case 0: return 1.0; case 2: return 9.0; default: break; } return 2.0;', [1, 2]],
    ['either element', 'float v[3] = float[](a, 6.0, 9.0); return v[int(open)];', [3, 6]],
    ['a store to either element', 'float v[2] = float[](a, a); v[int(open)] = 1.0; return v[int(a) - 3];', [1, 3]],
    ['a floor', 'return floor(a / b);', [0, 1]],
  ])('follows %s', (_, body, span) => {
    expect(open(body)).toEqual({ span, undecided: true });
  });

  test('allows either texel', () => {
    const texture = { width: 3, height: 1, levels: [[0.25, 0.5, 1]] };
    const fetch = boundsOf('float f(sampler2D s, float a) { return texelFetch(s, ivec2(a / 3.0, 0), 0).r; }');
    expect(fetch([3], [texture]).span).toEqual([0.25, 0.5]);
    expect(fetch([7], [texture])).toEqual({ span: [1, 1], undecided: false });
    expect(fetch([10], [texture]).span).toEqual(ANY);
  });

  test('gives up on a loop that may never end', () => {
    expect(open('float x = 0.0; while (open) x++; return x;')).toEqual({ span: ANY, undecided: true });
    expect(open('while (a > 0.0) {} return 1.0;')).toEqual({ span: ANY, undecided: true });
  });
});
