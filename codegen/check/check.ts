import type { Token } from '../front/lexer.js';
import type { SyntaxFunction, TopLevel } from '../front/syntax.js';
import { type Signature, sameType, scalarCount, typeName } from '../ir/types.js';
import { builtins } from '../lower/builtins/index.js';
import { GlslError } from '../source/errors.js';
import { assignedNames } from './assignedNames.js';
import { checkCallGraph } from './callGraph.js';
import { typeList } from './calls.js';
import { Context, NoTwin } from './context.js';
import { BodyChecker } from './statements.js';
import type { FunctionSymbol, VariableSymbol } from './tree.js';
import { holdsSampler, requireComplete, resolveType, withBrackets } from './types.js';
import { checkGlobals, stateReason } from './variables.js';

export interface CheckedUnit {
  /** In the order they are defined. */
  functions: FunctionSymbol[];
  constants: VariableSymbol[];
  /** For each top-level declaration, the others that it needs. */
  needs: Map<TopLevel, Set<TopLevel>>;
}

function signatureOf(syntax: SyntaxFunction, context: Context): Signature {
  const returns = resolveType(syntax.returns, context);
  if (returns.kind !== 'void') requireComplete(returns, syntax.returns.at);
  if (holdsSampler(returns)) throw new GlslError(syntax.returns.at, 'a function cannot return a sampler');
  const parameters = syntax.parameters.map((parameter, i) => {
    const { direction, brackets, name } = parameter;
    const at = name ?? parameter.type.at;
    const type = requireComplete(withBrackets(resolveType(parameter.type, context), brackets, context), at);
    if (direction !== 'in' && holdsSampler(type)) throw new GlslError(at, `a sampler cannot be '${direction}'`);
    context.spend(at, 2 * scalarCount(type));
    return { name: name?.text ?? `unnamed${i}`, type, direction };
  });
  return { parameters, returns };
}

function declareFunction(at: Token, signature: Signature, context: Context): FunctionSymbol {
  if (builtins.has(at.text)) throw new GlslError(at, `${at.text} is built into GLSL ES 3.00. Give yours another name`);
  let binding = context.find(at.text);
  if (binding?.kind !== 'functions') {
    binding = { kind: 'functions', overloads: new Map() };
    context.declare(at, binding);
  }
  const key = typeList(signature.parameters);
  const symbol = binding.overloads.get(key) ?? { at, signature, declarations: [], callees: new Map(), defined: false };
  binding.overloads.set(key, symbol);
  const earlier = symbol.signature;
  const sameDirections = earlier.parameters.every(
    ({ direction }, i) => direction === signature.parameters[i].direction,
  );
  if (!sameDirections || !sameType(earlier.returns, signature.returns)) {
    throw new GlslError(at, `${at.text}(${key}) was declared with another result, or other in and out qualifiers`);
  }
  return symbol;
}

function checkBody(syntax: SyntaxFunction, signature: Signature, context: Context): FunctionSymbol['definition'] {
  const parameters = signature.parameters.map(({ name, type }, i): VariableSymbol => {
    const written = syntax.parameters[i];
    if (holdsSampler(type) && typeName(type) !== 'sampler2D') {
      throw new NoTwin(written.type.at, `${typeName(type)} has no CPU form. Of samplers, only a plain sampler2D has`);
    }
    const readOnly = written.readOnly ? 'const' : type.kind === 'sampler' ? 'a sampler' : undefined;
    const symbol: VariableSymbol = {
      kind: 'variable',
      name,
      at: written.name ?? written.type.at,
      type,
      readOnly,
      writes: 0,
    };
    if (written.name) context.declare(written.name, symbol);
    return symbol;
  });
  const checker = new BodyChecker(signature.returns, context);
  const body = checker.statements(syntax.body ?? []);
  if (signature.returns.kind !== 'void' && !checker.hasReturn) {
    throw new GlslError(syntax.at, `${syntax.at.text} never returns its ${typeName(signature.returns)}`);
  }
  return { parameters, body };
}

function defineFunction(symbol: FunctionSymbol, syntax: SyntaxFunction, signature: Signature, context: Context): void {
  const { at } = syntax;
  if (symbol.defined) throw new GlslError(at, `${at.text}(${typeList(signature.parameters)}) is already defined`);
  Object.assign(symbol, { at, signature, defined: true });
  context.function = symbol;
  context.globalsRead = new Set();
  try {
    symbol.definition = context.inScope(() => checkBody(syntax, signature, context));
  } catch (error) {
    if (!(error instanceof NoTwin)) throw error;
    symbol.obstacle = error;
  }
  if (at.text === 'main') symbol.obstacle = { at, reason: "it is the shader's entry point" };
}

/** Resolves names and checks types, by the rules of GLSL ES 3.00. */
export function check(unit: TopLevel[]): CheckedUnit {
  const context = new Context();
  const functions: FunctionSymbol[] = [];
  const assigned = assignedNames(unit);
  for (const topLevel of unit) {
    const { declaration } = topLevel;
    context.enter(topLevel);
    if (declaration.kind === 'variables') {
      checkGlobals(declaration, assigned, context);
    } else if (declaration.kind === 'uniformBlock') {
      for (const name of declaration.names) {
        context.declare(name, { kind: 'state', reason: stateReason(name.text, 'uniform') });
      }
    } else {
      const signature = signatureOf(declaration, context);
      const symbol = declareFunction(declaration.at, signature, context);
      symbol.declarations.push(topLevel);
      if (!declaration.body) continue;
      // Calls need the first declaration, and that needs the definition.
      context.needs.get(symbol.declarations[0])?.add(topLevel);
      defineFunction(symbol, declaration, signature, context);
      functions.push(symbol);
    }
  }
  checkCallGraph(functions);
  return { functions, constants: context.constants, needs: context.needs };
}
