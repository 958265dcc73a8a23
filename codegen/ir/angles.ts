import { UNNAMED } from './builder.js';
import { propagateCopies } from './copies.js';
import { removeDeadCode } from './deadCode.js';
import type { Expression, IrFunction, Statement } from './nodes.js';
import { assignedIn, operandsOf, replaceExpressions, withOperands } from './walk.js';

type Pair = Record<'sin' | 'cos', Expression>;

/** Gives each sine and cosine a statement of its own, with the two of one angle side by side, since twins make both at once. */
export function pairSinesAndCosines(ir: IrFunction): void {
  const writes = ir.variables.map(() => 0);
  for (const id of [...ir.inputs, ...assignedIn(ir.body)]) writes[id]++;
  /** By the variable that holds the angle, for those that never change. */
  const pairs = new Map<number, Pair>();

  function visit(body: Statement[]): Statement[] {
    const [output, paired]: [Statement[], number[]] = [[], []];
    const assign = (name: string, value: Expression): Expression => {
      const id = ir.variables.push({ name, type: 'float' }) - 1;
      output.push({ kind: 'assign', target: id, value });
      return { kind: 'variable', type: 'float', id };
    };
    const pairOf = (given: Expression): Pair => {
      const known = given.kind === 'variable' && pairs.get(given.id);
      if (known) return known;
      const angle = given.kind === 'variable' ? given : assign('angle', given);
      const suffix = given.kind === 'variable' ? `_${ir.variables[given.id].name}` : '_angle';
      const [sin, cos] = (['sin', 'cos'] as const).map((name) =>
        assign(name + suffix, { kind: 'operation', type: 'float', name, operands: [angle] }),
      );
      if (given.kind === 'variable' && writes[given.id] === 1) {
        pairs.set(given.id, { sin, cos });
        paired.push(given.id);
      }
      return { sin, cos };
    };
    const replace = (node: Expression): Expression => {
      if (node.kind === 'variable' || node.kind === 'constant') return node;
      const operands = operandsOf(node).map(replace);
      if (node.kind === 'operation' && (node.name === 'sin' || node.name === 'cos'))
        return pairOf(operands[0])[node.name];
      return withOperands(node, operands);
    };
    for (const statement of body) {
      replaceExpressions(statement, replace);
      // In `float s = sin(a)`, the sine takes the GLSL's name.
      if (statement.kind === 'assign' && statement.value.kind === 'variable' && statement.value.id >= writes.length) {
        const { name } = ir.variables[statement.target];
        if (writes[statement.target] === 1 && name !== UNNAMED) ir.variables[statement.value.id].name = name;
      }
      if (statement.kind === 'block' || statement.kind === 'loop') statement.body = visit(statement.body);
      if (statement.kind === 'if')
        [statement.whenTrue, statement.whenFalse] = [visit(statement.whenTrue), visit(statement.whenFalse)];
      output.push(statement);
    }
    for (const id of paired) pairs.delete(id);
    return output;
  }

  ir.body = visit(ir.body);
  if (ir.variables.length === writes.length) return;
  propagateCopies(ir);
  removeDeadCode(ir);
}
