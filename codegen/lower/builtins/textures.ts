import { constantValue } from '../../ir/fold.js';
import type { Expression } from '../../ir/nodes.js';
import { type Builtin, overloads } from './builtin.js';

// GLSL ES 3.00 §8.8: the functions that read texels as they are stored, with no filter or wrap mode.

const samplerOf = ([place]: Expression[]): number => constantValue(place) ?? 0;

function fetch(pattern: string): Builtin {
  return {
    resultType: overloads([pattern]),
    lower(b, [sampler, position, level, offset]) {
      const shifted = offset ? position.map((axis, i) => b.operation('add', axis, offset[i])) : position;
      const operands = b.shareAll([...shifted, ...level]);
      return [0, 1, 2, 3].map((channel) => ({
        kind: 'texel',
        type: 'float',
        sampler: samplerOf(sampler),
        channel,
        operands,
      }));
    },
  };
}

export const textures: Record<string, Builtin> = {
  texelFetch: fetch('vec4 = sampler2D ivec2 int'),
  texelFetchOffset: fetch('vec4 = sampler2D ivec2 int ivec2'),
  textureSize: {
    resultType: overloads(['ivec2 = sampler2D int']),
    lower(b, [sampler, level]) {
      const operands = b.shareAll(level);
      return [0, 1].map((axis) => ({ kind: 'textureSize', type: 'int', sampler: samplerOf(sampler), axis, operands }));
    },
  },
};
