import type { CheckedArm, CheckedLoop, CheckedStatement, VariableSymbol } from '../check/tree.js';
import { type Builder, originOf } from '../ir/builder.js';
import { constant } from '../ir/fold.js';
import type { Expression, Statement } from '../ir/nodes.js';
import { endsInJump } from '../ir/walk.js';
import type { ExpressionLowering } from './expressions.js';
import { allocate, clear, inScalars, type Location, writeAll } from './locations.js';

/** What statements need from the function around them. */
export interface Frame {
  builder: Builder;
  expressions: ExpressionLowering;
  locations: Map<VariableSymbol, Location>;
  unrolls: boolean;
  leave(result: Expression[]): void;
  discard(): void;
  /** Starts a trip of a loop that may not end by itself. */
  startOpenTrip(): void;
}

interface Exits {
  break: number;
  continue: number;
}

export function lowerStatements(
  body: CheckedStatement[],
  frame: Frame,
  exits: Exits = { break: -1, continue: -1 },
): void {
  for (const statement of body) lowerStatement(statement, frame, exits);
}

function nested(body: CheckedStatement[], frame: Frame, exits: Exits): Statement[] {
  return frame.builder.collect(() => lowerStatements(body, frame, exits));
}

function lowerStatement(statement: CheckedStatement, frame: Frame, exits: Exits): void {
  const { builder, expressions, locations } = frame;
  switch (statement.kind) {
    case 'declare': {
      const { symbol, initializer } = statement;
      if (symbol.exactValue) break;
      const values = initializer && expressions.scalarsAt(initializer, symbol.precision, symbol.at);
      const location = (statement.isAgain && locations.get(symbol)) || allocate(builder, symbol.name, symbol.type);
      locations.set(symbol, location);
      if (values) writeAll(builder, location, values);
      else clear(builder, location, symbol);
      break;
    }
    case 'expression':
      expressions.scalars(statement.expression);
      break;
    case 'if': {
      const [condition] = expressions.scalars(statement.condition);
      const [whenTrue, whenFalse] = [statement.whenTrue, statement.whenFalse].map((arm) => nested(arm, frame, exits));
      builder.emit({ kind: 'if', condition, whenTrue, whenFalse });
      break;
    }
    case 'loop':
      if (frame.unrolls && statement.counter) unrollLoop(statement.body, statement.counter, frame);
      else lowerLoop(statement, frame);
      break;
    case 'switch':
      lowerSwitch(builder.snapshot(expressions.scalars(statement.selector)[0]), statement.arms, frame, exits);
      break;
    case 'break':
    case 'continue':
      builder.emit({ kind: 'break', label: exits[statement.kind] });
      break;
    case 'discard':
      frame.discard();
      break;
    case 'return':
      frame.leave(statement.value ? expressions.scalarsAt(statement.value, statement.precision, statement.at) : []);
      break;
  }
}

function lowerTrip(body: CheckedStatement[], frame: Frame, loopLabel: number): void {
  const label = frame.builder.label();
  frame.builder.emit({ kind: 'block', label, body: nested(body, frame, { break: loopLabel, continue: label }) });
}

function unrollLoop(body: CheckedStatement[], counter: NonNullable<CheckedLoop['counter']>, frame: Frame): void {
  const { builder } = frame;
  const label = builder.label();
  const trips = builder.collect(() => {
    for (const value of counter.values) {
      frame.locations.set(counter.symbol, inScalars(builder, [value]));
      lowerTrip(body, frame, label);
    }
  });
  builder.emit({ kind: 'block', label, body: trips });
}

function lowerLoop(loop: CheckedLoop, frame: Frame): void {
  const { builder, expressions } = frame;
  const label = builder.label();
  const test = (): void => {
    if (!loop.condition) return;
    lowerStatements(loop.beforeTest, frame);
    const condition = builder.operation('not', expressions.scalars(loop.condition)[0]);
    builder.emit({ kind: 'if', condition, whenTrue: [{ kind: 'break', label }], whenFalse: [] });
  };
  builder.loop(label, originOf(loop.at.text, loop.at), () => {
    if (!loop.testsLast) test();
    if (!loop.counter) frame.startOpenTrip();
    lowerTrip(loop.body, frame, label);
    if (loop.step) expressions.scalars(loop.step);
    if (loop.testsLast) test();
  });
}

/** One `if` for each arm. A flag carries on into the next arm where one does not end in a jump. */
function lowerSwitch(selector: Expression, arms: CheckedArm[], frame: Frame, exits: Exits): void {
  const { builder } = frame;
  const label = builder.label();
  const matches = (values: Expression[]): Expression[] =>
    values.map((value) => builder.operation('equal', selector, value));
  const anyOf = (tests: Expression[]): Expression => builder.chain('or', [constant('bool', 0), ...tests]);
  const body = builder.collect(() => {
    let fallsThrough: Expression = constant('bool', 0);
    for (const [i, arm] of arms.entries()) {
      const later = arms.slice(arm.isDefault ? i + 1 : arms.length).flatMap(({ values }) => values);
      // An earlier arm that matched has left the switch by now, or is falling through anyway.
      const entered = arm.isDefault ? builder.operation('not', anyOf(matches(later))) : anyOf(matches(arm.values));
      const runs = builder.operation('or', fallsThrough, entered);
      const whenTrue = nested(arm.body, frame, { ...exits, break: label });
      const carriesOn = i < arms.length - 1 && !endsInJump(whenTrue);
      fallsThrough = carriesOn ? builder.snapshot(runs) : constant('bool', 0);
      builder.emit({ kind: 'if', condition: carriesOn ? fallsThrough : runs, whenTrue, whenFalse: [] });
    }
  });
  builder.emit({ kind: 'block', label, body });
}
