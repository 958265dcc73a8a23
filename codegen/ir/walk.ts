import { fold } from './fold.js';
import type { Expression, Statement } from './nodes.js';

const NONE: Expression[] = [];

export function operandsOf(expression: Expression): Expression[] {
  const { kind } = expression;
  if (kind === 'variable' || kind === 'constant' || kind === 'undefined') return NONE;
  return kind === 'element' ? [expression.index] : expression.operands;
}

/** The same node on other operands, folded if it can be. */
export function withOperands(node: Expression, operands: Expression[]): Expression {
  if (operandsOf(node).every((operand, i) => operand === operands[i])) return node;
  if (node.kind === 'element') return { ...node, index: operands[0] };
  if (node.kind !== 'operation') return 'operands' in node ? { ...node, operands } : node;
  const folded = fold(node.name, node.type, operands, false, node.precision);
  return node.origin && folded.kind === 'operation' && folded.operands === operands ? { ...node, operands } : folded;
}

/** Visits a tree, operands first. */
export function visitExpression(expression: Expression, visit: (node: Expression) => void): void {
  const operands = operandsOf(expression);
  // These few functions run for every node in every pass, and an iterator or a list for each would be a tenth of the time.
  for (let i = 0; i < operands.length; i++) visitExpression(operands[i], visit);
  visit(expression);
}

/** Visits the expressions of the statement itself, not those of statements inside it. */
export function visitReads(statement: Statement, visit: (node: Expression) => void): void {
  if (statement.kind === 'assign') visitExpression(statement.value, visit);
  else for (const expression of expressionsOf(statement)) visitExpression(expression, visit);
}

export function expressionsOf(statement: Statement): Expression[] {
  switch (statement.kind) {
    case 'assign':
      return [statement.value];
    case 'store':
      return [statement.index, statement.value];
    case 'if':
      return [statement.condition];
    case 'call':
      return statement.inputs;
    case 'return':
      return statement.values;
    default:
      return [];
  }
}

/** Replaces the expressions of the statement itself, in place. */
export function replaceExpressions(statement: Statement, replace: (expression: Expression) => Expression): void {
  if (statement.kind === 'store') statement.index = replace(statement.index);
  if (statement.kind === 'assign' || statement.kind === 'store') statement.value = replace(statement.value);
  else if (statement.kind === 'if') statement.condition = replace(statement.condition);
  else if (statement.kind === 'call') statement.inputs = statement.inputs.map(replace);
  else if (statement.kind === 'return') statement.values = statement.values.map(replace);
}

/** The tree with each variable replaced. */
export function replaceVariables(
  node: Expression,
  replace: (read: Expression & { kind: 'variable' }) => Expression,
): Expression {
  if (node.kind === 'variable') return replace(node);
  return node.kind === 'constant'
    ? node
    : withOperands(
        node,
        operandsOf(node).map((operand) => replaceVariables(operand, replace)),
      );
}

/** How many operations and reads of memory a tree holds. */
export function treeSize(expression: Expression): number {
  const operands = operandsOf(expression);
  let size = Math.min(operands.length, 1);
  for (let i = 0; i < operands.length; i++) size += treeSize(operands[i]);
  return size;
}

export function targetsOf(statement: Statement): number[] {
  if (statement.kind === 'assign') return [statement.target];
  return statement.kind === 'call' ? statement.targets : [];
}

export function bodiesOf(statement: Statement): Statement[][] {
  if (statement.kind === 'if') return [statement.whenTrue, statement.whenFalse];
  return statement.kind === 'block' || statement.kind === 'loop' ? [statement.body] : [];
}

/** Visits statements in the order they are written, each before those inside it. */
export function visitStatements(body: Statement[], visit: (statement: Statement) => void): void {
  for (let i = 0; i < body.length; i++) {
    const statement = body[i];
    visit(statement);
    if (statement.kind !== 'assign') for (const inner of bodiesOf(statement)) visitStatements(inner, visit);
  }
}

/** The variables that some statements assign, at any depth. One that is assigned twice is there twice. */
export function assignedIn(body: Statement[]): number[] {
  const ids: number[] = [];
  visitStatements(body, (statement) => {
    for (const id of targetsOf(statement)) ids.push(id);
  });
  return ids;
}

/** Whether the last statement always jumps, so that nothing after it runs. */
export function endsInJump(body: Statement[]): boolean {
  const last = body[body.length - 1];
  if (last?.kind === 'if') return endsInJump(last.whenTrue) && endsInJump(last.whenFalse);
  return last?.kind === 'break' || last?.kind === 'return';
}
