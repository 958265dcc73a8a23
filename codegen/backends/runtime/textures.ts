// Twins carry a copy of the declarations they use, so each stands alone and imports nothing.

import { describeValue } from './arguments.js';

/** A texture on the CPU. Each level is half the last, rounded down, in rows from the bottom, one slice after another. */
export interface Texture {
  readonly width: number;
  readonly height: number;
  /** The slices of a 3D texture, or the layers of an array. A cube has 6 faces: +x, -x, +y, -y, +z and -z. */
  readonly depth?: number;
  readonly levels: readonly ArrayLike<number>[];
  /** Numbers per texel, 1 if left out. */
  readonly channels?: number;
  /** How `texture` and its kin read between texels, and between levels. 'nearest' if left out. */
  readonly filter?: 'nearest' | 'linear';
  /** What they read outside 0 to 1. 'clamp' if left out. */
  readonly wrap?: 'clamp' | 'repeat' | 'mirror';
  /** When a shadow sampler gives 1, as WebGPU names it. 'less-equal' if left out: the reference is not beyond the texel. */
  readonly compare?: 'never' | 'less' | 'equal' | 'less-equal' | 'greater' | 'not-equal' | 'greater-equal' | 'always';
}

/** An `ImageData`, or what `renderImage` returns: RGBA, with its first row at v = 0. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: ArrayLike<number>;
  readonly filter?: Texture['filter'];
  readonly wrap?: Texture['wrap'];
}

/** What a twin reads of three.js's class of that name, and of its 3D, array and cube textures. */
export interface DataTexture {
  readonly image: unknown;
  readonly wrapS: number;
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

/** Called only if a texture has no levels. */
export function checkTexture(value: unknown, what: string): void {
  throw new TypeError(`${what} needs { width, height, levels }, and got ${describeValue(value)}.`);
}
