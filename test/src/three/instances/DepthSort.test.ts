import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DepthSort } from '../../../../src/three/instances/DepthSort.js';

const near = fc.integer({ min: 0, max: 40 }).map((step) => 1 + step * 2 ** -40);
const any = fc.double({ min: -1e6, max: 1e6, noNaN: true });
const unbounded = fc.constantFrom(Infinity, -Infinity, Number.NaN, 1.7e308, -1.7e308);

test.each([
  ['spread out', any],
  ['equal or nearly so, among far ones', fc.oneof({ arbitrary: near, weight: 4 }, any)],
  ['not all finite', fc.oneof({ arbitrary: any, weight: 20 }, unbounded)],
])('depths that are %s get the order of a stable sort', (_, depth) => {
  const sort = new DepthSort();
  fc.assert(
    fc.property(fc.array(depth, { maxLength: 80, size: 'max' }), (depths) => {
      sort.reserve(depths.length);
      sort.depths.set(depths);
      const expected = [...depths.keys()].sort((a, b) => depths[a] - depths[b]);
      expect([...sort.sort(depths.length).subarray(0, depths.length)]).toEqual(expected);
    }),
    { seed: 1, numRuns: 200 },
  );
});
