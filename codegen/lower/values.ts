import { isMatrixProduct } from '../check/operators.js';
import type { Builder } from '../ir/builder.js';
import { constant } from '../ir/fold.js';
import type { Expression } from '../ir/nodes.js';
import { BINARY_OPERATIONS, type BinaryOperator } from '../ir/operators.js';
import { componentKind, type ScalarKind, scalarCount, type Type } from '../ir/types.js';
import { eachComponent } from './builtins/builtin.js';
import { matrixProduct } from './builtins/matrices.js';

// Operators and constructors, on operands that are already scalars.

const CONVERSIONS = { float: 'toFloat', int: 'toInt', uint: 'toUint' } as const;

function convert(builder: Builder, value: Expression, to: ScalarKind): Expression {
  if (value.type === to) return value;
  if (to === 'bool') return builder.operation('notEqual', value, constant(value.type, 0));
  if (value.type === 'bool') return builder.operation('select', value, constant(to, 1), constant(to, 0));
  return builder.operation(CONVERSIONS[to], value);
}

export function construct(builder: Builder, type: Type, args: Expression[][], [firstType]: Type[]): Expression[] {
  const kind = componentKind(type);
  if (!kind) return args.flat();
  const size = scalarCount(type);
  const isFromMatrix = type.kind === 'matrix' && firstType.kind === 'matrix';
  const scalars = (isFromMatrix ? args[0] : args.flat().slice(0, size)).map((value) => convert(builder, value, kind));
  if (!isFromMatrix && scalars.length === size) return scalars;

  const only = isFromMatrix ? constant('float', 1) : builder.share(scalars[0]);
  if (type.kind !== 'matrix') return Array(size).fill(only);
  return Array.from({ length: size }, (_, slot) => {
    const [column, row] = [Math.floor(slot / type.rows), slot % type.rows];
    if (isFromMatrix && column < firstType.columns && row < firstType.rows)
      return scalars[column * firstType.rows + row];
    return column === row ? only : constant('float', 0);
  });
}

export function applyBinary(
  builder: Builder,
  operator: BinaryOperator,
  [left, right]: Expression[][],
  [leftType, rightType]: Type[],
): Expression[] {
  if (isMatrixProduct(operator, leftType, rightType)) return matrixProduct(builder, left, leftType, right);
  const results = eachComponent(builder, [left, right], (a, b) => builder.operation(BINARY_OPERATIONS[operator], a, b));
  if (operator === '==') return [builder.chain('and', results)];
  return operator === '!=' ? [builder.chain('or', results)] : results;
}
