import { DepthRange } from '../../../src/depthRange.js';
import type { DepthPicture } from '../../shared/gpuClasses.js';
import type { Random } from '../../shared/random.js';

const WALLS = 12;
const HOLES = 6;

/** Walls at the depths that `drawDepth` gives, with holes of one pixel, some in the last row and column. */
export function drawPicture(
  random: Random,
  screen: Omit<DepthPicture, 'patches'>,
  drawDepth: () => number,
): DepthPicture {
  const { width, height, depthRange } = screen;
  const far = depthRange === DepthRange.Reversed ? 0 : 1;
  const span = (size: number): number[] => {
    const first = random.pick([0, random.integer(0, size - 1)]);
    return [first, random.pick([size - first, random.integer(1, size - first)])];
  };
  const walls = Array.from({ length: WALLS }, () => {
    const [[x, columns], [y, rows]] = [width, height].map(span);
    return { x, y, width: columns, height: rows, depth: Math.fround(drawDepth()) };
  });
  const holes = Array.from({ length: Math.min(HOLES, (width * height) >> 6) }, () => {
    const [x, y] = [width, height].map((size) => random.pick([size - 1, random.integer(0, size - 1)]));
    return { x, y, width: 1, height: 1, depth: far };
  });
  return { ...screen, patches: [{ x: 0, y: 0, width, height, depth: far }, ...walls, ...holes] };
}
