import type { CheckedArm, CheckedLoop, CheckedStatement, VariableSymbol } from '../../check/tree.js';
import type { Token } from '../../front/lexer.js';
import { constantValue } from '../../ir/fold.js';
import { BOOL, INT } from '../../ir/types.js';
import { braced, infix, prefix, type Value } from './code.js';
import type { Remark } from './comments.js';
import { scalar } from './constants.js';
import { type ExpressionWriter, firstToken, needsBranch } from './expressions.js';
import type { Frame } from './frame.js';
import { NoWgsl } from './module.js';
import { store } from './places.js';
import { contentsUnder, nodesUnder, symbolOf } from './survey.js';

type Statement<Kind> = Extract<CheckedStatement, { kind: Kind }>;

/** Browsers count each `else if` as one more level of nesting, so a longer chain is written flat. */
const LONGEST_CHAIN = 32;
/** Comparing the selector with each label takes text that grows with the square of their number. */
const MOST_COMPARED_LABELS = 16;
/** WGSL §2.4, "Limits". */
const MOST_LABELS = 1023;

const isJump = ({ kind }: CheckedStatement): boolean => kind === 'break' || kind === 'continue' || kind === 'return';

/** Whether the end of the statements cannot be reached. It may say no where that is hard to see. */
export function alwaysJumps(body: CheckedStatement[]): boolean {
  return body.some(
    (statement) =>
      isJump(statement) ||
      (statement.kind === 'if' && alwaysJumps(statement.whenTrue) && alwaysJumps(statement.whenFalse)),
  );
}

/** A token on a statement's first line. */
function tokenOf(statement: CheckedStatement): Token | undefined {
  if (statement.kind !== 'loop' && 'at' in statement) return statement.at;
  if (statement.kind === 'declare') return statement.symbol.at;
  if (statement.kind === 'expression') return firstToken(statement.expression);
  if (statement.kind === 'switch') return statement.selector.at;
  if (statement.kind === 'if') return firstToken(statement.condition);
  return statement.testsLast ? statement.body.map(tokenOf)[0] : statement.condition?.at;
}

/** The checked tree has a loop's counter before the loop. These go back into the `for`, as nothing later reads them. */
function countersIn(body: CheckedStatement[]): Set<CheckedStatement> {
  const counters = new Set<CheckedStatement>();
  if (!body.some(({ kind }) => kind === 'loop')) return counters;
  const usedLater = new Set<VariableSymbol | undefined>();
  for (let i = body.length - 1; i > 0; i--) {
    const [before, statement] = [body[i - 1], body[i]];
    if (statement.kind === 'loop' && before.kind === 'declare' && !before.isAgain && !usedLater.has(before.symbol)) {
      if (nodesUnder([statement.step]).some((node) => symbolOf(node) === before.symbol)) counters.add(before);
    }
    for (const node of contentsUnder([statement]).nodes) usedLater.add(symbolOf(node));
  }
  return counters;
}

export class StatementWriter {
  private nextRemark = 0;

  constructor(
    private readonly frame: Frame,
    private readonly expressions: ExpressionWriter,
    private readonly remarks: Remark[],
  ) {}

  statements(body: CheckedStatement[]): void {
    const counters = countersIn(body);
    for (let i = 0; i < body.length; i++) {
      const statement = body[i];
      this.remarksBefore(tokenOf(statement)?.offset ?? 0);
      if (counters.has(statement)) this.loop(body[++i] as CheckedLoop, statement);
      else this.statement(statement);
      const next = this.remarks[this.nextRemark];
      if (next?.trails && !('body' in statement) && isOnLineOf(next, tokenOf(statement)))
        this.remarksBefore(next.offset + 1);
      if (isJump(statement)) break;
    }
  }

  private remarksBefore(offset: number): void {
    const { lines } = this.frame;
    while (this.remarks[this.nextRemark]?.offset < offset) {
      const remark = this.remarks[this.nextRemark++];
      const last = lines.at(-1);
      if (remark.trails && last && remark.lines.length === 1) lines[lines.length - 1] += ` ${remark.lines[0]}`;
      else if (remark.lines[0] !== '' || last) lines.push(...remark.lines);
    }
  }

  private block(body: CheckedStatement[]): string[] {
    return this.frame.scoped(() => this.statements(body));
  }

  private statement(statement: CheckedStatement): void {
    const { frame, expressions } = this;
    switch (statement.kind) {
      case 'declare':
        this.declare(statement);
        break;
      case 'expression':
        expressions.perform(statement.expression);
        break;
      case 'if':
        this.if(statement);
        break;
      case 'loop':
        this.loop(statement);
        break;
      case 'switch':
        this.switch(statement);
        break;
      case 'return':
        if (statement.value) expressions.deliver(statement.value, ({ text }) => frame.emit(`return ${text};`));
        else frame.emit('return;');
        break;
      default:
        frame.emit(`${statement.kind};`);
    }
  }

  private declare({ symbol, initializer, isAgain }: Statement<'declare'>): void {
    const { frame, expressions } = this;
    const { name, type, constantValue: isConst, writes } = symbol;
    if (isAgain && isConst) return;
    if (isAgain || !initializer || needsBranch(initializer)) {
      const value = (isAgain && frame.variables.get(symbol)) || frame.variable(name, type);
      frame.variables.set(symbol, value);
      if (initializer) expressions.deliver(initializer, (initial) => store({ value }, initial, frame));
      return;
    }
    const initial = expressions.value(initializer);
    const text = frame.claim(name);
    const keyword = isConst ? 'const' : writes > 0 ? 'var' : 'let';
    frame.emit(`${keyword} ${text}${isConst ? constantType(initial, frame) : ''} = ${initial.text};`);
    frame.variables.set(symbol, { text, type, isFixed: writes === 0 });
  }

  private if(first: Statement<'if'>): void {
    const { frame, expressions } = this;
    const chain = [first];
    for (const { whenFalse } of chain)
      if (whenFalse.length === 1 && whenFalse[0].kind === 'if') chain.push(whenFalse[0]);
    if (chain.length <= LONGEST_CHAIN) {
      frame.branch(expressions.value(first.condition), this.block(first.whenTrue), this.block(first.whenFalse));
      return;
    }
    const isOpen = frame.variable('isOpen', BOOL, scalar('bool', 1));
    for (const { condition, whenTrue } of chain) {
      const link = (): void =>
        frame.branch(expressions.value(condition), [`${isOpen.text} = false;`, ...this.block(whenTrue)]);
      frame.branch(isOpen, frame.scoped(link));
    }
    const { whenFalse } = chain[chain.length - 1];
    // A browser must see that a function ends in a return, and cannot see through the flag.
    if (chain.every(({ whenTrue }) => alwaysJumps(whenTrue))) this.statements(whenFalse);
    else if (whenFalse.length > 0) frame.branch(isOpen, this.block(whenFalse));
  }

  private loop(loop: CheckedLoop, counter?: CheckedStatement): void {
    const { frame } = this;
    let start: string[] = [];
    let lines: string[] = [];
    const before = frame.scoped(() => {
      if (counter) this.statement(counter);
      start = frame.lines.splice(0);
      lines = this.headedLoop(loop, start.length === 1 ? start[0] : ';') ?? [];
      if (lines.length > 0 && start.length === 1) return;
      frame.append(start);
      if (lines.length === 0) lines = this.bareLoop(loop);
    });
    // Braces keep the counter's name free for the next loop.
    frame.append(before.length > 0 ? braced('', [...before, ...lines]).map((line, i) => (i ? line : '{')) : lines);
  }

  /** A `for` or a `while`, if the test is one expression and the step one statement. */
  private headedLoop(
    { beforeTest, condition, step, testsLast, body }: CheckedLoop,
    start: string,
  ): string[] | undefined {
    const { frame, expressions } = this;
    if (testsLast || beforeTest.length > 0) return undefined;
    let test = 'true';
    const prelude = frame.scoped(() => {
      if (condition) test = expressions.value(condition).text;
    });
    const update = frame.scoped(() => step && expressions.perform(step));
    if (prelude.length > 0 || update.length > 1 || update[0]?.endsWith('}')) return undefined;
    const isWhile = start === ';' && update.length === 0;
    const head = isWhile ? `while (${test})` : `for (${start} ${test}; ${update[0]?.slice(0, -1) ?? ''})`;
    return braced(head, this.block(body));
  }

  private bareLoop({ beforeTest, condition, step, testsLast, body }: CheckedLoop): string[] {
    const { frame, expressions } = this;
    const isOver = (): Value => (condition ? prefix('!', expressions.value(condition)) : scalar('bool', 0));
    const lines = frame.scoped(() => {
      this.statements(beforeTest);
      if (!testsLast) frame.branch(isOver(), ['break;']);
      this.statements(body);
      const continuing = frame.scoped(() => {
        if (step) expressions.perform(step);
        if (testsLast) frame.emit(`break if ${isOver().text};`);
      });
      if (continuing.length > 0) frame.append(braced('continuing', continuing));
    });
    return braced('loop', lines);
  }

  /** WGSL has no fall-through, so arms that run into one another become one, with an `if` around the earlier ones. */
  private switch({ selector, arms }: Statement<'switch'>): void {
    const { frame } = this;
    if (labelsOf(arms).length >= MOST_LABELS) {
      throw new NoWgsl(selector.at, `WGSL allows a switch ${MOST_LABELS} labels, with its default. Split this one up`);
    }
    const runs: CheckedArm[][] = [];
    for (const [i, arm] of arms.entries()) {
      if (i === 0 || alwaysJumps(arms[i - 1].body)) runs.push([]);
      runs[runs.length - 1].push(arm);
    }
    const value = this.expressions.value(selector);
    const chosen = runs.length < arms.length ? frame.saved(value) : value;
    const cases = runs.flatMap((run) => {
      const lines = frame.scoped(() => {
        const entry = run.length > 1 && labelsOf(run).length > MOST_COMPARED_LABELS && this.entryOf(run, chosen);
        for (const [i, { body }] of run.slice(0, -1).entries()) {
          frame.branch(entry ? infix(entry, '<=', scalar('int', i), BOOL) : entersBy(run, i, chosen), this.block(body));
        }
        const { body } = run[run.length - 1];
        this.statements(body.at(-1)?.kind === 'break' ? body.slice(0, -1) : body);
      });
      return caseOf(run, lines);
    });
    frame.append(switchOf(chosen, arms, cases));
  }

  /** A variable that holds the place of the arm by which the switch enters a run. */
  private entryOf(run: CheckedArm[], selector: Value): Value {
    const entry = this.frame.variable('entry', INT);
    this.frame.append(
      switchOf(
        selector,
        run,
        run.flatMap((arm, i) => caseOf([arm], [`${entry.text} = ${i};`])),
      ),
    );
    return entry;
  }
}

function caseOf(arms: CheckedArm[], lines: string[]): string[] {
  const labels = [...labelsOf(arms).map(({ text }) => text), ...(hasDefault(arms) ? ['default'] : [])].join(', ');
  return braced(labels === 'default' ? labels : `case ${labels}:`, lines);
}

const switchOf = (selector: Value, arms: CheckedArm[], cases: string[]): string[] =>
  braced(`switch (${selector.text})`, hasDefault(arms) ? cases : [...cases, 'default {}']);

/** A `const` with no type would be a 64-bit number. */
export function constantType({ type }: Value, { module }: Frame): string {
  return type.kind === 'scalar' ? `: ${module.typeText(type)}` : '';
}

function isOnLineOf({ offset }: Remark, token: Token | undefined): boolean {
  return token !== undefined && !/[\r\n]/.test(token.source.text.slice(token.offset, offset));
}

const hasDefault = (arms: CheckedArm[]): boolean => arms.some(({ isDefault }) => isDefault);

const labelsOf = (arms: CheckedArm[]): Value[] =>
  arms.flatMap(({ values }) => values.map((value) => scalar(value.type, constantValue(value) ?? 0)));

/** Whether the switch enters a run of arms at the given one or before it. */
function entersBy(run: CheckedArm[], place: number, selector: Value): Value {
  const [early, late] = [run.slice(0, place + 1), run.slice(place + 1)];
  const [labels, relation, join] = hasDefault(early) ? [labelsOf(late), '!=', '&&'] : [labelsOf(early), '==', '||'];
  const tests = labels.map((label) => infix(selector, relation, label, BOOL));
  return tests.reduce((all, test) => infix(all, join, test, BOOL));
}
