import { describe, expect, test } from 'vitest';
import { ulp } from '../../../../codegen/backends/bounds/floats.js';
import { interpret } from '../../../../codegen/backends/bounds/interpreter.js';
import { Random } from '../../../../harness/shared/random.js';
import { SloppyArithmetic } from '../../../../scripts/agreement/sloppyArithmetic.js';
import { boundsOf, lastFunction, spanOf, ULP } from './support.js';

// Each rule on its own: too narrow a one raises false alarms, and too wide a one lets faults pass.

/** For inputs from 1 to 2: the greatest share of the allowed width that a legal device was seen to use. */
function shareUsed(expression: string, { low = 1, high = 2 } = {}) {
  const text = `float f(float a, float b, float c, float d) { return ${expression}; }`;
  const random = new Random(1);
  const device = interpret(...lastFunction(text), new SloppyArithmetic({ random }));
  const bounds = boundsOf(text);
  let share = 0;
  for (let draw = 0; draw < 12; draw++) {
    const inputs = [0, 1, 2, 3].map(() => Math.fround(random.between(low, high)));
    const seen = Array.from({ length: 250 }, () => Math.fround(device.run(inputs, [])[0].value));
    const [least, greatest] = bounds(inputs).span;
    expect(
      seen.filter((value) => !(value >= least && value <= greatest)),
      `${inputs}`,
    ).toEqual([]);
    if (greatest > least) share = Math.max(share, (Math.max(...seen) - Math.min(...seen)) / (greatest - least));
  }
  return share;
}

describe('a legal device stays inside, and uses', () => {
  test.each([
    ['one addition', 'a + b', 1],
    ['one product', 'a * b', 1],
    ['a fused multiply-add', 'a * b - c', 1],
    ['a reordered sum of three', 'a + b + c', 0.5],
    ['a reordered sum of four that cancels', 'a - b + c - d', 0.25],
    ['a regrouped product', 'a * b * c', 0.5],
    ['a common factor', 'a * b + a * c', 0.4],
    ['a common divisor', 'a / c + b / c', 0.3],
    ['a sum multiplied out', '(a - b) * c', 0.2],
    ['a sum divided out', '(a - b) / c', 0.2],
    ['two sums multiplied out', '(a - b) * (c - d)', 0.08],
    ['repeated addition', 'a * 5.0', 0.3],
    ['a quotient, or a reciprocal and a product', 'a / b', 1],
    ['two divisions', 'a / b / c', 0.5],
    ['inversesqrt', 'inversesqrt(a)', 1],
    ['sqrt', 'sqrt(a)', 0.7],
    ['exp', 'exp(a)', 1],
    ['exp2', 'exp2(a)', 1],
    ['log near 1', 'log(a)', 1],
    ['log2 far from 1', 'log2(a + 0.0)', 1, { low: 3, high: 900 }],
    ['pow', 'pow(a, b)', 0.8],
    ['sin', 'sin(a)', 1],
    ['cos of a large angle', 'cos(a)', 1, { low: 10, high: 100 }],
    ['tan', 'tan(a)', 0.9, { low: 0.1, high: 1 }],
    ['asin', 'asin(a)', 1, { low: -1, high: 1 }],
    ['acos', 'acos(a)', 1, { low: -1, high: 0 }],
    ['atan', 'atan(a)', 1],
    ['atan of two', 'atan(a, b)', 1],
    ['mix by either formula', 'mix(a, b, c)', 0.1],
  ])('enough of the bound of %s', (_, expression, least, range = undefined) => {
    expect(shareUsed(expression, range)).toBeGreaterThanOrEqual(least);
  });
});

test('the width of each rule, in units in the last place of its result', () => {
  const width = (expression: string) => {
    const [low, high] = spanOf(expression, 1.1, 1.3, 1.7, 1.9);
    return `${expression}: ${Math.round((high - low) / ulp((low + high) / 2))}`;
  };
  const sums = ['a + b', 'a + b + c', 'a + b + c + d', 'a * b + c * d', 'a * b + a * c', 'a * b + a * c + a * d'];
  const products = [
    'a * b',
    'a * b * c',
    'a * 2.0',
    'a * 3.0',
    'a * 17.0',
    '(a + b) * 0.5',
    '(a + b) * c',
    '(a + b) * (c + d)',
  ];
  const quotients = ['a / b', '(a + b) / c', 'sqrt(a)', 'inversesqrt(a)', 'pow(a, b)'];
  const hyperbolic = ['sinh(a)', 'cosh(a)', 'tanh(a)', 'asinh(a)', 'acosh(a)', 'atanh(a - 1.0)'];
  expect([...sums, ...products, ...quotients, ...hyperbolic].map(width).join('\n')).toMatchInlineSnapshot(`
    "a + b: 1
    a + b + c: 3
    a + b + c + d: 6
    a * b + c * d: 1
    a * b + a * c: 5
    a * b + a * c + a * d: 13
    a * b: 1
    a * b * c: 4
    a * 2.0: 0
    a * 3.0: 5
    a * 17.0: 1
    (a + b) * 0.5: 1
    (a + b) * c: 5
    (a + b) * (c + d): 14
    a / b: 7
    (a + b) / c: 21
    sqrt(a): 9
    inversesqrt(a): 3
    pow(a, b): 14
    sinh(a): 13
    cosh(a): 13
    tanh(a): 334
    asinh(a): 19
    acosh(a): 133
    atanh(a - 1.0): 425"
  `);
});

describe.each([
  ['sin(a)', 1, Math.sin(1), 0.0008, 2 ** -11],
  ['cos(a)', 3, Math.cos(3), 0.0008, 2 ** -11],
  ['sin(a)', 10, Math.sin(10), 10 * 2 ** -12, Infinity],
  ['log2(a)', 1, 0, 2 ** -21, 2 ** -21],
  ['log2(a)', 4096, 12, 4 * 8 * ULP, 3 * 8 * ULP],
  ['exp2(a)', 4.5, 2 ** 4.5, 12 * 16 * ULP, 12 * 16 * ULP],
  ['atan(a)', 4, Math.atan(4), 4096 * ULP, 4096 * ULP],
  ['asin(a)', 2 ** -7, Math.asin(2 ** -7), 2 ** -11, 6.81e-5],
])('%s at %d has its published error', (expression, a, value, glsl, wgsl) => {
  test.each([
    ['glsl', glsl],
    ['wgsl', wgsl],
  ] as const)('in %s', (language, error) => {
    const [low, high] = boundsOf(`float f(float a) { return ${expression}; }`, { language })([a]).span;
    for (const reach of [value - low, high - value]) {
      expect(reach).toBeGreaterThanOrEqual(0.9 * error);
      expect(reach).toBeLessThanOrEqual(error);
    }
  });
});
