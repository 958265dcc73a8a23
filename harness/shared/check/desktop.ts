import type { Domain, OperationNode } from '../../../codegen/backends/bounds/interpreter.js';
import { TWIN_ARITHMETIC } from '../../../codegen/backends/bounds/twinArithmetic.js';
import { causeOf, undefinedFor } from '../../../codegen/backends/bounds/undefined.js';
import type { Origin } from '../../../codegen/ir/nodes.js';
import type { OperationName } from '../../../codegen/ir/operations.js';
import type { Sample } from './samples.js';
import { readStandIn, type StandIn } from './standIns.js';
import { type Runner, type Subject, siteOf } from './subject.js';

/** Statements for one sample. A phone's watchdog would end a shader that took as many for each pixel. */
export const MOST_STEPS = 2_000_000;

/** A result that GLSL leaves undefined. */
export interface Fault {
  origin: Origin;
  cause: string;
  /** For a variable that has no value, the first operation on it. */
  use?: Origin;
}

/** A number, or one that follows from a fault. That is harmless until it reaches an output or decides a branch. */
type Value = number | { number: number; fault: Fault };

export interface Outcome {
  outputs: number[];
  /** Those that matter to the outputs, by their site. */
  faults: Map<string, Fault>;
}

const numberOf = (value: Value): number => (typeof value === 'number' ? value : value.number);

const aboveZero = (a: number): number => a;
const withinOne = (a: number): number => 1 - Math.abs(a);

/** How far an operand is from the edge of the operation's domain. It is negative outside. */
const MARGINS: Partial<Record<OperationName, (a: number) => number>> = {
  ...{ sqrt: aboveZero, inversesqrt: aboveZero, pow: aboveZero, log: aboveZero, log2: aboveZero },
  ...{ asin: withinOne, acos: withinOne, atanh: withinOne, acosh: (a) => a - 1 },
};

/** A GPU that computes everything in 32 bits, and that follows each undefined result to where it matters. */
export class Desktop {
  /** By site, the least margin in the last run. It is Infinity if the run did not get there. */
  readonly margins = new Map<string, { least: number }>();
  /** The places of the operations that no run has reached. */
  readonly unreached = new Set<string>();
  private readonly runner: Runner<Value>;
  private faults = new Map<string, Fault>();
  private pixel = 0;

  constructor(private readonly subject: Subject) {
    this.runner = subject.runner(this.domain(), {
      maxSteps: MOST_STEPS,
      same: (a, b) => Object.is(numberOf(a), numberOf(b)),
      beforePixel: (pixel) => {
        this.pixel = pixel;
        if (pixel > 0) return;
        this.faults = new Map();
        for (const margin of this.margins.values()) margin.least = Infinity;
      },
    });
  }

  get steps(): number {
    return this.runner.steps;
  }

  run(sample: Sample, dx = 0, dy = 0): Outcome {
    const values = this.runner.run(sample, dx, dy);
    const { outputs, discardSlot, stage } = this.subject;
    this.pixel = 0;
    if (values[discardSlot]) this.faults.clear();
    for (const [i, value] of values[discardSlot] ? [] : values.entries()) {
      // A function may leave an `out` parameter alone, as when it returns false.
      const isSpare = typeof value !== 'number' && value.fault.origin.unwritten && !value.fault.use;
      if (!(isSpare && stage === 'library' && !outputs[i].name.startsWith('return'))) this.decide(value);
    }
    return { outputs: values.map(numberOf), faults: this.faults };
  }

  private decide(value: Value): number {
    if (typeof value === 'number') return value;
    if (this.pixel === 0) this.faults.set(siteOf(value.fault.origin), value.fault);
    return value.number;
  }

  private operation(node: OperationNode): (a: Value, b: Value) => Value {
    const { name, origin } = node;
    if (name === 'narrow') return (a) => a;
    if (name === 'either') return (a, b) => (typeof b === 'number' ? a : { number: numberOf(a), fault: b.fault });
    // Edges that come to be equal, as a spot light's with no penumbra do, divide by 0 and clamp: smoothstep is then a step.
    const testsEdges = name === 'greaterEqual' && origin?.what === 'smoothstep' && !this.subject.ofLiterals.has(node);
    const apply = TWIN_ARITHMETIC.operation(testsEdges ? { ...node, name: 'greater' } : node);
    const whyUndefined = origin?.what === '[]' ? clampsIndex(apply) : this.watch(node);
    const decisive = { and: 0, or: 1 }[name as string];
    // What finds a lookup's level runs only in a quad.
    let unreached = origin?.what.startsWith('texture') ? undefined : origin?.place;
    if (unreached) this.unreached.add(unreached);
    return (a, b) => {
      if (unreached) this.unreached.delete(unreached);
      unreached = undefined;
      if (typeof a === 'number' && typeof b === 'number') {
        const cause = whyUndefined?.(a, b);
        return cause && origin ? { number: apply(a, b), fault: { origin, cause } } : apply(a, b);
      }
      if (a === decisive) return a;
      const { fault, number: faulty } = (typeof a === 'number' ? b : a) as Exclude<Value, number>;
      const number = apply(numberOf(a), numberOf(b));
      // A number other than 0, divided by 0, is an infinity (GLSL ES 3.00 §4.5.1), which is harmless once it is clamped.
      const isClamped = (name === 'min' || name === 'max') && Math.abs(faulty) === Infinity && Number.isFinite(number);
      if (isClamped && fault.cause.includes('divisor')) return number;
      return { number, fault: fault.use ? fault : { ...fault, use: origin } };
    };
  }

  private watch({ name, operands, origin }: OperationNode): ((a: number, b: number) => string | false) | undefined {
    const why = undefinedFor(name, operands[0].type);
    if (!why || !origin) return undefined;
    // The root inside `length` or `normalize` is of a sum of squares.
    const marginOf = origin.what === name ? MARGINS[name] : undefined;
    const margin = this.margins.get(siteOf(origin)) ?? { least: Infinity };
    if (marginOf) this.margins.set(siteOf(origin), margin);
    return (a, b) => {
      if (marginOf && this.pixel === 0) margin.least = Math.min(margin.least, marginOf(a));
      return why({ low: a, high: a }, { low: b, high: b });
    };
  }

  private domain(): Domain<Value, StandIn> {
    return {
      exactly: TWIN_ARITHMETIC.exactly,
      anything: (_, origin) => (origin ? { number: 0, fault: { origin, cause: causeOf(origin) } } : 0),
      operation: (node) => this.operation(node),
      read(node, texture, operands) {
        const number = readStandIn(node, texture, operands.map(numberOf));
        const faulty = operands.find((operand) => typeof operand !== 'number');
        return faulty ? { number, fault: faulty.fault } : number;
      },
      span: (value) => TWIN_ARITHMETIC.span(this.decide(value)),
      join: (a) => a,
    };
  }
}

function clampsIndex(apply: (a: number, b: number) => number): (a: number, b: number) => string | false {
  return (a, b) => apply(a, b) !== a && causeOf({ what: '[]', place: '' });
}
