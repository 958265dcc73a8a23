// The 16-bit pass must change no result. Whether it works shows only in the full tests that it saves.
import { describe, expect, test } from 'vitest';
import { SphereSet } from '../../../../src/index.js';
import { dot, multiply, plainProjection, Random, scale, subtract, translation } from '../../../oracle/index.js';
import { expectCulled, KINDS, PLAIN_PLANES, planesOf, planeThrough, scatter, touching } from '../support.js';

const COUNT = 2000;

describe.each(KINDS.filter(({ name }) => name !== 'BoxTree'))('$name', (kind) => {
  const town = scatter(kind, new Random(1), COUNT);
  const sceneAt = (x, size = 1) =>
    town.map((item) => item.map((value, i) => size * value + (i % 3 || (i && kind.isSphere) ? 0 : x)));
  const planesAt = (x, size = 1) =>
    planesOf(
      multiply(
        plainProjection({ left: -size, right: size, bottom: -size, top: size, near: size, far: 100 * size }),
        translation(scale([x, 0, 0], -1)),
      ),
    );
  const floatsOf = (items) => Float32Array.from(items.flat());

  /** The share of items that get the full test in each of some culls. */
  function fullTests(set, planes, culls: number): number[] {
    return Array.from({ length: culls }, () => {
      set.cull(planes);
      return set.current.fullTests / COUNT;
    });
  }

  test('points and large items within a few cells of a plane get the answer of the full test', () => {
    const random = new Random(2);
    for (let i = 0; i < 12; i++) {
      // Along a diagonal a box reaches as far as its ball does, and the grid's errors add up.
      const diagonal = [0, 1, 2].map(() => random.sign() * random.between(1, 1.05));
      const normal = scale(diagonal, 1 / Math.hypot(...diagonal));
      const items = Array.from({ length: 1000 }, (_, id) => {
        const point = [0, 1, 2].map(() => random.between(-1, 1));
        const onPlane = subtract(point, scale(normal, dot(point, normal) + random.between(-3e-4, 3e-4)));
        return touching(kind, onPlane, normal, id % 25 ? 0 : random.pick([0.1, 3]));
      });
      const planes = planeThrough([0, 0, 0], normal, random.between(0, 1e-4));
      const set = kind.type.from(floatsOf(items));
      const [full, , filtered] = [1, 2, 3].map(() => set.cull(planes).join());
      expect(filtered).toBe(full);
    }
  });

  test('few items of a still scene get the full test, even beside far, huge and removed ones', () => {
    const items = town.map((item, id) => (id % 50 ? item : kind.around([1e9, 0, 0], id % 100 ? 1 : 1e12)));
    const set = kind.type.from(floatsOf(items));
    for (let id = 1; id < COUNT; id += 3) set.remove(id);
    expect(fullTests(set, planesAt(0), 3).at(-1)).toBeLessThan(0.04);
  });

  test.each([
    ['moves off its grid', 1e4, 1],
    ['spreads out', 0, 1000],
    ['shrinks into a few cells', 0, 1e-4],
  ])('a scene that %s soon gets a new grid', (_, x, size) => {
    const set = kind.type.from(floatsOf(town));
    fullTests(set, planesAt(0), 3);
    const moved = floatsOf(sceneAt(x, size));
    set.setMany(moved);
    const shares = fullTests(set, planesAt(x, size), 12);
    expect(shares.at(-1)).toBeLessThan(0.04);
    const items = town.map((_, id) => [...moved.subarray(id * kind.floats, (id + 1) * kind.floats)]);
    expectCulled(set.cull(planesAt(x, size)), items, planesAt(x, size));
  });

  test('the copy is not made for a scene that all moves before each cull, but is if many culls follow each move', () => {
    const set = kind.type.from(floatsOf(town));
    const frame = (culls) => {
      set.setMany(floatsOf(town));
      return fullTests(set, planesAt(0), culls).map(Math.round);
    };
    expect([1, 2, 4, 4, 1, 1].map(frame)).toEqual([[1], [1, 1], [1, 1, 0, 0], [0, 0, 0, 0], [0], [1]]);
  });
});

test('large spheres need no full test either, and a huge one is not kept by a plane far beyond the grid', () => {
  const random = new Random(3);
  const items = Array.from({ length: COUNT }, (_, id) => [
    ...[0, 1, 2].map(() => random.between(-100, 100)),
    id ? 20 : 1e4,
  ]);
  const set = SphereSet.from(Float32Array.from(items.flat()));
  for (const planes of [PLAIN_PLANES, PLAIN_PLANES, planeThrough([2e4, 0, 0], [1, 0, 0]), PLAIN_PLANES]) {
    expectCulled(set.cull(planes), items, planes);
  }
  expect(set.current.fullTests / COUNT).toBeLessThan(0.01);
});
