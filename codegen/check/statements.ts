import type { SyntaxStatement } from '../front/syntax.js';
import { constant } from '../ir/fold.js';
import { precisionOfDeclared } from '../ir/precision.js';
import { componentKind, type Signature, sameType, type Type, typeName, VOID } from '../ir/types.js';
import { evaluateConstant } from '../lower/constants.js';
import { GlslError } from '../source/errors.js';
import type { Context } from './context.js';
import { findCounter } from './countedLoops.js';
import { checkCondition, checkExpression } from './expressions.js';
import { useDiscard } from './implicit.js';
import { consumeAt } from './precision.js';
import type { CheckedArm, CheckedLoop, CheckedStatement } from './tree.js';
import { checkInteger } from './types.js';
import { checkLocals } from './variables.js';

type Syntax<Kind> = Extract<SyntaxStatement, { kind: Kind }>;

/** Checks the body of one function. Blocks vanish from the result, since names are resolved. */
export class BodyChecker {
  hasReturn = false;
  private loops = 0;
  private switches = 0;

  constructor(
    private readonly signature: Signature,
    private readonly context: Context,
  ) {}

  statements(body: SyntaxStatement[]): CheckedStatement[] {
    return body.flatMap((statement) => this.context.orUnchecked([], () => this.statement(statement)) ?? []);
  }

  private scoped(body: SyntaxStatement[]): CheckedStatement[] {
    return this.context.inScope(() => this.statements(body));
  }

  private statement(syntax: SyntaxStatement): CheckedStatement | CheckedStatement[] {
    const { context } = this;
    switch (syntax.kind) {
      case 'variables':
        return checkLocals(syntax, context);
      case 'expression':
        return { kind: 'expression', expression: checkExpression(syntax.expression, context) };
      case 'block':
        return this.scoped(syntax.body);
      case 'if': {
        const condition = checkCondition(syntax.condition, context);
        return {
          kind: 'if',
          condition,
          whenTrue: this.scoped(syntax.whenTrue),
          whenFalse: this.scoped(syntax.whenFalse),
        };
      }
      case 'loop':
        return context.inScope(() => this.loop(syntax));
      case 'switch':
        return context.inScope(() => this.switch(syntax));
      case 'case':
        throw new GlslError(syntax.at, `${syntax.at.text} must stand directly inside a switch`);
      case 'break':
      case 'continue':
        if (this.loops > 0 || (syntax.kind === 'break' && this.switches > 0))
          return { kind: syntax.kind, at: syntax.at };
        throw new GlslError(syntax.at, `${syntax.kind} has no loop around it`);
      case 'discard':
        useDiscard(syntax.at, context);
        return { kind: 'discard', at: syntax.at };
      case 'return':
        return this.return(syntax);
    }
  }

  private return(syntax: Syntax<'return'>): CheckedStatement {
    this.hasReturn = true;
    const value = syntax.value && checkExpression(syntax.value, this.context);
    const { returns, returnPrecision } = this.signature;
    const precision = precisionOfDeclared(returns, returnPrecision);
    if (value) consumeAt(value, precision);
    if (value?.type.kind !== 'void' && sameType(value?.type ?? VOID, returns))
      return { kind: 'return', at: syntax.at, value, precision };
    const given = value ? typeName(value.type) : 'nothing';
    const reason = `cannot return ${given} from a function that returns ${typeName(returns)}`;
    throw new GlslError(syntax.value?.at ?? syntax.at, reason);
  }

  private loop(syntax: Syntax<'loop'>): CheckedStatement[] {
    const { context } = this;
    const start = this.statements(syntax.start ? [syntax.start] : []);
    const test = syntax.condition;
    const beforeTest = test?.kind === 'variables' ? checkLocals(test, context) : [];
    const tested = test?.kind === 'variables' ? { kind: 'name' as const, at: test.declarators[0].at } : test;
    const condition = tested && checkCondition(tested, context);
    const step = syntax.step && checkExpression(syntax.step, context);
    this.loops++;
    const body = this.statements(syntax.body);
    this.loops--;
    const loop: CheckedLoop = {
      kind: 'loop',
      at: syntax.at,
      beforeTest,
      condition,
      step,
      testsLast: syntax.testsLast,
      body,
    };
    const counter = findCounter(start, loop);
    if (!counter && context.function) context.function.hasOpenLoop = true;
    return [...start, { ...loop, counter }];
  }

  private switch(syntax: Syntax<'switch'>): CheckedStatement[] {
    const selector = checkInteger(syntax.selector, 'the value of a switch', this.context);
    const arms: CheckedArm[] = [];
    const seen = new Set<number | undefined>();
    // A variable declared in one arm is in scope in the later ones, whichever runs first.
    const declarations: CheckedStatement[] = [];
    this.switches++;
    syntax.body.forEach((statement, i) => {
      if (statement.kind !== 'case') {
        if (arms.length === 0) throw new GlslError(selector.at, 'a switch must start with case or default');
        for (const checked of this.statements([statement])) {
          if (statement.kind === 'variables' && checked.kind === 'declare') {
            // A constant has its value even where its declaration is jumped over.
            const { symbol } = checked;
            declarations.push({ kind: 'declare', symbol, initializer: symbol.constantValue && checked.initializer });
            checked.isAgain = true;
          }
          arms[arms.length - 1].body.push(checked);
        }
        return;
      }
      if (i === syntax.body.length - 1) throw new GlslError(statement.at, 'the last case needs a statement after it');
      if (syntax.body[i - 1]?.kind !== 'case') arms.push({ values: [], isDefault: false, body: [] });
      const value = this.caseValue(statement, selector.type);
      if (seen.has(value)) throw new GlslError(statement.at, `this switch already has ${value ?? 'a default'}`);
      seen.add(value);
      if (value === undefined) arms[arms.length - 1].isDefault = true;
      else arms[arms.length - 1].values.push(constant(componentKind(selector.type) ?? 'int', value));
    });
    this.switches--;
    return [...declarations, { kind: 'switch', selector, arms }];
  }

  private caseValue({ value }: Syntax<'case'>, type: Type): number | undefined {
    if (!value) return undefined;
    const checked = checkExpression(value, this.context);
    if (checked.isConstant && sameType(checked.type, type)) return evaluateConstant(checked)[0];
    throw new GlslError(value.at, `a case of this switch must be a constant ${typeName(type)}`);
  }
}
