import { type OperationName, operations } from '../../ir/operations.js';
import { EPSILON, isPowerOfTwo, MIN_NORMAL, SLACK } from './floats.js';
import {
  ANY_FLOAT,
  abs,
  type Ends,
  floats,
  hull,
  type Interval,
  isBounded,
  isPoint,
  isZero,
  magnitude,
  type Product,
  productEnds,
  rounded,
  within,
} from './interval.js';
import { dividedOut, MAX_DEPTH, multipliedOut } from './multiplyOut.js';
import { factorsOf, MAX_FACTORS } from './sums.js';

function ulpsOf(name: OperationName): number {
  const { accuracy } = operations[name];
  if (typeof accuracy === 'string') throw new Error(`The accuracy of ${name} is not given in ULPs.`);
  return accuracy.ulps;
}

const DIVISION_ULPS = ulpsOf('divide');
const INVERSE_ROOT_ULPS = ulpsOf('inversesqrt');
/** Of a quotient that is taken as a reciprocal and a product, in units of `EPSILON`. */
const QUOTIENT_ERROR = DIVISION_ULPS + 1;

type Parts = Pick<Product, 'count' | 'factors'>;

function times(a: Ends, b: Ends, error: number, { count, factors }: Parts): Product {
  const { low, high } = productEnds(a, b);
  return { low, high, error, count, factors };
}

function scalesExactly(a: Interval): boolean {
  return isPoint(a) && !a.product && isPowerOfTwo(a.low);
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

const countOf = (a: Interval): number => a.product?.count ?? 1;

function partsOfBoth(a: Interval, b: Interval): Parts {
  const both = [magnitude(a), magnitude(b)];
  const factors = a.product || b.product ? [...factorsOf(a), ...factorsOf(b), ...both].slice(-MAX_FACTORS) : both;
  // Repeated squaring doubles the count, but no compiler writes such a power out.
  return { count: Math.min(countOf(a) + countOf(b), MAX_FACTORS), factors };
}

function inAnyGrouping(a: Interval, b: Interval): Interval {
  const parts = partsOfBoth(a, b);
  const direct = times(a, b, 1, parts);
  const asWritten = rounded(direct.low, direct.high, undefined, direct);
  // If the whole product fits in a float, so does that of any of its factors.
  if (!(a.product || b.product) || isPoint(asWritten)) return asWritten;
  const scales = scalesExactly(a) || scalesExactly(b);
  const product = times(a.product ?? a, b.product ?? b, errorOfFactors(a, b) + (scales ? 0 : 1), parts);
  return scales ? floats(asWritten.low, asWritten.high, undefined, product) : regrouped(asWritten, product);
}

const hasNoTerms = (a: Interval): boolean => isZero(a) && !a.sum;

/** `maxDepth` is how many sums a compiler may multiply into each other. */
export function multiply(a: Interval, b: Interval, maxDepth: number = MAX_DEPTH): Interval {
  if (!isBounded(a) || !isBounded(b)) return ANY_FLOAT;
  const grouped = inAnyGrouping(a, b);
  return !isBounded(grouped) || hasNoTerms(a) || hasNoTerms(b) ? grouped : multipliedOut(grouped, a, b, maxDepth);
}

function over(a: Ends, b: Ends, error: number, { count, factors }: Parts): Product {
  const corners = [a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high];
  return { low: Math.min(...corners), high: Math.max(...corners), error, count, factors };
}

export function divide(a: Interval, b: Interval): Interval {
  const divisor = abs(b);
  // The specification bounds division only for divisors in this range.
  if (!isBounded(a) || divisor.low < MIN_NORMAL || divisor.high > 2 ** 126) return ANY_FLOAT;
  if (hasNoTerms(a)) return a;
  const parts = partsOfBoth(a, b);
  const direct = over(a, b, QUOTIENT_ERROR, parts);
  const byReciprocal = productEnds(a, within(1 / b.high, 1 / b.low, DIVISION_ULPS));
  const { low, high } = hull(
    within(direct.low, direct.high, DIVISION_ULPS),
    rounded(byReciprocal.low, byReciprocal.high),
  );
  const asWritten = floats(direct.low === 0 ? 0 : low, direct.high === 0 ? 0 : high, undefined, direct);
  // Each factor of the divisor may get a reciprocal of its own.
  const error = QUOTIENT_ERROR * countOf(b);
  const grouped =
    a.product || b.product
      ? regrouped(asWritten, over(a.product ?? a, b.product ?? b, errorOfFactors(a, b) + error, parts))
      : asWritten;
  return isBounded(grouped) ? dividedOut(grouped, a, b, error) : grouped;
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
