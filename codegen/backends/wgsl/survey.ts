import type { Checked, CheckedStatement, FunctionSymbol, VariableSymbol } from '../../check/tree.js';
import type { Type } from '../../ir/types.js';

export type Node<Kind> = Extract<Checked, { kind: Kind }>;

export function operandsOf(node: Checked): Checked[] {
  switch (node.kind) {
    case 'literal':
    case 'variable':
      return [];
    case 'part':
    case 'index':
      return node.index ? [node.base, node.index] : [node.base];
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    case 'assign':
      return [node.target, node.value];
    case 'ternary':
      return [node.condition, node.whenTrue, node.whenFalse];
    case 'sequence':
      return node.parts;
    default:
      return node.args;
  }
}

function contentsOf(statement: CheckedStatement): [(Checked | undefined)[], CheckedStatement[]] {
  switch (statement.kind) {
    case 'declare':
      return [[statement.initializer], []];
    case 'expression':
      return [[statement.expression], []];
    case 'if':
      return [[statement.condition], [...statement.whenTrue, ...statement.whenFalse]];
    case 'loop':
      return [
        [statement.condition, statement.step],
        [...statement.beforeTest, ...statement.body],
      ];
    case 'switch':
      return [[statement.selector], statement.arms.flatMap(({ body }) => body)];
    case 'return':
      return [[statement.value], []];
    default:
      return [[], []];
  }
}

/** The expressions and all their operands. */
export function nodesUnder(roots: (Checked | undefined)[]): Checked[] {
  const nodes = roots.filter((root) => root !== undefined);
  for (const node of nodes) for (const operand of operandsOf(node)) nodes.push(operand);
  return nodes;
}

/** Every expression in some statements, and the types of the variables that they declare. */
export function contentsUnder(body: CheckedStatement[]): { nodes: Checked[]; declared: Type[] } {
  const statements = [...body];
  const roots: (Checked | undefined)[] = [];
  for (const statement of statements) {
    const [expressions, inner] = contentsOf(statement);
    roots.push(...expressions);
    for (const nested of inner) statements.push(nested);
  }
  const declared = statements.flatMap((statement) => (statement.kind === 'declare' ? statement.symbol.type : []));
  return { nodes: nodesUnder(roots), declared };
}

/** Uniforms, and a shader's inputs and outputs. WGSL ties those to bindings and entry points, which are the user's. */
export const isPassed = ({ storage }: VariableSymbol): boolean => storage !== undefined && storage !== 'global';

const isFilteredRead = (node: Checked): node is Node<'builtin'> =>
  node.kind === 'builtin' && /^texture(?!Size)/.test(node.at.text);

/** What a function takes after the GLSL's parameters, for itself and for those that it calls. */
export interface Extras {
  /** In the order of their names. */
  passed: VariableSymbol[];
  /** The textures that it reads through a filter, each of which needs a `sampler`. */
  filtered: VariableSymbol[];
}

const knownExtras = new WeakMap<FunctionSymbol, Extras>();

export function extrasOf(symbol: FunctionSymbol): Extras {
  let extras = knownExtras.get(symbol);
  if (extras) return extras;
  const { body = [], parameters = [] } = symbol.definition ?? {};
  const used = new Set<VariableSymbol>();
  const filtered = new Set<VariableSymbol | undefined>();
  for (const node of contentsUnder(body).nodes) {
    if (node.kind === 'variable' && isPassed(node.symbol)) used.add(node.symbol);
    if (isFilteredRead(node)) filtered.add(symbolOf(node.args[0]));
    if (node.kind !== 'call') continue;
    const theirs = extrasOf(node.callee);
    for (const variable of theirs.passed) used.add(variable);
    for (const texture of theirs.filtered) filtered.add(textureFor(texture, node));
  }
  const passed = [...used].sort((a, b) => (a.name < b.name ? -1 : 1));
  extras = { passed, filtered: [...parameters, ...passed].filter((variable) => filtered.has(variable)) };
  knownExtras.set(symbol, extras);
  return extras;
}

export const symbolOf = (node: Checked): VariableSymbol | undefined =>
  node.kind === 'variable' ? node.symbol : undefined;

/** The caller's variable behind one of the callee's textures. */
export function textureFor(texture: VariableSymbol, { callee, args }: Node<'call'>): VariableSymbol | undefined {
  const place = callee.definition?.parameters.indexOf(texture) ?? -1;
  return place < 0 ? texture : symbolOf(args[place]);
}
