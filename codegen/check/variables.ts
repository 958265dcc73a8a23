import type { Comment } from '../front/lexer.js';
import type { SyntaxDeclarator, SyntaxType, SyntaxVariables } from '../front/syntax.js';
import { scalarCount, type Type, typeName } from '../ir/types.js';
import { constantLeaves } from '../lower/constants.js';
import { GlslError } from '../source/errors.js';
import type { Context } from './context.js';
import { checkExpression, requireAssignable } from './expressions.js';
import { consumeAt } from './precision.js';
import type { Checked, CheckedStatement, VariableSymbol } from './tree.js';
import { holdsSampler, requireComplete, resolveType, UNSIZED, withBrackets } from './types.js';

/** Checks one declarator. The caller declares the name, which its own initializer does not see. */
function checkVariable(
  base: Type,
  written: SyntaxType,
  declarator: SyntaxDeclarator,
  isConst: boolean,
  context: Context,
): { symbol: VariableSymbol; initializer?: Checked } {
  const { at } = declarator;
  let type = withBrackets(base, declarator.brackets, context);
  const given = declarator.initializer;
  const check = (): Checked | undefined => given && checkExpression(given, context);
  // A local whose initializer is left unchecked still has its type, so that its uses are checked.
  const isPlainLocal = context.function && !isConst && type.kind !== 'array';
  const initializer = isPlainLocal ? context.orUnchecked([], check) : check();
  if (type.kind === 'array' && type.length === UNSIZED && initializer?.type.kind === 'array') {
    type = { ...type, length: initializer.type.length };
  }
  requireComplete(type, at);
  if (holdsSampler(type)) throw new GlslError(at, `${typeName(type)} can only be a uniform or a parameter`);
  if (initializer) requireAssignable(type, initializer, initializer.at);
  context.spend(at, scalarCount(type));

  const precision = context.precisionOf(at, context.function ? 'local' : 'global', type, written);
  if (initializer) consumeAt(initializer, precision);
  const symbol: VariableSymbol = { kind: 'variable', name: at.text, at, type, precision, writes: 0 };
  if (isConst) {
    if (!initializer?.isConstant) throw new GlslError(at, `const ${at.text} needs a constant expression as its value`);
    symbol.readOnly = 'const';
    symbol.constantValue = constantLeaves(initializer, 'rounded');
    symbol.exactValue = constantLeaves(initializer, 'exact');
  }
  return { symbol, initializer };
}

export function checkLocals(syntax: SyntaxVariables, context: Context): CheckedStatement[] {
  const misplaced = syntax.qualifiers.find(({ text }) => text !== 'const');
  if (misplaced) throw new GlslError(misplaced, `a local variable cannot be '${misplaced.text}'`);
  return declareEach(syntax, context, (base, declarator) => {
    const { symbol, initializer } = checkVariable(base, syntax.type, declarator, syntax.qualifiers.length > 0, context);
    context.declare(declarator.at, symbol);
    return { kind: 'declare', symbol, initializer };
  });
}

/** Globals that are no uniform, input or output. */
export function checkGlobals(syntax: SyntaxVariables, comments: Comment[], context: Context): void {
  const isConst = syntax.qualifiers.some(({ text }) => text === 'const');
  declareEach(syntax, context, (base, declarator) => {
    const needs = new Set<VariableSymbol>();
    context.globalsRead = needs;
    const stepsBefore = context.scalarSteps;
    const { symbol, initializer } = checkVariable(base, syntax.type, declarator, isConst, context);
    if (initializer?.hasEffects) throw new GlslError(declarator.at, "a global's initializer cannot assign anything");
    if (initializer)
      symbol.global = { initializer, needs, order: context.globals.length, steps: context.scalarSteps - stepsBefore };
    if (isConst) context.constants.push(symbol);
    context.declare(declarator.at, context.addGlobal(symbol, { comments }));
  });
}

function declareEach<T>(
  syntax: SyntaxVariables,
  context: Context,
  declare: (base: Type, declarator: SyntaxDeclarator) => T,
): T[] {
  const names = syntax.declarators.map(({ at }) => at);
  const base = context.orUnchecked(names, () => resolveType(syntax.type, context));
  if (!base) return [];
  return syntax.declarators.flatMap(
    (declarator) => context.orUnchecked([declarator.at], () => declare(base, declarator)) ?? [],
  );
}
