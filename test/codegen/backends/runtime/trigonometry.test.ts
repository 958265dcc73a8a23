import { expect, test } from 'vitest';
import { cos, sin } from '../../../../codegen/backends/runtime/trigonometry.js';
import { Random } from '../../../oracle/random.js';

test("the sine and cosine of a float round to those of Math's", () => {
  const random = new Random(1);
  const angles = [
    ...[0, -0, 1e-9, 1e-30, 65535.996, 65536, 1e20, Infinity, Number.NaN],
    ...Array.from({ length: 2000 }, (_, i) => (i * i * Math.PI) / 128),
    ...Array.from({ length: 20_000 }, () => random.between(-1, 1) * 2 ** random.between(-20, 18)),
  ].map(Math.fround);
  const differs = (a: number, b: number) => !Object.is(Math.fround(a), Math.fround(b));
  expect(angles.filter((x) => differs(sin(x), Math.sin(x)) || differs(cos(x), Math.cos(x)))).toEqual([]);
});
