import type { SyntaxDeclarator, SyntaxVariables } from '../front/syntax.js';
import { scalarCount, type Type, typeName } from '../ir/types.js';
import { constantLeaves } from '../lower/constants.js';
import { GlslError } from '../source/errors.js';
import { type Context, NoTwin } from './context.js';
import { checkExpression, requireAssignable } from './expressions.js';
import type { Checked, CheckedStatement, VariableSymbol } from './tree.js';
import { holdsSampler, requireComplete, resolveType, UNSIZED, withBrackets } from './types.js';

const STORAGE_NAMES: Record<string, string> = {
  uniform: 'uniform',
  in: 'shader input',
  attribute: 'attribute',
  out: 'shader output',
  varying: 'varying',
};

/** Checks one declarator. The caller declares the name, which its own initializer does not see. */
function checkVariable(
  base: Type,
  declarator: SyntaxDeclarator,
  isConst: boolean,
  context: Context,
): { symbol: VariableSymbol; initializer?: Checked } {
  const { at } = declarator;
  let type = withBrackets(base, declarator.brackets, context);
  const initializer = declarator.initializer && checkExpression(declarator.initializer, context);
  if (type.kind === 'array' && type.length === UNSIZED && initializer?.type.kind === 'array') {
    type = { ...type, length: initializer.type.length };
  }
  requireComplete(type, at);
  if (holdsSampler(type)) throw new GlslError(at, `${typeName(type)} can only be a uniform or a parameter`);
  if (initializer) requireAssignable(type, initializer, initializer.at);
  context.spend(at, scalarCount(type));

  const symbol: VariableSymbol = { kind: 'variable', name: at.text, at, type, writes: 0 };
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
  const base = resolveType(syntax.type, context);
  return syntax.declarators.map((declarator) => {
    const { symbol, initializer } = checkVariable(base, declarator, syntax.qualifiers.length > 0, context);
    context.declare(declarator.at, symbol);
    return { kind: 'declare', symbol, initializer };
  });
}

export function stateReason(name: string, what: string): string {
  return `it uses the ${what} ${name}. Pass that in as an argument`;
}

/** A global that nothing assigns is as good as a constant. Any other is state that a twin cannot see. */
export function checkGlobals(syntax: SyntaxVariables, assignedNames: Set<string>, context: Context): void {
  const storage = syntax.qualifiers.map(({ text }) => text).find((text) => text in STORAGE_NAMES);
  const isConst = syntax.qualifiers.some(({ text }) => text === 'const');
  const base = resolveType(syntax.type, context);
  for (const declarator of syntax.declarators) {
    const { at } = declarator;
    const declareState = (reason: string): void => context.declare(at, { kind: 'state', reason });
    if (storage) {
      declareState(stateReason(at.text, STORAGE_NAMES[storage]));
      continue;
    }
    try {
      const needs = new Set<VariableSymbol>();
      context.globalsRead = needs;
      const stepsBefore = context.scalarSteps;
      const { symbol, initializer } = checkVariable(base, declarator, isConst, context);
      if (initializer && (isConst || !assignedNames.has(at.text))) {
        symbol.global = { initializer, needs, order: context.nextGlobal++, steps: context.scalarSteps - stepsBefore };
        context.declare(at, symbol);
        if (isConst) context.constants.push(symbol);
      } else {
        declareState(`it uses the global variable ${at.text}. Make that const, or pass it in as an inout argument`);
      }
    } catch (error) {
      if (!(error instanceof NoTwin)) throw error;
      if (isConst) throw new GlslError(at, `const ${at.text} needs a constant expression as its value`);
      declareState(error.reason);
    }
  }
}
