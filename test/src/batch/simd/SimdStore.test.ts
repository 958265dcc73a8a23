// The 16-bit pass changes no result, so these count the full tests that it saves.
import { describe, expect, test } from 'vitest';
import { multiply, plainProjection, Random, scale, translation } from '../../../oracle/index.js';
import { expectCulled, KINDS, planesOf, scatter } from '../support.js';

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
