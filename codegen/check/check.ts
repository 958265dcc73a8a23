import type { Dialect } from '../front/dialect.js';
import type { Token } from '../front/lexer.js';
import type { SyntaxFunction, TopLevel } from '../front/syntax.js';
import { precisionField, precisionOfDeclared, reduced } from '../ir/precision.js';
import type { Warning } from '../ir/program.js';
import { type Signature, sameType, scalarCount, typeName } from '../ir/types.js';
import { builtins } from '../lower/builtins/index.js';
import { GlslError, type Position } from '../source/errors.js';
import { checkCallGraph, globalsLeftUnset, outputsLeftOut } from './callGraph.js';
import { typeList } from './calls.js';
import { Context } from './context.js';
import { checkBlock, checkState, commentsOf, locationIn, settleStorage, storageQualifier } from './state.js';
import { BodyChecker } from './statements.js';
import type { FunctionSymbol, VariableSymbol } from './tree.js';
import { holdsSampler, requireComplete, resolveType, unsupportedSampler, withBrackets } from './types.js';
import { checkGlobals } from './variables.js';

export interface CheckedUnit {
  /** In the order they are defined. */
  functions: FunctionSymbol[];
  constants: VariableSymbol[];
  globals: VariableSymbol[];
  /** For each top-level declaration, the others that it needs. */
  needs: Map<TopLevel, Set<TopLevel>>;
  warnings: Warning[];
  declarations: Context['declarations'];
}

function signatureOf(syntax: SyntaxFunction, context: Context): Signature {
  const returns = resolveType(syntax.returns, context);
  if (returns.kind !== 'void') requireComplete(returns, syntax.returns.at);
  if (holdsSampler(returns)) throw new GlslError(syntax.returns.at, 'a function cannot return a sampler');
  const returnPrecision = reduced(context.precisionOf(syntax.at, 'result', returns, syntax.returns));
  const parameters = syntax.parameters.map((parameter, i) => {
    const { direction, brackets, name } = parameter;
    const at = name ?? parameter.type.at;
    const type = requireComplete(withBrackets(resolveType(parameter.type, context), brackets, context), at);
    if (direction !== 'in' && holdsSampler(type)) throw new GlslError(at, `a sampler cannot be '${direction}'`);
    context.spend(at, 2 * scalarCount(type));
    const precision = context.precisionOf(at, 'parameter', type, parameter.type);
    return { name: name?.text ?? `unnamed${i}`, type, direction, ...precisionField(precision) };
  });
  return { parameters, returns, ...(returnPrecision && { returnPrecision }) };
}

function newFunction(at: Token, signature: Signature): FunctionSymbol {
  const outside = { uses: new Set<VariableSymbol>(), assigns: new Set<VariableSymbol>(), state: new Map() };
  return { at, signature, declarations: [], callees: new Map(), defined: false, hasEffects: false, ...outside };
}

function declareFunction(syntax: SyntaxFunction, signature: Signature, context: Context): FunctionSymbol {
  const { at } = syntax;
  const builtin = at.legacy ? undefined : builtins.get(at.text);
  // 1.00 lets a shader add overloads to a built-in.
  if (builtin && (context.dialect.version === 300 || builtin.resultType(signature.parameters.map(({ type }) => type))))
    throw new GlslError(at, `${at.text} is built into GLSL ES 3.00. Give yours another name`);
  if (builtin) at.driverName = `ck_own_${at.text}`;
  let binding = context.find(at.text);
  if (binding?.kind !== 'functions') {
    binding = { kind: 'functions', overloads: new Map() };
    context.declare(at, binding);
  }
  const key = typeList(signature.parameters);
  const symbol = binding.overloads.get(key) ?? newFunction(at, signature);
  binding.overloads.set(key, symbol);
  const earlier = symbol.signature;
  const sameDirections = earlier.parameters.every(
    ({ direction }, i) => direction === signature.parameters[i].direction,
  );
  if (!sameDirections || !sameType(earlier.returns, signature.returns)) {
    throw new GlslError(at, `${at.text}(${key}) was declared with another result, or other in and out qualifiers`);
  }
  const first = symbol.declarations[0]?.declaration;
  const differing = syntax.parameters.find(
    ({ readOnly }, i) => first?.kind === 'function' && first.parameters[i].readOnly !== readOnly,
  );
  if (differing) {
    const problem = `this parameter of ${at.text} was declared ${differing.readOnly ? 'without' : 'with'} const`;
    throw new GlslError(differing.name ?? differing.type.at, `${problem}. Write it the same way in both places`);
  }
  return symbol;
}

function checkBody(syntax: SyntaxFunction, signature: Signature, context: Context): FunctionSymbol['definition'] {
  const parameters = signature.parameters.map(({ name, type, precision }, i): VariableSymbol => {
    const written = syntax.parameters[i];
    if (holdsSampler(type) && type.kind !== 'sampler') {
      context.refuseTwin(written.type.at, unsupportedSampler(type));
    }
    const readOnly = written.readOnly ? 'const' : type.kind === 'sampler' ? 'a sampler' : undefined;
    const symbol: VariableSymbol = {
      kind: 'variable',
      name,
      at: written.name ?? written.type.at,
      type,
      precision: precisionOfDeclared(type, precision),
      readOnly,
      writes: 0,
    };
    if (written.name) context.declare(written.name, symbol);
    return symbol;
  });
  const checker = new BodyChecker(signature, context);
  const body = checker.statements(syntax.body ?? []);
  // A statement that was left unchecked may hold the return.
  if (signature.returns.kind !== 'void' && !checker.hasReturn && !context.function?.obstacle) {
    throw new GlslError(syntax.at, `${syntax.at.text} never returns its ${typeName(signature.returns)}`);
  }
  return { parameters, body };
}

function defineFunction(symbol: FunctionSymbol, syntax: SyntaxFunction, signature: Signature, context: Context): void {
  const { at } = syntax;
  if (symbol.defined) throw new GlslError(at, `${at.text}(${typeList(signature.parameters)}) is already defined`);
  Object.assign(symbol, { at, signature, defined: true });
  context.function = symbol;
  context.globalsRead = symbol.uses;
  // Engines put their own declarations in front of a shader. The other functions can have twins without them.
  context.allowsUndeclared = at.text === 'main';
  symbol.definition = context.inScope(() => checkBody(syntax, signature, context));
}

/** Resolves names and checks types, by the rules of GLSL ES 3.00. */
export function check(unit: TopLevel[], dialect: Dialect, raised: ReadonlySet<Position>): CheckedUnit {
  const context = new Context(unit, dialect, raised);
  const functions: FunctionSymbol[] = [];
  for (const topLevel of unit) {
    const { declaration, tokens } = topLevel;
    context.enter(topLevel);
    if (declaration.kind === 'variables') {
      const qualifier = storageQualifier(declaration);
      if (qualifier)
        checkState(
          declaration,
          qualifier.text,
          { comments: commentsOf(tokens[0]), location: locationIn(tokens) },
          context,
        );
      else checkGlobals(declaration, commentsOf(tokens[0]), context);
    } else if (declaration.kind === 'uniformBlock') {
      checkBlock(declaration, tokens, context);
    } else {
      const signature = signatureOf(declaration, context);
      const symbol = declareFunction(declaration, signature, context);
      symbol.declarations.push(topLevel);
      if (!declaration.body) continue;
      // Calls need the first declaration, and that needs the definition.
      context.needs.get(symbol.declarations[0])?.add(topLevel);
      defineFunction(symbol, declaration, signature, context);
      functions.push(symbol);
    }
  }
  settleStorage(context.globals);
  checkCallGraph(functions, context);
  const { constants, globals, needs, declarations } = context;
  return {
    functions,
    constants,
    globals,
    needs,
    declarations,
    warnings: [...globalsLeftUnset(functions), ...outputsLeftOut(functions)],
  };
}
