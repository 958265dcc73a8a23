import { describe, expect, test } from 'vitest';
import {
  add,
  cornersOf,
  dot,
  FLOAT64,
  multiply,
  plainProjection,
  Random,
  randomAffine,
  randomDirection,
  randomRotation,
  scale,
  subtract,
  transform,
  translation,
} from '../../oracle/index.js';
import { BACKENDS, expectCulled, KINDS, planesOf, sorted, VARIANTS } from './support.js';

/** One plane through a point, moved outward by what doubles may lose, and five that pass everything. */
function planeThrough(point, normal): number[] {
  const lost = 1e-15 * dot(normal.map(Math.abs), point.map(Math.abs));
  return [...normal, lost - dot(normal, point), ...Array(5).fill([0, 0, 0, 1]).flat()];
}

describe.each(VARIANTS)('$name on $backend', (kind) => {
  const { type, backend, isSphere, around } = kind;

  test.each([1e-3, 1, 1e4, 1e8])('an item in doubles that only touches a plane, %d from the origin, is kept', (far) => {
    const random = new Random(far * 1000);
    const set = type.from(around([0, 0, 0]), { backend });
    for (let i = 0; i < 1500; i++) {
      const [centre, normal] = [scale(randomDirection(random), far), randomDirection(random)];
      const extent = random.pick([0, random.magnitude(1e-3, 10)]);
      set.setMany(Float64Array.from(around(centre, extent)));
      const touching = add(centre, scale(isSphere ? normal : normal.map(Math.sign), extent));
      expect(set.cull(planeThrough(touching, normal))).toHaveLength(1);
    }
  });

  test('a transformed item that only touches a plane is kept, also when the terms of the transform cancel', () => {
    const random = new Random(3);
    const set = type.from(around([0, 0, 0]), { backend });
    for (let i = 0; i < 1500; i++) {
      const centre = scale(randomDirection(random), random.magnitude(1, 1e8));
      const extent = random.pick([0, random.magnitude(1e-3, 1e3)]);
      const linear = random.chance(0.5) ? randomAffine(random, FLOAT64) : randomRotation(random);
      const matrix = random.chance(0.5) ? multiply(linear, translation(scale(centre, -1))) : linear;
      const item = around(centre, extent);
      set.setTransformed(item, matrix);

      const normal = randomDirection(random);
      const pulledBack = [0, 4, 8].map((column) => dot(matrix.slice(column), normal));
      const points = isSphere
        ? [add(centre, scale(pulledBack, extent / (Math.hypot(...pulledBack) || 1)))]
        : cornersOf({ min: item.slice(0, 3), max: item.slice(3) });
      const [deepest] = points.map((point) => transform(matrix, point)).sort((a, b) => dot(subtract(b, a), normal));
      expect(set.cull(planeThrough(deepest.slice(0, 3), normal))).toHaveLength(1);
    }
  });

  test('a scene in doubles at 1e8 keeps all that is visible, and culls what is clearly not', () => {
    const random = new Random(4);
    const eye = [1e8 + 0.37, -1e8 + 0.11, 1e8 + 0.73];
    const items = Array.from({ length: 1000 }, () => around(add(eye, scale(randomDirection(random), 3000)), 0.5));
    const view = multiply(randomRotation(random), translation(scale(eye, -1)));
    const planes = planesOf(multiply(plainProjection({ far: 1e4 }), view));
    const ids = type.from(Float64Array.from(items.flat()), { backend }).cull(planes);
    expectCulled(ids, items, planes);
    expect(ids.length).toBeLessThan(250);
  });

  test('an item that is empty by less than 32 bits can show is culled', () => {
    const item = isSphere ? [1e8, 0, 0, -1e-60] : [1e8 + 1, 0, 0, 1e8, 1, 1];
    const set = type.from(Float64Array.from([...item, ...item]), { backend });
    kind.add(set, item);
    expect(set.cull(new Float32Array(24))).toHaveLength(0);
  });
});

// The fallback has no 16-bit pass and a plain traversal, so it shows what the kernels' short cuts get wrong.
describe.each(KINDS)('$name', ({ type, around }) => {
  test('the back ends give the same ids in scenes of any shape, place and size', () => {
    let [kept, culled] = [0, 0];
    for (let seed = 0; seed < 24; seed++) {
      const random = new Random(5, seed);
      const size = random.magnitude(1e-3, 1e7);
      const middle = scale(randomDirection(random), size * random.pick([0, 1, 1e3, 1e5]));
      const sides = [0, 1, 2].map(() => size * random.pick([1, 1, 1, 0.01, 0]));
      const place = () => middle.map((c, axis) => c + sides[axis] * random.between(-1, 1));
      const draw = () => around(place(), size * random.magnitude(1e-4, random.chance(0.02) ? 10 : 0.05));
      const floats = Float32Array.from(Array.from({ length: random.pick([1500, 8200]) }, draw).flat());
      const sets = BACKENDS.map((backend) => type.from(floats, { backend }));
      for (let i = 0; i < 8; i++) {
        const lens = { near: size / 50, far: size * random.magnitude(0.3, 30), orthographic: random.chance(0.3) };
        const half = lens.orthographic ? size / 2 : lens.near * random.magnitude(0.1, 5);
        const projection = plainProjection({ ...lens, left: -half, right: half, bottom: -half, top: half });
        const planes = planesOf(
          multiply(projection, multiply(randomRotation(random), translation(scale(place(), -1)))),
        );
        const [simd, js] = sets.map((set) => sorted(set.cull(planes)));
        expect(simd.join(), `seed ${seed}`).toBe(js.join());
        kept += js.length;
        culled += sets[0].size - js.length;
      }
    }
    expect(Math.min(kept, culled)).toBeGreaterThan(50_000);
  });
});
