import type { SyntaxExpression, SyntaxStatement, TopLevel } from '../front/syntax.js';

type Node = SyntaxExpression | SyntaxStatement;

function rootName(target: SyntaxExpression | undefined): string | undefined {
  if (target?.kind === 'member' || target?.kind === 'index') return rootName(target.base);
  return target?.kind === 'name' ? target.at.text : undefined;
}

function childrenOf(node: Node): (Node | undefined)[] {
  switch (node.kind) {
    case 'call':
      return node.args;
    case 'member':
    case 'length':
      return [node.base];
    case 'index':
      return [node.base, node.index];
    case 'unary':
      return [node.operand];
    case 'increment':
      return [node.target];
    case 'binary':
      return [node.left, node.right];
    case 'assign':
      return [node.target, node.value];
    case 'ternary':
    case 'if':
      return [node.condition, node.whenTrue, node.whenFalse].flat();
    case 'sequence':
      return node.parts;
    case 'variables':
      return node.declarators.map(({ initializer }) => initializer);
    case 'expression':
      return [node.expression];
    case 'block':
      return node.body;
    case 'loop':
      return [node.start, node.condition, node.step, ...node.body];
    case 'switch':
      return [node.selector, ...node.body];
    case 'return':
      return [node.value];
    default:
      return [];
  }
}

/**
 * The names that anything may assign, in any scope. It works on syntax because functions with no twin,
 * `main` above all, are not checked to their end.
 */
export function assignedNames(unit: TopLevel[]): Set<string> {
  const pending: (Node | undefined)[] = [];
  const writtenArguments = new Set(['modf 1']);
  for (const { declaration } of unit) {
    if (declaration.kind === 'variables') pending.push(declaration);
    if (declaration.kind !== 'function') continue;
    pending.push({ kind: 'block', body: declaration.body ?? [] });
    declaration.parameters.forEach(({ direction }, i) => {
      if (direction !== 'in') writtenArguments.add(`${declaration.at.text} ${i}`);
    });
  }
  const names = new Set<string>();
  while (pending.length > 0) {
    const node = pending.pop();
    if (!node) continue;
    const targets =
      node.kind === 'call' ? node.args.filter((_, i) => writtenArguments.has(`${node.at.text} ${i}`)) : [];
    if (node.kind === 'assign' || node.kind === 'increment') targets.push(node.target);
    for (const name of targets.map(rootName)) if (name) names.add(name);
    for (const child of childrenOf(node)) pending.push(child);
  }
  return names;
}
