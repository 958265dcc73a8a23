import { UNNAMED } from './builder.js';
import { constant, fold } from './fold.js';
import type { Expression, IrFunction, Statement } from './nodes.js';
import { operandsOf, replaceExpressions, withOperands } from './walk.js';

/** The operands of a chain of `||`. */
const alternativesOf = (node: Expression): Expression[] =>
  node.kind === 'operation' && node.name === 'or' ? node.operands.flatMap(alternativesOf) : [node];

/** Whether any is true, by `|`. */
function anyOf(alternatives: Expression[]): Expression {
  const [zero, one] = [constant('int', 0), constant('int', 1)];
  const bits = alternatives.map((each) => fold('select', 'int', [each, one, zero]));
  return fold('notEqual', 'bool', [bits.reduce((a, b) => fold('bitOr', 'int', [a, b])), zero]);
}

/**
 * Gives a twin the branches that V8 runs fastest, at some cost to its looks.
 * - A `min` or `max` of floats is spelt out. V8 does not inline a call that it has seldom seen made, and then
 *   allocates the floats that cross it.
 * - Variables that are joined by `||` share one branch. All are known already, so no work would be skipped.
 */
export function arrangeBranches(ir: IrFunction): void {
  function visit(body: Statement[]): Statement[] {
    const output: Statement[] = [];
    const saved = (value: Expression): Expression => {
      if (value.kind === 'variable' || value.kind === 'constant') return value;
      const id = ir.variables.push({ name: UNNAMED, type: value.type }) - 1;
      output.push({ kind: 'assign', target: id, value });
      return { kind: 'variable', type: value.type, id };
    };
    const replace = (given: Expression): Expression => {
      const alternatives = alternativesOf(given);
      if (alternatives.length > 1 && alternatives.every(({ kind }) => kind === 'variable')) return anyOf(alternatives);
      const node = withOperands(given, operandsOf(given).map(replace));
      if (node.kind !== 'operation' || node.type !== 'float' || (node.name !== 'min' && node.name !== 'max'))
        return node;
      const [a, b] = node.operands.map(saved);
      return fold('select', 'float', [fold('less', 'bool', node.name === 'max' ? [a, b] : [b, a]), b, a]);
    };
    for (const statement of body) {
      replaceExpressions(statement, replace);
      if (statement.kind === 'block' || statement.kind === 'loop') statement.body = visit(statement.body);
      if (statement.kind === 'if')
        [statement.whenTrue, statement.whenFalse] = [visit(statement.whenTrue), visit(statement.whenFalse)];
      output.push(statement);
    }
    return output;
  }
  ir.body = visit(ir.body);
}
