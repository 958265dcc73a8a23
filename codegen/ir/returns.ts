import { TEMPORARY } from './builder.js';
import type { IrFunction, Statement } from './nodes.js';
import { assignedIn, bodiesOf, endsInJump, expressionsOf, treeSize, visitReads } from './walk.js';

/** The most values in the copies and the return that are repeated, which keeps the growth linear. */
const LONGEST_TAIL = 32;

const isCheap = (statement: Statement): boolean => expressionsOf(statement).every((value) => treeSize(value) <= 1);

/** Puts a copy of `tail` at each way out of a block. */
function replaceBreaks(body: Statement[], label: number, tail: Statement[]): void {
  for (const statement of body) for (const inner of bodiesOf(statement)) replaceBreaks(inner, label, tail);
  const last = body.at(-1);
  if (last?.kind === 'break' && last.label === label)
    body.splice(-1, 1, ...tail.map((statement) => ({ ...statement })));
}

function ending(body: Statement[], tail: Statement[]): Statement[] {
  return endsInJump(body) ? body : [...body, ...tail.map((statement) => ({ ...statement }))];
}

/** Moves the return that ends `body` into the block or the `if` before it. Gives nothing if that gains nothing. */
function withReturnMoved(body: Statement[], { variables }: IrFunction): Statement[] | undefined {
  const last = body.at(-1);
  if (last?.kind !== 'return' || !isCheap(last)) return undefined;
  const place = body.findLastIndex(
    (statement) => statement !== last && !(statement.kind === 'assign' && isCheap(statement)),
  );
  const [head, branching, tail] = [body.slice(0, place), body[place], body.slice(place + 1)];
  if (branching?.kind !== 'block' && branching?.kind !== 'if') return undefined;
  if (tail.flatMap(expressionsOf).length > LONGEST_TAIL) return undefined;

  const joining = bodiesOf(branching).filter((arm) => branching.kind === 'block' || !endsInJump(arm));
  const results = new Set(
    assignedIn(joining.flat()).filter((id) => variables[id].name === TEMPORARY || variables[id].hint),
  );
  let returnsResult = false;
  for (const statement of tail) {
    visitReads(statement, (node) => {
      returnsResult ||= node.kind === 'variable' && results.has(node.id);
    });
  }
  if (!returnsResult) return undefined;
  if (branching.kind === 'if') {
    const exit = { ...branching, whenTrue: ending(branching.whenTrue, tail), whenFalse: [] };
    return [...head, exit, ...ending(branching.whenFalse, tail)];
  }
  replaceBreaks(branching.body, branching.label, tail);
  return [...head, ...ending(branching.body, tail)];
}

function visit(body: Statement[], ir: IrFunction): Statement[] {
  let current = body;
  for (let moved = withReturnMoved(current, ir); moved; moved = withReturnMoved(current, ir)) current = moved;
  for (const statement of current) {
    if (statement.kind === 'block' || statement.kind === 'loop') statement.body = visit(statement.body, ir);
    if (statement.kind !== 'if') continue;
    statement.whenTrue = visit(statement.whenTrue, ir);
    statement.whenFalse = visit(statement.whenFalse, ir);
  }
  return current;
}

/** Where the result of an inlined call or of `?:` is only returned, returns it from each place where it is known. */
export function returnEarly(ir: IrFunction): void {
  ir.body = visit(ir.body, ir);
}
