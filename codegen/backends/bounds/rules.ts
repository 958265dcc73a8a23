import { type OperationName, operations } from '../../ir/operations.js';
import type { ScalarKind } from '../../ir/types.js';
import { floatFromBits, floatToBits, halfFromBits, halfToBits } from '../runtime/scalars.js';
import { roundDown, roundUp } from './floats.js';
import { integerRule } from './integers.js';
import {
  ANY_FLOAT,
  ANYTHING,
  abs,
  exactFloat,
  hull,
  type Interval,
  interval,
  isAnyFloat,
  isBounded,
  isPoint,
  type Language,
  type Rule,
  rounded,
} from './interval.js';
import { divide, inverseRoot, multiply, root } from './products.js';
import { add, either, negate, subtract } from './sums.js';
import { transcendentalRules } from './transcendental.js';

const FALSE = interval(0, 0);
const TRUE = interval(1, 1);
const OPEN = ANYTHING.bool;
const MIN_NORMAL_HALF = 2 ** -14;

/** An exact operation that never falls, or never rises, with each operand. */
function monotonic(name: OperationName, type: ScalarKind): Rule {
  const { evaluate } = operations[name];
  const whole = ANYTHING[type];
  // A comparison is at its extremes where one operand is least and the other greatest.
  const opposed = type === 'bool';
  return (a, b) => {
    if (isAnyFloat(a) || isAnyFloat(b)) return whole;
    const first = evaluate(a.low, opposed ? b.high : b.low, 0, 'float');
    const second = evaluate(a.high, opposed ? b.low : b.high, 0, 'float');
    return interval(Math.min(first, second), Math.max(first, second));
  };
}

function equal(a: Interval, b: Interval): Interval {
  if (a.high < b.low || b.high < a.low) return FALSE;
  return isPoint(a) && isPoint(b) ? TRUE : OPEN;
}

/** A float that does not fit, and any negative one that becomes a uint, gives an undefined result. */
function truncation(type: 'int' | 'uint'): Rule {
  const whole = ANYTHING[type];
  return ({ low, high }) =>
    low < whole.low || high >= whole.high + 1 ? whole : interval(Math.trunc(low) + 0, Math.trunc(high) + 0);
}

/** WGSL clamps instead: to the greatest float that fits, or on some devices to the greatest integer. */
function clampedTruncation(type: 'int' | 'uint'): Rule {
  const whole = ANYTHING[type];
  const clamp = (value: number, high: number): number => Math.min(Math.max(Math.trunc(value) + 0, whole.low), high);
  return (a) => interval(clamp(a.low, roundDown(whole.high)), clamp(a.high, whole.high));
}

function bitsOfFloat(a: Interval): Interval {
  // The sign of a zero is the device's choice.
  if (a.low <= 0 && a.high >= 0) return ANYTHING.uint;
  const ends = [floatToBits(roundDown(a.low)), floatToBits(roundUp(a.high))];
  return interval(Math.min(...ends), Math.max(...ends));
}

function floatOfBits(a: Interval): Interval {
  const sameSign = a.low >>> 31 === a.high >>> 31 && a.low < 0 === a.high < 0;
  return sameSign ? hull(exactFloat(floatFromBits(a.low)), exactFloat(floatFromBits(a.high))) : ANY_FLOAT;
}

function bitsOfHalf(a: Interval): Interval {
  const { low, high } = abs(a);
  if (!isBounded(a) || low === 0) return interval(0, 0xffff);
  const [least, greatest] = [halfToBits(low), halfToBits(high)];
  const sign = a.low < 0 ? 0x8000 : 0;
  const down = low < MIN_NORMAL_HALF ? 0 : least - Number(halfFromBits(least) > low);
  return interval(sign + down, sign + greatest + Number(halfFromBits(greatest) < high));
}

function halfOfBits(a: Interval): Interval {
  if (!isPoint(a)) return ANY_FLOAT;
  const value = halfFromBits(a.low);
  return Math.abs(value) < MIN_NORMAL_HALF ? hull(exactFloat(value), exactFloat(0)) : exactFloat(value);
}

/** The operations that take or give a float and are more than monotonic and exact. */
const FLOAT_RULES: Partial<Record<OperationName, Rule>> = {
  add,
  subtract,
  multiply: (a, b) => multiply(a, b),
  divide,
  negate,
  abs,
  sqrt: root,
  inversesqrt: inverseRoot,
  // A half may go either way.
  round: ({ low, high }) => interval(Math.ceil(low - 0.5), Math.floor(high + 0.5)),
  equal,
  notEqual: (a, b) => {
    const { low, high } = equal(a, b);
    return interval(1 - high, 1 - low);
  },
  isNan: (a) => (isAnyFloat(a) ? OPEN : FALSE),
  isInfinite: (a) => (isBounded(a) ? FALSE : OPEN),
  // A driver may skip the integer in float(int(x)), so an undefined one need not even be in range.
  toFloat: ({ low, high }) => (high - low === 2 ** 32 - 1 ? ANY_FLOAT : rounded(low, high)),
  toInt: truncation('int'),
  toUint: truncation('uint'),
  floatToBits: bitsOfFloat,
  floatFromBits: floatOfBits,
  halfToBits: bitsOfHalf,
  halfFromBits: halfOfBits,
  // With no neighbours to go by.
  dFdx: () => ANY_FLOAT,
  dFdy: () => ANY_FLOAT,
};

const RULES: Record<Language, typeof FLOAT_RULES> = {
  glsl: { ...FLOAT_RULES, ...transcendentalRules('glsl') },
  wgsl: {
    ...FLOAT_RULES,
    ...transcendentalRules('wgsl'),
    round: monotonic('roundEven', 'float'),
    toInt: clampedTruncation('int'),
    toUint: clampedTruncation('uint'),
  },
};

export function ruleFor(name: OperationName, type: ScalarKind, operandType: ScalarKind, language: Language): Rule {
  if (name === 'either') return either;
  if (name === 'narrow') return (a) => a;
  if (type !== 'float' && operandType !== 'float') return integerRule(name, type, operandType, language);
  const rule = RULES[language][name];
  if (rule) return rule;
  if (operations[name].accuracy !== 'exact') throw new Error(`The bounds have no rule for ${name}.`);
  return monotonic(name, type);
}
