import { EPSILON, isPowerOfTwo, MIN_NORMAL, SLACK } from './floats.js';
import { floats, type Interval, isBounded, isPoint, isZero, productEnds, type Sum } from './interval.js';
import { asOneTerm, eitherSum, isExactInAnyOrder, termsOf, total } from './sums.js';

// A compiler may turn (a + b) * c into a * c + b * c, and 3.0 * a into a + a + a. Either way the product becomes a
// sum, whose error goes by the size of its terms, however far they cancel.

/** Sums that a compiler may multiply into each other. Any further one is multiplied out on its own. */
export const MAX_DEPTH = 3;
/** The greatest whole factor that may become repeated addition. */
export const MAX_REPEATS = 16;
/** No compiler makes more terms than this of one product, unless its factors already had them. */
const MAX_TERMS = 64;
/** Terms that add up to less than this may lose more to flushed denormals than to rounding. */
const NEAR_DENORMAL = 2 ** -100;

/** How many times the other factor may be added to itself. Any whole number may be a constant once loops unroll. */
function repeatsOf(a: Interval): number {
  const size = Math.abs(a.low);
  return isPoint(a) && Number.isInteger(size) && size > 1 && size <= MAX_REPEATS ? size : 1;
}

function factorTerms(a: Interval): Sum {
  const repeats = repeatsOf(a);
  const terms = termsOf(a);
  return repeats > terms.terms ? { ...terms, terms: repeats, unit: Math.min(terms.unit, 1) } : terms;
}

const sizeOf = ({ positive, negative }: Sum): number => positive + negative;
const scalesExactly = (a: Sum): boolean =>
  a.depth === 0 && a.roundings === 0 && a.low === a.high && isPowerOfTwo(a.low);

/** Each term of one sum times each of the other. `error` is that of one such step, in units of `EPSILON`. */
function expand(a: Sum, b: Sum, error: number): Sum {
  const positive = a.positive * b.positive + a.negative * b.negative;
  const negative = a.positive * b.negative + a.negative * b.positive;
  const unit = a.unit * b.unit;
  const isExact = isExactInAnyOrder({ unit, positive, negative });
  const scaled = error > 1 ? undefined : scalesExactly(b) ? a : scalesExactly(a) ? b : undefined;
  const terms = Math.max(Math.min(a.terms * b.terms, MAX_TERMS), a.terms + b.terms - 1);
  const roundings = a.roundings + b.roundings + (scaled ? 0 : error);

  const relative = isExact || scaled ? 0 : Math.expm1(roundings * EPSILON) * SLACK;
  const underflows = !isExact && Math.min(sizeOf(a), sizeOf(b), positive + negative) < NEAR_DENORMAL;
  const flushed = underflows ? terms * MIN_NORMAL * Math.max(sizeOf(a), sizeOf(b), 1) : 0;
  const spread = relative * (positive + negative) + flushed;
  const { low, high } = productEnds(a, b);
  return {
    low: low - spread,
    high: high + spread,
    terms,
    positive: positive * (1 + relative),
    negative: negative * (1 + relative),
    unit: spread === 0 ? unit : 0,
    factors: scaled?.factors ?? 'shared',
    roundings,
    depth: a.depth + b.depth,
  };
}

/** How many times the sum's terms are larger than the sum. */
function cancellation(a: Sum): number {
  return a.positive === 0 || a.negative === 0 ? 1 : sizeOf(a) / Math.max(a.low, -a.high, 0);
}

/** Widens a product, as written, by the sum that it may become. */
function widened(asWritten: Interval, sum: Sum, a: Sum, b: Sum): Interval {
  const expanded = total(sum);
  if (!isBounded(expanded)) return expanded;
  // The error is a share of each product, not of the greatest, so it changes no sign unless the terms nearly cancel.
  const keepsSign = (sum.terms + 2 * sum.roundings) * EPSILON * cancellation(a) * cancellation(b) < 0.5;
  const low = Math.min(asWritten.low, keepsSign && asWritten.low >= 0 ? Math.max(expanded.low, 0) : expanded.low);
  const high = Math.max(asWritten.high, keepsSign && asWritten.high <= 0 ? Math.min(expanded.high, 0) : expanded.high);
  return floats(low, high, sum, asWritten.product);
}

function asSum(asWritten: Interval, a: Interval, b: Interval, maxDepth: number): Interval {
  if (!a.sum && !b.sum) {
    const terms = Math.max(repeatsOf(a), repeatsOf(b));
    if (terms === 1) return asWritten;
    const repeated = asOneTerm(repeatsOf(b) === terms ? a : b);
    const whole = asOneTerm(asWritten);
    return widened(asWritten, { ...whole, terms, unit: Math.min(whole.unit, repeated.unit) }, whole, whole);
  }
  const [left, right] = [factorTerms(a), factorTerms(b)];
  if (left.depth === 0 || right.depth === 0 || left.depth + right.depth <= maxDepth) {
    return widened(asWritten, expand(left, right, 1), left, right);
  }
  const oneSide = eitherSum(expand(left, asOneTerm(b), 1), expand(asOneTerm(a), right, 1));
  return widened(asWritten, { ...oneSide, depth: left.depth + right.depth }, left, right);
}

/** All that `a * b` may be, given what it may be as written. */
export function multipliedOut(asWritten: Interval, a: Interval, b: Interval, maxDepth: number): Interval {
  if (a !== b || !a.sum?.depth) return asSum(asWritten, a, b, maxDepth);
  // A square stays positive, and that of 0 stays 0: otherwise no length of a difference would be defined.
  if (maxDepth === 1 || isZero(a)) return asWritten;
  const { low, high } = asSum(asWritten, a, b, maxDepth);
  return floats(Math.max(low, asWritten.low * EPSILON), high, undefined, asWritten.product);
}

/** All that `a / b` may be, given what it may be as written, and the error of one quotient. */
export function dividedOut(asWritten: Interval, a: Interval, b: Interval, error: number): Interval {
  if (!a.sum) return asWritten;
  const [low, high] = [1 / b.high, 1 / b.low];
  const reciprocal: Sum = {
    ...asOneTerm(b),
    low,
    high,
    positive: Math.max(high, 0),
    negative: Math.max(-low, 0),
    unit: 0,
  };
  return widened(asWritten, expand(a.sum, reciprocal, error), a.sum, reciprocal);
}
