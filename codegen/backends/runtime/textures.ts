// Twins carry a copy of the declarations they use, so each stands alone and imports nothing.

import { describeValue } from './arguments.js';
import { halfFromBits } from './scalars.js';
import { type Fields, unfitValue } from './uniforms.js';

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

type Wrap = Texture['wrap'];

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
export function wrapIndex(index: number, size: number, wrap: Wrap): number {
  if (index >= 0 && index < size) return index;
  if (wrap === 'repeat') return index - size * Math.floor(index / size);
  if (wrap !== 'mirror') return index < 0 ? 0 : size - 1;
  const folded = index - 2 * size * Math.floor(index / (2 * size));
  return folded < size ? folded : 2 * size - 1 - folded;
}

/** What a twin reads of three.js's class of that name. */
export interface DataTexture {
  readonly image: unknown;
  readonly wrapS: number;
}

type Levels = Texture['levels'];

type OwnLevels = ArrayLike<number>[];

type Meanings = Float32Array | undefined;

/** A Texture or a DataTexture as it is now, in one form. Each sampler has one, which is filled in on every call. */
export function newSampler() {
  return {
    what: '',
    width: 1,
    height: 1,
    channels: 1,
    levels: [] as Levels,
    /** Room for the levels of a DataTexture. */
    ownLevels: [] as OwnLevels,
    /** Whether only the GPU has the levels after the first. */
    lacksLevels: false,
    /** What each stored number means, as a colour and as alpha. Unset for floats. */
    colours: undefined as Meanings,
    alphas: undefined as Meanings,
    flipsY: false,
    wrapS: 'clamp' as Wrap,
    wrapT: 'clamp' as Wrap,
    magnifiesLinearly: false,
    minifiesLinearly: false,
    usesLevels: false,
    blendsLevels: false,
  };
}

type Sampler = ReturnType<typeof newSampler>;

/** Takes our names, WebGPU's, and the constants of three.js and WebGL. */
function wrapOf(given: unknown, what: string): Wrap {
  if (given === undefined || given === 'clamp' || given === 1001 || given === 'clamp-to-edge' || given === 0x812f)
    return 'clamp';
  if (given === 'repeat' || given === 1000 || given === 0x2901) return 'repeat';
  if (
    given === 'mirror' ||
    given === 1002 ||
    given === 'mirror-repeat' ||
    given === 'mirrored-repeat' ||
    given === 0x8370
  )
    return 'mirror';
  throw unfitValue(given, what, "a wrap of 'clamp', 'repeat' or 'mirror'");
}

function filtersLinearly(given: unknown, what: string): boolean {
  if (given === 'linear' || given === 1006 || given === 0x2601) return true;
  if (given === undefined || given === 'nearest' || given === 1003 || given === 0x2600) return false;
  throw unfitValue(given, what, "a filter of 'nearest' or 'linear'");
}

const meanings = /* @__PURE__ */ new Map();

/** The float that a GPU reads for each number that can be stored in some way. */
function meaningsOf(storage: string): Meanings {
  if (meanings.has(storage)) return meanings.get(storage);
  const table = new Float32Array(storage === 'half' ? 65536 : 256);
  for (let i = 0; i < table.length; i++) {
    const unit = i / 255;
    if (storage === 'srgb') table[i] = unit <= 0.04045 ? unit / 12.92 : ((unit + 0.055) / 1.055) ** 2.4;
    else table[i] = storage === 'half' ? halfFromBits(i) : unit;
  }
  meanings.set(storage, table);
  return table;
}

const threeConstants = {
  redFormat: 1028,
  rgFormat: 1030,
  rgbFormat: 1022,
  rgbaFormat: 1023,
  halfFloatType: 1016,
  nearestFilter: 1003,
};

function readDataTexture(texture: Fields, sampler: Sampler, what: string): void {
  const { image, mipmaps } = texture;
  const { redFormat, rgFormat, rgbFormat, rgbaFormat, halfFloatType, nearestFilter } = threeConstants;
  const format = Number(texture.format ?? rgbaFormat);
  const count = Number(mipmaps?.length ?? 0);
  const base = count > 0 ? mipmaps[0] : image;
  const data = base?.data as unknown;
  if (!data)
    throw new TypeError(
      `${what} has no pixels on the CPU. Use a DataTexture: a canvas's getImageData gives those of an image.`,
    );
  sampler.channels =
    format === redFormat ? 1 : format === rgFormat ? 2 : format === rgbFormat ? 3 : format === rgbaFormat ? 4 : 0;
  const isBytes = data instanceof Uint8Array || data instanceof Uint8ClampedArray;
  const isHalves = data instanceof Uint16Array && Number(texture.type) === halfFloatType;
  if (!sampler.channels || texture.premultiplyAlpha || !(isBytes || isHalves || data instanceof Float32Array)) {
    throw new TypeError(
      `${what} needs a DataTexture of floats, half floats or bytes, in red, RG, RGB or RGBA, without premultiplyAlpha.`,
    );
  }
  sampler.alphas = isBytes || isHalves ? meaningsOf(isBytes ? 'byte' : 'half') : undefined;
  const isSrgb = isBytes && format === rgbaFormat && (texture.colorSpace as unknown) === 'srgb';
  sampler.colours = isSrgb ? meaningsOf('srgb') : sampler.alphas;
  sampler.width = Number(base.width);
  sampler.height = Number(base.height);
  const levels = sampler.ownLevels;
  if (levels.length !== (count || 1)) levels.length = count || 1;
  for (let i = 0; i < levels.length; i++) levels[i] = (i > 0 ? mipmaps[i].data : data) as Float32Array;
  sampler.levels = levels;
  sampler.lacksLevels = count === 0 && !!texture.generateMipmaps;
  sampler.flipsY = !!texture.flipY;
  sampler.wrapS = wrapOf(texture.wrapS, what);
  sampler.wrapT = wrapOf(texture.wrapT, what);
  sampler.magnifiesLinearly = filtersLinearly(texture.magFilter, what);
  // They are numbered in a row: Nearest, NearestMipmapNearest, NearestMipmapLinear, and the same three for Linear.
  const minFilter = Number(texture.minFilter ?? nearestFilter) - nearestFilter;
  sampler.minifiesLinearly = minFilter >= 3;
  sampler.usesLevels = minFilter % 3 > 0;
  sampler.blendsLevels = minFilter % 3 === 2;
}

/** Fills `sampler` in from a Texture or a DataTexture. No texel is copied. */
export function readSampler(value: unknown, sampler: Sampler, what: string): Sampler {
  const texture = value as Texture;
  sampler.what = what;
  if (texture?.levels) {
    sampler.width = texture.width;
    sampler.height = texture.height;
    sampler.channels = texture.channels ?? 1;
    sampler.levels = texture.levels;
    sampler.colours = sampler.alphas = undefined;
    sampler.lacksLevels = sampler.flipsY = false;
    sampler.wrapS = sampler.wrapT = wrapOf(texture.wrap, what);
    sampler.magnifiesLinearly = sampler.minifiesLinearly = sampler.blendsLevels = filtersLinearly(texture.filter, what);
    sampler.usesLevels = true;
  } else if ((value as Fields)?.image !== undefined) {
    readDataTexture(value as Fields, sampler, what);
  } else {
    throw unfitValue(value, what, '{ width, height, levels } or a DataTexture');
  }
  const size = sampler.width * sampler.height * sampler.channels;
  if (!(size > 0 && sampler.levels[0]?.length >= size)) {
    throw unfitValue(
      sampler.levels[0],
      `the first level of ${what}`,
      `an array of width * height * channels = ${size} numbers`,
    );
  }
  return sampler;
}

/** Where a lookup is made: u, v and the level of detail. Floats pass through arrays, so that none is allocated. */
const lookupAt = /* @__PURE__ */ new Float64Array(3);

const fetched = /* @__PURE__ */ new Float64Array(4);

const filtered = /* @__PURE__ */ new Float64Array(4);

/** As `texel`, for all four channels. The result is overwritten by the next fetch. */
export function fetchTexel(sampler: Sampler, x: number, y: number, level: number): Float64Array {
  const { channels, levels, colours, alphas } = sampler;
  if (level > 0 && sampler.lacksLevels) {
    throw new TypeError(
      `${sampler.what} is read at level ${level}, which only the GPU has. Give the texture its .mipmaps.`,
    );
  }
  fetched[0] = fetched[1] = fetched[2] = 0;
  fetched[3] = channels < 4 ? 1 : 0;
  const width = levelSize(sampler.width, level);
  const height = levelSize(sampler.height, level);
  if (!(level >= 0 && level < levels.length && x >= 0 && y >= 0 && x < width && y < height)) return fetched;
  const stored = levels[level];
  const first = ((sampler.flipsY ? height - 1 - y : y) * width + x) * channels;
  for (let i = 0; i < channels; i++) fetched[i] = stored[first + i];
  if (colours && alphas) for (let i = 0; i < channels; i++) fetched[i] = (i < 3 ? colours : alphas)[fetched[i]];
  return fetched;
}

/** Filters at `lookupAt` into `filtered`, by OpenGL ES 3.0 §3.8.10 with weights that are not rounded. */
export function lookUp(sampler: Sampler, offsetX: number, offsetY: number): void {
  const isMinified = lookupAt[2] > 0;
  const isLinear = isMinified ? sampler.minifiesLinearly : sampler.magnifiesLinearly;
  const lastLevel = sampler.lacksLevels ? 31 - Math.clz32(sampler.width | sampler.height) : sampler.levels.length - 1;
  const wanted = isMinified && sampler.usesLevels ? Math.min(lookupAt[2], lastLevel) : 0;
  const detail = sampler.blendsLevels ? wanted : Math.ceil(wanted + 0.5) - 1;
  filtered[0] = filtered[1] = filtered[2] = filtered[3] = 0;
  for (let level = detail | 0; level < detail + 1; level++) {
    const width = levelSize(sampler.width, level);
    const height = levelSize(sampler.height, level);
    const x = lookupAt[0] * width + offsetX - (isLinear ? 0.5 : 0);
    const y = lookupAt[1] * height + offsetY - (isLinear ? 0.5 : 0);
    for (let corner = 0; corner < (isLinear ? 4 : 1); corner++) {
      const column = Math.floor(x) + (corner & 1);
      const row = Math.floor(y) + (corner >> 1);
      const weight =
        (1 - Math.abs(detail - level)) * (isLinear ? (1 - Math.abs(x - column)) * (1 - Math.abs(y - row)) : 1);
      // An infinite texel must not spoil a neighbour that takes none of it.
      if (weight === 0) continue;
      fetchTexel(
        sampler,
        wrapIndex(column, width, sampler.wrapS) | 0,
        wrapIndex(row, height, sampler.wrapT) | 0,
        level,
      );
      for (let i = 0; i < 4; i++) filtered[i] += weight * fetched[i];
    }
  }
}

const anySampler = /* @__PURE__ */ newSampler();

/** One channel of a filtered lookup, for what interprets the IR. */
export function sample(
  texture: Texture,
  u: number,
  v: number,
  lod: number,
  offsetX: number,
  offsetY: number,
  channel: number,
): number {
  lookupAt.set([u, v, lod]);
  lookUp(readSampler(texture, anySampler, 'a texture'), offsetX, offsetY);
  return filtered[channel];
}

/** Called only if a texture has no levels. */
export function checkTexture(value: unknown, what: string): void {
  throw new TypeError(`${what} needs { width, height, levels }, and got ${describeValue(value)}.`);
}
