import { describe, expect, test } from 'vitest';
import { PLAIN_SCREEN as PLAIN } from './screen.checks.js';
import { PLAIN_PLANES, VARIANTS } from './support.js';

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
