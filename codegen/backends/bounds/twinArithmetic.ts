import { narrow, operations } from '../../ir/operations.js';
import { levelSize, sample, texel } from '../runtime/textures.js';
import type { Domain } from './interpreter.js';

/** The arithmetic of the 32-bit twins. */
export const TWIN_ARITHMETIC: Domain<number> = {
  exactly: narrow,
  anything: () => 0,
  operation({ name, type, operands }) {
    const { evaluate } = operations[name];
    const operandType = operands[0].type;
    return (a, b) => narrow(evaluate(a, b, 0, operandType), type);
  },
  read(node, texture, [a, b, c, d, e]) {
    if (node.kind === 'textureSize') return levelSize(node.axis === 0 ? texture.width : texture.height, a);
    const { kind, channel } = node;
    return Math.fround(kind === 'texel' ? texel(texture, a, b, c, channel) : sample(texture, a, b, c, d, e, channel));
  },
  span: (value) => ({ low: value, high: value }),
  join: (a) => a,
};
