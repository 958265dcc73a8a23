import { abs, add, divide, multiply, negate, root, subtract } from './arithmetic.js';
import { EPSILON, MIN_NORMAL } from './floats.js';
import {
  ANY_FLOAT,
  exactFloat,
  floats,
  hull,
  type Interval,
  isBounded,
  magnitude,
  type Rule,
  within,
} from './interval.js';

// GLSL ES 3.00 bounds exp, log and pow. It leaves the trigonometric and hyperbolic functions open, so they take
// Vulkan's bounds, widened where real drivers are known to need it. docs/agreement.md lists them.

const SINE_ERROR = 2 ** -11;
const ARCTANGENT_ULPS = 4096;
const HYPERBOLIC_TANGENT_ERROR = 1e-5;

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

function logarithm(evaluate: (a: number) => number): Unary {
  return (a) => {
    if (!isBounded(a) || a.low <= 0) return ANY_FLOAT;
    const nearOne = a.low <= 2 && a.high >= 0.5;
    return within(evaluate(a.low), evaluate(a.high), 3, nearOne ? 2 ** -21 : 0);
  };
}

const exp = exponential(Math.exp);
const exp2 = exponential((a) => 2 ** a);
const log = logarithm(Math.log);
const log2 = logarithm(Math.log2);

function pow(a: Interval, b: Interval): Interval {
  if (a.low !== 0) return exp2(multiply(b, log2(a)));
  if (b.low <= 0) return ANY_FLOAT;
  // log2(0) has no bound, and drivers take it for that of the least float.
  const greatestBase = Math.max(a.high, MIN_NORMAL);
  return hull(exactFloat(0), pow(floats(greatestBase, greatestBase), b));
}

/** Sine or cosine, given the angle of its first crest. */
function wave(evaluate: (a: number) => number, crest: number): Unary {
  return (a) => {
    if (!isBounded(a)) return ANY_FLOAT;
    const passes = (angle: number): boolean =>
      Math.ceil((a.low - angle) / (2 * Math.PI)) <= Math.floor((a.high - angle) / (2 * Math.PI));
    const low = passes(crest + Math.PI) ? -1 : Math.min(evaluate(a.low), evaluate(a.high));
    const high = passes(crest) ? 1 : Math.max(evaluate(a.low), evaluate(a.high));
    // Vulkan's bound ends at ±π. Beyond it, allow for reducing the angle with two 32-bit roundings.
    const reduction = magnitude(a) > Math.PI ? 2 * EPSILON * magnitude(a) : 0;
    return reduction > 1 ? ANY_FLOAT : within(low, high, 0, SINE_ERROR + reduction);
  };
}

const sin = wave(Math.sin, Math.PI / 2);
const cos = wave(Math.cos, 0);

function atan(a: Interval): Interval {
  return isBounded(a) ? within(Math.atan(a.low), Math.atan(a.high), ARCTANGENT_ULPS) : ANY_FLOAT;
}

function atan2(y: Interval, x: Interval): Interval {
  // On the x axis the sign of a zero decides, and that is the device's choice.
  if (!isBounded(x) || !isBounded(y) || (y.low <= 0 && y.high >= 0)) return ANY_FLOAT;
  const corners = [y.low, y.high].flatMap((rise) => [Math.atan2(rise, x.low), Math.atan2(rise, x.high)]);
  return within(Math.min(...corners), Math.max(...corners), ARCTANGENT_ULPS);
}

/** Drivers use short polynomials here: Mesa's is off by more than Vulkan allows, but by less than its sine may be. */
function arc(evaluate: (a: number) => number): Unary {
  return (a) => {
    if (magnitude(a) > 1) return ANY_FLOAT;
    const ends = [evaluate(a.low), evaluate(a.high)];
    return within(Math.min(...ends), Math.max(...ends), ARCTANGENT_ULPS, SINE_ERROR);
  };
}

const sinh: Unary = (a) => multiply(subtract(exp(a), exp(negate(a))), HALF);
const cosh: Unary = (a) => multiply(add(exp(a), exp(negate(a))), HALF);

function tanh(a: Interval): Interval {
  return hull(divide(sinh(a), cosh(a)), within(Math.tanh(a.low), Math.tanh(a.high), 0, HYPERBOLIC_TANGENT_ERROR));
}

function asinh(a: Interval): Interval {
  const formula: Unary = (x) => log(add(x, root(add(multiply(x, x), ONE))));
  // Some drivers work on |a| and put the sign back.
  return a.low < 0 ? hull(formula(a), negate(formula(abs(a)))) : formula(a);
}

export const transcendentalRules = {
  exp,
  exp2,
  log,
  log2,
  pow,
  sin,
  cos,
  tan: (a) => divide(sin(a), cos(a)),
  asin: arc(Math.asin),
  acos: arc(Math.acos),
  atan,
  atan2,
  sinh,
  cosh,
  tanh,
  asinh,
  acosh: (a) => (a.low < 1 ? ANY_FLOAT : log(add(a, root(subtract(multiply(a, a), ONE))))),
  atanh: (a) => multiply(log(divide(add(ONE, a), subtract(ONE, a))), HALF),
} satisfies Record<string, Rule>;
