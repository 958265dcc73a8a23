import { DepthRange } from '../../../src/depthRange.js';
import { type DepthPicture, emptied, type GpuClasses } from '../../shared/gpuClasses.js';
import type { Random } from '../../shared/random.js';
import { formatScalar } from '../../shared/report/format.js';
import { cpuPyramid } from './cpuPyramid.js';
import { drawPicture } from './pictures.js';
import type { Tally } from './tally.js';

/**
 * A depth may pass through fixed point on its way in or out, even that of a float format: llvmpipe's clears do. This
 * is half the margin that boxNearestDepth leaves for it.
 */
const DEPTH_ROUNDING = 2 ** -23;

/** Each format with one step of it, and a size. Odd sizes and single rows are where texels get lost. */
const SCREENS: [format: DepthPicture['format'], step: number, width: number, height: number][] = [
  ['DEPTH_COMPONENT24', 2 ** -24, 67, 45],
  ['DEPTH_COMPONENT16', 2 ** -16, 64, 64],
  ['DEPTH24_STENCIL8', 2 ** -24, 31, 90],
  ['DEPTH_COMPONENT32F', 0, 129, 2],
  ['R32F', 0, 45, 27],
  ['R32F', 0, 1, 1],
];

/** Compares every texel of pyramids of several formats, sizes and depth ranges. */
export async function checkPyramid(
  device: GpuClasses,
  random: Random,
  tally: Tally,
  onStep: () => void,
): Promise<void> {
  for (const [i, [format, step, width, height]] of SCREENS.entries()) {
    const depthRange = i % 3;
    const walled = drawPicture(random, { width, height, format, depthRange }, () => random.between(0.05, 0.95));
    // An empty screen follows in the same textures, so that nothing may be left of the walls.
    for (const picture of i === 0 ? [walled, emptied(walled)] : [walled]) {
      onStep();
      const onGpu = await device.buildPyramid(picture);
      const rounding = format === 'R32F' ? 0 : DEPTH_ROUNDING;
      cpuPyramid(picture).levels.forEach((texels, level) => {
        const columns = width >> level || 1;
        for (let texel = 0; texel < texels.length; texel++) {
          const [gpu, cpu] = [onGpu[level][texel], texels[texel]];
          const farther = depthRange === DepthRange.Reversed ? cpu - gpu : gpu - cpu;
          // Storing moves a depth by up to a step, and the pyramid moves it a step back.
          const isAllowed = farther >= -rounding && farther <= 2 * step + 2 * rounding;
          tally.add(isAllowed, () => {
            const place = `Texel (${texel % columns}, ${Math.floor(texel / columns)}) of level ${level}`;
            const effect = farther < 0 ? 'can hide what is visible' : 'hides less than it should';
            return `${place} over a ${width} by ${height} ${format} texture is ${formatScalar(gpu)}, not ${formatScalar(cpu)}: it ${effect}.`;
          });
        }
      });
    }
  }
}
