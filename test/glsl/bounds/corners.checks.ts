import assert from 'node:assert/strict';
import { boxAround, cornersOf, randomBox, randomPoint } from '../../oracle/index.js';
import { cube } from '../awkward.js';
import { assertNear, type Check, example, property } from '../check.js';

export const checks: Check[] = [
  property('aabbCorner', 'gives the corners with x changing fastest', [], ({ twins, random, precision }) => {
    const box = randomBox(random, precision);
    for (const [i, corner] of cornersOf(box).entries()) assertNear(twins.aabbCorner(box.min, box.max, i), corner, 0);
  }),

  property('aabbEdgeVertex', 'draws each of the 12 edges once: along x, y, then z', [], ({ twins, random }) => {
    const min = [0, 1, 2].map(() => random.integer(-9, 0));
    const max = [0, 1, 2].map(() => random.integer(1, 9));
    const corners = cornersOf({ min, max }).map(String);
    const lines = new Set<string>();
    for (let line = 0; line < 12; line++) {
      const ends = [0, 1].map((end) => Array.from(twins.aabbEdgeVertex(min, max, 2 * line + end)));
      assert(ends.every((end) => corners.includes(String(end))));
      for (const axis of [0, 1, 2]) assert.equal(ends[0][axis] !== ends[1][axis], axis === Math.floor(line / 4));
      lines.add(String(ends.map(String).sort()));
    }
    assert.equal(lines.size, 12);
  }),

  property(
    'expandAabb',
    'grows an empty box into the smallest around the points',
    [],
    ({ twins, random, precision }) => {
      const points = Array.from({ length: random.integer(1, 6) }, () => randomPoint(random, precision));
      const box = cube(3e38, -3e38);
      for (const point of points) twins.expandAabb(point, box.min, box.max);
      assert.deepEqual(box, boxAround(points));
    },
  ),

  example('expandAabb', 'leaves a box as it is for a point inside', ({ twins }) => {
    const box = cube(-1, 2);
    twins.expandAabb([0, 1, 2], box.min, box.max);
    assert.deepEqual(box, cube(-1, 2));
  }),
];
