import { expect, test } from 'vitest';
import { compileBounds } from '../../../../codegen/backends/bounds/index.js';
import { interpret, LimitError } from '../../../../codegen/backends/bounds/interpreter.js';
import { interpretQuads } from '../../../../codegen/backends/bounds/quads.js';
import { TWIN_ARITHMETIC } from '../../../../codegen/backends/bounds/twinArithmetic.js';
import { ANY, lastFunction } from './support.js';

const shader = (body: string) => lastFunction(`in float v; out float o; void main() { ${body} }`);

/** The first pixel's bounds for `o`, given the four values of `v`. */
function firstSpan(body: string, quad: number[]) {
  const [ir, callees] = shader(body);
  const { low, high } = compileBounds(ir, callees, { inQuads: true })(quad, []);
  const at =
    4 * ir.signature.parameters.filter(({ direction }) => direction === 'out').findIndex(({ name }) => name === 'o');
  return [low[at], high[at]];
}

test('a derivative of a derivative settles', () => {
  const quads = interpretQuads(...shader('o = dFdy(v * dFdx(v));'), TWIN_ARITHMETIC);
  // v * dFdx(v) is 1, 2 in the bottom row and 16, 32 in the top one.
  expect(quads.runOn([[1], [2], [4], [8]], [])).toEqual([[15], [30], [15], [30]]);
});

test("a device may take either row's difference", () => {
  expect(firstSpan('o = dFdx(v);', [1, 2, 4, 8])).toEqual([1, 4]);
});

test.each([
  ['a branch', 'o = 0.0; if (v < 5.0) o = dFdx(v);'],
  ['a discard', 'if (v >= 5.0) discard; o = dFdx(v);'],
  ['a loop', 'o = 0.0; for (float i = 0.0; i < 6.0 - v; i += 8.0) o = dFdx(v);'],
])('%s that splits the quad leaves a derivative undefined, and one that does not leaves it exact', (_, body) => {
  expect(firstSpan(body, [1, 2, 7, 8])).toEqual(ANY);
  expect(firstSpan(body, [1, 2, 3, 4])).toEqual([1, 1]);
});

test('a branch that may go either way may split the quad', () => {
  expect(firstSpan('o = 0.0; if (v / 3.0 < 1.0) o = dFdx(v);', [3, 3, 3, 3])).toEqual(ANY);
});

test('the loop that does not end is named, and not a short one inside it', () => {
  const text = 'float f(float x) {\nwhile (x > 0.0) {\nfor (int i = 0; i < int(x); i++) x *= 1.0;\n}\nreturn x; }';
  const run = () => interpret(...lastFunction(text), TWIN_ARITHMETIC, 10_000).run([20], []);
  expect(run).toThrow(LimitError);
  expect(run).toThrow(expect.objectContaining({ place: 'test.glsl:2:1' }));
});
