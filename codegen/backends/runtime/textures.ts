// Twins carry a copy of the declarations they use, so each stands alone and imports nothing.

/** A `sampler2D` on the CPU. Each level is half the last, rounded down, in rows from the bottom. */
export interface Texture {
  readonly width: number;
  readonly height: number;
  readonly levels: readonly ArrayLike<number>[];
  /** Numbers per texel, 1 if left out. */
  readonly channels?: number;
  /** How `texture` and its kin read between texels, and between levels. 'nearest' if left out. */
  readonly filter?: 'nearest' | 'linear';
  /** What they read outside 0 to 1. 'clamp' if left out. */
  readonly wrap?: 'clamp' | 'repeat' | 'mirror';
}

export function levelSize(size: number, level: number): number {
  return size >> level || 1;
}

/** Outside the texture it gives 0, and a channel that is not stored gives 0 or, for alpha, 1: as WebGL2 does. */
export function texel(texture: Texture, x: number, y: number, level: number, channel: number): number {
  const channels = texture.channels ?? 1;
  if (channel >= channels) return channel === 3 ? 1 : 0;
  if (level < 0 || level >= texture.levels.length) return 0;
  const width = levelSize(texture.width, level);
  if (x < 0 || y < 0 || x >= width || y >= levelSize(texture.height, level)) return 0;
  return texture.levels[level][(y * width + x) * channels + channel];
}

/** The texel that a lookup reads in place of one that may be outside. */
export function wrapIndex(index: number, size: number, wrap: Texture['wrap']): number {
  if (index >= 0 && index < size) return index;
  if (wrap === 'repeat') return index - size * Math.floor(index / size);
  if (wrap !== 'mirror') return index < 0 ? 0 : size - 1;
  const folded = index - 2 * size * Math.floor(index / (2 * size));
  return folded < size ? folded : 2 * size - 1 - folded;
}

/** One channel of a filtered lookup. */
export function sample(
  texture: Texture,
  u: number,
  v: number,
  lod: number,
  offsetX: number,
  offsetY: number,
  channel: number,
): number {
  const isLinear = texture.filter === 'linear';
  const clamped = Math.min(Math.max(lod, 0), texture.levels.length - 1);
  const first = isLinear ? Math.floor(clamped) : Math.ceil(clamped + 0.5) - 1;
  let sum = 0;
  for (let corner = 0; corner < (isLinear ? 8 : 1); corner++) {
    const level = first + (corner >> 2);
    const [width, height] = [levelSize(texture.width, level), levelSize(texture.height, level)];
    const [x, y] = [u * width + offsetX - (isLinear ? 0.5 : 0), v * height + offsetY - (isLinear ? 0.5 : 0)];
    const [column, row] = [Math.floor(x) + (corner & 1), Math.floor(y) + ((corner >> 1) & 1)];
    const weight = isLinear
      ? (1 - Math.abs(x - column)) * (1 - Math.abs(y - row)) * (1 - Math.abs(clamped - level))
      : 1;
    if (weight === 0) continue;
    sum +=
      weight *
      texel(texture, wrapIndex(column, width, texture.wrap), wrapIndex(row, height, texture.wrap), level, channel);
  }
  return sum;
}
