import type { Expression } from '../../ir/nodes.js';
import type { OperationName } from '../../ir/operations.js';

/** That a variable is at most, or at least, some value. */
export interface Limit {
  variable: number;
  side: 'below' | 'above';
  /** Whether it cannot equal the value. */
  strict: boolean;
  value: Expression;
}

const ORDERS: Partial<Record<OperationName, { less: boolean; strict: boolean }>> = {
  less: { less: true, strict: true },
  lessEqual: { less: true, strict: false },
  greater: { less: false, strict: true },
  greaterEqual: { less: false, strict: false },
};

/** What is known of variables where a condition holds, or where it does not. */
export function limitsOf(condition: Expression, holds: boolean): Limit[] {
  if (condition.kind !== 'operation') return [];
  const { name, operands } = condition;
  if (name === 'not') return limitsOf(operands[0], !holds);
  if (name === (holds ? 'and' : 'or')) return operands.flatMap((operand) => limitsOf(operand, holds));
  const order = ORDERS[name];
  if (!order) return [];
  return operands.flatMap((operand, i): Limit[] => {
    if (operand.kind !== 'variable') return [];
    const side = (order.less === holds) === (i === 0) ? 'below' : 'above';
    return [{ variable: operand.id, side, strict: order.strict === holds, value: operands[1 - i] }];
  });
}
