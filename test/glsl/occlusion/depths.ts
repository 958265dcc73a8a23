import { DepthRange } from '../../../src/index.js';

export const DEPTH_RANGES = Object.entries(DepthRange);

/** Tests think in depths that grow with distance. This is such a depth as the given range stores it. */
export const stored = (depth: number, depthRange: number) =>
  Math.fround(depthRange === DepthRange.Reversed ? 1 - depth : depth);

/**
 * A pyramid level by another route than reduceDepth's: each pixel goes straight to the texel that it falls in.
 */
export function scatteredLevel(
  depths: ArrayLike<number>,
  width: number,
  height: number,
  level: number,
  depthRange: number,
) {
  const [columns, rows] = [width, height].map((size) => Math.max(Math.floor(size / 2 ** level), 1));
  const farther = depthRange === DepthRange.Reversed ? Math.min : Math.max;
  const texels: number[] = [];
  for (let i = 0; i < depths.length; i++) {
    const x = Math.min(Math.floor((i % width) / 2 ** level), columns - 1);
    const y = Math.min(Math.floor(i / width / 2 ** level), rows - 1);
    texels[y * columns + x] = farther(texels[y * columns + x] ?? depths[i], depths[i]);
  }
  return texels;
}

export const SIZES = [
  [1, 1],
  [5, 1],
  [1, 7],
  [2, 2],
  [3, 3],
  [16, 16],
  [63, 31],
  [37, 90],
  [129, 2],
];
