import type { Builder } from '../../ir/builder.js';
import { constant, constantValue } from '../../ir/fold.js';
import type { Expression } from '../../ir/nodes.js';
import { type Builtin, float, overloads } from './builtin.js';
import { dot } from './geometric.js';

// GLSL ES 3.00 §8.8. Lookups in every kind of sampler are type checked, and those in a sampler2D are lowered.

interface SamplerShape {
  name: string;
  /** Components in a coordinate, a gradient and the size. */
  coordinate: number;
  gradient: number;
  size: number;
  /** The sizes that a projected coordinate may have. */
  projected: number[];
}

const SHAPES: SamplerShape[] = [
  { name: '2D', coordinate: 2, gradient: 2, size: 2, projected: [3, 4] },
  { name: '3D', coordinate: 3, gradient: 3, size: 3, projected: [4] },
  { name: 'Cube', coordinate: 3, gradient: 3, size: 2, projected: [] },
  { name: '2DArray', coordinate: 3, gradient: 2, size: 3, projected: [] },
  { name: '2DShadow', coordinate: 3, gradient: 2, size: 2, projected: [4] },
  { name: 'CubeShadow', coordinate: 4, gradient: 3, size: 2, projected: [] },
  { name: '2DArrayShadow', coordinate: 4, gradient: 2, size: 3, projected: [] },
];

const isShadow = ({ name }: SamplerShape): boolean => name.endsWith('Shadow');
const isCube = ({ name }: SamplerShape): boolean => name.startsWith('Cube');

/** The overloads for all samplers, from the lists of parameters that may follow one of each shape. */
function forEachSampler(
  parameters: (shape: SamplerShape) => string[],
  result?: (shape: SamplerShape) => string,
): Builtin['resultType'] {
  const patterns = SHAPES.flatMap((shape) =>
    (isShadow(shape) ? [''] : ['', 'i', 'u']).flatMap((prefix) => {
      const gives = result?.(shape) ?? (isShadow(shape) ? 'float' : `${prefix}vec4`);
      return parameters(shape).map((list) => `${gives} = ${prefix}sampler${shape.name} ${list}`);
    }),
  );
  return overloads(patterns, [1]);
}

const samplerOf = ([place]: Expression[]): number => constantValue(place) ?? 0;

function channels(kind: 'texel' | 'sample', sampler: Expression[], operands: Expression[]): Expression[] {
  return [0, 1, 2, 3].map((channel) => ({ kind, type: 'float', sampler: samplerOf(sampler), channel, operands }));
}

function sizeOf(b: Builder, sampler: Expression[], level: Expression): Expression[] {
  const [operands, origin] = [[b.share(level)], b.origin()];
  return [0, 1].map((axis) => ({
    kind: 'textureSize',
    type: 'int',
    sampler: samplerOf(sampler),
    axis,
    operands,
    origin,
  }));
}

function fetch(hasOffset: boolean): Builtin {
  return {
    resultType: forEachSampler((shape) =>
      isShadow(shape) || isCube(shape)
        ? []
        : [`ivec${shape.coordinate} int${hasOffset ? ` ivec${shape.gradient}` : ''}`],
    ),
    lower(b, [sampler, position, level, offset]) {
      const shifted = offset ? position.map((axis, i) => b.operation('add', axis, offset[i])) : position;
      return channels('texel', sampler, b.shareAll([...shifted, ...level]));
    },
  };
}

/** OpenGL ES 3.0 §3.8.10: the longer gradient in texels, for which a GPU may take anything between two bounds. */
function levelOfDetail(b: Builder, sampler: Expression[], gradients: Expression[][]): Expression {
  const size = b.shareAll(sizeOf(b, sampler, constant('int', 0)).map((axis) => b.operation('toFloat', axis)));
  const [x, y] = gradients.map((gradient) =>
    b.shareAll(gradient.map((axis, i) => b.operation('abs', b.operation('multiply', axis, size[i])))),
  );
  const [u, v] = b.shareAll([0, 1].map((axis) => b.operation('max', x[axis], y[axis])));
  const longer = b.share(b.operation('sqrt', b.operation('max', dot(b, x, x), dot(b, y, y))));
  const scale = b.either(longer, () => b.either(b.operation('max', u, v), () => b.operation('add', u, v)));
  // Below 1 the texture is magnified, whatever the scale.
  return b.operation('log2', b.operation('max', scale, float(0.5)));
}

function lookup(isProjected: boolean, detail: '' | 'Lod' | 'Grad', hasOffset: boolean): Builtin {
  return {
    resultType: forEachSampler((shape) => {
      if (hasOffset && isCube(shape)) return [];
      const given = { '': '', Lod: ' float', Grad: ` vec${shape.gradient} vec${shape.gradient}` }[detail];
      const lists = (isProjected ? shape.projected : [shape.coordinate]).map(
        (size) => `vec${size}${given}${hasOffset ? ` ivec${shape.gradient}` : ''}`,
      );
      // A bias may follow. It is added to a level that only a fragment has, so a twin ignores it.
      return detail ? lists : lists.flatMap((list) => [list, `${list} float`]);
    }),
    stepsPerScalar: detail === 'Grad' ? 40 : 10,
    lower(b, [sampler, position, ...rest]) {
      const divisor = isProjected && b.share(position[position.length - 1]);
      const uv = position.slice(0, 2).map((axis) => (divisor ? b.operation('divide', axis, divisor) : axis));
      const given = rest.splice(0, { '': 0, Lod: 1, Grad: 2 }[detail]);
      const lod = detail === 'Grad' ? levelOfDetail(b, sampler, given) : (given[0]?.[0] ?? float(0));
      const offset = hasOffset ? rest[0] : [constant('int', 0), constant('int', 0)];
      // Each channel is saved, so that a twin finds the four together and makes one lookup.
      return b.shareAll(channels('sample', sampler, b.shareAll([...uv, lod, ...offset])));
    },
  };
}

const lookups = ['', 'Proj'].flatMap((projected) =>
  (['', 'Lod', 'Grad'] as const).flatMap((detail) =>
    ['', 'Offset'].map((offset) => [`texture${projected}${detail}${offset}`, lookup(!!projected, detail, !!offset)]),
  ),
);

export const textures: Record<string, Builtin> = {
  ...Object.fromEntries(lookups),
  texelFetch: fetch(false),
  texelFetchOffset: fetch(true),
  textureSize: {
    resultType: forEachSampler(
      () => ['int'],
      ({ size }) => `ivec${size}`,
    ),
    lower: (b, [sampler, [level]]) => sizeOf(b, sampler, level),
  },
};
