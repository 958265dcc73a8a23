import type { OperationName } from '../../ir/operations.js';
import { EPSILON, MIN_NORMAL } from './floats.js';
import {
  ANY_FLOAT,
  abs,
  exactFloat,
  floats,
  hull,
  type Interval,
  isBounded,
  type Language,
  magnitude,
  narrowed,
  type Rule,
  within,
} from './interval.js';
import { divide, multiply, root } from './products.js';
import { add, negate, subtract } from './sums.js';

// GLSL ES 3.00 bounds exp, log and pow, and leaves the trigonometric and hyperbolic functions open. They take the bounds
// of Khronos's conformance tests, widened where real drivers need it. docs/agreement.md gives the source of each.

const SINE_ERROR = 2 ** -11;
/** Direct3D allows this much, and most of WebGL on Windows runs on it. */
const DIRECT3D_SINE_ERROR = 0.0008;
/** For each radian of an angle beyond ±π. */
const SINE_DRIFT = 2 ** -12;
const ARCTANGENT_ULPS = 4096;
const HYPERBOLIC_TANGENT_ERROR = 1e-5;
/** The specifications say 3, but GLSL's conformance tests pass 4. */
const LOGARITHM_ULPS = { glsl: 4, wgsl: 3 };
const WGSL_ARCSINE_ERROR = 6.81e-5;
const WGSL_ARCCOSINE_ERROR = 6.77e-5;

const HALF = exactFloat(0.5);
const ONE = exactFloat(1);

type Unary = (a: Interval) => Interval;

function exponential(evaluate: (a: number) => number): Unary {
  return (a) => {
    if (!isBounded(a)) return ANY_FLOAT;
    const result = within(evaluate(a.low), evaluate(a.high), 3 + 2 * magnitude(a));
    return floats(Math.max(result.low, 0), result.high);
  };
}

function logarithm(evaluate: (a: number) => number, language: Language): Unary {
  return (a) => {
    if (!isBounded(a) || a.low <= 0) return ANY_FLOAT;
    const nearOne = a.low <= 2 && a.high >= 0.5;
    return within(evaluate(a.low), evaluate(a.high), LOGARITHM_ULPS[language], nearOne ? 2 ** -21 : 0);
  };
}

/** Sine or cosine, given the angle of its first crest. */
function wave(evaluate: (a: number) => number, crest: number, language: Language): Unary {
  const least = language === 'wgsl' ? SINE_ERROR : DIRECT3D_SINE_ERROR;
  return (a) => {
    if (!isBounded(a) || (language === 'wgsl' && magnitude(a) > Math.PI)) return ANY_FLOAT;
    const passes = (angle: number): boolean =>
      Math.ceil((a.low - angle) / (2 * Math.PI)) <= Math.floor((a.high - angle) / (2 * Math.PI));
    const low = passes(crest + Math.PI) ? -1 : Math.min(evaluate(a.low), evaluate(a.high));
    const high = passes(crest) ? 1 : Math.max(evaluate(a.low), evaluate(a.high));
    const error = Math.max(least, magnitude(a) > Math.PI ? SINE_DRIFT * magnitude(a) : 0);
    // However badly the angle is reduced, the result is the sine of some angle.
    return floats(Math.max(low - error, -1 - least), Math.min(high + error, 1 + least));
  };
}

function atan(a: Interval): Interval {
  return isBounded(a) ? within(Math.atan(a.low), Math.atan(a.high), ARCTANGENT_ULPS) : ANY_FLOAT;
}

function atan2(y: Interval, x: Interval): Interval {
  if (!isBounded(x) || !isBounded(y)) return ANY_FLOAT;
  if (y.low <= 0 && y.high >= 0 && x.low <= 0) {
    // On the negative x axis the sign of a zero decides, and that is the device's choice.
    return x.high < 0 ? within(-Math.PI, Math.PI, ARCTANGENT_ULPS) : ANY_FLOAT;
  }
  // SwiftShader takes -0 for the negative x axis too.
  const isPlainZero = Object.is(y.low, 0) && Object.is(y.high, 0) && !y.sum && !y.product;
  if (magnitude(y) < MIN_NORMAL && !isPlainZero) return within(-Math.PI, Math.PI, ARCTANGENT_ULPS);
  const corners = [y.low, y.high].flatMap((rise) => [Math.atan2(rise, x.low), Math.atan2(rise, x.high)]);
  return within(Math.min(...corners), Math.max(...corners), ARCTANGENT_ULPS);
}

/** WGSL bounds it only off both axes. */
function wgslAtan2(y: Interval, x: Interval): Interval {
  const isBound = Math.min(abs(y).low, abs(x).low) >= MIN_NORMAL && magnitude(x) <= 2 ** 126;
  return isBound ? atan2(y, x) : ANY_FLOAT;
}

function arc(evaluate: (a: number) => number, ulps: number, error: number): Unary {
  return (a) => {
    if (magnitude(a) > 1) return ANY_FLOAT;
    const ends = [evaluate(a.low), evaluate(a.high)];
    return within(Math.min(...ends), Math.max(...ends), ulps, error);
  };
}

const otherLeg: Unary = (a) => root(subtract(ONE, multiply(a, a)));
const wgslAsin: Unary = (a) => hull(arc(Math.asin, 0, WGSL_ARCSINE_ERROR)(a), wgslAtan2(a, otherLeg(a)));
const wgslAcos: Unary = (a) => hull(arc(Math.acos, 0, WGSL_ARCCOSINE_ERROR)(a), wgslAtan2(otherLeg(a), a));

/** One step of a formula, at the precision of the whole. */
type Step = (name: OperationName, a: Interval, b?: Interval) => Interval;
type Formula = (step: Step, a: Interval, b: Interval) => Interval;

const pow: Formula = (step, a, b) => {
  const ofPositive = (base: Interval): Interval => step('exp2', step('multiply', b, step('log2', base)));
  if (a.low !== 0) return ofPositive(a);
  if (b.low <= 0) return ANY_FLOAT;
  // log2(0) has no bound, and drivers take it for that of the least float.
  const greatestBase = Math.max(a.high, MIN_NORMAL);
  return hull(exactFloat(0), ofPositive(floats(greatestBase, greatestBase)));
};

const halfOfExponentials = (step: Step, join: OperationName, a: Interval): Interval =>
  step('multiply', step(join, step('exp', a), step('exp', step('negate', a))), HALF);
const plusRoot = (step: Step, a: Interval, square: Interval): Interval =>
  step('log', step('add', a, step('sqrt', square)));

/** The built-ins that inherit the errors of a formula. */
export const FORMULAS: Partial<Record<OperationName, Formula>> = {
  pow,
  tan: (step, a) => step('divide', step('sin', a), step('cos', a)),
  sinh: (step, a) => halfOfExponentials(step, 'subtract', a),
  cosh: (step, a) => halfOfExponentials(step, 'add', a),
  tanh: (step, a) => step('divide', halfOfExponentials(step, 'subtract', a), halfOfExponentials(step, 'add', a)),
  asinh(step, a) {
    const asinh: Unary = (x) => plusRoot(step, x, step('add', step('multiply', x, x), ONE));
    // Some drivers work on |a| and put the sign back.
    return a.low < 0 ? hull(asinh(a), negate(asinh(abs(a)))) : asinh(a);
  },
  acosh(step, a) {
    if (a.low < 1) return ANY_FLOAT;
    const factored = step('multiply', step('add', a, ONE), step('subtract', a, ONE));
    return plusRoot(step, a, hull(step('subtract', step('multiply', a, a), ONE), factored));
  },
  atanh: (step, a) =>
    step('multiply', step('log', step('divide', step('add', ONE, a), step('subtract', ONE, a))), HALF),
};

/** Narrows the formula of `tanh`, which over a wide range seems to leave -1 to 1. */
function tanh(formula: Interval, a: Interval): Interval {
  if (!isBounded(formula)) return formula;
  const around = (error: number): Interval => within(Math.tanh(a.low), Math.tanh(a.high), 0, error);
  // It has the error of two exponentials, and of 16 steps at most.
  const formulaError = (2 * (3 + 2 * magnitude(a)) + 16) * EPSILON;
  return hull(narrowed(formula, around(formulaError)), around(HYPERBOLIC_TANGENT_ERROR));
}

export function transcendentalRules(language: Language): Partial<Record<OperationName, Rule>> {
  const isWgsl = language === 'wgsl';
  const primitives: Partial<Record<OperationName, Rule>> = {
    exp: exponential(Math.exp),
    exp2: exponential((a) => 2 ** a),
    log: logarithm(Math.log, language),
    log2: logarithm(Math.log2, language),
    sin: wave(Math.sin, Math.PI / 2, language),
    cos: wave(Math.cos, 0, language),
    asin: isWgsl ? wgslAsin : arc(Math.asin, 0, SINE_ERROR),
    // Mesa's short polynomial is off by more than 4096 ULP near 1.
    acos: isWgsl ? wgslAcos : arc(Math.acos, ARCTANGENT_ULPS, SINE_ERROR),
    atan,
    atan2: isWgsl ? wgslAtan2 : atan2,
  };
  const steps: typeof primitives = { ...primitives, add, subtract, multiply, divide, negate, sqrt: root };
  const step: Step = (name, a, b = a) => (steps[name] as Rule)(a, b);
  const formulas: Record<string, Rule> = Object.fromEntries(
    Object.entries(FORMULAS).map(([name, formula]): [string, Rule] => [name, (a, b) => formula(step, a, b)]),
  );
  return { ...primitives, ...formulas, tanh: (a, b) => tanh(formulas.tanh(a, b), a) };
}
