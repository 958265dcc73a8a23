import { type ESTree, parseSync, Visitor } from 'vite';

const HINT = '@unroll';

interface Span {
  start: number;
  end: number;
}

interface Trips {
  counter: string;
  /** The counter as it is declared, with its type if it has one. */
  declared: Span;
  values: number[];
}

/** What the loops of a file are checked against. */
interface Survey {
  loops: ESTree.ForStatement[];
  /** Those that `break` and `continue` belong to: loops of every kind, and switches. */
  jumpTargets: ESTree.Node[];
  jumps: (ESTree.BreakStatement | ESTree.ContinueStatement)[];
  written: ESTree.Node[];
  constants: Map<string, number>;
}

const holds = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;
const isNamed = (node: ESTree.Node, name: string): boolean => node.type === 'Identifier' && node.name === name;

function numberOf(node: ESTree.Node | null, constants: Map<string, number>): number {
  if (node?.type === 'Identifier') return constants.get(node.name) ?? Number.NaN;
  return node?.type === 'Literal' && typeof node.value === 'number' ? node.value : Number.NaN;
}

function survey(program: ESTree.Program): Survey {
  const found: Survey = { loops: [], jumpTargets: [], jumps: [], written: [], constants: new Map() };
  const addTarget = (node: ESTree.Node): void => void found.jumpTargets.push(node);
  new Visitor({
    ForStatement(node) {
      found.loops.push(node);
      addTarget(node);
    },
    WhileStatement: addTarget,
    DoWhileStatement: addTarget,
    SwitchStatement: addTarget,
    BreakStatement: (node) => void found.jumps.push(node),
    ContinueStatement: (node) => void found.jumps.push(node),
    AssignmentExpression: ({ left }) => void found.written.push(left),
    UpdateExpression: ({ argument }) => void found.written.push(argument),
  }).visit(program);
  for (const statement of program.body) {
    const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (declaration?.type !== 'VariableDeclaration' || declaration.kind !== 'const') continue;
    for (const { id, init } of declaration.declarations) {
      if (id.type === 'Identifier') found.constants.set(id.name, numberOf(init, found.constants));
    }
  }
  return found;
}

/** The counter's values in `for (let i = a; i < b; i++)` or `i += c`. Each of a, b and c is a number or a constant. */
function tripsOf({ init, test, update }: ESTree.ForStatement, constants: Map<string, number>): Trips | undefined {
  if (init?.type !== 'VariableDeclaration' || init.declarations.length !== 1) return undefined;
  const [{ id, init: start }] = init.declarations;
  if (id.type !== 'Identifier' || test?.type !== 'BinaryExpression') return undefined;
  if (test.operator !== '<' || !isNamed(test.left, id.name)) return undefined;
  let step = Number.NaN;
  if (update?.type === 'UpdateExpression' && update.operator === '++' && isNamed(update.argument, id.name)) step = 1;
  if (update?.type === 'AssignmentExpression' && update.operator === '+=' && isNamed(update.left, id.name)) {
    step = numberOf(update.right, constants);
  }
  const first = numberOf(start, constants);
  const length = Math.ceil((numberOf(test.right, constants) - first) / step);
  if (!Number.isFinite(length)) return undefined;
  return { counter: id.name, declared: id, values: Array.from({ length }, (_, trip) => first + trip * step) };
}

function jumpsOutOf(loop: ESTree.ForStatement, { jumps, jumpTargets }: Survey): boolean {
  return jumps.some((jump) => {
    const catches = (node: ESTree.Node): boolean => jump.type === 'BreakStatement' || node.type !== 'SwitchStatement';
    return jumpTargets.findLast((node) => holds(node, jump) && catches(node)) === loop;
  });
}

/**
 * Repeats the body of each loop that has `// @unroll` above it, with its counter as a constant. Neither AssemblyScript
 * nor an engine unrolls in a way that makes the addresses constant. Throws if such a loop cannot be unrolled.
 */
export function unrollLoops(path: string, source: string): string {
  if (!source.includes(HINT)) return source;
  const fail = (offset: number, reason: string): never => {
    throw new Error(`${path}:${source.slice(0, offset).split('\n').length}: ${reason}`);
  };
  const { program, comments, errors } = parseSync(path, source, { lang: 'ts' });
  for (const { labels, message } of errors) fail(labels[0]?.start ?? 0, message);
  const found = survey(program);

  const marked = comments
    .filter(({ type, value }) => type === 'Line' && value.trim() === HINT)
    .map(({ start, end }) => {
      const loop = found.loops.find((candidate) => candidate.start > end);
      if (!loop || source.slice(end, loop.start).trim()) return fail(start, `${HINT} must stand just above a for loop`);
      const trips = tripsOf(loop, found.constants);
      if (!trips) return fail(loop.start, `${HINT} needs for (let i = a; i < b; i++), with numbers for a and b`);
      if (jumpsOutOf(loop, found)) fail(loop.start, `a loop with break or continue cannot be unrolled`);
      if (found.written.some((node) => holds(loop.body, node) && isNamed(node, trips.counter))) {
        fail(loop.start, `a loop that changes ${trips.counter} cannot be unrolled`);
      }
      return { loop, ...trips };
    });

  function rewritten(span: Span): string {
    let [text, offset] = ['', span.start];
    for (const { loop, declared, values } of marked) {
      if (loop.start < offset || !holds(span, loop)) continue;
      const [counter, body] = [source.slice(declared.start, declared.end), rewritten(loop.body)];
      const copies = values.map((value) => `{ const ${counter} = ${value}; ${body} }`);
      text += `${source.slice(offset, loop.start)}{\n${copies.join('\n')}\n}`;
      offset = loop.end;
    }
    return text + source.slice(offset, span.end);
  }
  return rewritten({ start: 0, end: source.length });
}
