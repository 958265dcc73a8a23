import { type Domain, LimitError, type OperationNode } from '../../../codegen/backends/bounds/interpreter.js';
import { TWIN_ARITHMETIC } from '../../../codegen/backends/bounds/twinArithmetic.js';
import type { Origin } from '../../../codegen/ir/nodes.js';
import type { ScalarKind } from '../../../codegen/ir/types.js';
import { formatPlace } from '../../../codegen/source/errors.js';
import type { Sample } from './samples.js';
import { readStandIn, type StandIn } from './standIns.js';
import { type Runner, type Subject, siteOf } from './subject.js';

const LARGEST_HALF = 65504;

/** What a device makes of the operands and of the result of one operation. */
export interface Deviation {
  operand(value: number): number;
  result(value: number, divisor: number): number;
  /** The greatest size that its results can have, and the name of its type. */
  largest?: number;
  typeName?: string;
}

/** How a kind of device departs from 32-bit arithmetic. */
export type Arithmetic = (node: OperationNode) => Deviation | undefined;

const float = new Float32Array(1);
const bits = new Int32Array(float.buffer);

/** To the nearest 16-bit float. It is `halfFromBits(halfToBits(value))`, which is too slow for every operation. */
export function roundToHalf(value: number): number {
  const size = Math.abs(value);
  if (!(size < 65520)) return value * Infinity;
  // Doubles near this number are 2^-24 apart, as the smallest halves are.
  if (size < 2 ** -14) return value + 1.5 * 2 ** 28 - 1.5 * 2 ** 28;
  float[0] = value;
  bits[0] = (bits[0] + 0xfff + ((bits[0] >> 13) & 1)) & ~0x1fff;
  return float[0];
}

const same = (value: number): number => value;
const inBits = (type: ScalarKind, count: number) => (value: number) =>
  type === 'int' ? (value << (32 - count)) >> (32 - count) : value & (2 ** count - 1);
const mediump = (type: ScalarKind): Deviation['operand'] =>
  type === 'float' ? roundToHalf : type === 'bool' ? same : inBits(type, 16);

/**
 * 16-bit floats and ints, with the range of `lowp` for what the source itself computes or stores in it.
 * @param limitsLowp False if only samplers are `lowp`, which they are by default. No phone limits what follows from that.
 */
export function sixteenBits(limitsLowp: boolean): Arithmetic {
  return ({ name, type, precision, operands, origin }) => {
    if (!precision || origin?.what === 'gl_FragCoord') return undefined;
    const operand = mediump(operands[0].type);
    const isOwn = name === 'narrow' ? operands[0].kind !== 'constant' : !/^\w/.test(origin?.what ?? '');
    const isLowp = limitsLowp && precision === 'lowp' && isOwn;
    const typeName = `${isLowp ? 'lowp' : 'mediump'} ${type}`;
    if (type !== 'float') {
      const count = isLowp ? 9 : 16;
      return { operand, result: inBits(type, count), largest: 2 ** (count - Number(type === 'int')) - 1, typeName };
    }
    if (!isLowp) return { operand, result: roundToHalf, largest: LARGEST_HALF, typeName };
    return { operand, result: (value) => roundToHalf(Math.min(Math.max(value, -2), 2)), largest: 2, typeName };
  };
}

/** The operand that makes the result infinite where it is 0. */
const DIVISORS: Record<string, 'first' | 'second' | undefined> = {
  divide: 'second',
  inversesqrt: 'first',
  log: 'first',
  log2: 'first',
};

/** What happened at one operator or built-in of the source. */
export interface Site {
  origin: Origin;
  deviation: Deviation;
  /** Whether it only stores an input or a literal. What uses the value is then the better place to blame. */
  isSource: boolean;
  deviates: boolean;
  /** The greatest size of a result or of an operand that it rounded, and when the site first ran, counted in sites. */
  largest: number;
  order: number;
  /** A value that it turned to 0. */
  vanished?: number;
}

/** A device that departs from 32-bit arithmetic, at the sites where it is told to. */
export class Phone {
  readonly sites = new Map<string, Site>();
  /** In the last run: whether a value left its range, the first division by 0, and a loop that did not end. */
  overflowed = false;
  underflowed = false;
  zeroDivisor: Origin | undefined;
  endlessLoop: string | undefined;
  private readonly runner: Runner<number>;
  private readonly inputPlaces: Set<string>;
  private sitesRun = 0;

  constructor(
    readonly subject: Subject,
    readonly arithmetic: Arithmetic,
    readonly maxSteps: number,
    /** The sites that compute in 32 bits all the same. */
    readonly spared: ReadonlySet<string> = new Set(),
  ) {
    const inputs = subject.program.declarations.filter(({ kind }) => ['uniform', 'input', 'parameter'].includes(kind));
    this.inputPlaces = new Set(inputs.map(({ place }) => formatPlace(place)));
    const domain: Domain<number, StandIn> = {
      ...TWIN_ARITHMETIC,
      operation: (node) => this.operation(node),
      read: readStandIn,
    };
    this.runner = subject.runner(domain, { maxSteps });
  }

  /** All outputs are NaN if a loop does not end. */
  run(sample: Sample): number[] {
    this.overflowed = this.underflowed = false;
    this.zeroDivisor = this.endlessLoop = undefined;
    try {
      return this.runner.run(sample);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.endlessLoop = error.place;
      return this.subject.outputs.map(() => NaN);
    }
  }

  private operation(node: OperationNode): (a: number, b: number) => number {
    const { name, origin, operands } = node;
    const apply = TWIN_ARITHMETIC.operation(node);
    const deviation = this.arithmetic(node);
    const divisor = DIVISORS[name];
    const watched = (a: number, b: number): number => {
      if ((divisor === 'first' ? a : b) === 0) this.zeroDivisor ??= origin;
      return apply(a, b);
    };
    const compute = divisor ? watched : apply;
    if (!deviation || !origin) return compute;

    const isSource = name === 'narrow' && (operands[0].kind === 'constant' || this.inputPlaces.has(origin.place));
    const key = siteOf(origin);
    const site = this.sites.get(key) ?? {
      origin,
      deviation,
      isSource,
      deviates: !this.spared.has(key),
      largest: 0,
      order: Infinity,
    };
    site.isSource &&= isSource;
    this.sites.set(key, site);
    const { operand, result, largest = Infinity } = deviation;
    return (a, b) => {
      if (!site.deviates) return compute(a, b);
      const left = operand(a);
      const right = operand(b);
      const exact = compute(left, right);
      const rounded = result(exact, right);
      const size = Math.max(left === a ? 0 : finiteSize(a), right === b ? 0 : finiteSize(b), finiteSize(exact));
      if (size > site.largest) site.largest = size;
      if (site.order === Infinity) site.order = this.sitesRun++;
      if (size > largest) this.overflowed = true;
      if (left === 0 || right === 0 || rounded === 0) {
        const vanished = (left === 0 && a) || (right === 0 && b) || (rounded === 0 && exact);
        if (vanished && node.type === 'float') [site.vanished, this.underflowed] = [vanished, true];
      }
      return rounded;
    };
  }
}

function finiteSize(value: number): number {
  const size = Math.abs(value);
  return size < Infinity ? size : 0;
}
