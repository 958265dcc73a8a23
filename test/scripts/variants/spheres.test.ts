import { expect, test } from 'vitest';
import { missedShare, OUTLINES } from '../../../scripts/variants/discs.js';
import { distanceToTile } from '../../../scripts/variants/tiles.js';

const [parallel, turned, hexagon] = Object.values(OUTLINES);

test('on the axis a disc misses (radius / distance)² of a sphere', () => {
  for (const disc of [parallel, turned]) expect(missedShare([0, 0, 4, 1], disc)).toBeCloseTo(1 / 16, 4);
});

test('off the axis a far disc parallel to the screen covers the cosine of the angle, and the hexagon covers all', () => {
  expect(missedShare([400, 0, 300, 0.01], parallel)).toBeCloseTo(1 - 3 / 5, 3);
  expect(missedShare([4, 1, 3, 2], hexagon)).toBeLessThan(1e-4);
});

test('the distance to a tile is to its nearest face, edge or corner', () => {
  const shaft = [1, 0, 0, 1, -1, 0, 0, 1, 0, 1, 0, 1, 0, -1, 0, 1, 0, 0, -1, -1];
  const points = [
    [0, 0, -5],
    [3, 0, -5],
    [4, 5, -5],
    [-3, 4, 5],
  ];
  expect(points.map((point) => distanceToTile(point, shaft))).toEqual([0, 2, 5, 7]);
});
