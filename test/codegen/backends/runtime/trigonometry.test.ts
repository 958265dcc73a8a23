import { expect, test } from 'vitest';
import { Random } from '../../../oracle/random.js';
import { twinsOf } from '../../support.js';

test("the sine and cosine of a float round to those of Math's", async () => {
  const { both } = await twinsOf('vec2 both(float x) { return vec2(sin(x), cos(x)); }');
  const random = new Random(1);
  const angles = [
    ...[0, -0, 1e-9, 1e-30, 65535.996, 65536, 1e20, Infinity, Number.NaN],
    ...Array.from({ length: 2000 }, (_, i) => (i * i * Math.PI) / 128),
    ...Array.from({ length: 20_000 }, () => random.between(-1, 1) * 2 ** random.between(-20, 18)),
  ].map(Math.fround);
  const differs = (a: number, b: number) => !Object.is(Math.fround(a), Math.fround(b));
  expect(angles.filter((x) => differs(both(x)[0], Math.sin(x)) || differs(both(x)[1], Math.cos(x)))).toEqual([]);
});

test('an angle that changes between two uses is taken again', async () => {
  const { f } = await twinsOf(`float f(float x) {
    float sum = sin(x);
    while (cos(x) > 0.0) { x += sin(x); sum += cos(x); }
    return sum + sin(x);
  }`);
  // One trip takes x from 1 past a quarter turn.
  const end = 1 + Math.sin(1);
  expect(f(1)).toBeCloseTo(Math.sin(1) + Math.cos(end) + Math.sin(end), 6);
});
