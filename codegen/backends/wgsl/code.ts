import { componentKind, elementsOf, type Type, vectorOf } from '../../ir/types.js';
import { SCALAR_NAMES, textureType } from './names.js';

// Pieces of WGSL text, and the rules for joining them.

export interface Value {
  text: string;
  type: Type;
  /** Its outermost operator, if it has one. */
  operator?: string;
  /** Whether no assignment can change it, and it costs nothing to repeat. */
  isFixed?: boolean;
  /** Whether the GLSL breaks the line before it. */
  startsLine?: boolean;
}

export const INDENT = '    ';
const PREFIX = 'prefix';

export function typeText(type: Type, structName: (struct: Type) => string = () => ''): string {
  switch (type.kind) {
    case 'scalar':
      return SCALAR_NAMES[type.scalar];
    case 'vector':
      return `vec${type.size}${type.scalar === 'bool' ? '<bool>' : type.scalar[0]}`;
    case 'matrix':
      return `mat${type.columns}x${type.rows}f`;
    case 'array':
      return `array<${typeText(type.element, structName)}, ${type.length}>`;
    case 'sampler':
      return textureType(type.name);
    default:
      return structName(type);
  }
}

const grouped = (value: Value): string => (value.operator ? `(${value.text})` : value.text);
const isProduct = (operator: string): boolean => /^[*/%]$/.test(operator);
const isArithmetic = (operator: string): boolean => /^[-+*/%]$/.test(operator);
const isRelation = (operator: string): boolean => /^(?:[<>]=?|[=!]=)$/.test(operator);

/** WGSL has no precedence between `&&` and `||`, among comparisons, or between a bitwise operator and any other. */
function standsBare(inner: string | undefined, outer: string, isLeft: boolean): boolean {
  if (!inner || inner === PREFIX) return true;
  if (outer === '&&' || outer === '||') return isArithmetic(inner) || isRelation(inner) || (isLeft && inner === outer);
  if (isRelation(outer)) return isArithmetic(inner);
  if (isProduct(outer)) return isLeft && isProduct(inner);
  if (isArithmetic(outer)) return isProduct(inner) || (isLeft && isArithmetic(inner));
  return isLeft && inner === outer && outer.length === 1;
}

export function infix(left: Value, operator: string, right: Value, type: Type, startsLine = false): Value {
  const [a, b] = [left, right].map((side, i) => (standsBare(side.operator, operator, !i) ? side.text : grouped(side)));
  return { text: `${a}${startsLine ? '\n' : ' '}${operator} ${b}`, type, operator };
}

export function prefix(operator: string, operand: Value): Value {
  const isBare = operand.operator === PREFIX && operand.text[0] !== operator;
  return { text: operator + (isBare ? operand.text : grouped(operand)), type: operand.type, operator: PREFIX };
}

export function postfix(base: Value, suffix: string, type: Type): Value {
  return { text: grouped(base) + suffix, type };
}

/** Some components of a vector. */
export function swizzle(vector: Value, lanes: number[]): Value {
  const type = vectorOf(componentKind(vector.type) ?? 'float', lanes.length);
  return postfix(vector, `.${lanes.map((lane) => 'xyzw'[lane]).join('')}`, type);
}

export function element(base: Value, index: string | number): Value {
  return postfix(base, `[${index}]`, elementsOf(base.type)?.type ?? base.type);
}

export function call(name: string, args: Value[], type: Type): Value {
  // WGSL would read `f(a < b, c > d)` as a template, `a<b, c>`.
  const lastGreater = args.findLastIndex(({ text, operator }) => operator && /\s>/.test(text));
  const list = args.map((arg, i) => {
    const text = i < lastGreater && /\s< /.test(arg.text) ? grouped(arg) : arg.text;
    return (arg.startsLine ? '\n' : i > 0 ? ' ' : '') + text;
  });
  return { text: `${name}(${list.join(',')})`, type };
}

/** A scalar, vector or matrix from its parts. */
export const construct = (type: Type, args: Value[]): Value => call(typeText(type), args, type);

export const range = (count: number, first = 0): number[] => Array.from({ length: count }, (_, i) => first + i);

export const indented = (lines: string[]): string[] => lines.map((line) => line && INDENT + line);

export const braced = (head: string, lines: string[]): string[] => [`${head} {`, ...indented(lines), '}'];

const WIDTH = 120;
const BREAKS = /[([]|[)\]]|(?<!<\w+|>), | (?=(?:&&|\|\||[-+*/|&^]) )/g;

/** Breaks a long line of code where it is least deep in brackets. */
export function wrapped(line: string): string[] {
  const lines: string[] = [];
  const margin = ' '.repeat(line.search(/\S|$/)) + INDENT;
  let rest = line;
  let depth = 0;
  while (rest.length > WIDTH && !line.includes('//')) {
    let best: { end: number; depth: number } | undefined;
    for (const { 0: found, index } of rest.slice(0, WIDTH).matchAll(BREAKS)) {
      if (!found.endsWith(' ')) depth += '(['.includes(found) ? 1 : -1;
      else if (index > margin.length + WIDTH / 4 && depth <= (best?.depth ?? depth)) {
        best = { end: index + found.length, depth };
      }
    }
    if (!best) break;
    lines.push(rest.slice(0, best.end).trimEnd());
    rest = margin + rest.slice(best.end);
    depth = best.depth;
  }
  return [...lines, rest];
}
