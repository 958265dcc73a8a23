import type { Expression } from './nodes.js';
import { narrow, type OperationName, operations } from './operations.js';
import { fits } from './precision.js';
import type { ReducedPrecision, ScalarKind } from './types.js';

export function constant(type: ScalarKind, value: number): Expression {
  return { kind: 'constant', type, value };
}

export function constantValue(expression: Expression): number | undefined {
  return expression.kind === 'constant' ? expression.value : undefined;
}

const isConstant = ({ kind }: Expression): boolean => kind === 'constant';

/** Whether GLSL leaves this integer result undefined. It is then kept, so that the bounds can name it. */
function isUndefined(name: OperationName, operandType: ScalarKind, a: number, b: number): boolean {
  if (name === 'toInt' || name === 'toUint')
    return operandType === 'float' && narrow(a, name === 'toInt' ? 'int' : 'uint') !== Math.trunc(a);
  if (name === 'shiftLeft' || name === 'shiftRight') return b < 0 || b > 31;
  return name === 'remainder' ? a < 0 || b <= 0 : name === 'divide' && b === 0;
}

/**
 * A float is folded only where nothing is rounded. The rest is left to each back end: the two twins round
 * differently, and the error bounds must see every step that a driver may round its own way.
 */
function evaluate(name: OperationName, type: ScalarKind, operands: Expression[], always: boolean): number | undefined {
  if (!operands.every(isConstant)) return undefined;
  const [a, b = 0, c = 0] = operands.map(constantValue) as number[];
  const { evaluate, accuracy, readsQuad } = operations[name];
  if (readsQuad) return undefined;
  const operandType = operands[0].type;
  if (operandType === 'float' && (name === 'negate' || name === 'abs')) return evaluate(a, b, c, operandType);

  if (!always && isUndefined(name, operandType, a, b)) return undefined;
  const [a32, b32, c32] = operands.map((operand, i) => narrow([a, b, c][i], operand.type));
  const exact = evaluate(a32, b32 ?? 0, c32 ?? 0, operandType);
  const result = narrow(exact, type);
  if (always || (type !== 'float' && operandType !== 'float')) return result;
  const losesNothing = a32 === a && (b32 ?? 0) === b && (type !== 'float' || result === exact);
  const isDefined = Number.isFinite(exact) || (accuracy === 'exact' && type === 'float' && !Number.isNaN(exact));
  return losesNothing && isDefined && accuracy !== 'own rule' ? result : undefined;
}

function simplified(name: OperationName, type: ScalarKind, operands: Expression[]): Expression | undefined {
  const { 0: a, 1: b, 2: c } = operands;
  const first = constantValue(a);
  const second = b && constantValue(b);
  switch (name) {
    case 'select':
      return first === undefined ? undefined : first ? b : c;
    case 'and':
    case 'or': {
      const neutral = name === 'and' ? 1 : 0;
      if (first !== undefined) return first === neutral ? b : a;
      return second === undefined ? undefined : second === neutral ? a : b;
    }
    case 'multiply':
      return second === 1 ? a : first === 1 ? b : undefined;
    case 'add':
      // Not for floats, where -0 + 0 is 0.
      return type === 'float' ? undefined : second === 0 ? a : first === 0 ? b : undefined;
    case 'narrow':
      return a.kind === 'undefined' ? a : undefined;
    case 'not':
    case 'negate':
      return a.kind === 'operation' && a.name === name ? a.operands[0] : undefined;
    default:
      return undefined;
  }
}

/** An operation, or something simpler with the same value. `always` folds inexact floats too, in 32 bits. */
export function fold(
  name: OperationName,
  type: ScalarKind,
  operands: Expression[],
  always = false,
  precision?: ReducedPrecision,
): Expression {
  const simpler = simplified(name, type, operands);
  if (simpler) return simpler;
  const value = evaluate(name, type, operands, always);
  return value === undefined || (precision && !fits(value, type, precision))
    ? { kind: 'operation', type, name, operands }
    : constant(type, value);
}
