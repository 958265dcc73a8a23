import { type ESTree, parseSync } from 'vite';

/** One expression, and what takes its place. */
export interface Mutant {
  path: string;
  start: number;
  end: number;
  replacement: string;
  line: number;
  /** The lines of the expression, with the change marked as in `if ({a && b → a})`. */
  change: string;
}

/** A comparison is only moved by its boundary: any test catches one that is turned round. */
const SWAPS = new Map([
  ...Object.entries({ '+': '-', '-': '+', '*': '/', '/': '*', '&': '|', '|': '&', '+=': '-=', '-=': '+=', '|=': '=' }),
  ...Object.entries({ '<': '<=', '<=': '<', '>': '>=', '>=': '>', '===': '!==', '!==': '===' }),
  ...Object.entries({ min: 'max', max: 'min', floor: 'ceil', ceil: 'floor', some: 'every', every: 'some' }),
]);
/** Either side of these may be forgotten. */
const JOINS = new Set(['&&', '||', '+', '|']);
/** The parts of a node that hold types or names, and no values. */
const NOT_VALUES = new Set(['typeAnnotation', 'typeArguments', 'typeParameters', 'returnType', 'key']);

type Edit = [node: ESTree.Span, replacement: string];

function editsOf(node: ESTree.Node, textOf: (span: ESTree.Span) => string): Edit[] {
  const to = (...texts: string[]): Edit[] => texts.map((text) => [node, text]);
  switch (node.type) {
    case 'BinaryExpression':
    case 'LogicalExpression':
    case 'AssignmentExpression': {
      const [left, right, swapped] = [textOf(node.left), textOf(node.right), SWAPS.get(node.operator)];
      return to(
        ...(swapped ? [`${left} ${swapped} ${right}`] : []),
        ...(JOINS.has(node.operator) ? [left, right] : []),
      );
    }
    case 'UnaryExpression':
      return ['-', '!'].includes(node.operator) ? to(textOf(node.argument)) : [];
    case 'IfStatement':
    case 'ConditionalExpression':
      return ['true', 'false'].map((value) => [node.test, value]);
    case 'ExpressionStatement':
      return textOf(node).startsWith('super(') ? [] : [[node.expression, 'undefined']];
    case 'CallExpression': {
      if (node.callee.type !== 'MemberExpression') return [];
      const { property } = node.callee;
      if (textOf(node.callee) === 'Math.abs') return to(textOf(node.arguments[0]));
      const swapped = node.callee.computed ? undefined : SWAPS.get(textOf(property));
      const [before, after] = [textOf({ ...node, end: property.start }), textOf({ ...node, start: property.end })];
      return swapped ? to(before + swapped + after) : [];
    }
    case 'Literal':
      if (typeof node.value === 'boolean') return to(String(!node.value));
      if (typeof node.value !== 'number') return [];
      return to(String(Number.isInteger(node.value) ? Math.abs(node.value - 1) : 0));
    default:
      return [];
  }
}

function* nodesIn(value: unknown): Generator<ESTree.Node> {
  if (typeof value !== 'object' || value === null) return;
  if ('type' in value) yield value as ESTree.Node;
  for (const [key, part] of Object.entries(value)) if (!NOT_VALUES.has(key)) yield* nodesIn(part);
}

/** Every way to forget one statement, term or condition of a file, or to change one operator or constant. */
export function mutantsOf(path: string, source: string): Mutant[] {
  const textOf = ({ start, end }: ESTree.Span): string => source.slice(start, end);
  const edits = [...nodesIn(parseSync(path, source).program)].flatMap((node) => editsOf(node, textOf));
  return edits.map(([{ start, end }, replacement]) => {
    const [lines, rest] = [source.slice(0, start).split('\n'), source.slice(end).split('\n')[0]];
    const change = `${lines.at(-1)}{${source.slice(start, end)} → ${replacement}}${rest}`.replace(/\s+/g, ' ').trim();
    return { path, start, end, replacement, line: lines.length, change };
  });
}

/** A file with all of its mutants in it. Each is chosen while `isMutant` returns true for its index. */
export function withSwitches(path: string, source: string, mutants: Mutant[]): string {
  const own = [...mutants.entries()].filter(([, mutant]) => mutant.path === path);
  // Of those that start at one place, the outer one must open first.
  own.sort(([, a], [, b]) => b.end - a.end);
  const pieces = source.split('');
  for (const [index, { start, end, replacement }] of own.reverse()) {
    pieces[start] = `(isMutant(${index}) ? (${replacement}) : ${pieces[start]}`;
    pieces[end - 1] += ')';
  }
  return pieces.join('');
}
