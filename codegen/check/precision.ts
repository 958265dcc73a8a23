import { isLower, takesPrecision } from '../ir/precision.js';
import type { PrecisionQualifier } from '../ir/types.js';
import type { Checked } from './tree.js';

// GLSL ES 3.00 §4.5.2. An operation runs at the highest precision of its operands. If none has one, it takes its consumer's.

/** The built-ins that are declared with a precision. */
const FIXED: [name: RegExp, precision: PrecisionQualifier][] = [
  [/^unpackHalf/, 'mediump'],
  [/^textureSize$|Bits|pack/, 'highp'],
];

/** The precision of a built-in's result, where its numeric arguments have no say in it. */
export function fixedPrecision(node: Checked): PrecisionQualifier | undefined {
  if (node.kind !== 'builtin') return undefined;
  const [first] = node.args;
  const fixed = FIXED.find(([name]) => name.test(node.at.text))?.[1];
  return fixed ?? (first.type.kind === 'sampler' ? first.precision : undefined);
}

/** The operands that give an operation its precision, and take it if they have none. */
function sharersOf(node: Checked): Checked[] {
  switch (node.kind) {
    case 'construct':
      return node.type.kind === 'struct' ? [] : node.args;
    case 'builtin':
      return fixedPrecision(node) ? [] : node.args;
    case 'part':
    case 'index':
      return [node.base];
    case 'unary':
      return [node.operand];
    case 'binary':
      return node.operator === '<<' || node.operator === '>>' ? [node.left] : [node.left, node.right];
    case 'ternary':
      return [node.whenTrue, node.whenFalse];
    case 'sequence':
      return node.parts.slice(-1);
    default:
      return [];
  }
}

export function highestPrecision(operands: Checked[]): PrecisionQualifier | undefined {
  let highest: PrecisionQualifier | undefined;
  for (const { precision, type } of operands) {
    if (precision && takesPrecision(type) && (!highest || isLower(highest, precision))) highest = precision;
  }
  return highest;
}

/** Tells an expression the precision of what consumes it. A constant expression with none is evaluated in `highp`. */
export function consumeAt(node: Checked, precision: PrecisionQualifier | undefined): void {
  if (!precision || node.precision || node.isConstant || !takesPrecision(node.type)) return;
  node.precision = precision;
  for (const operand of sharersOf(node)) consumeAt(operand, precision);
}

/** Gives a new node the precision that follows from its operands. */
export function derivePrecision(node: Checked): Checked {
  const sharers = sharersOf(node);
  node.precision = fixedPrecision(node) ?? highestPrecision(sharers);
  for (const operand of sharers) consumeAt(operand, node.precision);
  return node;
}
