import { MIN_NORMAL, roundDown, roundUp, ulp } from '../../codegen/backends/bounds/floats.js';
import type { Domain } from '../../codegen/backends/bounds/interpreter.js';
import { readSnapped } from '../../codegen/backends/bounds/textures.js';
import { TWIN_ARITHMETIC } from '../../codegen/backends/bounds/twinArithmetic.js';
import { narrow, type OperationName, operations } from '../../codegen/ir/operations.js';
import type { Random } from '../../harness/shared/random.js';

// The allowances are written out again here, from the specifications, so that a wrong one in the bounds shows.

/** A product of factors, over divisors. */
interface Term {
  factors: number[];
  divisors: number[];
}

/** A value, with what a compiler would know of how it was made. */
interface Traced {
  value: number;
  /** Whether it may be a constant. */
  given?: boolean;
  terms?: Term[];
  /** How many sums the source multiplies into each other to make it. */
  depth?: number;
}

const MAX_TERMS = 12;
const MAX_FACTORS = 4;
const FILTER_STEPS = 16;

function flush(value: number): number {
  return Math.abs(value) < MIN_NORMAL ? 0 * value : value;
}

/** The float that is farthest from `value`, in the direction of `error`, but not farther than that. */
export function offBy(value: number, error: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  return error > 0 ? roundDown(value + error) : roundUp(value + error);
}

const sineError = (_: number, a: number): number => Math.max(0.0008, Math.abs(a) * 2 ** -12);
const exponentialError = (value: number, a: number): number => (3 + 2 * Math.abs(a)) * ulp(value);
const logarithmError = (value: number, a: number): number => (a >= 0.5 && a <= 2 ? 2 ** -21 : 4 * ulp(value));
const arctangentError = (value: number): number => 4096 * ulp(value);

/** The whole error that an operation is allowed, given its true value and its first operand. */
const ERRORS: Partial<Record<OperationName, (value: number, a: number) => number>> = {
  divide: (value) => 2.5 * ulp(value),
  inversesqrt: (value) => 2 * ulp(value),
  sin: sineError,
  cos: sineError,
  asin: () => 2 ** -11,
  acos: arctangentError,
  atan: arctangentError,
  atan2: arctangentError,
  exp: exponentialError,
  exp2: exponentialError,
  log: logarithmError,
  log2: logarithmError,
};

const CODOMAINS: Partial<Record<OperationName, [number, number]>> = {
  sin: [-1, 1],
  cos: [-1, 1],
  exp: [0, Infinity],
  exp2: [0, Infinity],
};

const termOf = (value: number): Term => ({ factors: [value], divisors: [] });
const without = (values: number[], value: number): number[] => values.filter((_, i) => i !== values.indexOf(value));

/** Compilers regroup on the assumption that nothing overflows or underflows on the way. */
function isSafe({ factors, divisors }: Term): boolean {
  const parts = [...factors, ...divisors];
  return parts.length <= MAX_FACTORS && parts.every((part) => Math.abs(Math.log2(Math.abs(part))) < 30);
}

/** Arithmetic that takes every legal liberty, at random. */
export class SloppyArithmetic implements Domain<Traced> {
  /** `maxDepth` is how many sums it multiplies into each other. */
  constructor(
    private readonly dice: { random: Random },
    private readonly maxDepth = 3,
  ) {}

  private readonly rules: Partial<Record<OperationName, (a: Traced, b: Traced) => Traced>> = {
    add: (a, b) => this.add(a, b),
    subtract: (a, b) => this.add(a, negate(b)),
    multiply: (a, b) => (a === b && a.depth ? this.square(a) : this.multiply(a, b)),
    divide: (a, b) => this.divide(a, b),
    negate,
    sqrt: (a) => ({ value: this.inexact('divide', 1, this.inexact('inversesqrt', a.value)) }),
    pow: (a, b) => ({ value: this.inexact('exp2', this.round(b.value * this.inexact('log2', a.value))) }),
    tan: ({ value }) => ({ value: this.quotient(this.inexact('sin', value), this.inexact('cos', value)) }),
    round: ({ value }) => ({ value: this.tosses() ? Math.floor(value + 0.5) : Math.ceil(value - 0.5) }),
    toFloat: ({ value }) => ({ value: this.round(value) }),
    either: (a, b) => ({ ...(this.tosses() ? a : b), depth: Math.max(a.depth ?? 0, b.depth ?? 0) }),
  };

  exactly: Domain<Traced>['exactly'] = (value, type) => ({ value: flush(narrow(value, type)), given: true });
  anything: Domain<Traced>['anything'] = (type) => ({ value: type === 'float' ? NaN : 1 });
  span: Domain<Traced>['span'] = ({ value }) => ({ low: value, high: value });
  join: Domain<Traced>['join'] = (a) => a;

  operation: Domain<Traced>['operation'] = (node) => {
    const { name, type } = node;
    const rule = type === 'float' ? this.rules[name] : undefined;
    if (rule) return rule;
    if (type === 'float' && ERRORS[name]) return (a, b) => ({ value: this.inexact(name, a.value, b.value) });
    const apply = TWIN_ARITHMETIC.operation(node);
    return (a, b) => ({ value: flush(apply(a.value, b.value)) });
  };

  read: Domain<Traced>['read'] = (node, texture, operands) => {
    const values = operands.map(({ value }) => value);
    if (node.kind !== 'sample') return { value: TWIN_ARITHMETIC.read(node, texture, values) };
    const value = readSnapped(node, texture, values, this.snap);
    return { value: node.type === 'float' ? this.round(value) : value };
  };

  private tosses(): boolean {
    return this.dice.random.chance(0.5);
  }

  private round(value: number): number {
    return flush(this.tosses() ? roundDown(value) : roundUp(value));
  }

  private inexact(name: OperationName, a: number, b = 0): number {
    const value = operations[name].evaluate(a, b, 0, 'float');
    const error = ERRORS[name]?.(value, a) ?? 0;
    const [least, greatest] = CODOMAINS[name] ?? [-Infinity, Infinity];
    return Math.min(Math.max(flush(offBy(value, this.dice.random.sign() * error)), least), greatest);
  }

  private quotient(a: number, b: number): number {
    return this.tosses() ? this.inexact('divide', a, b) : this.round(a * this.inexact('divide', 1, b));
  }

  /** Combines random pairs until one value is left. Some results are kept in a higher precision, as when fused. */
  private inAnyOrder(parts: number[], combine: (a: number, b: number) => number): number {
    const { random } = this.dice;
    const left = [...parts];
    while (left.length > 1) {
      const [a] = left.splice(random.integer(0, left.length - 1), 1);
      const other = random.integer(0, left.length - 1);
      const exact = combine(a, left[other]);
      left[other] = left.length > 1 && random.chance(0.2) ? exact : this.round(exact);
    }
    return left[0];
  }

  private product({ factors, divisors }: Term, mayFuse: boolean): number {
    if (mayFuse && factors.length === 2 && divisors.length === 0 && this.tosses()) return factors[0] * factors[1];
    const times = (parts: number[]): number => this.inAnyOrder(parts, (a, b) => a * b);
    if (divisors.length === 0) return times(factors);
    if (this.tosses()) return this.quotient(times(factors), times(divisors));
    return times([...factors, ...divisors.map((divisor) => this.inexact('divide', 1, divisor))]);
  }

  /** The sum, with a factor or a divisor that all terms have pulled out. */
  private factored(terms: Term[]): number | undefined {
    const part = this.tosses() ? 'factors' : 'divisors';
    const common = terms[0][part].find((value) => terms.every((term) => term[part].includes(value)));
    const rest = terms.map((term) => ({ ...term, [part]: without(term[part], common as number) }));
    if (common === undefined || rest.some(({ factors }) => factors.length === 0) || !terms.every(isSafe))
      return undefined;
    return part === 'factors' ? this.round(common * this.sum(rest)) : this.quotient(this.sum(rest), common);
  }

  private sum(terms: Term[]): number {
    const isSum = terms.length > 1;
    const factored = isSum && this.tosses() ? this.factored(terms) : undefined;
    return (
      factored ??
      this.inAnyOrder(
        terms.map((term) => this.product(term, isSum)),
        (a, b) => a + b,
      )
    );
  }

  private traced(terms: Term[], depth: number): Traced {
    return { value: this.sum(terms), terms, depth };
  }

  /** Mostly the terms that made a value, and sometimes the value as it stands. */
  private termsOf({ value, terms }: Traced): Term[] {
    return terms && terms.length <= MAX_TERMS && this.dice.random.chance(0.75) ? terms : [termOf(value)];
  }

  private add(a: Traced, b: Traced): Traced {
    return this.traced([...this.termsOf(a), ...this.termsOf(b)], Math.max(a.depth ?? 0, b.depth ?? 0, 1));
  }

  private multiply(a: Traced, b: Traced): Traced {
    const depth = (a.depth ?? 0) + (b.depth ?? 0);
    const [first, second] = this.tosses() ? [a, b] : [b, a];
    const repeats = Math.abs(second.value);
    if (second.given && Number.isInteger(repeats) && repeats > 1 && repeats <= MAX_TERMS && this.tosses()) {
      return this.traced(Array(repeats).fill(termOf(Math.sign(second.value) * first.value)), depth);
    }
    const others = depth <= this.maxDepth ? this.termsOf(second) : [termOf(second.value)];
    const terms = this.termsOf(first).flatMap((left) =>
      others.map((right) => ({
        factors: [...left.factors, ...right.factors],
        divisors: [...left.divisors, ...right.divisors],
      })),
    );
    const regroups = terms.length <= MAX_TERMS && terms.every(isSafe);
    return this.traced(regroups ? terms : [{ factors: [a.value, b.value], divisors: [] }], depth);
  }

  private square(a: Traced): Traced {
    if (a.value === 0 || this.maxDepth === 1) return { value: this.round(a.value * a.value) };
    return { value: Math.max(this.multiply(a, a).value, this.round(a.value * a.value * 2 ** -20)) };
  }

  private divide(a: Traced, b: Traced): Traced {
    const [only, ...more] = this.termsOf(b);
    const divisor = more.length === 0 && !b.depth ? only : termOf(b.value);
    const terms = this.termsOf(a).map(({ factors, divisors }) => ({
      factors: [...factors, ...divisor.divisors],
      divisors: [...divisors, ...divisor.factors],
    }));
    const depth = a.depth ?? 0;
    return terms.every(isSafe) ? this.traced(terms, depth) : { value: this.quotient(a.value, b.value), depth };
  }

  /** Snaps a lookup to a coarse grid between texels, or between levels. */
  private readonly snap = (value: number): number =>
    (this.tosses() ? Math.floor : Math.ceil)(value * FILTER_STEPS) / FILTER_STEPS;
}

function negate({ value, terms, depth }: Traced): Traced {
  const negated = terms?.map(({ factors: [first, ...rest], divisors }) => ({ factors: [-first, ...rest], divisors }));
  return { value: -value, terms: negated, depth };
}
