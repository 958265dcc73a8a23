import { reduceDepth, type Texture } from './generated/f32.js';
import { checkDepthRange, checkSize } from './gpu/checks.js';

/**
 * A depth pyramid on the CPU, for the twin of `rectOccluded`.
 * @param depths `width * height` depths (0..1), in rows from the bottom. They are copied.
 */
export function buildDepthPyramid(depths: ArrayLike<number>, width: number, height: number, depthRange = 0): Texture {
  checkSize('buildDepthPyramid', width, height);
  checkDepthRange('buildDepthPyramid', depthRange);
  if (depths?.length !== width * height) {
    throw new RangeError(
      `buildDepthPyramid: ${width} by ${height} needs ${width * height} depths, got ${depths?.length}`,
    );
  }

  let level: Texture = { width, height, levels: [Float32Array.from(depths)] };
  const levels = [...level.levels];
  while (level.width > 1 || level.height > 1) {
    level = halve(level, depthRange);
    levels.push(level.levels[0]);
  }
  return { width, height, levels };
}

function halve(source: Texture, depthRange: number): Texture {
  const width = source.width >> 1 || 1;
  const height = source.height >> 1 || 1;
  const depths = new Float32Array(width * height);
  const position = [0, 0];
  for (let y = 0; y < height; y++) {
    position[1] = y;
    for (let x = 0; x < width; x++) {
      position[0] = x;
      depths[y * width + x] = reduceDepth(source, position, depthRange);
    }
  }
  return { width, height, levels: [depths] };
}
