import { describe, expect, test } from 'vitest';
import {
  cornersOf,
  IDENTITY,
  multiply,
  plainProjection,
  Random,
  reachOfPoints,
  reachOfRect,
  reachOfSphere,
  rotation,
  SCREEN_DIRECTIONS,
  transform,
  translation,
} from '../../oracle/index.js';
import { BACKENDS, IN_VIEW, KINDS, PLAIN_PLANES, planesOf, scatter, VARIANTS } from './support.js';

const PLAIN = { view: IDENTITY, projection: plainProjection(), znear: 1, viewport: [1000, 500] };
const VIEW = multiply(rotation(1, 0.7), translation([3, -2, 5]));

const LENSES = {
  symmetric: {},
  'off-axis and reversed': { left: -0.5, right: 1.5, depthRange: 2 },
  orthographic: { orthographic: true, left: -60, right: 60, bottom: -60, top: 60, near: 5 },
};

function exactReach(item: number[], projection: number[]): number[] {
  if (item.length === 6) {
    const corners = cornersOf({ min: item.slice(0, 3), max: item.slice(3) });
    return reachOfPoints(corners, multiply(projection, VIEW), [0, 0, 0, 0], 'most');
  }
  const sphere = { centre: transform(VIEW, item), radius: item[3] };
  return SCREEN_DIRECTIONS.map((direction) => reachOfSphere(sphere, -Infinity, projection, direction));
}

describe.each(KINDS)('$name', (kind) => {
  test.each(Object.entries(LENSES))('survivors get their rects and sizes with a camera that is %s', (_, lens) => {
    const items = scatter(kind, new Random(1), 6001);
    const projection = plainProjection(lens);
    const planes = planesOf(multiply(projection, VIEW), lens.depthRange);
    const screen = { ...PLAIN, view: VIEW, projection, znear: lens.near ?? 1 };
    const sets = BACKENDS.map((backend) => kind.type.from(items.flat(), { backend }));
    const survivors = sets[0].cull(planes).slice();
    const [simd, js] = sets.map((set) => set.cullToScreen(planes, screen));
    expect(simd).toEqual(js);
    expect(simd.ids).toEqual(survivors);
    expect(simd.sizes.filter(Number.isFinite).length).toBeGreaterThan(300);
    simd.ids.forEach((id, i) => {
      if (simd.sizes[i] === Infinity) return;
      const reach = exactReach(items[id], projection);
      for (const [side, value] of reachOfRect(simd.rects.subarray(4 * i)).entries()) {
        expect(value).toBeCloseTo(reach[side], 4);
      }
      expect(simd.sizes[i]).toBeCloseTo(Math.max(500 * (reach[0] + reach[2]), 250 * (reach[1] + reach[3])), 1);
    });
  });
});

describe.each(VARIANTS)('$name on $backend', ({ type, name, backend, around }) => {
  test('small items are dropped, and the rest get the level of their size', () => {
    // At a depth of 50, a half extent of 0.05 covers about 1 pixel of 1000.
    const pixels = [1, 3, 5, 9, 17, 33, 65, 129];
    const set = type.from(
      pixels.flatMap((size) => around([0, 0, -50], size / 20)),
      { backend },
    );
    const screen = { ...PLAIN, minPixels: 2, lodPixels: [100, 50, 25, 12, 7, 4] };
    const { ids, levels, sizes, rects } = set.cullToScreen(PLAIN_PLANES, screen);
    expect([...ids].map((id, i) => [id, levels[i]]).sort()).toEqual([1, 2, 3, 4, 5, 6, 7].map((id) => [id, 7 - id]));
    ids.forEach((id, i) => {
      expect(sizes[i] / pixels[id]).toBeCloseTo(1, 0);
      expect(1000 * (rects[4 * i + 2] - rects[4 * i])).toBeCloseTo(sizes[i], 3);
    });
  });

  test.each([
    ['across the near plane', around([0, 0, -1], 1e-3)],
    ['around the eye', around([0, 0, 0], 5)],
    ['NaN', around([NaN, 0, -10])],
    ['infinite', around(IN_VIEW, Infinity)],
    ['huge', around(IN_VIEW, 1e35)],
  ])('an item that is %s covers the screen and is never small', (_, item) => {
    const screen = { ...PLAIN, minPixels: 1e6, lodPixels: [1e7] };
    const result = type.from(item, { backend }).cullToScreen(PLAIN_PLANES, screen);
    expect(Object.values(result).map((array) => [...array])).toEqual([[0], [0, 0, 1, 1], [Infinity], [0]]);
  });

  test('an empty set gives empty results', () => {
    expect(new type({ backend }).cullToScreen(PLAIN_PLANES, PLAIN).rects).toHaveLength(0);
  });

  test.each([
    [{ view: [1] }, 'view must have 16 numbers, but has 1.'],
    [{ viewport: 100 }, 'viewport must be an array of numbers.'],
    [{ viewport: [NaN, 1] }, 'viewport is NaN by 1 pixels.'],
    [{ znear: -1 }, 'znear must be a positive distance, but is -1.'],
    [{ minPixels: NaN }, 'minPixels must be 0 or more, but is NaN.'],
    [{ lodPixels: [10, 20] }, 'lodPixels must run from the largest size to the smallest.'],
    [{ lodPixels: Array(9).fill(1) }, 'lodPixels may have 8 sizes at most, but has 9.'],
  ])('%o is refused', (change, message) => {
    const misuse = () => new type({ backend }).cullToScreen(PLAIN_PLANES, { ...PLAIN, ...change });
    expect(misuse).toThrow(`${name}.cullToScreen: ${message}`);
  });
});
