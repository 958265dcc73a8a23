import { leafVariables, TEMPORARY } from './builder.js';
import { constantValue, fold } from './fold.js';
import type { Expression, IrFunction, Statement } from './nodes.js';
import { scalarCount } from './types.js';
import {
  assignedIn,
  bodiesOf,
  replaceExpressions,
  replaceVariables,
  targetsOf,
  treeSize,
  visitExpression,
  visitReads,
  visitStatements,
} from './walk.js';

/** Past this many operations a line is harder to read than a temporary. */
const LARGEST_LINE = 16;

function countUses({ variables, inputs, body }: IrFunction): { reads: number[]; writes: number[] } {
  const [reads, writes] = [variables.map(() => 0), variables.map(() => 0)];
  for (const id of [...inputs, ...assignedIn(body)]) writes[id]++;
  visitStatements(body, (statement) => visitReads(statement, (node) => node.kind === 'variable' && reads[node.id]++));
  return { reads, writes };
}

/** Writes a temporary that is read once in the place where it is read. No operation changes, nor what it rounds. */
export function inlineTemporaries(ir: IrFunction): void {
  const { reads, writes } = countUses(ir);
  let now = 0;
  /** When each variable, and each array that can change, was last written. A call may write any global. */
  const [variableWritten, arrayWritten] = [ir.variables.map(() => 0), ir.arrays.map(() => 0)];
  let lastCall = 0;

  function isUnchangedSince(value: Expression, time: number): boolean {
    let latest = 0;
    visitExpression(value, (node) => {
      if (node.kind === 'variable') latest = Math.max(latest, variableWritten[node.id]);
      if (node.kind === 'element') latest = Math.max(latest, arrayWritten[node.array], lastCall);
    });
    return latest < time;
  }

  function visit(body: Statement[]): void {
    const waiting = new Map<number, { statement: Statement; value: Expression; time: number }>();
    const inlined = new Set<Statement>();
    for (const statement of body) {
      replaceExpressions(statement, (expression) => {
        let size = treeSize(expression);
        return replaceVariables(expression, (read) => {
          const found = waiting.get(read.id);
          if (!found || size + treeSize(found.value) > LARGEST_LINE || !isUnchangedSince(found.value, found.time))
            return read;
          size += treeSize(found.value);
          inlined.add(found.statement);
          return found.value;
        });
      });
      for (const inner of bodiesOf(statement)) visit(inner);
      now++;
      for (const id of targetsOf(statement)) variableWritten[id] = now;
      if (statement.kind === 'store') arrayWritten[statement.array] = now;
      if (statement.kind === 'call' && statement.assignsState) lastCall = now;
      // A filtered lookup stays a statement, which is how twins make one.
      if (statement.kind !== 'assign' || statement.value.kind === 'sample') continue;
      const { target, value } = statement;
      if (ir.variables[target].name === TEMPORARY && reads[target] === 1 && writes[target] === 1) {
        waiting.set(target, { statement, value, time: now });
      }
    }
    let kept = 0;
    for (const statement of body) if (!inlined.has(statement)) body[kept++] = statement;
    body.length = kept;
  }
  visit(ir.body);
}

/** The variables that a statement names, unless it may jump past what follows it. */
function namedIn(outer: Statement): Set<number> | undefined {
  const [named, labels] = [new Set<number>(), new Set<number>()];
  let jumpsOut = false;
  visitStatements([outer], (statement) => {
    if (statement.kind === 'block' || statement.kind === 'loop') labels.add(statement.label);
    jumpsOut ||= statement.kind === 'break' && !labels.has(statement.label);
    for (const id of targetsOf(statement)) named.add(id);
    visitReads(statement, (node) => node.kind === 'variable' && named.add(node.id));
  });
  return jumpsOut ? undefined : named;
}

/** Lets a call or a branch assign a variable itself, where it fills a temporary that is then only copied there. */
export function assignResultsDirectly(ir: IrFunction): void {
  const { reads, writes } = countUses(ir);

  function redirect(body: Statement[], place: number): void {
    const [producer, redirected] = [body[place], new Map<number, number>()];
    const named = namedIn(producer);
    const writesInside = new Map<number, number>();
    for (const id of assignedIn([producer])) writesInside.set(id, (writesInside.get(id) ?? 0) + 1);
    for (let i = place + 1; named && i < body.length; i++) {
      const copy = body[i];
      if (copy.kind !== 'assign' || copy.value.kind !== 'variable') break;
      const [source, { target }] = [copy.value.id, copy];
      const isResult =
        ir.variables[source].name === TEMPORARY && reads[source] === 1 && writesInside.get(source) === writes[source];
      if (isResult && !named.has(target)) {
        redirected.set(source, target);
        copy.value = { ...copy.value, id: target };
      }
      named.add(source).add(target);
    }
    visitStatements(redirected.size > 0 ? [producer] : [], (statement) => {
      if (statement.kind === 'assign') statement.target = redirected.get(statement.target) ?? statement.target;
      if (statement.kind === 'call') statement.targets = statement.targets.map((id) => redirected.get(id) ?? id);
    });
  }

  function visit(body: Statement[]): void {
    for (const [place, statement] of body.entries()) {
      const isProducer = statement.kind === 'call' || statement.kind === 'block' || statement.kind === 'if';
      if (isProducer && body[place + 1]?.kind === 'assign') redirect(body, place);
      for (const inner of bodiesOf(statement)) visit(inner);
    }
  }
  visit(ir.body);
}

/** Keeps a chain of `&&` or `||` that needs branches in one variable: `if (a) b = true; else …` becomes `if (!a) …`. */
export function shareFlags(ir: IrFunction): void {
  const { reads } = countUses(ir);
  const merged = new Map<number, number>();
  const isTemporary = (id: number): boolean => ir.variables[id].name === TEMPORARY;

  /** The temporary that an arm only sets to the value which the condition has there. */
  function flagSetBy([only, ...rest]: Statement[], condition: number): number | undefined {
    const isFlag =
      only?.kind === 'assign' && rest.length === 0 && only.value.type === 'bool' && isTemporary(only.target);
    return isFlag && constantValue(only.value) === condition && !ir.variables[only.target].hint
      ? only.target
      : undefined;
  }

  function visit(body: Statement[]): Statement[] {
    return body.flatMap((statement, place): Statement[] => {
      const justAssigned = statement.kind === 'if' && place > 0 ? assignedIn([body[place - 1]]) : [];
      const tested = statement.kind === 'if' && statement.condition.kind === 'variable' ? statement.condition.id : -1;
      replaceExpressions(statement, (value) =>
        replaceVariables(value, (read) => ({ ...read, id: merged.get(read.id) ?? read.id })),
      );
      if (statement.kind === 'assign') statement.target = merged.get(statement.target) ?? statement.target;
      if (statement.kind === 'block' || statement.kind === 'loop') statement.body = visit(statement.body);
      if (statement.kind !== 'if') return [statement];
      const { condition, whenTrue, whenFalse } = statement;
      const ofOr = flagSetBy(whenTrue, 1);
      const flag = ofOr ?? flagSetBy(whenFalse, 0);
      if (flag === undefined || merged.has(flag))
        return [{ ...statement, whenTrue: visit(whenTrue), whenFalse: visit(whenFalse) }];
      // One that was set further up may be tested again, on the next trip of a loop.
      const isFresh = condition.kind === 'variable' && justAssigned.includes(condition.id);
      const isSpare = isFresh && isTemporary(tested) && reads[tested] === 1;
      const id = isSpare ? condition.id : flag;
      merged.set(flag, id);
      const read: Expression = { kind: 'variable', type: 'bool', id };
      const rest = visit(ofOr === undefined ? whenTrue : whenFalse);
      const test = ofOr === undefined ? read : fold('not', 'bool', [read]);
      return [
        { kind: 'assign', target: id, value: condition },
        { kind: 'if', condition: test, whenTrue: rest, whenFalse: [] },
      ];
    });
  }
  ir.body = visit(ir.body);
}

const MOST_SCALARS_NAMED = 64;

/** Names the temporaries that are left after what they hold, where the GLSL has a name for that. */
export function nameTemporaries(ir: IrFunction): void {
  visitStatements(ir.body, (statement) => {
    if (statement.kind !== 'assign') return;
    const [variable, { value }] = [ir.variables[statement.target], statement];
    if (value.kind === 'sample' || value.kind === 'texel') variable.hint ??= `texel_${'rgba'[value.channel]}`;
    if (value.kind !== 'element') return;
    const { name, type } = ir.arrays[value.array];
    const slot = value.index.kind === 'constant' && scalarCount(type) <= MOST_SCALARS_NAMED ? value.index.value : -1;
    variable.hint ??= slot < 0 ? `${name}_item` : leafVariables(name, type)[slot].name;
  });
  for (const variable of ir.variables) if (variable.name === TEMPORARY && variable.hint) variable.name = variable.hint;
}
