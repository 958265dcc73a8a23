import type { OperationName } from '../../ir/operations.js';
import { EPSILON, MIN_NORMAL } from './floats.js';
import {
  type Ends,
  type Interval,
  isBounded,
  isPoint,
  magnitude,
  narrowed,
  productEnds,
  type Rule,
} from './interval.js';
import { termsOf } from './sums.js';

// Intervals forget that two operands are related, so over a wide range `x - floor(x)` seems as wide as x. These rules
// remember how a value was made, and narrow fract, mod, mix and polynomials such as smoothstep's to their true range.

/** Within `error` of a polynomial in one value, constant first. */
interface Polynomial {
  variable: Interval;
  coefficients: number[];
  error: number;
}

interface Recipe {
  name: OperationName;
  a: Interval;
  b: Interval;
  polynomial?: Polynomial;
}

/** Quintic easing, squared. */
const MAX_DEGREE = 10;

const recipes = new WeakMap<Interval, Recipe>();

function recipeOf(value: Interval, name: OperationName): Recipe | undefined {
  const recipe = recipes.get(value);
  return recipe?.name === name ? recipe : undefined;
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
  return (terms + 2 * roundings + 1) * Math.max(EPSILON * (positive + negative), MIN_NORMAL);
}

const around = ({ low, high }: Ends, error: number): Ends => ({ low: low - error, high: high + error });

/** Of `x - floor(x)` and `x - y * floor(x / y)`. */
function remainderRange(x: Interval, subtracted: Interval): Ends | undefined {
  if (recipeOf(subtracted, 'floor')?.a === x) return around({ low: 0, high: 1 }, 2 * roundingOf(x));
  for (const [y, whole] of bothOrders(recipeOf(subtracted, 'multiply'))) {
    const quotient = recipeOf(whole, 'floor')?.a;
    const division = quotient && recipeOf(quotient, 'divide');
    if (division?.a !== x || !isSame(division.b, y)) continue;
    const error = roundingOf(x) + magnitude(y) * roundingOf(quotient as Interval) + magnitude(whole) * roundingOf(y);
    return around({ low: Math.min(y.low, 0), high: Math.max(y.high, 0) }, 2 * error);
  }
  return undefined;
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

function polynomialOf(value: Interval): Polynomial {
  const known = recipes.get(value)?.polynomial;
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
  const [p, q] = [polynomialOf(a), polynomialOf(b)];
  const { variable } = p.coefficients.length > 1 ? p : q;
  if (isPoint(variable) || (q.coefficients.length > 1 && q.variable !== variable)) return undefined;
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
  subtract: remainderRange,
  either: sharedRange,
};
const REMEMBERED = new Set<OperationName>(['add', 'subtract', 'multiply', 'divide', 'floor', 'either']);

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
    if (recipe.polynomial) result = narrowed(result, polynomialRange(recipe.polynomial));
    recipes.set(result, recipe);
    return result;
  };
}
