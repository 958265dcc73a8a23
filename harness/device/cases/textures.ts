import { levelSize, type Texture } from '../../../codegen/backends/runtime/textures.js';
import type { Random } from './random.js';
import type { Range } from './ranges.js';

// Odd on most levels, because that is where texels get lost.
const WIDTH = 45;
const HEIGHT = 27;
const PATCH = 8;
/** The significant bits of a half float. */
const HALF_BITS = 11;

export type TextureKind = Pick<Texture, 'channels' | 'filter' | 'wrap'> & { range?: Range };

/** Some devices filter only half floats, so a texture that is filtered holds values that fit those. */
function fitHalf(value: number, { min, max }: Range): number {
  const step = 2 ** (Math.ceil(Math.log2(Math.max(-min, max))) - HALF_BITS);
  const [least, greatest] = [Math.ceil(min / step), Math.floor(max / step)];
  return least <= greatest ? Math.min(Math.max(Math.round(value / step), least), greatest) * step : value;
}

/** On every level, patches of similar values, as in a depth buffer or a height map, with a few at either end. */
export function drawTexture(random: Random, { range = { min: 0, max: 1 }, ...kind }: TextureKind): Texture {
  const { channels = 1, filter } = kind;
  const patches = Array.from({ length: Math.ceil(WIDTH / PATCH) * Math.ceil(HEIGHT / PATCH) }, () =>
    random.between(0.2, 0.8),
  );
  const levels = Array.from({ length: Math.floor(Math.log2(WIDTH)) + 1 }, (_, level) => {
    const width = levelSize(WIDTH, level);
    return Float32Array.from({ length: width * levelSize(HEIGHT, level) * channels }, (_, i) => {
      const texel = Math.floor(i / channels);
      const [column, row] = [texel % width, Math.floor(texel / width)].map((at) => Math.floor((at << level) / PATCH));
      const patch = patches[row * Math.ceil(WIDTH / PATCH) + column];
      const share = random.chance(0.02) ? random.integer(0, 1) : patch + random.between(-0.1, 0.1);
      const value = range.min + (range.max - range.min) * share;
      return filter === 'linear' ? fitHalf(value, range) : value;
    });
  });
  return { ...kind, width: WIDTH, height: HEIGHT, levels };
}
