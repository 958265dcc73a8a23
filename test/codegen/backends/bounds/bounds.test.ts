import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ANY, boundsOf, expectToHold, ofFloats, spanOf, ULP } from './support.js';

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

  test('a product may be multiplied out, and a whole factor may become repeated addition', () => {
    const { fround } = Math;
    const number = fc.float({ min: 0, max: 1, noNaN: true });
    const [scaled, quotient, sevenfold] = ['(a - 0.3) * 1.7', '(a - b) / 0.7', 'a * 7.0'].map((text) => ofFloats(text));
    const property = fc.property(number, number, (a, b) => {
      const offset = fround(fround(0.3) * fround(1.7));
      expectToHold(scaled(a).span, fround(fround(a * fround(1.7)) - offset));
      expectToHold(scaled(a).span, fround(a * fround(1.7) - offset));
      expectToHold(quotient(a, b).span, fround(fround(a / fround(0.7)) - fround(b / fround(0.7))));
      expectToHold(
        sevenfold(a).span,
        Array(7)
          .fill(a)
          .reduce((sum, term) => fround(sum + term)),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test('whole numbers multiply out exactly', () => {
    expect(spanOf('(a + b) * (c - 2.0) * 3.0', 5, 6, 9)).toEqual([231, 231]);
  });

  test('a quotient may be a product with a reciprocal that is 2.5 ULP off', () => {
    // Just under 2, a share of 2.5 ULP of a reciprocal that is just over 1 is 5 ULP.
    const [a, b] = [1.875, 0.96875];
    const [low, high] = spanOf('a / b', a, b);
    expect(low).toBeLessThanOrEqual(a * (1 / b - 2.5 * ULP));
    expect(high).toBeGreaterThanOrEqual(a * (1 / b + 2.5 * ULP));
    expect(high - low).toBeLessThanOrEqual(11 * ULP);
  });

  test('inversesqrt may be 2 ULP off', () => {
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
  test('atan on the x axis is near 0 to the right, either end to the left, and undefined at the origin', () => {
    expect(spanOf('atan(a, b)', 0, 1).map((end) => Math.abs(end) < 1e-30)).toEqual([true, true]);
    expect(spanOf('atan(a, b)', 0, -1).map((end) => end.toFixed(2))).toEqual(['-3.14', '3.14']);
    expect(spanOf('atan(a, b)', 0, 0)).toEqual(ANY);
  });

  test('a sine over a wide interval reaches its crest', () => {
    expect(spanOf('sin(floor(a / b) + 1.0)', 3, 3)[1]).toBeGreaterThan(1);
  });

  test('a sine hash may be anything from 0 to 1, but little else', () => {
    const { span, undecided } = ofFloats('fract(sin(a) * 43758.5)')(100);
    expect([span.map((end) => Math.round(end * 5) / 5 + 0), undecided]).toEqual([[0, 1], true]);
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

  test('gives up on a loop that may never end', () => {
    expect(open('float x = 0.0; while (open) x++; return x;')).toEqual({ span: ANY, undecided: true });
    expect(open('while (a > 0.0) {} return 1.0;')).toEqual({ span: ANY, undecided: true });
  });
});

describe("by WGSL's rules", () => {
  const inWgsl = (expression: string, a: number, b = 0) =>
    ofFloats(expression, 'float', { language: 'wgsl' })(a, b).span;

  test.each([
    ['float(int(a) % int(b))', -3, 7, -3],
    ['float(int(a) % int(b))', 5, 0, 0],
    ['float(int(a) / int(b))', 5, 0, 5],
    ['float(1 << int(a))', 33, 0, 2],
    ['float(uint(a))', -1, 0, 0],
    ['float(int(a))', -3e9, 0, -(2 ** 31)],
    ['round(a)', 2.5, 0, 2],
  ])('%s at %d, %d is only %d', (expression, a, b, value) => {
    expect(inWgsl(expression, a, b)).toEqual([value, value]);
  });

  test.each([
    ['sin(a)', 3.2, 0],
    ['atan(a, b)', 0, 1],
    ['min(a, b)', Infinity, 1],
  ])('%s at %d, %d may be anything, though GLSL bounds it', (expression, a, b) => {
    expect(inWgsl(expression, a, b)).toEqual(ANY);
    expect(spanOf(expression, a, b)).not.toEqual(ANY);
  });

  test('literals may be subtracted before they are rounded', () => {
    expectToHold(inWgsl('1.0 - 0.999', 0), Math.fround(1 - 0.999));
  });
});

describe("WGSL's own formulas", () => {
  test('packing takes a half upward, or to the even number', () => {
    const packed = ofFloats('packSnorm2x16(vec2(a, 0.0))', 'uint', { language: 'wgsl' });
    expect(packed(-0.5).span).toEqual([2 ** 16 - 16384, 2 ** 16 - 16383]);
  });

  test.each(['length(a)', 'distance(a, 0.0)'])('%s of a scalar may be the root of its square', (expression) => {
    const length = ofFloats(expression, 'float', { language: 'wgsl' });
    expectToHold(length(-3).span, 3 + 4 * ULP);
    expectToHold(length(1e-25).span, 0);
  });
});
