import type { Expression } from '../../ir/nodes.js';
import { type OperationName, operations, templateFor } from '../../ir/operations.js';
import type { ScalarKind } from '../../ir/types.js';
import type { Precision } from './shapes.js';

export interface ExpressionScope {
  precision: Precision;
  isTyped: boolean;
  hasPlainTextures: boolean;
  variable(id: number): string;
  element(array: number, index: string): string;
  /** Whether an array holds a caller's numbers, which are not rounded yet. */
  isGiven(array: number): boolean;
  sampler(place: number): string;
}

interface Code {
  text: string;
  /** Whether it can be an operand with no brackets around it. */
  isTight: boolean;
}

/** Integer operations whose JavaScript already gives a value of the type. */
const STAYS_IN_RANGE: Record<'int' | 'uint', ReadonlySet<OperationName>> = {
  int: new Set(['select', 'min', 'max', 'multiply', 'bitNot', 'bitAnd', 'bitOr', 'bitXor', 'shiftLeft', 'shiftRight']),
  uint: new Set(['select', 'min', 'max', 'shiftRight', 'floatToBits', 'halfToBits']),
};

const tight = (text: string): Code => ({ text, isTight: true });
const bracketed = ({ text, isTight }: Code): string => (isTight ? text : `(${text})`);

const isConstant = (node: Expression, value: number): boolean =>
  node.kind === 'constant' && Object.is(node.value, value);

export function numberCode(value: number, type: ScalarKind, precision: Precision): string {
  const rounded = type === 'float' && precision === 32 ? Math.fround(value) : value;
  return Object.is(rounded, -0) && type === 'float' ? '-0' : String(rounded);
}

function narrowed(code: Code, type: ScalarKind, precision: Precision): Code {
  if (type === 'float') return precision === 32 ? tight(`fround(${code.text})`) : code;
  return type === 'bool' ? code : { text: `${bracketed(code)} ${type === 'int' ? '|' : '>>>'} 0`, isTight: false };
}

/** A caller's number or boolean, as a value of the type. */
export function inputCode(source: string, type: ScalarKind, isBoolean: boolean, precision: Precision): string {
  return type === 'bool' && !isBoolean ? `!!${source}` : narrowed(tight(source), type, precision).text;
}

interface ParsedTemplate {
  /** Each operand with the code before it, and then the code after the last. */
  pieces: { before: string; place?: number; isArgument: boolean }[];
  isTight: boolean;
}

const parsedTemplates = new Map<string, ParsedTemplate>();

function parsed(template: string): ParsedTemplate {
  let found = parsedTemplates.get(template);
  if (!found) {
    const pieces = [...template.matchAll(/([^$]*)(?:\$(\d)|$)/g)].map(([, before, place]) => ({
      before,
      place: place ? Number(place) : undefined,
      isArgument: /(\(|, )$/.test(before),
    }));
    found = { pieces, isTight: /^([-!~]?\$0|[\w.]+\(.*\))$/.test(template) };
    parsedTemplates.set(template, found);
  }
  return found;
}

function operationCode(node: Extract<Expression, { kind: 'operation' }>, scope: ExpressionScope): Code {
  const { name, type, operands } = node;
  if (name === 'select' && isConstant(operands[1], 1) && isConstant(operands[2], 0) && type !== 'bool') {
    // V8 compiles this with no branch, unlike `? 1 : 0`.
    return tight(`Number(${codeOf(operands[0], scope).text})`);
  }
  const { js, accuracy, readsQuad } = operations[name];
  const { pieces, isTight } = parsed(templateFor(js, operands[0].type) ?? '');
  // TypeScript refuses === where it has narrowed the sides to different values, though GLSL allows it.
  const widens = scope.isTyped && (name === 'equal' || name === 'notEqual');
  let text = '';
  for (const { before, place, isArgument } of pieces) {
    if (place === undefined) {
      text += before;
      continue;
    }
    const operand = codeOf(operands[place], scope);
    const spelled = isArgument ? operand.text : bracketed(operand);
    if (widens && place === 0) text += `(${spelled} as ${operands[0].type === 'bool' ? 'boolean' : 'number'})`;
    // Two minus signs in a row would read as a decrement.
    else text += before + (name === 'negate' && spelled.startsWith('-') ? ' ' : '') + spelled;
  }
  const code = { text, isTight };
  const isExact =
    type === 'float' ? accuracy === 'exact' && !readsQuad : type === 'bool' || STAYS_IN_RANGE[type].has(name);
  return isExact ? code : narrowed(code, type, scope.precision);
}

function codeOf(node: Expression, scope: ExpressionScope): Code {
  switch (node.kind) {
    case 'constant':
    case 'undefined': {
      const value = node.kind === 'constant' ? node.value : 0;
      return tight(node.type === 'bool' ? String(value !== 0) : numberCode(value, node.type, scope.precision));
    }
    case 'variable':
      return tight(scope.variable(node.id));
    case 'element': {
      const element = scope.element(node.array, expressionCode(node.index, scope));
      if (node.type === 'bool') return tight(`!!${element}`);
      return scope.isGiven(node.array) ? narrowed(tight(element), node.type, scope.precision) : tight(element);
    }
    case 'operation':
      return operationCode(node, scope);
    case 'sample':
      throw new Error('a filtered lookup must be a statement of its own');
    case 'texel': {
      const args = [
        scope.sampler(node.sampler),
        ...node.operands.map((operand) => expressionCode(operand, scope)),
      ].join(', ');
      const read = scope.hasPlainTextures ? `texel(${args}, ${node.channel})` : `fetchTexel(${args})[${node.channel}]`;
      return narrowed(tight(read), node.type, scope.precision);
    }
    case 'textureSize': {
      const size = ['levelSize($.width', 'levelSize($.height', 'levelDepth($', 'dependsOnLevel($'][node.axis];
      return tight(`${size.split('$').join(scope.sampler(node.sampler))}, ${expressionCode(node.operands[0], scope)})`);
    }
  }
}

export function expressionCode(node: Expression, scope: ExpressionScope): string {
  return codeOf(node, scope).text;
}

/** For an array of numbers, where a bool is 0 or 1. */
export function numericCode(node: Expression, scope: ExpressionScope): string {
  if (node.type !== 'bool') return expressionCode(node, scope);
  if (node.kind === 'constant' || node.kind === 'undefined') return node.kind === 'constant' ? String(node.value) : '0';
  return `${bracketed(codeOf(node, scope))} ? 1 : 0`;
}

/**
 * For a value that a helper leaves in an array, among others that the next statements may want: the lines that call the
 * helper, and the code that reads the value. Floats passed to or from a function may be allocated, and these are not.
 */
export function helperCall(node: Expression, scope: ExpressionScope): { lines: string[]; value: string } | undefined {
  const rounded = (code: string): string => narrowed(tight(code), node.type, scope.precision).text;
  if (node.kind === 'sample') {
    const [u, v, lod, dx, dy, w, dz, reference] = node.operands.map((operand) => expressionCode(operand, scope));
    const call = `lookUp(${[scope.sampler(node.sampler), dx, dy, dz].filter(Boolean).join(', ')});`;
    return {
      lines: [...[u, v, lod, w, reference].filter(Boolean).map((value, i) => `lookupAt[${i}] = ${value};`), call],
      value: rounded(`filtered[${node.channel}]`),
    };
  }
  if (scope.precision === 64 || node.kind !== 'operation' || (node.name !== 'sin' && node.name !== 'cos'))
    return undefined;
  const lines = [`turned[0] = ${expressionCode(node.operands[0], scope)};`, 'takeSineAndCosine();'];
  return { lines, value: rounded(`turned[${node.name === 'sin' ? 0 : 1}]`) };
}
