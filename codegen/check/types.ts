import { BUILT_IN_TYPES } from '../front/keywords.js';
import type { Token } from '../front/lexer.js';
import type { SyntaxBrackets, SyntaxExpression, SyntaxType, SyntaxVariables } from '../front/syntax.js';
import { precisionField } from '../ir/precision.js';
import { type StructType, scalarCount, type Type, typeName } from '../ir/types.js';
import { evaluateConstant } from '../lower/constants.js';
import { GlslError } from '../source/errors.js';
import { formatCount, limits } from '../source/limits.js';
import type { Context } from './context.js';
import { checkExpression } from './expressions.js';
import type { Checked } from './tree.js';

/** The length of an array type written `[]`, until its initializer says. */
export const UNSIZED = 0;

const structDepths = new WeakMap<Type, number>();
const structsWithSamplers = new WeakSet<Type>();

const elementType = (type: Type): Type => (type.kind === 'array' ? type.element : type);

export function holdsSampler(type: Type): boolean {
  return elementType(type).kind === 'sampler' || structsWithSamplers.has(elementType(type));
}

export function unsupportedSampler(type: Type): string {
  return `${typeName(type)} holds a sampler, so a twin cannot take it as an argument. Pass the sampler by itself, or make this a uniform`;
}

export function checkInteger(syntax: SyntaxExpression, what: string, context: Context): Checked {
  const checked = checkExpression(syntax, context);
  const name = typeName(checked.type);
  if (name === 'int' || name === 'uint') return checked;
  throw new GlslError(syntax.at, `${what} must be an int or a uint, not ${name}`);
}

function withinSizeLimit<T extends Type>(type: T, at: Token): T {
  if (scalarCount(type) <= limits.valueSize) return type;
  throw new GlslError(
    at,
    `${typeName(type)} passes the limit of ${formatCount(limits.valueSize)} scalars in one value`,
  );
}

export function arrayOf(element: Type, length: number, at: Token): Type {
  if (element.kind === 'array') throw new GlslError(at, 'GLSL ES 3.00 has no arrays of arrays');
  if (element.kind === 'void') throw new GlslError(at, 'there are no arrays of void');
  return withinSizeLimit({ kind: 'array', element, length }, at);
}

export function withBrackets(element: Type, brackets: SyntaxBrackets | undefined, context: Context): Type {
  if (!brackets) return element;
  if (!brackets.length) return arrayOf(element, UNSIZED, brackets.at);
  const checked = checkInteger(brackets.length, 'the length of an array', context);
  if (!checked.isConstant) throw new GlslError(checked.at, 'the length of an array must be a constant expression');
  const [length] = evaluateConstant(checked);
  if (length <= 0) throw new GlslError(checked.at, `the length of an array must be at least 1, not ${length}`);
  return arrayOf(element, length, brackets.at);
}

/** Refuses the types that no variable, field or parameter can have. */
export function requireComplete(type: Type, at: Token): Type {
  if (type.kind === 'void') throw new GlslError(at, 'only the result of a function can be void');
  if (type.kind === 'array' && type.length === UNSIZED) throw new GlslError(at, 'this array needs a length');
  return type;
}

export function structOf(at: Token, members: SyntaxVariables[], context: Context): StructType {
  const fields = new Map<string, StructType['fields'][number]>();
  for (const member of members) {
    if (member.qualifiers.length > 0) throw new GlslError(member.qualifiers[0], 'a field takes only a precision');
    if (member.type.members) throw new GlslError(member.type.at, 'a struct cannot be defined inside another');
    if (member.declarators.length === 0) throw new GlslError(member.type.at, 'this field needs a name');
    const base = resolveType(member.type, context);
    for (const { at: name, brackets, initializer } of member.declarators) {
      if (initializer) throw new GlslError(name, `field ${name.text} cannot have an initializer`);
      if (fields.has(name.text)) throw new GlslError(name, `${at.text} already has a field ${name.text}`);
      const type = requireComplete(withBrackets(base, brackets, context), name);
      const precision = context.precisionOf(name, 'field', type, member.type);
      fields.set(name.text, { name: name.text, type, ...precisionField(precision) });
    }
  }
  const types = [...fields.values()].map((field) => field.type);
  const type: StructType = {
    kind: 'struct',
    name: at.text,
    fields: [...fields.values()],
    scalarCount: types.reduce((sum, fieldType) => sum + scalarCount(fieldType), 0),
  };
  const depth = 1 + types.reduce((most, field) => Math.max(most, structDepths.get(elementType(field)) ?? 0), 0);
  if (depth > limits.structDepth)
    throw new GlslError(at, `structs are nested past the limit of ${limits.structDepth} levels`);
  structDepths.set(type, depth);
  if (types.some(holdsSampler)) structsWithSamplers.add(type);
  return withinSizeLimit(type, at);
}

function defineStruct(at: Token, members: SyntaxVariables[], context: Context): StructType {
  const type = structOf(at, members, context);
  if (at.text !== 'struct') context.declare(at, { kind: 'struct', type });
  return type;
}

export function typeNamed(name: string, context: Context): Type | undefined {
  const builtIn = BUILT_IN_TYPES.get(name);
  if (builtIn) return builtIn;
  const binding = context.find(name);
  return binding?.kind === 'struct' ? binding.type : undefined;
}

export function resolveType({ at, members, brackets }: SyntaxType, context: Context): Type {
  const base = members ? defineStruct(at, members, context) : typeNamed(at.text, context);
  if (!base) throw context.undeclared(at, `${at.text} is not a type`);
  return withBrackets(base, brackets, context);
}
