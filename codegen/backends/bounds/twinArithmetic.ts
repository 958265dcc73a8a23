import { narrow, operations } from '../../ir/operations.js';
import type { Domain } from './interpreter.js';
import { readExactly } from './textures.js';

/** The arithmetic of the 32-bit twins. */
export const TWIN_ARITHMETIC: Domain<number> = {
  exactly: narrow,
  anything: () => 0,
  operation({ name, type, operands }) {
    const { evaluate } = operations[name];
    const operandType = operands[0].type;
    return (a, b) => narrow(evaluate(a, b, 0, operandType), type);
  },
  read: (node, texture, operands) => narrow(readExactly(node, texture, operands), node.type),
  span: (value) => ({ low: value, high: value }),
  join: (a) => a,
};
