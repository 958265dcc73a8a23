import { levelSize, type Texture } from '../../../codegen/backends/runtime/textures.js';
import type { Random } from './random.js';

// Odd on most levels, because that is where texels get lost.
const WIDTH = 45;
const HEIGHT = 27;
const PATCH = 8;

/** Values from 0 to 1 on every level: patches of similar ones, as in a depth buffer, with a few at either end. */
export function drawTexture(random: Random, channels: 1 | 4): Texture {
  const patches = Array.from({ length: Math.ceil(WIDTH / PATCH) * Math.ceil(HEIGHT / PATCH) }, () =>
    random.between(0.2, 0.8),
  );
  const levels = Array.from({ length: Math.floor(Math.log2(WIDTH)) + 1 }, (_, level) => {
    const width = levelSize(WIDTH, level);
    return Float32Array.from({ length: width * levelSize(HEIGHT, level) * channels }, (_, i) => {
      const texel = Math.floor(i / channels);
      const [column, row] = [texel % width, Math.floor(texel / width)].map((at) => Math.floor((at << level) / PATCH));
      const patch = patches[row * Math.ceil(WIDTH / PATCH) + column];
      return random.chance(0.02) ? random.integer(0, 1) : patch + random.between(-0.1, 0.1);
    });
  });
  return { width: WIDTH, height: HEIGHT, levels, channels };
}
