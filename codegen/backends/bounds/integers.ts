import { narrow, type OperationName, operations } from '../../ir/operations.js';
import type { ScalarKind } from '../../ir/types.js';
import { ANYTHING, interval, isPoint, type Language, type Rule } from './interval.js';
import { undefinedFor } from './undefined.js';

/** Up to this many pairs of operands are simply tried. */
const MAX_PAIRS = 256;

/** What WGSL defines and GLSL does not. Its `%` keeps the sign and its shifts wrap their count, as JavaScript's do. */
const WGSL_RESULTS: Partial<Record<OperationName, (a: number, b: number) => number>> = {
  divide: (a, b) => (b === 0 ? a : a / b),
};

/** Those whose extremes lie at the ends of their operands, as long as nothing wraps around. */
const MONOTONIC = new Set<OperationName>([
  ...(['add', 'subtract', 'multiply', 'divide', 'negate', 'min', 'max', 'shiftRight', 'toInt', 'toUint'] as const),
  ...(['less', 'lessEqual', 'greater', 'greaterEqual'] as const),
]);

/** An operation that takes and gives integers or bools. All are exact, so only open operands widen the result. */
export function integerRule(name: OperationName, type: ScalarKind, operandType: ScalarKind, language: Language): Rule {
  const { evaluate } = operations[name];
  const whole = ANYTHING[type];
  const whyUndefined = undefinedFor(name, operandType);
  const exact = (language === 'wgsl' && WGSL_RESULTS[name]) || evaluate;
  const wrapped = (a: number, b: number): number => narrow(exact(a, b, 0, operandType), type);
  const unwrapped = (a: number, b: number): number =>
    name === 'multiply' ? a * b : Math.trunc(evaluate(a, b, 0, operandType));

  return (a, b) => {
    const isUndefined = whyUndefined?.(a, b);
    if (isUndefined && language === 'glsl') return whole;
    if (isPoint(a) && isPoint(b)) {
      const value = wrapped(a.low, b.low);
      return interval(value, value);
    }
    const values: number[] = [];
    if ((a.high - a.low + 1) * (b.high - b.low + 1) <= MAX_PAIRS) {
      for (let x = a.low; x <= a.high; x++) for (let y = b.low; y <= b.high; y++) values.push(wrapped(x, y));
    } else if (isUndefined) {
      return whole;
    } else if (name === 'remainder') {
      values.push(0, Math.min(a.high, b.high - 1));
    } else if (name === 'bitAnd' && Math.max(a.low, b.low) >= 0) {
      values.push(0, Math.min(a.low < 0 ? Infinity : a.high, b.low < 0 ? Infinity : b.high));
    } else if (MONOTONIC.has(name)) {
      for (const x of [a.low, a.high]) for (const y of [b.low, b.high]) values.push(unwrapped(x, y));
    } else {
      return whole;
    }
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return low < whole.low || high > whole.high ? whole : interval(low, high);
  };
}
