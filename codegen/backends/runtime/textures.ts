// Twins carry a copy of the declarations they use, so each stands alone and imports nothing.

/** A `sampler2D` on the CPU. Each level is half the last, rounded down, in rows from the bottom. */
export interface Texture {
  readonly width: number;
  readonly height: number;
  readonly levels: readonly ArrayLike<number>[];
  /** Numbers per texel, 1 if left out. */
  readonly channels?: number;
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
