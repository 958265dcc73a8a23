import { leafVariables, TEMPORARY } from './builder.js';
import { constant, constantValue, fold } from './fold.js';
import type { Expression, IrFunction, Statement } from './nodes.js';
import { endsInJump, targetsOf, visitReads, visitStatements, withOperands } from './walk.js';

/** Drops `break label` where it is the last thing that the labelled block would do anyway. */
function dropFinalBreaks(body: Statement[], label: number, breaks: Map<number, number>): void {
  const last = body.at(-1);
  if (last?.kind === 'break' && last.label === label) {
    body.pop();
    breaks.set(label, (breaks.get(label) ?? 0) - 1);
  } else if (last?.kind === 'if') {
    dropFinalBreaks(last.whenTrue, label, breaks);
    dropFinalBreaks(last.whenFalse, label, breaks);
  }
}

class Simplifier {
  private readonly assignments: number[];
  /** Those that must stay in memory. */
  private readonly dynamicArrays = new Set<number>();
  /** For an array that is only ever indexed by constants, the variable that its first slot has become. */
  private readonly firstSlots = new Map<number, number>();
  private readonly replacements = new Map<number, Expression>();
  private readonly breaks = new Map<number, number>();

  constructor(private readonly ir: IrFunction) {
    this.assignments = ir.variables.map(() => 0);
    for (const id of ir.inputs) this.assignments[id]++;
    for (const [id, { storage }] of ir.arrays.entries()) if (storage) this.dynamicArrays.add(id);
    const noteIndex = (node: Expression | Statement): void => {
      if ('array' in node && node.index.kind !== 'constant') this.dynamicArrays.add(node.array);
    };
    visitStatements(ir.body, (statement) => {
      for (const id of targetsOf(statement)) this.assignments[id]++;
      noteIndex(statement);
      visitReads(statement, noteIndex);
    });
  }

  statements(body: Statement[], output: Statement[] = []): Statement[] {
    for (const statement of body) {
      if (endsInJump(output)) break;
      this.statement(statement, output);
    }
    return output;
  }

  private slotVariable(array: number, slot: number): number {
    let first = this.firstSlots.get(array);
    if (first === undefined) {
      const { name, type } = this.ir.arrays[array];
      first = this.ir.variables.length;
      for (const variable of leafVariables(name, type)) this.ir.variables.push(variable);
      this.firstSlots.set(array, first);
    }
    return first + slot;
  }

  private expression(node: Expression): Expression {
    if (node.kind === 'variable') return this.replacements.get(node.id) ?? node;
    if (node.kind === 'constant' || node.kind === 'undefined') return node;
    if (node.kind !== 'element')
      return withOperands(
        node,
        node.operands.map((operand) => this.expression(operand)),
      );
    const index = this.expression(node.index);
    const slot = constantValue(index);
    const table = this.ir.arrays[node.array].values;
    if (slot !== undefined && table) return constant(node.type, table[slot]);
    if (slot === undefined || this.dynamicArrays.has(node.array)) return { ...node, index };
    return { kind: 'variable', type: node.type, id: this.slotVariable(node.array, slot) };
  }

  /** A variable that is assigned once holds that value wherever it is read, since none is read unassigned. */
  private assign(target: number, value: Expression, output: Statement[]): void {
    const isSettled = value.kind === 'constant' || (value.kind === 'variable' && this.assignments[value.id] === 1);
    if (this.assignments[target] !== 1 || !isSettled) {
      if (value.kind !== 'variable' || value.id !== target) output.push({ kind: 'assign', target, value });
      return;
    }
    this.replacements.set(target, value);
    const { variables } = this.ir;
    if (value.kind === 'variable' && variables[value.id].name === TEMPORARY) {
      variables[value.id].name = variables[target].name;
      variables[value.id].hint ??= variables[target].hint;
    }
  }

  private statement(statement: Statement, output: Statement[]): void {
    switch (statement.kind) {
      case 'assign':
        this.assign(statement.target, this.expression(statement.value), output);
        break;
      case 'store': {
        const [index, value] = [this.expression(statement.index), this.expression(statement.value)];
        const slot = this.dynamicArrays.has(statement.array) ? undefined : constantValue(index);
        if (slot === undefined) output.push({ ...statement, index, value });
        else output.push({ kind: 'assign', target: this.slotVariable(statement.array, slot), value });
        break;
      }
      case 'if': {
        const condition = this.expression(statement.condition);
        const known = constantValue(condition);
        if (known !== undefined) {
          this.statements(known ? statement.whenTrue : statement.whenFalse, output);
          break;
        }
        const [whenTrue, whenFalse] = [this.statements(statement.whenTrue), this.statements(statement.whenFalse)];
        if (whenTrue.length > 0) output.push({ kind: 'if', condition, whenTrue, whenFalse });
        else
          output.push({ kind: 'if', condition: fold('not', 'bool', [condition]), whenTrue: whenFalse, whenFalse: [] });
        break;
      }
      case 'block': {
        const body = this.statements(statement.body);
        dropFinalBreaks(body, statement.label, this.breaks);
        if (this.breaks.get(statement.label)) output.push({ ...statement, body });
        else for (const inner of body) output.push(inner);
        break;
      }
      case 'loop':
        output.push({ ...statement, body: this.statements(statement.body) });
        break;
      case 'break':
        this.breaks.set(statement.label, (this.breaks.get(statement.label) ?? 0) + 1);
        output.push(statement);
        break;
      case 'call':
        output.push({ ...statement, inputs: statement.inputs.map((input) => this.expression(input)) });
        break;
      case 'return':
        output.push({ ...statement, values: statement.values.map((value) => this.expression(value)) });
        break;
    }
  }
}

/**
 * Propagates constants and copies, turns arrays with no dynamic index into variables, and drops
 * statements that cannot be reached and blocks that nothing leaves.
 */
export function simplify(ir: IrFunction): void {
  ir.body = new Simplifier(ir).statements(ir.body);
}
