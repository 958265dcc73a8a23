import type { Checked } from '../../check/tree.js';
import { componentKind, elementsOf, type ScalarKind, scalarCount, type Type, vectorOf } from '../../ir/types.js';
import { evaluateConstant } from '../../lower/constants.js';
import { call, prefix, range, type Value } from './code.js';
import { type Module, NoWgsl } from './module.js';
import { type Node, operandsOf } from './survey.js';

// WGSL works constant expressions out in 64 bits, and refuses a shader in which one overflows, divides by zero or
// leaves a function's domain. So a constant expression stays as written only where none of that can happen.

const LARGEST_FLOAT = (2 - 2 ** -23) * 2 ** 127;
/** Its usual spelling, 3.4028235e38, is a little too large as a 64-bit number. */
const LARGEST_FLOAT_TEXT = '3.4028234e38';
/** Under this, a result is within range however it was rounded. */
const SAFE_FLOAT = 3e38;
/** Sums, products and shifts of integers under 2^15 do not wrap. */
const SAFE_BITS = 15;

/** These mean the same in both languages, and give a result that is not finite wherever WGSL refuses them. */
const SAFE_BUILTINS = new Set(
  `radians degrees sin cos tan asin acos atan exp exp2 log log2 sqrt inversesqrt abs floor ceil min max length dot
  cross`.split(/\s+/),
);

function isSafeOperation(node: Checked): boolean {
  const operands = operandsOf(node);
  const isPlain = ({ type }: Checked): boolean => type.kind === 'scalar' || type.kind === 'vector';
  if (![node, ...operands].every(isPlain)) return false;
  if (node.kind === 'binary' && !dividesOrShiftsSafely(node.operator, node.right, SAFE_BITS)) return false;
  return [node, ...operands].every((each) => {
    const limit = componentKind(each.type) === 'float' ? SAFE_FLOAT : 2 ** SAFE_BITS;
    return evaluateConstant(each).every((value) => Math.abs(value) <= limit);
  });
}

function isSafeItself(node: Checked): boolean {
  switch (node.kind) {
    case 'literal':
      return Math.abs(node.value) <= LARGEST_FLOAT;
    case 'variable':
      return node.symbol.constantValue?.every((leaf) => 'value' in leaf && Number.isFinite(leaf.value)) ?? false;
    case 'part':
      return true;
    case 'construct': {
      const { type, args } = node;
      if (type.kind === 'array' || type.kind === 'struct') return true;
      if (args.some((arg) => arg.type.kind === 'matrix')) return false;
      if (type.kind === 'matrix') {
        const sizes = args.map((arg) => scalarCount(arg.type));
        return sizes.every((size) => size === type.rows) || args.length === scalarCount(type);
      }
      // Each argument of several is converted on its own.
      if (args.length > 1 || componentKind(args[0].type) === componentKind(type)) return true;
      return args[0].kind !== 'literal' && isSafeOperation(node);
    }
    case 'unary':
      return (componentKind(node.type) === 'float' && node.type.kind !== 'matrix') || isSafeOperation(node);
    case 'binary':
      return isSafeOperation(node);
    case 'builtin':
      return SAFE_BUILTINS.has(node.at.text) && isSafeOperation(node);
    default:
      return false;
  }
}

const verdicts = new WeakMap<Checked, boolean>();

export function staysAsWritten(constant: Checked): boolean {
  let verdict = verdicts.get(constant);
  verdict ??= operandsOf(constant).every(staysAsWritten) && isSafeItself(constant);
  verdicts.set(constant, verdict);
  return verdict;
}

/** WGSL refuses a constant integer divisor of 0, and a constant shift of 32 or more, whatever is on the left. */
export function dividesOrShiftsSafely(operator: string, right: Checked, longestShift = 31): boolean {
  if (!right.isConstant || componentKind(right.type) === 'float') return true;
  if (operator === '/' || operator === '%') return !evaluateConstant(right).includes(0);
  if (operator !== '<<' && operator !== '>>') return true;
  return evaluateConstant(right).every((count) => count >= 0 && count <= longestShift);
}

function floatText(size: number): string {
  if (size >= LARGEST_FLOAT) return LARGEST_FLOAT_TEXT;
  const shortest = range(9, 1)
    .map((digits) => Number(size.toPrecision(digits)))
    .find((candidate) => Math.fround(candidate) === Math.fround(size));
  const text = String(shortest ?? size).replace('e+', 'e');
  return /[.e]/.test(text) ? text : `${text}.0`;
}

export function scalar(kind: ScalarKind, value: number): Value {
  const size = Math.abs(value);
  const spellings = { bool: String(value !== 0), int: String(size), uint: `${size}u`, float: floatText(size) };
  const literal = { text: spellings[kind], type: vectorOf(kind, 1), isFixed: true };
  return value < 0 || (kind === 'float' && Object.is(value, -0)) ? prefix('-', literal) : literal;
}

/** As the GLSL spells it, where WGSL reads that the same way. */
export function literal({ at, type, value }: Node<'literal'>): Value {
  const kind = componentKind(type) ?? 'float';
  const isAlike = kind === 'float' ? Math.fround(value) > 0 : value >= 0 && /^0x/i.test(at.text);
  if (at.kind !== 'number' || !isAlike) return scalar(kind, value);
  return { text: kind === 'float' ? at.text.replace(/f$/i, '') : at.text.replace('U', 'u'), type, isFixed: true };
}

/** The value of a constant expression, written out. */
export function folded(constant: Checked, module: Module): Value {
  const values = evaluateConstant(constant);
  if (values.some(Number.isNaN)) throw new NoWgsl(constant.at, 'this constant is NaN, which WGSL cannot hold');
  if (!values.every(Number.isFinite)) {
    module.note(constant.at, `WGSL has no infinity, so this constant is ${LARGEST_FLOAT_TEXT} there`);
  }
  let next = 0;
  function take(type: Type): Value {
    if (type.kind === 'scalar') return scalar(type.scalar, values[next++]);
    const { type: element = type, count = 0 } = elementsOf(type) ?? {};
    const types = type.kind === 'struct' ? type.fields.map((field) => field.type) : range(count).map(() => element);
    const parts = types.map(take);
    const isSplat = type.kind === 'vector' && parts.every(({ text }) => text === parts[0].text);
    return call(module.typeText(type), isSplat ? [parts[0]] : parts, type);
  }
  return take(constant.type);
}
