import type { Expression, IrFunction } from '../ir/nodes.js';
import { type Operation, operations } from '../ir/operations.js';
import { expressionsOf, operandsOf, visitStatements } from '../ir/walk.js';

/** Operations on floats by kind, and all on integers as one figure. Negation and logic are free. */
export type OperationCounts = Record<NonNullable<Operation['counts']> | 'integer', number>;

/** Counts every operation as written, once: both arms of a branch, and one trip of a loop that is not unrolled. */
export function countOperations(ir: IrFunction): OperationCounts {
  const totals = {
    add: 0,
    multiply: 0,
    divide: 0,
    root: 0,
    minMax: 0,
    abs: 0,
    compare: 0,
    select: 0,
    other: 0,
    integer: 0,
  };
  function count(node: Expression): void {
    const isOperation = node.kind === 'operation';
    const column = isOperation ? operations[node.name].counts : undefined;
    const operands = operandsOf(node).slice(0, isOperation && node.name === 'either' ? 1 : undefined);
    if (column) totals[operands.some(({ type }) => type === 'float') ? column : 'integer']++;
    operands.forEach(count);
  }
  visitStatements(ir.body, (statement) => expressionsOf(statement).forEach(count));
  return totals;
}
