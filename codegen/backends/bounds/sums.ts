import { EPSILON, lowestBit, MAX_FLOAT, MIN_NORMAL, SLACK, ulp } from './floats.js';
import {
  ANY_FLOAT,
  hull,
  type Interval,
  interval,
  isBounded,
  isZero,
  magnitude,
  rounded,
  type Sum,
} from './interval.js';

// A fused multiply-add needs no rule: the unrounded product lies between its two roundings.

/** Longer lists are not worth searching. */
export const MAX_FACTORS = 32;

export function factorsOf(a: Interval): readonly number[] {
  return a.product?.factors ?? [magnitude(a)];
}

/** A value as a single term, however it was made. */
export function asOneTerm(a: Interval): Sum {
  const { low, high } = a;
  return {
    low,
    high,
    terms: 1,
    positive: Math.max(high, 0),
    negative: Math.max(-low, 0),
    unit: low === high ? lowestBit(low) : 0,
    factors: factorsOf(a),
    roundings: a.product?.error ?? 0,
    depth: 0,
  };
}

export function termsOf(a: Interval): Sum {
  return a.sum ?? asOneTerm(a);
}

/** Whether every partial sum is a float. */
export function isExactInAnyOrder({ unit, positive, negative }: Pick<Sum, 'unit' | 'positive' | 'negative'>): boolean {
  return unit >= MIN_NORMAL && Math.max(positive, negative) <= unit * 2 ** 24;
}

/** Equal values stand in for equal variables. A sum may itself be the factor, as in `s + s * t`. */
function mergeFactors(a: Interval, left: Sum['factors'], b: Interval, right: Sum['factors']): Sum['factors'] {
  if (left === 'shared' || right === 'shared' || left.length + right.length > MAX_FACTORS) return 'shared';
  const shared = left.some((factor) => right.includes(factor));
  return shared || left.includes(magnitude(b)) || right.includes(magnitude(a)) ? 'shared' : left.concat(right);
}

/** How far the additions before the last may take a sum from its true value, in any order. */
export function reorderingError({ terms, positive, negative, factors, roundings }: Sum): number {
  const greatestPartial = Math.max(positive, negative) * (1 + 2 * terms * EPSILON);
  if (factors !== 'shared') return (terms - 2) * Math.max(ulp(greatestPartial), MIN_NORMAL) * SLACK;
  // As a * (b + c), the addition rounds on another scale, and so do the steps that were pulled out with the factor.
  // With more than two terms, the product is not the last step either.
  const steps = (terms === 2 ? 0 : terms) + Math.max(roundings, 1);
  return steps * Math.max(EPSILON * greatestPartial, MIN_NORMAL) * SLACK;
}

/** What the terms may add up to, in any order. */
export function total(sum: Sum): Interval {
  if (Math.max(sum.positive, sum.negative) > MAX_FLOAT) return ANY_FLOAT;
  const error = isExactInAnyOrder(sum) ? 0 : reorderingError(sum);
  // Terms of one sign do not cancel, so the error near 0 is a share of the sum there.
  const kept = Math.max(1 - (sum.terms + sum.roundings + 1) * EPSILON * SLACK, 0);
  const nearest = (end: number): number => Math.max(end * kept - sum.terms * MIN_NORMAL, 0);
  const low = sum.negative === 0 ? Math.max(sum.low - error, nearest(sum.low)) : sum.low - error;
  const high = sum.positive === 0 ? Math.min(sum.high + error, -nearest(-sum.high)) : sum.high + error;
  return rounded(low, high, sum);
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
  return total({
    low: sumBelow(left.low, right.low),
    high: -sumBelow(-left.high, -right.high),
    terms: left.terms + right.terms,
    positive: left.positive + right.positive,
    negative: left.negative + right.negative,
    unit: Math.min(left.unit, right.unit),
    factors: mergeFactors(a, left.factors, b, right.factors),
    roundings: Math.max(left.roundings, right.roundings),
    depth: Math.max(left.depth, right.depth, 1),
  });
}

export function negate({ low, high, sum, product }: Interval): Interval {
  return interval(
    -high,
    -low,
    sum && { ...sum, low: -sum.high, high: -sum.low, positive: sum.negative, negative: sum.positive },
    product && { ...product, low: -product.high, high: -product.low },
  );
}

export function subtract(a: Interval, b: Interval): Interval {
  return add(a, negate(b));
}

/** Terms that stand for those of either sum. */
export function eitherSum(first: Sum, second: Sum): Sum {
  return {
    low: Math.min(first.low, second.low),
    high: Math.max(first.high, second.high),
    terms: Math.max(first.terms, second.terms),
    positive: Math.max(first.positive, second.positive),
    negative: Math.max(first.negative, second.negative),
    unit: Math.min(first.unit, second.unit),
    factors: 'shared',
    roundings: Math.max(first.roundings, second.roundings),
    depth: Math.max(first.depth, second.depth),
  };
}

/** The result of either of two formulas, whose terms may each join a sum around them. */
export function either(a: Interval, b: Interval): Interval {
  if (a === b) return a;
  const { low, high } = hull(a, b);
  if (!isBounded(a) || !isBounded(b)) return interval(low, high);
  if (!(a.sum || b.sum)) return interval(low, high, undefined, a.product);
  return interval(low, high, eitherSum(termsOf(a), termsOf(b)));
}
