import type { Origin } from '../../ir/nodes.js';
import type { OperationName } from '../../ir/operations.js';
import type { ScalarKind } from '../../ir/types.js';
import { isPowerOfTwo } from './floats.js';
import { ANYTHING, type Ends } from './interval.js';

/** Why GLSL ES 3.00 leaves the result undefined for some of the operands, if it does. */
export type UndefinedFor = (a: Ends, b: Ends) => string | false;

const holdsZero = ({ low, high }: Ends): boolean => low <= 0 && high >= 0;
const notPositive: UndefinedFor = (a) => a.low <= 0 && 'of 0 or a negative number';
const beyondOne: UndefinedFor = (a) => (a.low < -1 || a.high > 1) && 'of a number outside -1 to 1';
const shiftsTooFar: UndefinedFor = (_, b) => (b.low < 0 || b.high > 31) && 'by a count outside 0 to 31';
const byZero: UndefinedFor = (_, b) => holdsZero(b) && 'with a divisor of 0';

function doesNotFit(type: 'int' | 'uint'): UndefinedFor {
  const { low, high } = ANYTHING[type];
  return (a) => (a.low < low || a.high >= high + 1) && 'of a float that does not fit';
}

const OF_FLOATS: Partial<Record<OperationName, UndefinedFor>> = {
  divide: byZero,
  sqrt: (a) => a.low < 0 && 'with a root of a negative number',
  inversesqrt: notPositive,
  log: notPositive,
  log2: notPositive,
  pow: (a, b) => (a.low < 0 ? 'of a negative number' : a.low === 0 && b.low <= 0 && 'of 0 to a power of 0 or less'),
  asin: beyondOne,
  acos: beyondOne,
  acosh: (a) => a.low < 1 && 'of a number below 1',
  atanh: (a) => (a.low <= -1 || a.high >= 1) && 'of a number that is not between -1 and 1',
  atan2: (a, b) => holdsZero(a) && holdsZero(b) && 'of 0 and 0',
  toInt: doesNotFit('int'),
  toUint: doesNotFit('uint'),
};

const OF_INTEGERS: Partial<Record<OperationName, UndefinedFor>> = {
  divide: (a, b) =>
    byZero(a, b) || (a.low === ANYTHING.int.low && b.low <= -1 && b.high >= -1 && 'of the least int by -1'),
  remainder: (a, b) => byZero(a, b) || (Math.min(a.low, b.low) < 0 && 'with a negative operand'),
  shiftLeft: shiftsTooFar,
  shiftRight: shiftsTooFar,
};

export function undefinedFor(name: OperationName, operandType: ScalarKind): UndefinedFor | undefined {
  return (operandType === 'float' ? OF_FLOATS : OF_INTEGERS)[name];
}

const UNDEFINED_VALUES: Record<string, string> = {
  clamp: 'with its least value above its greatest',
  smoothstep: 'with edges that do not rise',
  textureSize: 'of a level that the texture does not have',
  return: 'left out at the end of a function',
  '[]': 'with an index out of range',
};

/** Why a value is undefined that is no operation's result. */
export function causeOf({ what, unwritten }: Origin): string {
  if (unwritten) return 'used before it is given a value';
  const readsQuad = /^(dFd[xy]$|fwidth$|texture)/.test(what);
  return (
    UNDEFINED_VALUES[what] ??
    (readsQuad ? 'in a branch that neighbouring pixels do not all take' : 'outside its domain')
  );
}

/** The operations that jump at whole numbers. */
export const JUMPS_AT_WHOLE: ReadonlySet<OperationName> = new Set(['floor', 'ceil', 'trunc', 'toInt', 'toUint']);

/** Whether `a / b` is a whole number that a GPU may just miss, as division need not be exact. */
export function isFragileQuotient(a: number, b: number): boolean {
  return a !== 0 && a % b === 0 && Number.isFinite(b) && !isPowerOfTwo(b);
}

/** What to say where such a quotient reaches one of those operations, in the function `what`. */
export function describeFragileQuotient(what: string, a: number, b: number): string {
  const outcome = what === 'mod' ? `mod(${a}, ${b}) may give ${b} in place of 0` : `${what} may jump to the next value`;
  return `A GPU may compute ${a} / ${b} slightly off the whole number, so ${outcome}. Use integers, or add half a step before you divide.`;
}
