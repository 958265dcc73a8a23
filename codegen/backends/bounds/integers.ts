import { narrow, type OperationName, operations } from '../../ir/operations.js';
import type { ScalarKind } from '../../ir/types.js';
import { ANYTHING, type Interval, interval, isPoint, type Rule } from './interval.js';

/** Up to this many pairs of operands are simply tried. */
const MAX_PAIRS = 256;

const shiftsTooFar = (_: Interval, b: Interval): boolean => b.low < 0 || b.high > 31;

/** Whether GLSL ES 3.00 leaves the result undefined for some of the operands. */
const MAY_BE_UNDEFINED: Partial<Record<OperationName, (a: Interval, b: Interval) => boolean>> = {
  divide: (a, b) => (b.low <= 0 && b.high >= 0) || (a.low === ANYTHING.int.low && b.low <= -1 && b.high >= -1),
  remainder: (a, b) => a.low < 0 || b.low <= 0,
  shiftLeft: shiftsTooFar,
  shiftRight: shiftsTooFar,
};

/** Those whose extremes lie at the ends of their operands, as long as nothing wraps around. */
const MONOTONIC = new Set<OperationName>([
  ...(['add', 'subtract', 'multiply', 'divide', 'negate', 'min', 'max', 'shiftRight', 'toInt', 'toUint'] as const),
  ...(['less', 'lessEqual', 'greater', 'greaterEqual'] as const),
]);

/** An operation that takes and gives integers or bools. All are exact, so only open operands widen the result. */
export function integerRule(name: OperationName, type: ScalarKind, operandType: ScalarKind): Rule {
  const { evaluate } = operations[name];
  const whole = ANYTHING[type];
  const mayBeUndefined = MAY_BE_UNDEFINED[name];
  const wrapped = (a: number, b: number): number => narrow(evaluate(a, b, 0, operandType), type);
  const unwrapped = (a: number, b: number): number =>
    name === 'multiply' ? a * b : Math.trunc(evaluate(a, b, 0, operandType));

  return (a, b) => {
    if (mayBeUndefined?.(a, b)) return whole;
    if (isPoint(a) && isPoint(b)) {
      const value = wrapped(a.low, b.low);
      return interval(value, value);
    }
    const values: number[] = [];
    if ((a.high - a.low + 1) * (b.high - b.low + 1) <= MAX_PAIRS) {
      for (let x = a.low; x <= a.high; x++) for (let y = b.low; y <= b.high; y++) values.push(wrapped(x, y));
    } else if (MONOTONIC.has(name)) {
      for (const x of [a.low, a.high]) for (const y of [b.low, b.high]) values.push(unwrapped(x, y));
    } else {
      return whole;
    }
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return low < whole.low || high > whole.high ? whole : interval(low, high);
  };
}
