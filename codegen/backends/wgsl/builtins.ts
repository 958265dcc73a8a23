import type { Checked } from '../../check/tree.js';
import { componentKind, FLOAT, type MatrixType, scalarCount, vectorOf } from '../../ir/types.js';
import { evaluateConstant } from '../../lower/constants.js';
import { call, construct, infix, prefix, range, swizzle, typeText, type Value } from './code.js';
import { scalar } from './constants.js';
import { spread } from './constructors.js';
import type { Frame } from './frame.js';
import { classifyHelper, inverseHelper, modHelper } from './helpers.js';
import { columnwise } from './operators.js';
import type { Node } from './survey.js';
import { textureRead } from './textures.js';

// A built-in that is in no table here has the same name and meaning in WGSL.

const RENAMED: Record<string, string> = {
  inversesqrt: 'inverseSqrt',
  roundEven: 'round',
  packSnorm2x16: 'pack2x16snorm',
  packUnorm2x16: 'pack2x16unorm',
  packHalf2x16: 'pack2x16float',
  unpackSnorm2x16: 'unpack2x16snorm',
  unpackUnorm2x16: 'unpack2x16unorm',
  unpackHalf2x16: 'unpack2x16float',
};

/** In GLSL these take a scalar beside vectors. */
const SPREADING = new Set(['min', 'max', 'clamp', 'step', 'smoothstep', 'mod']);

/** Where the low bound is, with the high one after it. WGSL refuses constant bounds that are out of order. */
const LOW_BOUNDS: Record<string, number> = { clamp: 1, smoothstep: 0 };

type Form = (args: Value[], node: Node<'builtin'>, frame: Frame) => Value;

const relation =
  (operator: string): Form =>
  ([a, b], { type }) =>
    infix(a, operator, b, type);

const bitcast: Form = (args, { type }) => call(`bitcast<${typeText(type)}>`, args, type);

/** WGSL takes only vectors here, so a scalar becomes the x of one. */
const ofVectors =
  (name: string, count: number): Form =>
  (args, { type }) => {
    if (type.kind === 'vector') return call(name, args, type);
    const pair = vectorOf('float', 2);
    const widened = args.map((arg, i) => (i < count ? construct(pair, [arg, scalar('float', 0)]) : arg));
    return swizzle(call(name, widened, pair), [0]);
  };

const FORMS: Record<string, Form> = {
  lessThan: relation('<'),
  lessThanEqual: relation('<='),
  greaterThan: relation('>'),
  greaterThanEqual: relation('>='),
  equal: relation('=='),
  notEqual: relation('!='),
  not: ([a]) => prefix('!', a),
  floatBitsToInt: bitcast,
  floatBitsToUint: bitcast,
  intBitsToFloat: bitcast,
  uintBitsToFloat: bitcast,
  normalize: ofVectors('normalize', 1),
  faceforward: ofVectors('faceForward', 3),
  reflect: ofVectors('reflect', 2),
  refract: ofVectors('refract', 2),
  dot: ([a, b]) => (a.type.kind === 'scalar' ? infix(a, '*', b, FLOAT) : call('dot', [a, b], FLOAT)),
  atan: (args, { type }) => call(args.length === 2 ? 'atan2' : 'atan', args, type),
  mix: (args, { type }) => call(componentKind(args[2].type) === 'bool' ? 'select' : 'mix', args, type),
  mod: (args, { type }, { module }) => call(modHelper(type, module), args, type),
  isnan: (args, { type }, { module }) => call(classifyHelper('isnan', args[0].type, module), args, type),
  isinf: (args, { type }, { module }) => call(classifyHelper('isinf', args[0].type, module), args, type),
  inverse: (args, { type }, { module }) => call(inverseHelper(type as MatrixType, module), args, type),
  matrixCompMult: ([a, b], { type }, frame) => columnwise(a, '*', b, type as MatrixType, frame),
  outerProduct(args, { type }, frame) {
    const [column, row] = args.map((arg) => frame.shared(arg));
    const columns = range(scalarCount(row.type)).map((i) => infix(column, '*', swizzle(row, [i]), column.type));
    return construct(type, columns);
  },
};

export function fittedArguments({ at, args, type }: Node<'builtin'>): Checked[] {
  return SPREADING.has(at.text) ? args.map((arg) => spread(arg, type)) : args;
}

function areOutOfOrder(low: Checked, high: Checked): boolean {
  if (!low.isConstant || !high.isConstant) return false;
  const highs = evaluateConstant(high);
  return evaluateConstant(low).some((value, i) => value >= highs[i]);
}

/** Any but `modf`, which assigns. `args` are the values of `fittedArguments`. */
export function builtinCall(node: Node<'builtin'>, args: Value[], frame: Frame): Value {
  const name = node.at.text;
  if (args[0].type.kind === 'sampler') return textureRead(node, args, frame);
  const low = LOW_BOUNDS[name];
  if (low !== undefined && areOutOfOrder(node.args[low], node.args[low + 1])) args[low] = frame.name(args[low]);
  return FORMS[name]?.(args, node, frame) ?? call(RENAMED[name] ?? name, args, node.type);
}
