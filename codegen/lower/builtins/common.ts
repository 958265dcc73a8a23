import type { Builder } from '../../ir/builder.js';
import { constant } from '../../ir/fold.js';
import type { Expression } from '../../ir/nodes.js';
import type { OperationName } from '../../ir/operations.js';
import { type Builtin, componentwise, eachComponent, float, overloads } from './builtin.js';

// GLSL ES 3.00 §8.1 to §8.3 and §8.7, each by the formula that the specification gives.

const UNARY = ['F = F'];
const EACH_KIND = (pattern: string): string[] => [
  pattern,
  pattern.replaceAll('F', 'I').replaceAll('float', 'int'),
  pattern.replaceAll('F', 'U').replaceAll('float', 'uint'),
];

/** Applies one primitive after another to each component. */
function primitive(resultType: Builtin['resultType'], name: OperationName, ...after: OperationName[]): Builtin {
  return {
    resultType,
    lower: (b, args) =>
      eachComponent(b, args, (...scalars) =>
        after.reduce((value, next) => b.operation(next, value), b.operation(name, ...scalars)),
      ),
  };
}

function sameName(names: OperationName[], patterns: string[]): Record<string, Builtin> {
  return Object.fromEntries(names.map((name) => [name, primitive(overloads(patterns), name)]));
}

function relation(name: OperationName, ...more: string[]): Builtin {
  return primitive(overloads([...EACH_KIND('B = F F'), ...more], [2, 3, 4]), name);
}

function reduction(name: OperationName): Builtin {
  return { resultType: overloads(['bool = B'], [2, 3, 4]), lower: (b, [values]) => [b.chain(name, values)] };
}

/** A driver may have worked the factor out with its own division. */
function scaling(numerator: number, denominator: number): Builtin {
  return componentwise(UNARY, (b, x) =>
    b.either(b.operation('multiply', x, float(numerator / denominator)), () =>
      b.operation('multiply', x, b.operation('divide', float(numerator), float(denominator))),
    ),
  );
}

export function clamp(b: Builder, x: Expression, low: Expression, high: Expression): Expression {
  return b.operation('min', b.operation('max', x, low), high);
}

function sign(b: Builder, x: Expression): Expression {
  const [below, zero, above] = [-1, 0, 1].map((value) => constant(x.type, value));
  const unlessPositive = b.operation('select', b.operation('less', x, zero), below, zero);
  return b.operation('select', b.operation('greater', x, zero), above, unlessPositive);
}

function mix(b: Builder, x: Expression, y: Expression, a: Expression): Expression {
  if (a.type === 'bool') return b.operation('select', a, y, x);
  const rest = b.operation('subtract', float(1), a);
  const blend = b.operation('add', b.operation('multiply', x, rest), b.operation('multiply', y, a));
  return b.either(blend, () => b.operation('add', x, b.operation('multiply', b.operation('subtract', y, x), a)));
}

function smoothstep(b: Builder, edge0: Expression, edge1: Expression, x: Expression): Expression {
  const ratio = b.operation('divide', b.operation('subtract', x, edge0), b.operation('subtract', edge1, edge0));
  const t = b.share(clamp(b, ratio, float(0), float(1)));
  const eased = b.chain('multiply', [t, t, b.operation('subtract', float(3), b.operation('multiply', float(2), t))]);
  return b.undefinedWhen(eased, () => b.operation('greaterEqual', edge0, edge1));
}

export const common: Record<string, Builtin> = {
  ...sameName(['sin', 'cos', 'tan', 'asin', 'acos', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh'], UNARY),
  ...sameName(['exp', 'log', 'exp2', 'log2', 'sqrt', 'inversesqrt'], UNARY),
  ...sameName(['floor', 'trunc', 'round', 'roundEven', 'ceil'], UNARY),
  ...sameName(['pow'], ['F = F F']),
  ...sameName(['abs'], ['F = F', 'I = I']),
  ...sameName(['min', 'max'], [...EACH_KIND('F = F F'), ...EACH_KIND('F = F float')]),
  radians: scaling(Math.PI, 180),
  degrees: scaling(180, Math.PI),
  atan: componentwise(['F = F', 'F = F F'], (b, ...args) => b.operation(args.length === 2 ? 'atan2' : 'atan', ...args)),
  sign: componentwise(['F = F', 'I = I'], sign),
  fract: componentwise(UNARY, (b, x) => b.operation('subtract', x, b.operation('floor', x))),
  mod: componentwise(['F = F F', 'F = F float'], (b, x, y) =>
    b.operation('subtract', x, b.operation('multiply', y, b.operation('floor', b.operation('divide', x, y)))),
  ),
  modf: {
    resultType: overloads(['F = F F']),
    writesLast: true,
    lower(b, [values]) {
      const xs = b.shareAll(values);
      const wholes = b.shareAll(xs.map((x) => b.operation('trunc', x)));
      return [...xs.map((x, i) => b.operation('subtract', x, wholes[i])), ...wholes];
    },
  },
  clamp: componentwise([...EACH_KIND('F = F F F'), ...EACH_KIND('F = F float float')], (b, x, low, high) =>
    b.undefinedWhen(clamp(b, x, low, high), () => b.operation('greater', low, high)),
  ),
  mix: componentwise(['F = F F F', 'F = F F float', 'F = F F B'], mix),
  step: componentwise(['F = F F', 'F = float F'], (b, edge, x) =>
    b.operation('select', b.operation('less', x, edge), float(0), float(1)),
  ),
  smoothstep: componentwise(['F = F F F', 'F = float float F'], smoothstep),
  isnan: primitive(overloads(['B = F']), 'isNan'),
  isinf: primitive(overloads(['B = F']), 'isInfinite'),
  floatBitsToInt: primitive(overloads(['I = F']), 'floatToBits', 'toInt'),
  floatBitsToUint: primitive(overloads(['U = F']), 'floatToBits'),
  intBitsToFloat: primitive(overloads(['F = I']), 'toUint', 'floatFromBits'),
  uintBitsToFloat: primitive(overloads(['F = U']), 'floatFromBits'),

  lessThan: relation('less'),
  lessThanEqual: relation('lessEqual'),
  greaterThan: relation('greater'),
  greaterThanEqual: relation('greaterEqual'),
  equal: relation('equal', 'B = B B'),
  notEqual: relation('notEqual', 'B = B B'),
  any: reduction('or'),
  all: reduction('and'),
  not: primitive(overloads(['B = B'], [2, 3, 4]), 'not'),
};
