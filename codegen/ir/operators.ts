import type { OperationName } from './operations.js';

/** What each binary operator does to two scalars. */
export const BINARY_OPERATIONS = {
  '*': 'multiply',
  '/': 'divide',
  '%': 'remainder',
  '+': 'add',
  '-': 'subtract',
  '<<': 'shiftLeft',
  '>>': 'shiftRight',
  '<': 'less',
  '>': 'greater',
  '<=': 'lessEqual',
  '>=': 'greaterEqual',
  '==': 'equal',
  '!=': 'notEqual',
  '&': 'bitAnd',
  '^': 'bitXor',
  '|': 'bitOr',
  '&&': 'and',
  '^^': 'notEqual',
  '||': 'or',
} as const satisfies Record<string, OperationName>;

export type BinaryOperator = keyof typeof BINARY_OPERATIONS;
export type UnaryOperator = '+' | '-' | '!' | '~';
