import type { Builder } from '../../ir/builder.js';
import { constant } from '../../ir/fold.js';
import type { Expression } from '../../ir/nodes.js';
import { type Builtin, float, overloads } from './builtin.js';
import { clamp } from './common.js';

// GLSL ES 3.00 §8.4. The first component is in the low 16 bits.

type Conversion = (b: Builder, value: Expression) => Expression;

const SIXTEEN = constant('int', 16);
const lowHalf: Conversion = (b, word) => b.operation('bitAnd', word, constant('uint', 0xffff));

function pack(toBits: Conversion): Builtin {
  return {
    resultType: overloads(['uint = vec2']),
    lower: (b, [[x, y]]) => [
      b.operation('bitOr', lowHalf(b, toBits(b, x)), b.operation('shiftLeft', toBits(b, y), SIXTEEN)),
    ],
  };
}

function unpack(fromBits: Conversion): Builtin {
  return {
    resultType: overloads(['vec2 = uint']),
    lower(b, [[packed]]) {
      const word = b.share(packed);
      return [fromBits(b, lowHalf(b, word)), fromBits(b, b.operation('shiftRight', word, SIXTEEN))];
    },
  };
}

function quantize(b: Builder, x: Expression, lowest: number, scale: number): Expression {
  const scaled = b.share(b.operation('multiply', clamp(b, x, float(lowest), float(1)), float(scale)));
  // WGSL defines packing by the second formula, which takes a half upward.
  const whole = b.either(b.operation('round', scaled), () =>
    b.operation('floor', b.operation('add', scaled, float(0.5))),
  );
  return b.operation('toUint', b.operation('toInt', whole));
}

export const packing: Record<string, Builtin> = {
  packSnorm2x16: pack((b, x) => quantize(b, x, -1, 32767)),
  packUnorm2x16: pack((b, x) => quantize(b, x, 0, 65535)),
  packHalf2x16: pack((b, x) => b.operation('halfToBits', x)),
  unpackSnorm2x16: unpack((b, bits) => {
    const signed = b.operation('shiftRight', b.operation('toInt', b.operation('shiftLeft', bits, SIXTEEN)), SIXTEEN);
    return clamp(b, b.operation('divide', b.operation('toFloat', signed), float(32767)), float(-1), float(1));
  }),
  unpackUnorm2x16: unpack((b, bits) => b.operation('divide', b.operation('toFloat', bits), float(65535))),
  unpackHalf2x16: unpack((b, bits) => b.operation('halfFromBits', bits)),
};
