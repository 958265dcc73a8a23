import { expect } from 'vitest';
import { type BoundsOptions, compileBounds, compileRangeBounds } from '../../../../codegen/backends/bounds/index.js';
import { compile } from '../../../../codegen/lower/compile.js';

/** Of the floats from 1 to 2. */
export const ULP = 2 ** -23;
export const ANY = [-Infinity, Infinity];

export function lastFunction(text: string) {
  const compiled = compile({ path: 'test.glsl', text }).functions.at(-1);
  return [compiled.ir, compiled.callees()] as const;
}

/** The bounds of the last function, as `[low, high]` of its first output and whether they are undecided. */
export function boundsOf(text: string, options?: BoundsOptions) {
  const bounds = compileBounds(...lastFunction(text), options);
  return (inputs: number[], textures = [] as Parameters<typeof bounds>[1]) => {
    const { low, high, undecided } = bounds(inputs, textures);
    return { span: [low[0] + 0, high[0] + 0], undecided };
  };
}

/** The same for inputs that are ranges. */
export function rangeBoundsOf(text: string) {
  const bounds = compileRangeBounds(...lastFunction(text));
  return (ranges: number[][], textures = [] as Parameters<typeof bounds>[2]) => {
    const [lows, highs] = [0, 1].map((end) => ranges.map((range) => range[end]));
    const { low, high, causes } = bounds(lows, highs, textures);
    return { span: [low[0] + 0, high[0] + 0], causes };
  };
}

export function ofFloats(expression: string, type = 'float', options?: BoundsOptions) {
  const bounds = boundsOf(`${type} f(float a, float b, float c, float d) { return ${expression}; }`, options);
  return (a: number, b = 0, c = 0, d = 0) => bounds([a, b, c, d].map(Math.fround));
}

export const spanOf = (expression: string, a: number, b = 0, c = 0, d = 0) => ofFloats(expression)(a, b, c, d).span;

export function expectToHold([low, high]: number[], value: number) {
  expect(value).toBeGreaterThanOrEqual(low);
  expect(value).toBeLessThanOrEqual(high);
}
