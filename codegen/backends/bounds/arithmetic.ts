import { type OperationName, operations } from '../../ir/operations.js';
import { EPSILON, lowestBit, MIN_NORMAL, ulp } from './floats.js';
import {
  ANY_FLOAT,
  floats,
  hull,
  type Interval,
  interval,
  isAnyFloat,
  isBounded,
  isPoint,
  magnitude,
  type Product,
  rounded,
  type Sum,
  within,
} from './interval.js';

// A fused multiply-add needs no rule: the unrounded product lies between its two roundings.

function ulpsOf(name: OperationName): number {
  const { accuracy } = operations[name];
  if (typeof accuracy === 'string') throw new Error(`The accuracy of ${name} is not given in ULPs.`);
  return accuracy.ulps;
}

const DIVISION_ULPS = ulpsOf('divide');
const INVERSE_ROOT_ULPS = ulpsOf('inversesqrt');
/** Covers the rounding of the doubles that the bounds themselves are worked out in. */
const SLACK = 1 + 2 ** -20;
/** Longer lists are not worth searching. */
const MAX_FACTORS = 32;

function isZero(a: Interval): boolean {
  return a.low === 0 && a.high === 0;
}

function factorsOf(a: Interval): readonly number[] {
  return a.product?.factors ?? [magnitude(a)];
}

function termsOf(a: Interval): Sum {
  if (a.sum) return a.sum;
  const { low, high } = a;
  const unit = low === high ? lowestBit(low) : 0;
  return { low, high, terms: 1, positive: Math.max(high, 0), negative: Math.max(-low, 0), unit, factors: factorsOf(a) };
}

/** Equal values stand in for equal variables. A sum may itself be the factor, as in `s + s * t`. */
function mergeFactors(a: Interval, left: Sum['factors'], b: Interval, right: Sum['factors']): Sum['factors'] {
  if (left === 'shared' || right === 'shared' || left.length + right.length > MAX_FACTORS) return 'shared';
  const shared = left.some((factor) => right.includes(factor));
  return shared || left.includes(magnitude(b)) || right.includes(magnitude(a)) ? 'shared' : left.concat(right);
}

/** How far the additions before the last may take a sum from its true value, in any order. */
function reorderingError({ terms, positive, negative, factors }: Sum): number {
  const greatestPartial = Math.max(positive, negative) * (1 + 2 * terms * EPSILON);
  if (factors !== 'shared') return (terms - 2) * Math.max(ulp(greatestPartial), MIN_NORMAL) * SLACK;
  // As a * (b + c), the addition rounds on another scale, and with more terms the product is not the last step.
  const steps = terms === 2 ? 1 : terms + 1;
  return steps * Math.max(EPSILON * greatestPartial, MIN_NORMAL) * SLACK;
}

/** `a + b` in doubles, moved off the result if that lost something below it: 1 - 1e-30 may round down. */
function sumBelow(a: number, b: number): number {
  const sum = a + b;
  const partOfB = sum - a;
  const lost = a - (sum - partOfB) + (b - partOfB);
  return lost < 0 ? sum - Math.abs(sum) * Number.EPSILON : sum;
}

export function add(a: Interval, b: Interval): Interval {
  if (!isBounded(a) || !isBounded(b)) return ANY_FLOAT;
  // Terms that cancel in this order need not in another.
  if (isZero(a) && !a.sum) return b;
  if (isZero(b) && !b.sum) return a;
  const left = termsOf(a);
  const right = termsOf(b);
  const sum: Sum = {
    low: sumBelow(left.low, right.low),
    high: -sumBelow(-left.high, -right.high),
    terms: left.terms + right.terms,
    positive: left.positive + right.positive,
    negative: left.negative + right.negative,
    unit: Math.min(left.unit, right.unit),
    factors: mergeFactors(a, left.factors, b, right.factors),
  };
  const exactInAnyOrder = sum.unit >= MIN_NORMAL && Math.max(sum.positive, sum.negative) <= sum.unit * 2 ** 24;
  const error = exactInAnyOrder ? 0 : reorderingError(sum);
  const low = sum.negative === 0 ? Math.max(sum.low - error, 0) : sum.low - error;
  const high = sum.positive === 0 ? Math.min(sum.high + error, 0) : sum.high + error;
  return rounded(low, high, sum);
}

export function negate({ low, high, sum, product }: Interval): Interval {
  return interval(
    -high,
    -low,
    sum && {
      low: -sum.high,
      high: -sum.low,
      terms: sum.terms,
      positive: sum.negative,
      negative: sum.positive,
      unit: sum.unit,
      factors: sum.factors,
    },
    product && { low: -product.high, high: -product.low, error: product.error, factors: product.factors },
  );
}

export function subtract(a: Interval, b: Interval): Interval {
  return add(a, negate(b));
}

/** The result of either of two formulas, whose terms may each join a sum around them. */
export function either(a: Interval, b: Interval): Interval {
  const { low, high } = hull(a, b);
  if (!(a.sum || b.sum) || !isBounded(a) || !isBounded(b)) return interval(low, high, undefined, a.product);
  const first = termsOf(a);
  const second = termsOf(b);
  return interval(low, high, {
    low: Math.min(first.low, second.low),
    high: Math.max(first.high, second.high),
    terms: Math.max(first.terms, second.terms),
    positive: Math.max(first.positive, second.positive),
    negative: Math.max(first.negative, second.negative),
    unit: Math.min(first.unit, second.unit),
    factors: 'shared',
  });
}

export function abs(a: Interval): Interval {
  if (isAnyFloat(a)) return ANY_FLOAT;
  return interval(Math.max(a.low, -a.high, 0), magnitude(a));
}

type Ends = Pick<Interval, 'low' | 'high'>;

function times(a: Ends, b: Ends, error: number, factors: readonly number[]): Product {
  const lowLow = a.low * b.low;
  const lowHigh = a.low * b.high;
  const highLow = a.high * b.low;
  const highHigh = a.high * b.high;
  // One value times itself is not negative, whatever its sign.
  const low = a === b && lowHigh < 0 ? 0 : Math.min(lowLow, lowHigh, highLow, highHigh);
  return { low, high: Math.max(lowLow, lowHigh, highLow, highHigh), error, factors };
}

function isPowerOfTwo(a: Interval): boolean {
  return isPoint(a) && !a.product && lowestBit(a.low) === Math.abs(a.low);
}

/** A product in any grouping, which also holds `asWritten` in case that passed through a denormal. */
function regrouped(asWritten: Interval, product: Product): Interval {
  const relative = Math.expm1(product.error * EPSILON) * SLACK;
  const low = Math.min(asWritten.low, product.low - Math.abs(product.low) * relative);
  const high = Math.max(asWritten.high, product.high + Math.abs(product.high) * relative);
  return floats(low, high, undefined, product);
}

function errorOfFactors(a: Interval, b: Interval): number {
  return (a.product?.error ?? 0) + (b.product?.error ?? 0);
}

function factorsOfBoth(a: Interval, b: Interval): readonly number[] {
  if (!(a.product || b.product)) return [magnitude(a), magnitude(b)];
  return [...factorsOf(a), ...factorsOf(b), magnitude(a), magnitude(b)].slice(-MAX_FACTORS);
}

export function multiply(a: Interval, b: Interval): Interval {
  if (!isBounded(a) || !isBounded(b)) return ANY_FLOAT;
  const factors = factorsOfBoth(a, b);
  const direct = times(a, b, 1, factors);
  const asWritten = rounded(direct.low, direct.high, undefined, direct);
  // If the whole product fits in a float, so does that of any of its factors.
  if (!(a.product || b.product) || isPoint(asWritten)) return asWritten;
  const scales = isPowerOfTwo(a) || isPowerOfTwo(b);
  const product = times(a.product ?? a, b.product ?? b, errorOfFactors(a, b) + (scales ? 0 : 1), factors);
  return scales ? floats(asWritten.low, asWritten.high, undefined, product) : regrouped(asWritten, product);
}

function over(a: Ends, b: Ends, error: number, factors: readonly number[]): Product {
  const corners = [a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high];
  return { low: Math.min(...corners), high: Math.max(...corners), error, factors };
}

export function divide(a: Interval, b: Interval): Interval {
  const divisor = abs(b);
  // The specification bounds division only for divisors in this range.
  if (!isBounded(a) || divisor.low < MIN_NORMAL || divisor.high > 2 ** 126) return ANY_FLOAT;
  if (isZero(a)) return a;
  const factors = factorsOfBoth(a, b);
  const direct = over(a, b, DIVISION_ULPS, factors);
  const { low, high } = within(direct.low, direct.high, DIVISION_ULPS);
  const asWritten = floats(direct.low === 0 ? 0 : low, direct.high === 0 ? 0 : high, undefined, direct);
  if (!(a.product || b.product)) return asWritten;
  return regrouped(asWritten, over(a.product ?? a, b.product ?? b, errorOfFactors(a, b) + DIVISION_ULPS, factors));
}

export function inverseRoot(a: Interval): Interval {
  if (!isBounded(a) || a.low <= 0) return ANY_FLOAT;
  return within(1 / Math.sqrt(a.high), 1 / Math.sqrt(a.low), INVERSE_ROOT_ULPS);
}

/** As accurate as `1.0 / inversesqrt(a)`. */
export function root(a: Interval): Interval {
  if (!isBounded(a) || a.low < 0) return ANY_FLOAT;
  const relative = (INVERSE_ROOT_ULPS + DIVISION_ULPS) * EPSILON * SLACK;
  return floats(Math.sqrt(a.low) * (1 - relative), Math.sqrt(a.high) * (1 + relative));
}
