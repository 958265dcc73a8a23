import type { Checked } from '../check/tree.js';
import { Builder } from '../ir/builder.js';
import { constantValue } from '../ir/fold.js';
import type { Expression } from '../ir/nodes.js';
import { ExpressionLowering } from './expressions.js';
import { allocate, inScalars } from './locations.js';

/** The scalars of a constant expression: rounded to 32 bits, or only if nothing needs rounding. */
export function constantLeaves(node: Checked, mode: 'rounded' | 'exact'): Expression[] | undefined {
  const builder = new Builder(mode);
  const scalars = new ExpressionLowering(builder, {
    locate(symbol) {
      const known = mode === 'rounded' ? symbol.constantValue : symbol.exactValue;
      return known ? inScalars(builder, known) : allocate(builder, symbol.name, symbol.type);
    },
    call() {
      throw new Error('the checker took a call for a constant expression');
    },
  }).scalars(node);
  return scalars.every(({ kind }) => kind === 'constant') ? scalars : undefined;
}

export function evaluateConstant(node: Checked): number[] {
  const leaves = constantLeaves(node, 'rounded');
  if (!leaves) throw new Error('a constant expression did not fold');
  return leaves.map((leaf) => constantValue(leaf) ?? 0);
}
