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

const exp = exponential(Math.exp);
const exp2 = exponential((a) => 2 ** a);

function logarithm(evaluate: (a: number) => number, language: Language): Unary {
  return (a) => {
    if (!isBounded(a) || a.low <= 0) return ANY_FLOAT;
    const nearOne = a.low <= 2 && a.high >= 0.5;
    return within(evaluate(a.low), evaluate(a.high), LOGARITHM_ULPS[language], nearOne ? 2 ** -21 : 0);
  };
}

function power(log2: Unary): Rule {
  const ofPositive: Rule = (a, b) => exp2(multiply(b, log2(a)));
  return (a, b) => {
    if (a.low !== 0) return ofPositive(a, b);
    if (b.low <= 0) return ANY_FLOAT;
    // log2(0) has no bound, and drivers take it for that of the least float.
    const greatestBase = Math.max(a.high, MIN_NORMAL);
    return hull(exactFloat(0), ofPositive(floats(greatestBase, greatestBase), b));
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

const sinh: Unary = (a) => multiply(subtract(exp(a), exp(negate(a))), HALF);
const cosh: Unary = (a) => multiply(add(exp(a), exp(negate(a))), HALF);

function tanh(a: Interval): Interval {
  const formula = divide(sinh(a), cosh(a));
  if (!isBounded(formula)) return formula;
  const around = (error: number): Interval => within(Math.tanh(a.low), Math.tanh(a.high), 0, error);
  // Over a wide range the formula seems to leave -1 to 1. It has the error of two exponentials, and of 16 steps at most.
  const formulaError = (2 * (3 + 2 * magnitude(a)) + 16) * EPSILON;
  return hull(narrowed(formula, around(formulaError)), around(HYPERBOLIC_TANGENT_ERROR));
}

export function transcendentalRules(language: Language): Partial<Record<OperationName, Rule>> {
  const log = logarithm(Math.log, language);
  const log2 = logarithm(Math.log2, language);
  const sin = wave(Math.sin, Math.PI / 2, language);
  const cos = wave(Math.cos, 0, language);
  const plusRoot = (a: Interval, square: Interval): Interval => log(add(a, root(square)));
  const asinh: Unary = (a) => plusRoot(a, add(multiply(a, a), ONE));
  const isWgsl = language === 'wgsl';
  return {
    exp,
    exp2,
    log,
    log2,
    pow: power(log2),
    sin,
    cos,
    tan: (a) => divide(sin(a), cos(a)),
    asin: isWgsl ? wgslAsin : arc(Math.asin, 0, SINE_ERROR),
    // Mesa's short polynomial is off by more than 4096 ULP near 1.
    acos: isWgsl ? wgslAcos : arc(Math.acos, ARCTANGENT_ULPS, SINE_ERROR),
    atan,
    atan2: isWgsl ? wgslAtan2 : atan2,
    sinh,
    cosh,
    tanh,
    // Some drivers work on |a| and put the sign back.
    asinh: (a) => (a.low < 0 ? hull(asinh(a), negate(asinh(abs(a)))) : asinh(a)),
    acosh(a) {
      if (a.low < 1) return ANY_FLOAT;
      return plusRoot(a, hull(subtract(multiply(a, a), ONE), multiply(add(a, ONE), subtract(a, ONE))));
    },
    atanh: (a) => multiply(log(divide(add(ONE, a), subtract(ONE, a))), HALF),
  };
}
