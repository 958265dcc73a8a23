import { expect, test } from 'vitest';
import { narrow, readItem, widen, ZERO } from '../../../src/batch/doubles.js';
import { BOX, SPHERE } from '../../../src/batch/shapes.js';
import { IDENTITY, Random } from '../../oracle/index.js';

test.each([BOX, SPHERE])('a stored $noun comes back holding the one that was given, and hardly larger', (shape) => {
  const random = new Random(1);
  const [quad, back] = [new Float32Array(24), new Float64Array(shape.floats)];
  const growths = Array.from({ length: 500 }, () => {
    const point = [0, 1, 2].map(() => random.sign() * random.between(1, 2));
    const radius = random.pick([0, 1.1]);
    narrow(Float64Array.from(shape === BOX ? [...point, ...point] : [...point, radius]), ZERO, quad, 0, 4);
    shape.pad(quad, 0);
    widen(quad, 0, ZERO, back);
    if (shape === SPHERE) return [back[3] - radius - Math.hypot(...point.map((c, axis) => c - back[axis]))];
    return point.flatMap((c, axis) => [c - back[axis], back[axis + 3] - c]);
  }).flat();
  expect(Math.min(...growths)).toBeGreaterThanOrEqual(0);
  expect(Math.max(...growths)).toBeLessThan(12 * 2 ** -24);
});

test('a transform in doubles covers what its own sums lose', () => {
  // x becomes 2^53 + 1 - 2^53, which doubles make 0.
  const matrix = IDENTITY.with(4, 1).with(12, -(2 ** 53));
  const [box, sphere] = [new Float64Array(6), new Float64Array(4)];
  readItem([2 ** 53, 1, 0, 2 ** 53, 1, 0], matrix, 0, box);
  readItem([2 ** 53, 1, 0, 0], matrix, 0, sphere);
  expect(Math.min(box[3], sphere[0] + sphere[3])).toBeGreaterThanOrEqual(1);
});
