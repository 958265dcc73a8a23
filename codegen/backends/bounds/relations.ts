import type { OperationName } from '../../ir/operations.js';
import type { Limit } from './conditions.js';
import { EPSILON, MIN_NORMAL } from './floats.js';
import {
  type Ends,
  type Interval,
  interval,
  isBounded,
  isPoint,
  magnitude,
  narrowed,
  type Polynomial,
  productEnds,
  type Recipe,
  type Rule,
} from './interval.js';
import { asOneTerm, termsOf } from './sums.js';

// Intervals forget that two operands are related, so over a wide range `x - floor(x)` seems as wide as x. These rules
// remember how a value was made, and narrow fract, mod, mix, normalize and polynomials to their true range.

/** Quintic easing, squared. */
const MAX_DEGREE = 10;

/** Of a vec4's squared length. */
const MAX_ADDENDS = 4;
/** In units of `EPSILON`: 4.5 for the root, and 3.5 for the quotient. */
const ROOT_AND_QUOTIENT_ERROR = 8;

const REGROUPED_STEPS = 4;

function recipeOf(value: Interval, name: OperationName): Recipe | undefined {
  return value.recipe?.name === name ? value.recipe : undefined;
}

const isSame = (a: Interval, b: Interval): boolean => a === b || (isPoint(a) && isPoint(b) && a.low === b.low);

/** The two ways round of a sum's or a product's operands. */
function bothOrders(recipe: Pick<Recipe, 'a' | 'b'> | undefined): [Interval, Interval][] {
  return recipe
    ? [
        [recipe.a, recipe.b],
        [recipe.b, recipe.a],
      ]
    : [];
}

/** How far any way of working a value out may be from its exact formula. */
function roundingOf(value: Interval): number {
  const { terms, roundings, positive, negative } = termsOf(value);
  const size = terms === 1 ? Math.max(positive, negative) : positive + negative;
  return (terms + 2 * roundings + 1) * Math.max(EPSILON * size, MIN_NORMAL);
}

const around = ({ low, high }: Ends, error: number): Ends => ({ low: low - error, high: high + error });

/** Of `x - floor(x)` and `x - y * floor(x / y)`. */
function remainderRange(x: Interval, subtracted: Interval): Ends | undefined {
  if (recipeOf(subtracted, 'floor')?.a === x)
    return around({ low: 0, high: 1 }, x.sum || x.product ? roundingOf(x) : 0);
  for (const [y, whole] of bothOrders(recipeOf(subtracted, 'multiply'))) {
    const quotient = recipeOf(whole, 'floor')?.a;
    const division = quotient && recipeOf(quotient, 'divide');
    if (division?.a !== x || !isSame(division.b, y)) continue;
    const error = roundingOf(x) + magnitude(y) * roundingOf(quotient as Interval) + magnitude(whole) * roundingOf(y);
    return around({ low: Math.min(y.low, 0), high: Math.max(y.high, 0) }, 2 * error);
  }
  return undefined;
}

/**
 * A remainder as one term, with a margin for regrouping its large terms with what follows. Were they carried into every
 * later step at their worst, no noise would have a bound.
 */
function afresh(difference: Interval, range: Ends): Interval {
  const { positive, negative } = termsOf(difference);
  const { low, high } = narrowed(difference, range);
  const margin = REGROUPED_STEPS * EPSILON * Math.max(positive, negative);
  return interval(low, high, { ...asOneTerm(interval(low - margin, high + margin)), terms: 2 });
}

/** Of `x + (y - x) * t`, which is linear in t, and for each t in x and y. */
function blendRange(a: Interval, b: Interval): Ends | undefined {
  for (const [x, step] of bothOrders({ a, b })) {
    for (const [difference, t] of bothOrders(recipeOf(step, 'multiply'))) {
      const subtraction = recipeOf(difference, 'subtract');
      if (!subtraction || !isSame(subtraction.b, x)) continue;
      const ends = [t.low, t.high].map((share) => {
        const first = productEnds(x, { low: 1 - share, high: 1 - share });
        const second = productEnds(subtraction.a, { low: share, high: share });
        return { low: first.low + second.low, high: first.high + second.high };
      });
      const range = { low: Math.min(ends[0].low, ends[1].low), high: Math.max(ends[0].high, ends[1].high) };
      return around(range, (1 + magnitude(t)) * (roundingOf(difference) + roundingOf(x)));
    }
  }
  return undefined;
}

/** The terms of a sum as it was written. */
function addendsOf(value: Interval, depth = MAX_ADDENDS): Interval[] {
  const sum = depth > 1 && recipeOf(value, 'add');
  return sum ? [...addendsOf(sum.a, depth - 1), sum.b] : [value];
}

/** Of `x / sqrt(x * x + rest)`, which rises with x, and nears 0 as the rest grows. */
function unitRange(x: Interval, squaredLength: Interval | undefined): Ends | undefined {
  if (!squaredLength) return undefined;
  const addends = addendsOf(squaredLength);
  const own = addends.findIndex((term) => recipeOf(term, 'multiply')?.a === x && recipeOf(term, 'multiply')?.b === x);
  if (own < 0 || addends.some((term) => termsOf(term).negative > 0)) return undefined;
  const others = addends.filter((_, i) => i !== own);
  const at = (value: number, end: keyof Ends): number =>
    value === 0 ? 0 : value / Math.sqrt(others.reduce((sum, term) => sum + term[end], value * value));
  const { terms, roundings } = termsOf(squaredLength);
  const range = { low: at(x.low, x.low < 0 ? 'low' : 'high'), high: at(x.high, x.high > 0 ? 'low' : 'high') };
  return around(range, (terms + roundings + ROOT_AND_QUOTIENT_ERROR) * EPSILON);
}

const variableOf = (value: Interval): Interval => value.recipe?.polynomial?.variable ?? value;

function polynomialOf(value: Interval): Polynomial {
  const known = value.recipe?.polynomial;
  return known ?? { variable: value, coefficients: isPoint(value) ? [value.low] : [0, 1], error: roundingOf(value) };
}

function convolve(a: number[], b: number[]): number[] {
  const product = Array<number>(a.length + b.length - 1).fill(0);
  for (const [i, x] of a.entries()) for (const [j, y] of b.entries()) product[i + j] += x * y;
  return product;
}

function plus(a: number[], b: number[], sign: number): number[] {
  return Array.from({ length: Math.max(a.length, b.length) }, (_, i) => (a[i] ?? 0) + sign * (b[i] ?? 0));
}

function combine({ name, a, b }: Recipe, result: Interval): Polynomial | undefined {
  if (name !== 'add' && name !== 'subtract' && name !== 'multiply') return undefined;
  const [first, second] = [variableOf(a), variableOf(b)];
  const variable = isPoint(first) ? second : first;
  if (isPoint(variable) || (!isPoint(second) && second !== variable)) return undefined;
  const [p, q] = [polynomialOf(a), polynomialOf(b)];
  const isProduct = name === 'multiply';
  const coefficients = isProduct
    ? convolve(p.coefficients, q.coefficients)
    : plus(p.coefficients, q.coefficients, name === 'add' ? 1 : -1);
  const inherited = isProduct ? p.error * magnitude(b) + q.error * magnitude(a) + p.error * q.error : p.error + q.error;
  return coefficients.length > MAX_DEGREE + 1
    ? undefined
    : { variable, coefficients, error: inherited + roundingOf(result) };
}

/** A polynomial lies between its least and greatest coefficient in the Bernstein basis of the variable's range. */
function polynomialRange({ variable, coefficients, error }: Polynomial): Ends {
  const line = [variable.low, variable.high - variable.low];
  const onUnitRange = coefficients.reduceRight((sum, next) => plus(convolve(sum, line), [next], 1), [0]);
  const degree = coefficients.length - 1;
  const bernstein = coefficients.map((_, k) => {
    let [sum, weight] = [0, 1];
    for (let i = 0; i <= k; weight *= (k - i) / (degree - i), i++) sum += weight * onUnitRange[i];
    return sum;
  });
  // Far from 0 the powers cancel, even in doubles.
  const size = coefficients.reduceRight((sum, next) => sum * 3 * magnitude(variable) + Math.abs(next), 0);
  return around({ low: Math.min(...bernstein), high: Math.max(...bernstein) }, error + size * 2 ** -40);
}

/** Both formulas have the same exact value, so each lies within rounding of the other's range. */
function sharedRange(a: Interval, b: Interval): Ends | undefined {
  if (!a.sum || !b.sum) return undefined;
  return around({ low: Math.max(a.low, b.low), high: Math.min(a.high, b.high) }, roundingOf(a) + roundingOf(b));
}

const RANGES: Partial<Record<OperationName, (a: Interval, b: Interval) => Ends | undefined>> = {
  add: blendRange,
  divide: (a, b) => unitRange(a, recipeOf(b, 'sqrt')?.a),
  multiply: (a, b) => unitRange(a, recipeOf(b, 'inversesqrt')?.a),
  either: sharedRange,
};
const REMEMBERED = new Set<OperationName>([
  'add',
  'subtract',
  'multiply',
  'divide',
  'floor',
  'sqrt',
  'inversesqrt',
  'either',
]);

/** A rule on floats, narrowed by what is known of how its operands were made. */
export function withRelations(name: OperationName, rule: Rule): Rule {
  if (!REMEMBERED.has(name)) return rule;
  return (a, b) => {
    let result = rule(a, b);
    if (!isBounded(result) || result === a || result === b) return result;
    const recipe: Recipe = { name, a, b };
    const range = RANGES[name]?.(a, b);
    recipe.polynomial = combine(recipe, result);
    if (range) result = narrowed(result, around(range, roundingOf(result)));
    const remainder = name === 'subtract' && remainderRange(a, b);
    if (remainder && !isPoint(result)) result = afresh(result, remainder);
    // With a constant, the interval is already as narrow as the polynomial's.
    if (recipe.polynomial && !isPoint(a) && !isPoint(b)) result = narrowed(result, polynomialRange(recipe.polynomial));
    result.recipe = recipe;
    return result;
  };
}

/** The one relation that is worth its time for a single call: an open floor would let fract be any number at all. */
export function withFract(name: OperationName, rule: Rule): Rule {
  if (name === 'floor') {
    return (a, b) => {
      const result = rule(a, b);
      if (!isPoint(result) && isBounded(result)) result.recipe = { name, a, b };
      return result;
    };
  }
  if (name !== 'subtract') return rule;
  return (a, b) => {
    const result = rule(a, b);
    const range = isPoint(b) || b.sum || b.product || !isBounded(result) ? undefined : remainderRange(a, b);
    return range && result !== a ? narrowed(result, around(range, roundingOf(result))) : result;
  };
}

/** A value that a comparison has found to be on one side of another. Its terms may still be summed anew. */
export function limited(a: Interval, { side, strict, value }: Limit, other: Interval): Interval {
  if (!isBounded(a) || !isBounded(other)) return a;
  // A float that is above 0 may still be flushed to it.
  const step = strict && value.type !== 'float' ? 1 : 0;
  const low = side === 'above' ? Math.max(a.low, other.low + step) : a.low;
  const high = side === 'below' ? Math.min(a.high, other.high - step) : a.high;
  if (low > high || (low === a.low && high === a.high)) return a;
  return interval(low, high, narrowed(a, around({ low, high }, roundingOf(a))).sum);
}
