import { cubeFaces } from '../../backends/runtime/lookups.js';
import type { Builder } from '../../ir/builder.js';
import { constant, constantValue } from '../../ir/fold.js';
import type { Expression } from '../../ir/nodes.js';
import { type Type, texelKind, typeName } from '../../ir/types.js';
import { type Builtin, float, overloads } from './builtin.js';
import { dot } from './geometric.js';

// GLSL ES 3.00 §8.8.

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

/** The sampler that a built-in is given: its place among the function's samplers, and its type. */
interface Source {
  sampler: number;
  samplerType: string;
  shape: SamplerShape;
}

function sourceOf([place]: Expression[], type: Type): Source {
  const samplerType = typeName(type);
  const shape = SHAPES.find(({ name }) => samplerType.endsWith(`sampler${name}`)) as SamplerShape;
  return { sampler: constantValue(place) ?? 0, samplerType, shape };
}

function channels(kind: 'texel' | 'sample', { shape, ...source }: Source, operands: Expression[]): Expression[] {
  const type = texelKind(source.samplerType);
  return (isShadow(shape) ? [0] : [0, 1, 2, 3]).map((channel) => ({ kind, type, ...source, channel, operands }));
}

function sizeOf(b: Builder, { shape, ...source }: Source, level: Expression, axes = [0, 1, 2]): Expression[] {
  const [operands, origin] = [[b.share(level)], b.origin()];
  return axes
    .slice(0, shape.size)
    .map((axis) => ({ kind: 'textureSize', type: 'int', ...source, axis, operands, origin }));
}

function fetch(hasOffset: boolean): Builtin {
  return {
    resultType: forEachSampler((shape) =>
      isShadow(shape) || isCube(shape)
        ? []
        : [`ivec${shape.coordinate} int${hasOffset ? ` ivec${shape.gradient}` : ''}`],
    ),
    lower(b, [sampler, position, level, offset = []], [type]) {
      const [x, y, ...z] = position.map((axis, i) => (offset[i] ? b.operation('add', axis, offset[i]) : axis));
      return channels('texel', sourceOf(sampler, type), b.shareAll([x, y, ...level, ...z]));
    },
  };
}

/** Where a lookup is made, and what a gradient of its coordinate is there. */
interface Place {
  /** u and v, then w, the layer or the face. */
  at: Expression[];
  /** A gradient along the texture's own axes. */
  along(gradient: Expression[]): Expression[];
}

/** A direction meets the face of its longest component. */
function placeOnCube(b: Builder, direction: Expression[]): Place {
  const [x, y, z] = b.shareAll(direction.map((axis) => b.operation('abs', axis)));
  const isX = b.share(b.operation('greater', x, b.operation('max', y, z)));
  const isY = b.share(b.operation('greater', y, z));
  const byAxis = (valueAt: (axis: number) => Expression): Expression =>
    b.share(b.operation('select', isX, valueAt(0), b.operation('select', isY, valueAt(1), valueAt(2))));
  const isBack = b.share(
    b.operation(
      'less',
      byAxis((axis) => direction[axis]),
      float(0),
    ),
  );
  const byFace = (valueAt: (face: number) => Expression): Expression =>
    byAxis((axis) => b.operation('select', isBack, valueAt(2 * axis + 1), valueAt(2 * axis)));
  /** A vector along the face's u, its v and its normal. */
  const turn = (vector: Expression[]): Expression[] =>
    [0, 2, 4].map((i) =>
      byFace((face) => {
        const [axis, sign] = [...cubeFaces[face], face >> 1, face & 1 ? -1 : 1].slice(i);
        return sign < 0 ? b.operation('negate', vector[axis]) : vector[axis];
      }),
    );
  const [across, up] = turn(direction);
  const out = b.share(b.chain('max', [x, y, z]));
  const onFace = b.shareAll([across, up].map((side) => b.operation('divide', side, out)));
  const halved = (value: Expression): Expression => b.operation('multiply', value, float(0.5));
  return {
    at: [...onFace.map((side) => b.operation('add', halved(side), float(0.5))), byFace(float)],
    along(gradient) {
      const turned = turn(b.shareAll(gradient));
      const lengths = b.shareAll(turned.map((part) => b.operation('abs', part)));
      const longest = b.share(b.chain('max', lengths));
      // A driver may find one level for a quad, from a pixel that is two steps away and has another face.
      const farther = b.share(b.operation('divide', b.chain('add', [out, longest, longest]), out));
      return onFace.map((side, i) => {
        const exact = b.operation('subtract', turned[i], b.operation('multiply', side, turned[2]));
        const most = (): Expression => b.operation('multiply', b.operation('add', lengths[i], longest), farther);
        // Drivers make nothing of the part along the normal, or all of it.
        const allowed = b.either(exact, () =>
          b.either(
            b.operation(
              'divide',
              b.either(exact, () => turned[i]),
              farther,
            ),
            most,
          ),
        );
        return halved(b.operation('divide', allowed, out));
      });
    },
  };
}

/** A GPU's logarithm of the scale has as few bits as its weight between two levels. */
const LOGARITHM_ERROR = 2 ** -4;
/** Keeps the logarithm defined. No bias that a device takes lifts this above level 0. */
const LEAST_SCALE = 2 ** -32;

/** OpenGL ES 3.0 §3.8.10: the longer gradient in texels, for which a GPU may take anything between two bounds. */
function levelOfDetail(b: Builder, source: Source, gradients: Expression[][]): Expression {
  const size = b.shareAll(sizeOf(b, source, constant('int', 0)).map((axis) => b.operation('toFloat', axis)));
  const [x, y] = gradients.map((gradient) =>
    b.shareAll(gradient.map((axis, i) => b.operation('abs', b.operation('multiply', axis, size[i])))),
  );
  const axes = b.shareAll(x.map((_, axis) => b.operation('max', x[axis], y[axis])));
  const longer = b.share(b.operation('sqrt', b.operation('max', dot(b, x, x), dot(b, y, y))));
  const loosely = (name: 'max' | 'add', error: number): Expression =>
    b.operation('multiply', b.chain(name, axes), float(2 ** error));
  const scale = b.either(longer, () =>
    b.either(loosely('max', -LOGARITHM_ERROR), () => loosely('add', LOGARITHM_ERROR)),
  );
  return b.operation('log2', b.operation('max', scale, float(LEAST_SCALE)));
}

/** The level that a pixel's neighbours give. They are asked only if the texture has levels, or two filters. */
function implicitLevel(
  b: Builder,
  source: Source,
  coordinate: Expression[],
  place: Place,
  bias: Expression,
): Expression {
  const zero = constant('int', 0);
  return b.inQuad(() => {
    const level = b.variable({ name: 'level', type: 'float' });
    const assign = (value: Expression): void => b.emit({ kind: 'assign', target: level.id, value });
    const whenTrue = b.collect(() => {
      const axes = coordinate.slice(0, source.shape.gradient);
      const gradients = (['dFdx', 'dFdy'] as const).map((name) =>
        place.along(axes.map((axis) => b.derivative(name, axis))),
      );
      assign(b.operation('add', levelOfDetail(b, source, gradients), bias));
    });
    const condition = b.operation('notEqual', sizeOf(b, source, zero, [3])[0], zero);
    b.emit({ kind: 'if', condition, whenTrue, whenFalse: b.collect(() => assign(float(0))) });
    return level;
  }, float(0));
}

function lookup(isProjected: boolean, detail: '' | 'Lod' | 'Grad', hasOffset: boolean): Builtin {
  return {
    resultType: forEachSampler((shape) => {
      if (hasOffset && isCube(shape)) return [];
      const given = { '': '', Lod: ' float', Grad: ` vec${shape.gradient} vec${shape.gradient}` }[detail];
      const lists = (isProjected ? shape.projected : [shape.coordinate]).map(
        (size) => `vec${size}${given}${hasOffset ? ` ivec${shape.gradient}` : ''}`,
      );
      // A bias may follow.
      return detail ? lists : lists.flatMap((list) => [list, `${list} float`]);
    }),
    stepsPerScalar: detail === 'Grad' ? 40 : 10,
    lower(b, [sampler, position, ...rest], [type]) {
      const source = sourceOf(sampler, type);
      const { shape } = source;
      const divisor = isProjected && b.share(position[position.length - 1]);
      const coordinate = b.shareAll(
        position.slice(0, shape.coordinate).map((axis) => (divisor ? b.operation('divide', axis, divisor) : axis)),
      );
      const reference = isShadow(shape) ? coordinate.splice(-1) : [];
      const place: Place = isCube(shape) ? placeOnCube(b, coordinate) : { at: coordinate, along: (same) => same };
      const given = rest.splice(0, { '': 0, Lod: 1, Grad: 2 }[detail]);
      const [dx, dy, dz] = [...(hasOffset ? rest.splice(0, 1)[0] : []), ...Array(3).fill(constant('int', 0))];
      const lod = {
        '': () => implicitLevel(b, source, coordinate, place, rest[0]?.[0] ?? float(0)),
        Lod: () => given[0][0],
        Grad: () => levelOfDetail(b, source, given.map(place.along)),
      }[detail]();
      const [u, v, w] = place.at;
      const more = w || isShadow(shape) ? [w ?? float(0), dz, ...reference] : [];
      // Each channel is saved, so that a twin finds the four together and makes one lookup.
      return b.shareAll(channels('sample', source, b.shareAll([u, v, lod, dx, dy, ...more])));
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
    lower: (b, [sampler, [level]], [type]) => sizeOf(b, sourceOf(sampler, type), level),
  },
};
