import assert from 'node:assert/strict';
import type { Random } from '../../oracle/index.js';
import { assertNear, type Check, example, property } from '../check.js';

/** Rects are drawn on a grid of 64 steps to the screen, so that every product is exact and borders are often hit. */
const GRID = 64;

interface Drawn {
  /** In grid steps. */
  steps: number[];
  rect: number[];
  viewport: number[];
  empty: boolean;
  /** In pixels. */
  size: number[];
}

function draw(random: Random): Drawn {
  const [x, y] = [0, 1].map(() => random.pick([0, GRID, random.integer(-20, 80), random.integer(0, GRID)]));
  const [width, height] = [0, 1].map(() => random.pick([0, random.integer(-3, 12), random.integer(1, 90)]));
  const steps = [x, y, x + width, y + height];
  const viewport = [0, 1].map(() => random.pick([GRID, random.integer(1, 300), random.integer(1, 300) + 0.5]));
  const empty = width < 0 || height < 0;
  const size = empty ? [0, 0] : [(width * viewport[0]) / GRID, (height * viewport[1]) / GRID];
  return { steps, rect: steps.map((step) => step / GRID), viewport, empty, size };
}

/** The tiles of one axis that a span touches, by asking each of them. */
function tilesTouched(from: number, to: number, pixels: number, tileSize: number): number[] {
  const tiles = Array.from({ length: Math.ceil(pixels / tileSize) }, (_, tile) => tile);
  return tiles.filter((tile) => {
    const startsInTime = tile === tiles.length - 1 ? from <= GRID : from * pixels < (tile + 1) * tileSize * GRID;
    return startsInTime && to * pixels >= tile * tileSize * GRID;
  });
}

export const checks: Check[] = [
  property('flipRect', 'mirrors a rect top to bottom', [], ({ twins, random }) => {
    const { rect, steps } = draw(random);
    const mirrored = [steps[0], GRID - steps[3], steps[2], GRID - steps[1]].map((step) => step / GRID);
    assertNear(twins.flipRect(rect), mirrored, 0);
    assertNear(twins.flipRect(twins.flipRect(rect)), rect, 0);
  }),

  property(
    'tileRange',
    'gives the tiles that a rect touches, and no others',
    ['tiles', 'none'],
    ({ twins, random }) => {
      const { steps, rect, viewport, empty } = draw(random);
      const tileSize = [0, 1].map(() => random.pick([1, 8, random.integer(1, 100)]));
      const [columns, rows] = [0, 1].map((k) => tilesTouched(steps[k], steps[k + 2], viewport[k], tileSize[k]));
      const none = empty || !columns.length || !rows.length;
      const expected = none ? [0, 0, -1, -1] : [columns[0], rows[0], Math.max(...columns), Math.max(...rows)];
      assertNear(twins.tileRange(rect, viewport, tileSize), expected, 0, { rect, viewport, tileSize });
      return none ? 'none' : 'tiles';
    },
  ),

  example('tileRange', 'a rect beyond the range of an int covers every tile', ({ twins }) => {
    assertNear(twins.tileRange([-5e29, -5e29, 5e29, 5e29], [100, 50], [32, 32]), [0, 0, 3, 1], 0);
  }),

  example(['tileRange', 'projectSphereView'], 'a light misses no tile at a narrow field of view', ({ twins }) => {
    const rect: number[] = [];
    assert(twins.projectSphereView([0, 0, -10], 1, 1, 4, 4, rect));
    assertNear(twins.tileRange(rect, [1024, 1024], [32, 32]), [9, 9, 22, 22], 0);
  }),

  property('rectSizeInPixels', 'measures a rect, and an empty one as 0', ['true', 'false'], ({ twins, random }) => {
    const { rect, viewport, size, empty } = draw(random);
    assertNear(twins.rectSizeInPixels(rect, viewport), size, 0, { rect, viewport });
    return String(empty);
  }),

  property(
    'rectIsSmall',
    'goes by the longer side, and keeps one of exactly the least size',
    ['true', 'false'],
    ({ twins, random }) => {
      const { rect, viewport, size } = draw(random);
      const minPixels = random.pick([0, ...size, random.integer(0, 100)]);
      const small = Math.max(...size) < minPixels;
      assert.equal(twins.rectIsSmall(rect, viewport, minPixels), small);
      return String(small);
    },
  ),

  property(
    'rectLod',
    'gives the first level whose threshold the longer side reaches',
    ['0', '1', '2', '3', '4'],
    ({ twins, random }) => {
      const { rect, viewport, size } = draw(random);
      const thresholds = [0, 1, 2, 3].map(() =>
        random.pick([0, ...size, random.integer(0, 100), random.integer(0, 400)]),
      );
      thresholds.sort((a, b) => b - a);
      const level = [...thresholds, 0].findIndex((threshold) => Math.max(...size) >= threshold);
      assert.equal(twins.rectLod(rect, viewport, thresholds), level);
      return String(level);
    },
  ),
];
