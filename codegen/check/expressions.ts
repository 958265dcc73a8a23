import type { Token } from '../front/lexer.js';
import type { SyntaxExpression } from '../front/syntax.js';
import type { BinaryOperator } from '../ir/operators.js';
import { precisionOfDeclared } from '../ir/precision.js';
import {
  BOOL,
  componentKind,
  elementsOf,
  INT,
  sameType,
  scalarCount,
  type Type,
  typeName,
  vectorOf,
} from '../ir/types.js';
import { evaluateConstant } from '../lower/constants.js';
import { GlslError } from '../source/errors.js';
import { checkCall } from './calls.js';
import { type Context, Unchecked } from './context.js';
import { builtInVariable, innerSampler } from './implicit.js';
import { binaryType, conversionAdvice, unaryType } from './operators.js';
import { consumeAt, derivePrecision } from './precision.js';
import type { Checked, CheckedNode, VariableSymbol } from './tree.js';
import { checkInteger } from './types.js';

type Syntax<Kind> = Extract<SyntaxExpression, { kind: Kind }>;

/** Gives a node its type and precision. It is constant if all its operands are, and has effects if any has. */
export function typed(node: CheckedNode, type: Type, at: Token, operands: Checked[] = []): Checked {
  const isConstant = operands.every((operand) => operand.isConstant);
  const hasEffects = operands.some((operand) => operand.hasEffects);
  return derivePrecision(Object.assign(node, { type, at, isConstant, hasEffects, precision: undefined }));
}

export function checkExpression(syntax: SyntaxExpression, context: Context): Checked {
  const node = checkNode(syntax, context);
  const checked = node.type.kind === 'sampler' ? checkSampler(node, context) : node;
  // A product of matrices takes several steps for each scalar of its result.
  const isHeavy = checked.type.kind === 'matrix' && 'operator' in checked && checked.operator === '*';
  context.spend(syntax.at, scalarCount(checked.type) * (isHeavy ? 8 : 1));
  return checked;
}

export function checkCondition(syntax: SyntaxExpression, context: Context): Checked {
  const condition = checkExpression(syntax, context);
  if (sameType(condition.type, BOOL)) return condition;
  throw new GlslError(syntax.at, `a condition must be a bool, not ${typeName(condition.type)}`);
}

/** Refuses what cannot be assigned, and counts the write. */
export function markWritten(target: Checked, context: Context): void {
  if (target.kind === 'variable') {
    const { name, readOnly } = target.symbol;
    if (readOnly) throw new GlslError(target.at, `${name} cannot be assigned: it is ${readOnly}`);
    target.symbol.writes++;
    if (context.function && target.symbol.declared) {
      context.function.assigns.add(target.symbol);
      context.function.hasEffects = true;
    }
    return;
  }
  if (target.kind !== 'part' && target.kind !== 'index') {
    throw new GlslError(target.at, 'this cannot be assigned: it is not a variable or a part of one');
  }
  if (target.kind === 'part' && Array.isArray(target.slots) && new Set(target.slots).size < target.slots.length) {
    throw new GlslError(target.at, `.${target.at.text} cannot be assigned: it repeats a component`);
  }
  markWritten(target.base, context);
}

export function requireAssignable(to: Type, value: Checked, at: Token): void {
  if (sameType(to, value.type)) return;
  const advice = conversionAdvice(to, value.type);
  throw new GlslError(at, `cannot assign ${typeName(value.type)} to ${typeName(to)}${advice}`);
}

function checkNode(syntax: SyntaxExpression, context: Context): Checked {
  const { at } = syntax;
  switch (syntax.kind) {
    case 'literal':
      return typed({ kind: 'literal', value: syntax.value }, vectorOf(syntax.scalar, 1), at);
    case 'name':
      return checkName(at, context);
    case 'call':
      return checkCall(syntax, context);
    case 'member':
      return checkMember(checkNode(syntax.base, context), at);
    case 'length':
      return checkLength(checkNode(syntax.base, context), at);
    case 'index':
      return checkIndex(syntax, context);
    case 'unary': {
      const operand = checkExpression(syntax.operand, context);
      const type = unaryType(syntax.operator, operand.type);
      if (!type) throw new GlslError(at, `'${at.text}' does not take ${typeName(operand.type)}`);
      return typed({ kind: 'unary', operator: syntax.operator, operand }, type, at, [operand]);
    }
    case 'binary': {
      const [left, right] = [checkExpression(syntax.left, context), checkExpression(syntax.right, context)];
      const type = resultOf(syntax.operator, left, right, at);
      return typed({ kind: 'binary', operator: syntax.operator, left, right }, type, at, [left, right]);
    }
    case 'increment':
    case 'assign':
      return checkAssignment(syntax, context);
    case 'ternary':
      return checkTernary(syntax, context);
    case 'sequence':
      return sequence(
        syntax.parts.map((part) => checkExpression(part, context)),
        at,
      );
  }
}

function sequence(parts: Checked[], at: Token): Checked {
  return { ...typed({ kind: 'sequence', parts }, parts[parts.length - 1].type, at, parts), isConstant: false };
}

function variable(symbol: VariableSymbol, at: Token, context: Context): Checked {
  if (symbol.declared) context.readGlobal(at, symbol);
  const checked = typed({ kind: 'variable', symbol }, symbol.type, at);
  checked.isConstant = symbol.constantValue !== undefined;
  checked.precision = symbol.precision;
  return checked;
}

function checkName(at: Token, context: Context): Checked {
  const symbol = context.find(at.text) ?? builtInVariable(at, context);
  if (!symbol) throw context.undeclared(at, `${at.text} is not declared`);
  if (symbol.kind === 'unchecked') throw new Unchecked(at, `it uses ${at.text}, and ${symbol.reason}`);
  if (symbol.kind === 'variable') return variable(symbol, at, context);
  throw new GlslError(at, `${at.text} is a ${symbol.kind === 'struct' ? 'type' : 'function'}, not a variable`);
}

/** Which sampler a lookup reads must be known without running anything. */
function checkSampler(node: Checked, context: Context): Checked {
  let [root, path] = [node, ''];
  for (; root.kind === 'part'; root = root.base) {
    path = (root.index ? `[${evaluateConstant(root.index)[0]}]` : `.${root.at.text}`) + path;
  }
  if (root.kind !== 'variable') {
    context.refuseTwin(root.at, 'a sampler is picked at run time here. Index it by a constant, as GLSL ES 3.00 asks');
  } else if (path && root.symbol.storage) {
    return variable(innerSampler(root.symbol, path, node, context), node.at, context);
  }
  return node;
}

function checkMember(base: Checked, at: Token): Checked {
  const { type } = base;
  if (type.kind === 'struct') {
    let first = 0;
    for (const field of type.fields) {
      if (field.name === at.text) {
        const precision = precisionOfDeclared(field.type, field.precision);
        return { ...typed({ kind: 'part', base, slots: { first } }, field.type, at, [base]), precision };
      }
      first += scalarCount(field.type);
    }
  } else if (type.kind === 'vector' && at.text.length <= 4) {
    const names = ['xyzw', 'rgba', 'stpq'].find((set) => set.includes(at.text[0])) ?? '';
    const slots = [...at.text].map((letter) => names.slice(0, type.size).indexOf(letter));
    if (!slots.includes(-1))
      return typed({ kind: 'part', base, slots }, vectorOf(type.scalar, slots.length), at, [base]);
  }
  throw new GlslError(at, `${typeName(type)} has no .${at.text}`);
}

function checkLength(base: Checked, at: Token): Checked {
  if (base.type.kind !== 'array') throw new GlslError(at, `.length() takes an array, not ${typeName(base.type)}`);
  const length = typed({ kind: 'literal', value: base.type.length }, INT, at);
  return base.hasEffects ? sequence([base, length], at) : length;
}

function checkIndex(syntax: Syntax<'index'>, context: Context): Checked {
  const { at } = syntax;
  const base = checkNode(syntax.base, context);
  const elements = elementsOf(base.type);
  if (!elements) throw new GlslError(at, `${typeName(base.type)} cannot be indexed`);
  const index = checkInteger(syntax.index, 'an index', context);
  if (base.kind !== 'variable' && base.kind !== 'part' && base.kind !== 'index') {
    context.spend(at, scalarCount(base.type));
  }
  if (!index.isConstant) return typed({ kind: 'index', base, index }, elements.type, at, [base, index]);
  const [position] = evaluateConstant(index);
  if (position < 0 || position >= elements.count) {
    throw new GlslError(index.at, `index ${position} is outside ${typeName(base.type)}`);
  }
  const slots = { first: position * scalarCount(elements.type) };
  return typed({ kind: 'part', base, slots, index }, elements.type, at, [base]);
}

function resultOf(operator: BinaryOperator, left: Checked, right: Checked, at: Token): Type {
  const type = binaryType(operator, left.type, right.type);
  if (type) return type;
  const advice = operator === '%' && componentKind(left.type) === 'float' ? '. Use mod()' : undefined;
  const operands = `${typeName(left.type)} and ${typeName(right.type)}`;
  throw new GlslError(at, `'${at.text}' does not take ${operands}${advice ?? conversionAdvice(left.type, right.type)}`);
}

function checkAssignment(syntax: Syntax<'assign' | 'increment'>, context: Context): Checked {
  const { at, operator } = syntax;
  const target = checkExpression(syntax.target, context);
  markWritten(target, context);
  if (syntax.kind === 'increment' && !unaryType('+', target.type)) {
    throw new GlslError(at, `'${at.text}' does not take ${typeName(target.type)}`);
  }
  const value =
    syntax.kind === 'assign'
      ? checkExpression(syntax.value, context)
      : typed({ kind: 'literal', value: 1 }, vectorOf(componentKind(target.type) ?? 'float', 1), at);
  requireAssignable(target.type, operator ? { ...value, type: resultOf(operator, target, value, at) } : value, at);
  const givesOld = syntax.kind === 'increment' && syntax.postfix;
  const { type, precision } = target;
  consumeAt(value, precision);
  return {
    kind: 'assign',
    operator,
    target,
    value,
    givesOld,
    type,
    at,
    precision,
    isConstant: false,
    hasEffects: true,
  };
}

function checkTernary(syntax: Syntax<'ternary'>, context: Context): Checked {
  const condition = checkCondition(syntax.condition, context);
  const [whenTrue, whenFalse] = [checkExpression(syntax.whenTrue, context), checkExpression(syntax.whenFalse, context)];
  const [a, b] = [whenTrue.type, whenFalse.type];
  if (a.kind === 'sampler') throw new GlslError(syntax.at, "'?' cannot choose between samplers");
  if (!sameType(a, b)) {
    throw new GlslError(syntax.at, `the arms of '?' are ${typeName(a)} and ${typeName(b)}${conversionAdvice(a, b)}`);
  }
  return typed({ kind: 'ternary', condition, whenTrue, whenFalse }, a, syntax.at, [condition, whenTrue, whenFalse]);
}
