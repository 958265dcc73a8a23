import { UNNAMED } from './builder.js';
import { removeDeadCode } from './deadCode.js';
import { constant } from './fold.js';
import type { Expression, IrFunction, ScalarArray, Statement } from './nodes.js';
import { operations } from './operations.js';
import { type ArrayType, FLOAT } from './types.js';
import {
  assignedIn,
  bodiesOf,
  expressionsOf,
  operandsOf,
  replaceExpressions,
  visitReads,
  visitStatements,
  withOperands,
} from './walk.js';

/** About how many additions a division, a root or a transcendental function takes. */
const SLOW_OPERATION = 10;
/** Less of a function's work than this, or less in all, does not pay for noticing that no uniform has changed. */
const LEAST_SHARE = 0.2;
const LEAST_COST = 30;

function costOf(body: Statement[]): number {
  const costOfTree = (node: Expression): number => {
    if (node.kind !== 'operation') return node.kind === 'sample' ? 4 * SLOW_OPERATION : 0;
    const own = ['exact', 'rounded'].includes(operations[node.name].accuracy as string) ? 1 : SLOW_OPERATION;
    return node.operands.reduce((sum, operand) => sum + costOfTree(operand), own);
  };
  let cost = 0;
  visitStatements(body, (statement) => {
    for (const expression of expressionsOf(statement)) cost += costOfTree(expression);
  });
  return cost;
}

/** The variables that hold a value made of uniforms and constants alone, each with the expression for it. */
type Settled = Map<number, Expression>;

class Hoisting {
  /** Each value that was moved out, by its slot in `kept`. */
  readonly moved: Extract<Statement, { kind: 'assign' }>[] = [];
  readonly kept: number;
  readonly keptType: ArrayType = { kind: 'array', element: FLOAT, length: 0 };

  constructor(
    private readonly ir: IrFunction,
    private readonly isAtHand: (array: ScalarArray) => boolean,
  ) {
    this.kept = ir.arrays.push({ name: 'kept', type: this.keptType, isKept: true }) - 1;
  }

  statements(body: Statement[], settled: Settled): void {
    for (const statement of body) {
      const form = statement.kind === 'assign' ? this.formOf(statement.value, settled) : undefined;
      if (statement.kind === 'assign' && form) {
        const [read, element] =
          form.kind === 'operation'
            ? this.move(form, this.ir.variables[statement.target].name)
            : [form, statement.value];
        statement.value = element;
        settled.set(statement.target, read);
        continue;
      }
      replaceExpressions(statement, (expression) => this.expression(expression, settled));
      const assigned = assignedIn([statement]);
      if (statement.kind === 'loop') for (const id of assigned) settled.delete(id);
      for (const inner of bodiesOf(statement)) this.statements(inner, new Map(settled));
      for (const id of assigned) settled.delete(id);
    }
  }

  /** The same value in terms of what was moved out, if it depends on nothing else. */
  private formOf(node: Expression, settled: Settled): Expression | undefined {
    if (node.kind === 'constant' || node.kind === 'undefined') return node;
    if (node.kind === 'variable') return settled.get(node.id);
    const array = node.kind === 'element' ? this.ir.arrays[node.array] : undefined;
    if (array ? !array.values && !this.isAtHand(array) : node.kind !== 'operation' || operations[node.name].readsQuad)
      return undefined;
    const operands = operandsOf(node).map((operand) => this.formOf(operand, settled));
    return operands.includes(undefined) ? undefined : withOperands(node, operands as Expression[]);
  }

  private expression(node: Expression, settled: Settled): Expression {
    const form = node.kind === 'operation' ? this.formOf(node, settled) : undefined;
    if (form?.kind === 'operation') return this.move(form, UNNAMED)[1];
    return withOperands(
      node,
      operandsOf(node).map((operand) => this.expression(operand, settled)),
    );
  }

  /** Gives the value as the moved code reads it, and as the function does. Expressions are total, so a branch is no bar. */
  private move(value: Expression, name: string): [Expression, Expression] {
    const { type } = value;
    const id = this.ir.variables.push({ name, type }) - 1;
    this.keptType.length = this.moved.push({ kind: 'assign', target: id, value });
    const index = constant('int', this.moved.length - 1);
    return [
      { kind: 'variable', type, id },
      { kind: 'element', type, array: this.kept, index },
    ];
  }
}

/**
 * Moves what depends only on uniforms out of a twin's IR, which then reads it from an array. Returns the function that
 * fills that array, or nothing if too little was moved: the IR is then to be thrown away. No operation changes.
 * @param isAtHand Whether an array is a uniform that is read whole before the function runs.
 */
export function hoistUniformWork(ir: IrFunction, isAtHand: (array: ScalarArray) => boolean): IrFunction | undefined {
  const total = costOf(ir.body);
  const hoisting = new Hoisting(ir, isAtHand);
  hoisting.statements(ir.body, new Map());
  const { moved, kept } = hoisting;
  if (costOf(moved) < Math.max(LEAST_COST, LEAST_SHARE * total)) return undefined;

  removeDeadCode(ir);
  const slots = new Set<number>();
  visitStatements(ir.body, (statement) =>
    visitReads(
      statement,
      (node) =>
        node.kind === 'element' && node.array === kept && node.index.kind === 'constant' && slots.add(node.index.value),
    ),
  );
  const body = moved.flatMap((assignment, slot): Statement[] => {
    const value: Expression = { kind: 'variable', type: assignment.value.type, id: assignment.target };
    return slots.has(slot)
      ? [assignment, { kind: 'store', array: kept, index: constant('int', slot), value }]
      : [assignment];
  });
  return {
    ...ir,
    signature: { parameters: [], returns: { kind: 'void' } },
    inputs: [],
    body: [...body, { kind: 'return', values: [] }],
  };
}
