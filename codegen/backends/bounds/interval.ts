import type { OperationName } from '../../ir/operations.js';
import type { ScalarKind } from '../../ir/types.js';
import { MAX_FLOAT, MIN_NORMAL, roundDown, roundUp, ulp } from './floats.js';

/** Whose rules of precision hold. */
export type Language = 'glsl' | 'wgsl';

export interface Ends {
  readonly low: number;
  readonly high: number;
}

/** The terms of a sum, which a compiler may add in any order, even across statements. */
export interface Sum {
  /** The sum of the rounded terms, with no rounding of its own. */
  low: number;
  high: number;
  terms: number;
  /** No partial sum is above `positive` or below `-negative`. */
  positive: number;
  negative: number;
  /** A power of two that all terms are multiples of, or 0 if one is not known exactly. */
  unit: number;
  /** The magnitudes of its terms' factors, until two terms are found to share one that a compiler may pull out. */
  factors: readonly number[] | 'shared';
  /** The greatest relative error of the products and quotients in one term, in units of `EPSILON`. */
  roundings: number;
  /** How many sums were multiplied into each other to make it: 1 for `a + b`, and 0 for a single value. */
  depth: number;
}

/** The factors of a product, which a compiler may regroup too. */
export interface Product {
  /** The product with no rounding. */
  low: number;
  high: number;
  /** The relative error of its steps together, in units of `EPSILON`. */
  error: number;
  /** How many values are multiplied or divided. */
  count: number;
  /** Their magnitudes. */
  factors: readonly number[];
}

/** Within `error` of a polynomial in one value, constant first. */
export interface Polynomial {
  variable: Interval;
  coefficients: number[];
  error: number;
}

/** The step that made a value. */
export interface Recipe {
  name: OperationName;
  a: Interval;
  b: Interval;
  polynomial?: Polynomial;
}

/** All that a legal device may hold for one scalar. Only `ANY_FLOAT` includes NaN. The two zeros are one. */
export interface Interval {
  readonly low: number;
  readonly high: number;
  readonly sum: Sum | undefined;
  readonly product: Product | undefined;
  /** Noted only where a later step may be narrowed by it. */
  recipe: Recipe | undefined;
  /** Of a result of mediump or lowp: the same, with the terms and factors that another such step may regroup. */
  readonly reduced: Interval | undefined;
}

/** An operation on intervals. */
export type Rule = (a: Interval, b: Interval) => Interval;

export function interval(low: number, high: number, sum?: Sum, product?: Product): Interval {
  return { low, high, sum, product, recipe: undefined, reduced: undefined };
}

export const ANY_FLOAT = interval(-Infinity, Infinity);

export const ANYTHING: Record<ScalarKind, Interval> = {
  float: ANY_FLOAT,
  int: interval(-(2 ** 31), 2 ** 31 - 1),
  uint: interval(0, 2 ** 32 - 1),
  bool: interval(0, 1),
};

export function isPoint(a: Interval): boolean {
  return a.low === a.high;
}

export function isZero(a: Interval): boolean {
  return a.low === 0 && a.high === 0;
}

export function isBounded(a: Interval): boolean {
  return a.low > -Infinity && a.high < Infinity;
}

export function isAnyFloat(a: Interval): boolean {
  return a.low === -Infinity && a.high === Infinity;
}

export function magnitude(a: Interval): number {
  return Math.max(-a.low, a.high);
}

export function hull(a: Interval, b: Interval): Interval {
  return interval(Math.min(a.low, b.low), Math.max(a.high, b.high));
}

export function abs(a: Interval): Interval {
  if (isAnyFloat(a)) return ANY_FLOAT;
  return interval(Math.max(a.low, -a.high, 0), magnitude(a));
}

/** The least and greatest product, with no rounding. */
export function productEnds(a: Ends, b: Ends): Ends {
  const lowLow = a.low * b.low;
  const lowHigh = a.low * b.high;
  const highLow = a.high * b.low;
  const highHigh = a.high * b.high;
  // One value times itself is not negative, whatever its sign.
  const low = a === b && lowHigh < 0 ? 0 : Math.min(lowLow, lowHigh, highLow, highHigh);
  return { low, high: Math.max(lowLow, lowHigh, highLow, highHigh) };
}

/** A value that is known to lie between some ends too, however it is worked out. */
export function narrowed(a: Interval, ends: Ends): Interval {
  if (ends.low <= a.low && ends.high >= a.high) return a;
  const cut = <T extends Ends>(whole: T): T => {
    const [low, high] = [Math.max(whole.low, roundDown(ends.low)), Math.min(whole.high, roundUp(ends.high))];
    return low <= high ? { ...whole, low, high } : whole;
  };
  const { low, high } = cut<Ends>({ low: a.low, high: a.high });
  return interval(low, high, a.sum && cut(a.sum), a.product && cut(a.product));
}

/** A float result. A denormal may be flushed to 0, and nothing is promised after an overflow or a NaN. */
export function floats(low: number, high: number, sum?: Sum, product?: Product): Interval {
  if (!(low >= -MAX_FLOAT && high <= MAX_FLOAT)) return ANY_FLOAT;
  return interval(low > 0 && low < MIN_NORMAL ? 0 : low, high < 0 && high > -MIN_NORMAL ? 0 : high, sum, product);
}

export function exactFloat(value: number): Interval {
  return Math.abs(value) === Infinity ? interval(value, value) : floats(value, value);
}

/** A result that is rounded once, in a direction of the device's choice. */
export function rounded(low: number, high: number, sum?: Sum, product?: Product): Interval {
  return floats(roundDown(low), roundUp(high), sum, product);
}

/** A result that may be off by so many ULPs or by an absolute error, whichever is greater. */
export function within(low: number, high: number, ulps: number, absolute = 0): Interval {
  // The end that is farther from 0 has the wider spacing, so its error may reach past that of the other end.
  const error = Math.max(ulps * ulp(Math.max(-low, high)), absolute);
  const errorNear = (end: number): number =>
    Math.min(error, Math.max(ulps * ulp(end * (1 + ulps * 2 ** -22)), absolute));
  return floats(low - errorNear(low), high + errorNear(high));
}
