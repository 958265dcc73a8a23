import { describe, expect, test } from 'vitest';
import { compileRangeBounds } from '../../../../codegen/backends/bounds/index.js';
import { interpret } from '../../../../codegen/backends/bounds/interpreter.js';
import { TWIN_ARITHMETIC } from '../../../../codegen/backends/bounds/twinArithmetic.js';
import { compile } from '../../../../codegen/lower/compile.js';
import { Random } from '../../../../harness/shared/random.js';
import { SloppyArithmetic } from '../../../../scripts/agreement/sloppyArithmetic.js';
import { randomFormulas } from '../../../harness/device/verdict/formulas.js';
import { ANY, expectToHold, rangeBoundsOf } from './support.js';

const over = (body: string, a: number[], b = [0, 0], c = [0, 0]) =>
  rangeBoundsOf(`float f(float a, float b, float c) { ${body} }`)([a, b, c]);

test('over random ranges, random formulas hold all that the twin and a sloppy device give inside them', () => {
  const random = new Random(2);
  let bounded = 0;
  for (const { ir, name } of compile({ path: 'f.glsl', text: randomFormulas(2, 150) }).functions) {
    const bounds = compileRangeBounds(ir);
    const twin = interpret(ir, [], TWIN_ARITHMETIC);
    const sloppy = interpret(ir, [], new SloppyArithmetic({ random }, 1));
    for (let box = 0; box < 4; box++) {
      const from = [0, 1, 2].map(() => Math.fround(random.sign() * random.scale(0.01, 30)));
      const to = from.map((start) => Math.fround(start + random.scale(1e-4, 30)));
      const { low, high } = bounds(from, to, []);
      bounded += high.filter(Number.isFinite).length;
      for (let draw = 0; draw < 10; draw++) {
        const inputs = from.map((start, i) => random.pick([start, to[i], Math.fround(random.between(start, to[i]))]));
        for (const outputs of [twin.run(inputs, []), sloppy.run(inputs, []).map(({ value }) => value)]) {
          const outside = outputs.findIndex((value, i) => high[i] < Infinity && !(value >= low[i] && value <= high[i]));
          if (outside >= 0) expect.fail(`${name}(${inputs}): ${outputs[outside]} in v[${outside}]`);
        }
      }
    }
  }
  expect(bounded).toBeGreaterThan(0.7 * 150 * 4 * 6);
});

describe('with no subdivision, the bound is within 2% of the true range of', () => {
  test.each([
    ['fract', 'return fract(a);', [0, 1]],
    ['a root of fract', 'return sqrt(fract(a));', [0, 1]],
    ['mod', 'return mod(a, 7.0);', [0, 7]],
    ['mod by a negative number', 'return mod(a, -7.0);', [-7, 0]],
    ['a sine of any angle', 'return sin(a * 1e6);', [-1, 1]],
    ['tanh', 'return tanh(a);', [-1, 1]],
    ['smoothstep', 'return smoothstep(1.0, 2.0, a);', [0, 1]],
    ['quintic easing', 'float t = c; return t * t * t * (t * (t * 6.0 - 15.0) + 10.0);', [0, 1]],
    ['mix', 'return mix(b, -b, c);', [-1, 1]],
    ['a blend written out', 'float y = sin(a); return b + (y - b) * c;', [-1, 1]],
    ['a length', 'return length(vec2(b - 0.5, 0.0));', [0, 1.5]],
    ['normalize', 'return normalize(vec2(a, b + 2.0)).x;', [-20 / Math.sqrt(401), 20 / Math.sqrt(401)]],
    ['normalize written out', 'vec2 v = vec2(c + 1.0, b); return v.x * inversesqrt(dot(v, v));', [Math.SQRT1_2, 1]],
    ['a guarded root', 'if (a < 0.0) return 0.0; return sqrt(a);', [0, Math.sqrt(20)]],
    ['a guarded quotient', 'return a > 0.5 && b > -0.5 ? b / a : 0.0;', [-1, 2]],
    ['a remainder', 'return float(int(abs(a) * 1000.0) % 7);', [0, 6]],
    ['a mask', 'return float(int(a * 1000.0) & 255);', [0, 255]],
  ])('%s', (_, body, [least, greatest]) => {
    const [low, high] = over(body, [-20, 20], [-1, 1], [0, 1]).span;
    const slack = 0.02 * (greatest - least);
    expect([low <= least, high >= greatest]).toEqual([true, true]);
    expect(low).toBeGreaterThan(least - slack);
    expect(high).toBeLessThan(greatest + slack);
  });
});

test('value noise over thousands of cells is within a fifth of its true range', () => {
  const [low, high] = rangeBoundsOf(`
    float hash(vec2 p) { return fract(sin(dot(p, vec2(12.9898, 78.233))) * 43758.5453); }
    float noise(vec2 p) {
      vec2 i = floor(p), f = fract(p), u = f * f * (3.0 - 2.0 * f), e = vec2(0, 1);
      return mix(mix(hash(i), hash(i + e.yx), u.x), mix(hash(i + e), hash(i + 1.0), u.x), u.y);
    }`)([
    [-100, 100],
    [-100, 100],
  ]).span;
  expectToHold([-0.1, 0], low);
  expectToHold([1, 1.1], high);
});

test('an output with no bound comes with its causes', () => {
  expect(over('return pow(a, 2.0);', [-1, 1]).span).toEqual(ANY);
  const causes = [
    over('return pow(a, 2.0);', [-1, 1]),
    over('return 1.0 / a;', [-1, 1]),
    over('return exp(a);', [0, 100]),
    over('return clamp(0.0, a, b);', [0, 2], [1, 3]),
    over('while (a > 0.0) a -= b; return a;', [1, 2], [0, 1]),
    over('float x; return x;', [0, 1]),
  ];
  expect(causes.map((result) => result.causes.join('; ')).join('\n')).toMatchInlineSnapshot(`
    "test.glsl:1:45: pow of a negative number
    test.glsl:1:49: / with a divisor of 0
    test.glsl:1:45: exp may overflow, or leave the range in which its error is bounded
    test.glsl:1:45: clamp with its least value above its greatest
    too many branches or turns of a loop may go either way
    an input has no range, or a variable no value"
  `);
});
