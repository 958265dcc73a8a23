import { isMatrixProduct } from '../../check/operators.js';
import type { Checked } from '../../check/tree.js';
import type { BinaryOperator, UnaryOperator } from '../../ir/operators.js';
import { componentKind, type MatrixType, type Type, vectorOf } from '../../ir/types.js';
import { call, construct, infix, prefix, range, type Value } from './code.js';
import { scalar } from './constants.js';
import { columnsOf, converted, spread } from './constructors.js';
import type { Frame } from './frame.js';
import { equalHelper } from './helpers.js';

/** WGSL's bitwise operators take two operands of one size, and its shifts an unsigned count. */
export function fittedOperands(operator: BinaryOperator, left: Checked, right: Checked): [Checked, Checked] {
  if (operator === '<<' || operator === '>>') return [left, spread(converted(right, 'uint'), left.type)];
  return /^[&|^]$/.test(operator) ? [spread(left, right.type), spread(right, left.type)] : [left, right];
}

/** Whether WGSL has an arithmetic operator for these operands. For matrices it has only sums and products. */
export function isNative(operator: BinaryOperator, left: Type, right: Type): boolean {
  if (left.kind !== 'matrix' && right.kind !== 'matrix') return true;
  return operator === '*' || (operator !== '/' && left.kind === right.kind) || isMatrixProduct(operator, left, right);
}

export function columnwise(left: Value, operator: string, right: Value, type: MatrixType, frame: Frame): Value {
  const [a, b] = [left, right].map((side) =>
    side.type.kind === 'matrix' ? columnsOf(side, frame) : [frame.shared(side)],
  );
  const columnType = vectorOf('float', type.rows);
  const columns = range(type.columns).map((i) => infix(a[i] ?? a[0], operator, b[i] ?? b[0], columnType));
  return construct(type, columns);
}

export function binary(
  left: Value,
  operator: BinaryOperator,
  right: Value,
  { type, startsLine }: Pick<Value, 'type' | 'startsLine'>,
  frame: Frame,
): Value {
  if ((operator === '==' || operator === '!=') && left.type.kind !== 'scalar') {
    if (left.type.kind === 'vector')
      return call(operator === '==' ? 'all' : 'any', [infix(left, operator, right, type)], type);
    const equal = call(equalHelper(left.type, frame.module), [left, right], type);
    return operator === '==' ? equal : prefix('!', equal);
  }
  if (!isNative(operator, left.type, right.type)) return columnwise(left, operator, right, type as MatrixType, frame);
  return infix(left, operator === '^^' ? '!=' : operator, right, type, startsLine);
}

/** WGSL has no unary plus, and no minus for a matrix or an unsigned integer. */
export function unary(operator: UnaryOperator, operand: Value): Value {
  const { type } = operand;
  if (operator === '+') return operand;
  if (operator === '-' && type.kind === 'matrix') return infix(scalar('float', -1), '*', operand, type);
  if (operator === '-' && componentKind(type) === 'uint') return infix(scalar('uint', 0), '-', operand, type);
  return prefix(operator, operand);
}
