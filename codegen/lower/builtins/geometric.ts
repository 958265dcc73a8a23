import type { Builder } from '../../ir/builder.js';
import type { Expression } from '../../ir/nodes.js';
import { type Builtin, float, overloads } from './builtin.js';

// GLSL ES 3.00 §8.5.

type Vector = Expression[];

export function dot(b: Builder, u: Vector, v: Vector): Expression {
  return b.chain(
    'add',
    u.map((component, i) => b.operation('multiply', component, v[i])),
  );
}

function length(b: Builder, vector: Vector): Expression {
  const v = b.shareAll(vector);
  const root = (): Expression => b.operation('sqrt', dot(b, v, v));
  return v.length === 1 ? b.either(b.operation('abs', v[0]), root) : root();
}

function cross(b: Builder, u: Vector, v: Vector): Vector {
  const product = (i: number, j: number): Expression => b.operation('multiply', u[i % 3], v[j % 3]);
  return [0, 1, 2].map((i) => b.operation('subtract', product(i + 1, i + 2), product(i + 2, i + 1)));
}

function normalize(b: Builder, v: Vector): Vector {
  const size = b.share(length(b, v));
  return v.map((component) => b.operation('divide', component, size));
}

function faceforward(b: Builder, normal: Vector, incident: Vector, reference: Vector): Vector {
  const facing = b.share(b.operation('less', dot(b, reference, incident), float(0)));
  return normal.map((n) => b.operation('select', facing, n, b.operation('negate', n)));
}

function reflect(b: Builder, incident: Vector, normal: Vector): Vector {
  const twice = b.share(b.operation('multiply', float(2), dot(b, normal, incident)));
  return incident.map((component, i) => b.operation('subtract', component, b.operation('multiply', twice, normal[i])));
}

function refract(b: Builder, incident: Vector, normal: Vector, [eta]: Vector): Vector {
  const cosine = b.share(dot(b, normal, incident));
  const sineSquared = b.operation('subtract', float(1), b.operation('multiply', cosine, cosine));
  const k = b.share(b.operation('subtract', float(1), b.chain('multiply', [eta, eta, sineSquared])));
  const reflectsTotally = b.share(b.operation('less', k, float(0)));
  const bend = b.share(b.operation('add', b.operation('multiply', eta, cosine), b.operation('sqrt', k)));
  return incident.map((component, i) => {
    const bent = b.operation(
      'subtract',
      b.operation('multiply', eta, component),
      b.operation('multiply', bend, normal[i]),
    );
    return b.operation('select', reflectsTotally, float(0), bent);
  });
}

/** For a formula that uses components more than once. */
function sharing(pattern: string, formula: (b: Builder, ...vectors: Vector[]) => Vector): Builtin {
  return { resultType: overloads([pattern]), lower: (b, args) => formula(b, ...args.map((arg) => b.shareAll(arg))) };
}

export const geometric: Record<string, Builtin> = {
  dot: { resultType: overloads(['float = F F']), lower: (b, [u, v]) => [dot(b, u, v)] },
  length: sharing('float = F', (b, v) => [length(b, v)]),
  distance: sharing('float = F F', (b, u, v) => {
    const difference = u.map((component, i) => b.operation('subtract', component, v[i]));
    return [length(b, difference)];
  }),
  cross: sharing('vec3 = vec3 vec3', cross),
  normalize: sharing('F = F', normalize),
  faceforward: sharing('F = F F F', faceforward),
  reflect: sharing('F = F F', reflect),
  refract: sharing('F = F F float', refract),
};
