import {
  floatFromBits,
  floatToBits,
  halfFromBits,
  halfToBits,
  max,
  min,
  roundEven,
} from '../backends/runtime/scalars.js';
import type { ScalarKind } from './types.js';

/** Code with `$0`, `$1`, `$2` for the operands: one for all operand types, or one for each. */
export type Template = string | Partial<Record<ScalarKind, string>>;

/** What a primitive means in each back end. All other built-ins are made of these, in builtins/. */
export interface Operation {
  /** The value in doubles, before it is rounded or wrapped to the result's type. `type` is the first operand's. */
  evaluate(a: number, b: number, c: number, type: ScalarKind): number;
  /**
   * How far a float result may be from `evaluate`, by GLSL ES 3.00 §4.5.1: not at all, either neighbour,
   * a number of ULPs, or by a rule of the operation's own.
   */
  accuracy: 'exact' | 'rounded' | { ulps: number } | 'own rule';
  /** The column that it is counted in, if it is arithmetic. */
  counts?: 'add' | 'multiply' | 'divide' | 'root' | 'minMax' | 'abs' | 'compare' | 'select' | 'other';
  /** JavaScript, before rounding. It may call Math and runtime/scalars.ts. */
  js: Template;
  /** AssemblyScript SIMD, on four values at once, where a bool is a mask. Operations with none go lane by lane through `lane`. */
  simd?: Template;
  lane?: Template;
  /** Whether it depends on the other pixels of a 2 by 2 quad. `evaluate` is then for a pixel that has none. */
  readsQuad?: true;
}

function infix(symbol: string, simd: string, evaluate: Operation['evaluate'], counts: Operation['counts']): Operation {
  const integer = `i32x4.${simd}($0, $1)`;
  return {
    evaluate,
    accuracy: 'rounded',
    counts,
    js: `$0 ${symbol} $1`,
    simd: { float: `f32x4.${simd}($0, $1)`, int: integer, uint: integer },
  };
}

function comparison(symbol: string, simd: string, holds: (a: number, b: number) => boolean): Operation {
  const [signed, unsigned] = simd === 'eq' || simd === 'ne' ? ['', ''] : ['_s', '_u'];
  return {
    evaluate: (a, b) => Number(holds(a, b)),
    accuracy: 'exact',
    counts: 'compare',
    js: `$0 ${symbol} $1`,
    simd: {
      float: `f32x4.${simd}($0, $1)`,
      int: `i32x4.${simd}${signed}($0, $1)`,
      uint: `i32x4.${simd}${unsigned}($0, $1)`,
      bool: `i32x4.${simd}($0, $1)`,
    },
  };
}

function exact(evaluate: Operation['evaluate'], js: Template, simd: Template, counts?: Operation['counts']): Operation {
  return { evaluate, accuracy: 'exact', counts, js, simd };
}

function byLane(evaluate: Operation['evaluate'], js: Template, lane: Template): Operation {
  return { evaluate, accuracy: 'exact', counts: 'other', js, lane };
}

type MathFunction = 'sin' | 'cos' | 'tan' | 'asin' | 'acos' | 'atan' | 'exp' | 'log' | 'log2';
type Hyperbolic = 'sinh' | 'cosh' | 'tanh' | 'asinh' | 'acosh' | 'atanh';

function transcendental(evaluate: Operation['evaluate'], js: string, lane: string): Operation {
  return { evaluate, accuracy: 'own rule', counts: 'other', js, lane };
}

function math(name: MathFunction | Hyperbolic): Operation {
  return transcendental((a) => Math[name](a), `Math.${name}($0)`, `<f32>Math.${name}($0)`);
}

function extreme(name: 'min' | 'max', evaluate: Operation['evaluate']): Operation {
  const simd = { float: `f32x4.p${name}($0, $1)`, int: `i32x4.${name}_s($0, $1)`, uint: `i32x4.${name}_u($0, $1)` };
  return exact(evaluate, `${name}($0, $1)`, simd, 'minMax');
}

function ofQuad(js: string): Operation {
  return { evaluate: () => 0, accuracy: 'exact', js, readsQuad: true };
}

const table = {
  add: infix('+', 'add', (a, b) => a + b, 'add'),
  subtract: infix('-', 'sub', (a, b) => a - b, 'add'),
  multiply: {
    ...infix('*', 'mul', (a, b, _, type) => (type === 'float' ? a * b : Math.imul(a, b)), 'multiply'),
    js: { float: '$0 * $1', int: 'Math.imul($0, $1)', uint: 'Math.imul($0, $1)' },
  },
  divide: {
    evaluate: (a, b) => a / b,
    accuracy: { ulps: 2.5 },
    counts: 'divide',
    js: '$0 / $1',
    simd: { float: 'f32x4.div($0, $1)' },
    lane: { int: '$1 ? <i32>(<i64>$0 / <i64>$1) : 0', uint: '$1 ? $0 / $1 : 0' },
  },
  remainder: byLane((a, b) => a % b, '$0 % $1', '$1 ? $0 % $1 : 0'),
  negate: exact((a) => -a, '-$0', { float: 'f32x4.neg($0)', int: 'i32x4.neg($0)', uint: 'i32x4.neg($0)' }),
  abs: exact((a) => Math.abs(a), 'Math.abs($0)', { float: 'f32x4.abs($0)', int: 'i32x4.abs($0)' }, 'abs'),
  min: extreme('min', min),
  max: extreme('max', max),
  floor: exact((a) => Math.floor(a), 'Math.floor($0)', 'f32x4.floor($0)', 'other'),
  ceil: exact((a) => Math.ceil(a), 'Math.ceil($0)', 'f32x4.ceil($0)', 'other'),
  trunc: exact((a) => Math.trunc(a), 'Math.trunc($0)', 'f32x4.trunc($0)', 'other'),
  roundEven: exact(roundEven, 'roundEven($0)', 'f32x4.nearest($0)', 'other'),
  // A GPU may take a half either way.
  round: { ...exact(roundEven, 'roundEven($0)', 'f32x4.nearest($0)', 'other'), accuracy: 'own rule' },

  // Inherits from 1.0 / inversesqrt.
  sqrt: { ...exact((a) => Math.sqrt(a), 'Math.sqrt($0)', 'f32x4.sqrt($0)', 'root'), accuracy: 'own rule' },
  inversesqrt: {
    evaluate: (a) => 1 / Math.sqrt(a),
    accuracy: { ulps: 2 },
    counts: 'root',
    js: '1 / Math.sqrt($0)',
    lane: '<f32>(1 / Math.sqrt($0))',
  },
  pow: transcendental((a, b) => a ** b, 'Math.pow($0, $1)', '<f32>Math.pow($0, $1)'),
  exp2: transcendental((a) => 2 ** a, 'Math.pow(2, $0)', '<f32>Math.pow(2, $0)'),
  atan2: transcendental((a, b) => Math.atan2(a, b), 'Math.atan2($0, $1)', '<f32>Math.atan2($0, $1)'),
  exp: math('exp'),
  log: math('log'),
  log2: math('log2'),
  sin: math('sin'),
  cos: math('cos'),
  tan: math('tan'),
  asin: math('asin'),
  acos: math('acos'),
  atan: math('atan'),
  sinh: math('sinh'),
  cosh: math('cosh'),
  tanh: math('tanh'),
  asinh: math('asinh'),
  acosh: math('acosh'),
  atanh: math('atanh'),
  // The value of the first operand. The second is the same quantity by another formula that drivers use
  // (mix as x + (y - x) * a), so a GPU may give either.
  either: { ...exact((a) => a, '$0', '$0'), accuracy: 'own rule' },
  // The operand, as it is stored at the lower precision of this node. A device may keep more, and twins keep it all.
  narrow: exact((a) => a, '$0', '$0'),

  // The second operand is a key: an int that two pixels share only at the same site, in the same call and trip of a loop.
  dFdx: ofQuad('dFdx($0, $1)'),
  dFdy: ofQuad('dFdy($0, $1)'),
  // Whether the pixel runs with its neighbours. It ignores its operand.
  inQuad: ofQuad('quad.isOpen'),

  less: comparison('<', 'lt', (a, b) => a < b),
  lessEqual: comparison('<=', 'le', (a, b) => a <= b),
  greater: comparison('>', 'gt', (a, b) => a > b),
  greaterEqual: comparison('>=', 'ge', (a, b) => a >= b),
  equal: comparison('===', 'eq', (a, b) => a === b),
  notEqual: comparison('!==', 'ne', (a, b) => a !== b),
  isNan: exact((a) => Number(Number.isNaN(a)), 'Number.isNaN($0)', 'f32x4.ne($0, $0)', 'compare'),
  isInfinite: exact(
    (a) => Number(Math.abs(a) === Infinity),
    'Math.abs($0) === Infinity',
    'f32x4.eq(f32x4.abs($0), f32x4.splat(Infinity))',
    'compare',
  ),
  not: exact((a) => Number(!a), '!$0', 'v128.not($0)'),
  and: exact((a, b) => a & b, '$0 && $1', 'v128.and($0, $1)'),
  or: exact((a, b) => a | b, '$0 || $1', 'v128.or($0, $1)'),
  select: exact((a, b, c) => (a ? b : c), '$0 ? $1 : $2', 'v128.bitselect($1, $2, $0)', 'select'),

  bitNot: exact((a) => ~a, '~$0', 'v128.not($0)', 'other'),
  bitAnd: exact((a, b) => a & b, '$0 & $1', 'v128.and($0, $1)', 'other'),
  bitOr: exact((a, b) => a | b, '$0 | $1', 'v128.or($0, $1)', 'other'),
  bitXor: exact((a, b) => a ^ b, '$0 ^ $1', 'v128.xor($0, $1)', 'other'),
  shiftLeft: byLane((a, b) => a << b, '$0 << $1', '$0 << $1'),
  shiftRight: byLane(
    (a, b, _, type) => (type === 'int' ? a >> b : a >>> b),
    { int: '$0 >> $1', uint: '$0 >>> $1' },
    '$0 >> $1',
  ),

  toFloat: {
    ...exact((a) => a, '$0', { int: 'f32x4.convert_i32x4_s($0)', uint: 'f32x4.convert_i32x4_u($0)' }),
    accuracy: 'rounded',
  },
  toInt: exact((a) => a, '$0', { float: 'i32x4.trunc_sat_f32x4_s($0)', uint: '$0' }),
  toUint: exact((a) => a, '$0', { float: 'i32x4.trunc_sat_f32x4_u($0)', int: '$0' }),
  /** Gives a uint. */
  floatToBits: exact(floatToBits, 'floatToBits($0)', '$0'),
  floatFromBits: exact(floatFromBits, 'floatFromBits($0)', '$0'),
  /** Gives a uint under 65536. A GPU may round either way. */
  halfToBits: { evaluate: halfToBits, accuracy: 'own rule', counts: 'other', js: 'halfToBits($0)' },
  halfFromBits: { evaluate: halfFromBits, accuracy: 'exact', counts: 'other', js: 'halfFromBits($0)' },
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof table;
export const operations: Record<OperationName, Operation> = table;

/** Rounds or wraps the value of `evaluate` to a 32-bit type. */
export function narrow(value: number, type: ScalarKind): number {
  if (type === 'float') return Math.fround(value);
  return type === 'uint' ? value >>> 0 : value | 0;
}

export function templateFor(template: Template | undefined, operandType: ScalarKind): string | undefined {
  return typeof template === 'string' ? template : template?.[operandType];
}
