import type { OperationName } from '../../ir/operations.js';
import type { ReducedPrecision, ScalarKind } from '../../ir/types.js';
import { EPSILON, SLACK, ulp } from './floats.js';
import {
  ANY_FLOAT,
  ANYTHING,
  type Ends,
  type Interval,
  interval,
  isBounded,
  magnitude,
  type Rule,
  type Sum,
} from './interval.js';
import { ruleFor } from './rules.js';
import { reorderingError } from './sums.js';
import { FORMULAS } from './transcendental.js';

// mediump and lowp. A device may always keep more than it is asked for, so each rule is that of highp, made wider.

/** The least that GLSL ES asks of a precision. */
interface Format {
  /** A float that is smaller may become 0. */
  least: number;
  /** How far apart floats may lie near 0. lowp may be fixed point. */
  spacing: number;
  integerBits: number;
}

const FORMATS: Record<ReducedPrecision, Format> = {
  mediump: { least: 2 ** -14, spacing: 0, integerBits: 16 },
  lowp: { least: 2 ** -8, spacing: 2 ** -8, integerBits: 9 },
};

/**
 * Beyond this, a float may be anything. lowp may end at 2, but a sampler is lowp unless it says otherwise, and then
 * nothing could be said of any scaled lookup.
 */
const MAX_REDUCED = 2 ** 14;
/** The greatest relative error of one rounding to a half float, in either direction. */
const HALF_EPSILON = 2 ** -10;
const COARSER = HALF_EPSILON / EPSILON;

/** Beyond this, an exponential has left the range or become 0. */
const LARGEST_EXPONENT = 16;

type Allowance = (a: Interval) => { ulps?: number; absolute?: number };

const exponential: Allowance = (a) => ({ ulps: 2 + 2 * Math.min(magnitude(a), LARGEST_EXPONENT) });
const logarithm: Allowance = (a) => ({ ulps: 2, absolute: a.low <= 2 && a.high >= 0.5 ? 2 ** -7 : 0 });
const wave: Allowance = (a) => ({ absolute: HALF_EPSILON * Math.max(magnitude(a), 2) });
const arc: Allowance = () => ({ ulps: 2, absolute: 2 ** -8 });

/** The errors of built-ins, besides their rounding. docs/agreement.md gives the source of each. */
const ALLOWANCES: Partial<Record<OperationName, Allowance>> = {
  inversesqrt: () => ({ ulps: 2 }),
  sqrt: () => ({ ulps: 4.5 }),
  exp: exponential,
  exp2: exponential,
  log: logarithm,
  log2: logarithm,
  sin: wave,
  cos: wave,
  asin: arc,
  acos: arc,
  atan: arc,
  atan2: arc,
};

/** The ends, moved outward to the nearest values of the format. */
function onGrid({ low, high }: Ends, { least, spacing }: Format): Ends {
  function down(value: number): number {
    const step = Math.abs(value) < least ? least : Math.max(ulp(value) * COARSER, spacing);
    return Math.floor(value / step) * step;
  }
  return { low: down(low), high: -down(-high) };
}

/** Whether every partial sum is a value of the format. */
function isExact({ unit, positive, negative }: Sum, { least }: Format): boolean {
  return unit >= least && Math.max(positive, negative) <= unit * (2 / HALF_EPSILON);
}

/** Adds the errors of all steps but the last, in any grouping, to the result of `+`, `-`, `*` or `/`. */
function regrouped(result: Interval, isProduct: boolean, format: Format): Interval {
  let { low, high, sum } = result;
  const { product } = result;
  if (product && product.error > 1) {
    const relative = Math.expm1((product.error - 1) * HALF_EPSILON) * SLACK;
    const fixed = (product.error - 1) * format.spacing;
    low = Math.min(low, product.low - Math.abs(product.low) * relative - fixed);
    high = Math.max(high, product.high + Math.abs(product.high) * relative + fixed);
  }
  if (sum && !isExact(sum, format)) {
    const { terms, roundings, positive, negative } = sum;
    // The terms of a product that was multiplied out have not been rounded yet.
    const spread = isProduct ? roundings * HALF_EPSILON * (positive + negative) + terms * format.least : 0;
    const error = reorderingError(sum) * COARSER + (terms - 2) * format.least;
    sum = { ...sum, low: sum.low - spread, high: sum.high + spread, unit: 0 };
    low = Math.min(low, negative === 0 ? Math.max(sum.low - error, 0) : sum.low - error);
    high = Math.max(high, positive === 0 ? Math.min(sum.high + error, 0) : sum.high + error);
  }
  return { ...result, low, high, sum };
}

function withAllowance(name: OperationName, { low, high }: Interval, allowed: ReturnType<Allowance>): Interval {
  const { ulps = 0, absolute = 0 } = allowed;
  const error = (end: number): number => Math.max(ulps * HALF_EPSILON * Math.abs(end), absolute);
  // However badly the angle is reduced, the result is the sine of some angle.
  const reach = name === 'sin' || name === 'cos' ? 1 + 2 * HALF_EPSILON : Infinity;
  return interval(Math.max(low - error(low), -reach), Math.min(high + error(high), reach));
}

function floatRule(name: OperationName, rule: Rule, format: Format): Rule {
  const allowance = ALLOWANCES[name];
  const isProduct = name === 'multiply' || name === 'divide';
  const isArithmetic = isProduct || name === 'add' || name === 'subtract';
  return (a, b) => {
    let result = rule(a.reduced ?? a, b.reduced ?? b);
    if (!isBounded(result)) return ANY_FLOAT;
    if (allowance) result = withAllowance(name, result, allowance(a));
    else if (isArithmetic) result = regrouped(result, isProduct, format);
    const { low, high } = onGrid(result, format);
    if (Math.max(-low, high) > MAX_REDUCED) return ANY_FLOAT;
    // A highp step would take the terms for exact ones, so only steps of this kind get to see them.
    return { ...interval(low, high), reduced: name === 'narrow' ? undefined : { ...result, low, high } };
  };
}

function integerRule(name: OperationName, type: ScalarKind, rule: Rule, { integerBits }: Format): Rule {
  const least = type === 'int' ? -(2 ** (integerBits - 1)) : 0;
  const shifts = name === 'shiftLeft' || name === 'shiftRight';
  return (a, b) => {
    const result = rule(a, b);
    const fits = result.low >= least && result.high < least + 2 ** integerBits && !(shifts && b.high >= integerBits);
    return fits ? result : ANYTHING[type];
  };
}

/** What an operation may give at a lower precision than highp, given its rule for highp. */
export function reducedRule(name: OperationName, type: ScalarKind, rule: Rule, precision: ReducedPrecision): Rule {
  if (type === 'bool') return rule;
  const format = FORMATS[precision];
  if (type !== 'float') return integerRule(name, type, rule, format);
  const formula = FORMULAS[name];
  if (!formula) return floatRule(name, rule, format);
  const step = (primitive: OperationName, a: Interval, b = a): Interval =>
    floatRule(primitive, ruleFor(primitive, type, type, 'glsl'), format)(a, b);
  return (a, b) => formula(step, a, b);
}
