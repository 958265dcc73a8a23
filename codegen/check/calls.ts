import type { Token } from '../front/lexer.js';
import type { SyntaxExpression } from '../front/syntax.js';
import { precisionOfDeclared } from '../ir/precision.js';
import { componentKind, type Parameter, sameType, scalarCount, type Type, typeName } from '../ir/types.js';
import { builtinNamed } from '../lower/builtins/index.js';
import { GlslError } from '../source/errors.js';
import type { Context } from './context.js';
import { checkExpression, markWritten, typed } from './expressions.js';
import { useDerivative, useImplicitLevel } from './implicit.js';
import { conversionAdvice } from './operators.js';
import { consumeAt } from './precision.js';
import type { Checked, FunctionSymbol } from './tree.js';
import { arrayOf, typeNamed, UNSIZED, withBrackets } from './types.js';

/** Also the key of an overload. */
export function typeList(items: { type: Type }[]): string {
  return items.map(({ type }) => typeName(type)).join(', ');
}

/** An array or a struct takes one argument of the right type for each of its members. */
function requireMembers(type: Type, members: Type[], args: Checked[], at: Token): void {
  if (args.length !== members.length) {
    throw new GlslError(at, `${typeName(type)} takes ${members.length} values, not ${args.length}`);
  }
  args.forEach((arg, i) => {
    if (sameType(arg.type, members[i])) return;
    const problem = `value ${i + 1} of ${typeName(type)} must be ${typeName(members[i])}, not ${typeName(arg.type)}`;
    throw new GlslError(arg.at, problem + conversionAdvice(arg.type, members[i]));
  });
}

function requireComponents(type: Type, args: Checked[], at: Token): void {
  const name = typeName(type);
  const wanted = scalarCount(type);
  let given = 0;
  for (const arg of args) {
    if (!componentKind(arg.type)) throw new GlslError(arg.at, `${name} cannot be made from ${typeName(arg.type)}`);
    if (given >= wanted) throw new GlslError(arg.at, `${name} is already full without this argument`);
    if (type.kind === 'matrix' && arg.type.kind === 'matrix') {
      if (args.length === 1) return;
      throw new GlslError(arg.at, `a matrix must be the only argument of ${name}`);
    }
    given += scalarCount(arg.type);
  }
  if (given !== 1 && given < wanted) throw new GlslError(at, `${name} needs ${wanted} components, not ${given}`);
}

/** An argument with no precision of its own takes that of its parameter or field. */
function consumeEach(args: Checked[], receivers: Pick<Parameter, 'type' | 'precision'>[]): void {
  for (const [i, { type, precision }] of receivers.entries()) consumeAt(args[i], precisionOfDeclared(type, precision));
}

function checkConstructor(named: Type, args: Checked[], at: Token): Checked {
  const isUnsized = named.kind === 'array' && named.length === UNSIZED;
  const type = isUnsized ? arrayOf(named.element, Math.max(args.length, 1), at) : named;
  if (type.kind === 'array') requireMembers(type, Array(type.length).fill(type.element), args, at);
  else if (type.kind === 'struct')
    requireMembers(
      type,
      type.fields.map((field) => field.type),
      args,
      at,
    );
  else if (componentKind(type)) requireComponents(type, args, at);
  else throw new GlslError(at, `${typeName(type)} cannot be constructed`);
  if (type.kind === 'struct') consumeEach(args, type.fields);
  return typed({ kind: 'construct', args }, type, at, args);
}

function checkUserCall(overloads: Map<string, FunctionSymbol>, args: Checked[], at: Token, context: Context): Checked {
  const callee = overloads.get(typeList(args));
  if (!callee?.signature.parameters.every(({ type }, i) => sameType(type, args[i].type))) {
    const known = [...overloads.keys()].slice(0, 8).map((list) => `(${list})`);
    throw new GlslError(at, `${at.text} takes ${known.join(' or ')}, not (${typeList(args)})`);
  }
  if (!context.function) throw new GlslError(at, `${at.text} cannot be called here: a constant expression is needed`);
  if (!context.function.callees.has(callee)) context.function.callees.set(callee, at);
  context.need(callee.declarations[0]);
  if (callee.at.driverName) at.driverName = callee.at.driverName;
  const written = args.filter((_, i) => callee.signature.parameters[i].direction !== 'in');
  for (const target of written) markWritten(target, context);
  // What a function assigns is not known until its body has been checked.
  const assignsGlobals = callee.hasEffects || !callee.defined;
  context.function.hasEffects ||= assignsGlobals;
  const { parameters, returns, returnPrecision } = callee.signature;
  consumeEach(args, parameters);
  const call = typed({ kind: 'call', callee, args }, returns, at, args);
  call.precision = precisionOfDeclared(returns, returnPrecision);
  return { ...call, isConstant: false, hasEffects: call.hasEffects || assignsGlobals || written.length > 0 };
}

export function checkCall(syntax: Extract<SyntaxExpression, { kind: 'call' }>, context: Context): Checked {
  const { at, brackets } = syntax;
  const binding = at.builtIn ? undefined : context.find(at.text);
  const args = syntax.args.map((arg) => checkExpression(arg, context));
  const constructed = !at.builtIn && typeNamed(at.text, context);
  if (constructed) return checkConstructor(withBrackets(constructed, brackets, context), args, at);
  if (brackets) throw new GlslError(at, `${at.text} is not a type`);
  const builtin = builtinNamed(at.text);
  if (binding?.kind === 'functions') {
    const meansBuiltin = !binding.overloads.has(typeList(args)) && builtin?.resultType(args.map((arg) => arg.type));
    if (!meansBuiltin) return checkUserCall(binding.overloads, args, at, context);
  } else if (binding) throw new GlslError(at, `${at.text} is a variable here, not a function`);

  if (!builtin) throw context.undeclared(at, `function ${at.text} is not declared above this call`);
  const type = builtin.resultType(args.map((arg) => arg.type));
  if (!type) {
    const numbers = args.filter((arg) => componentKind(arg.type) !== 'bool');
    const advice = numbers.map((arg) => conversionAdvice(arg.type, numbers[0].type)).find(Boolean) ?? '';
    throw new GlslError(at, `${at.text} does not take (${typeList(args)})${advice}`);
  }
  context.spend(at, (builtin.stepsPerScalar ?? 0) * Math.max(scalarCount(args[0].type), 1));
  const call = typed({ kind: 'builtin', builtin, args }, type, at, args);
  if (/^texture(?!.*(Size|Lod|Grad))/.test(at.text)) useImplicitLevel(at, context);
  if (builtin.isDerivative) {
    useDerivative(at, context);
    return { ...call, isConstant: false };
  }
  if (!builtin.writesLast) return call;
  markWritten(args[args.length - 1], context);
  return { ...call, isConstant: false, hasEffects: true };
}
