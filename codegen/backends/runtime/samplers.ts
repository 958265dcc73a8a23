// Twins carry a copy of the declarations they use, so each stands alone and imports nothing.

import { halfFromBits } from './scalars.js';
import { levelSize, type Texture } from './textures.js';
import { type Fields, unfitValue } from './uniforms.js';

export type Wrap = Texture['wrap'];

type Images = Texture['levels'];

type OwnImages = ArrayLike<number>[];

type Meanings = Float32Array | undefined;

/** A caller's texture as it is now, in one form, for a sampler of a type such as 'usampler3D'. */
export function newSampler(type: string) {
  return {
    type,
    is3D: type.includes('3D'),
    isArray: type.includes('Array'),
    isCube: type.includes('Cube'),
    isShadow: type.includes('Shadow'),
    isInteger: !type.startsWith('sampler'),
    what: '',
    width: 1,
    height: 1,
    depth: 1,
    channels: 1,
    levelCount: 1,
    /** One for each level, or one for each face of each level. */
    images: [] as Images,
    hasImagePerFace: false,
    /** The texture that it was last filled in from, and copies of that one's fields and of its image's. */
    source: null as unknown,
    seen: {} as Fields,
    seenImage: {} as Fields,
    /** Room for the images of what has no `levels`. */
    ownImages: [] as OwnImages,
    /** Each row starts at a multiple of this many numbers, which is a power of two. */
    rowAlignment: 1,
    /** Whether only the GPU has the levels after the first. */
    lacksLevels: false,
    /** What each stored number means, as a colour and as alpha. Unset where it means itself. */
    colours: undefined as Meanings,
    alphas: undefined as Meanings,
    flipsY: false,
    wrapS: 'clamp' as Wrap,
    wrapT: 'clamp' as Wrap,
    wrapR: 'clamp' as Wrap,
    magnifiesLinearly: false,
    minifiesLinearly: false,
    usesLevels: false,
    blendsLevels: false,
    /** Which references pass a shadow test: 1 for those less than the texel, 2 for equal and 4 for greater. */
    passes: 0,
  };
}

export type Sampler = ReturnType<typeof newSampler>;

/** Takes our names, WebGPU's, and the constants of three.js and WebGL. */
export function wrapOf(given: unknown, what: string): Wrap {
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

export function filtersLinearly(given: unknown, what: string): boolean {
  if (given === 'linear' || given === 1006 || given === 0x2601) return true;
  if (given === undefined || given === 'nearest' || given === 1003 || given === 0x2600) return false;
  throw unfitValue(given, what, "a filter of 'nearest' or 'linear'");
}

/** In the order of their bits in `passes`. Both three.js and WebGL number them so, from 512. */
const comparisons = ['never', 'less', 'equal', 'less-equal', 'greater', 'not-equal', 'greater-equal', 'always'];

export function passesOf(given: unknown, what: string): number {
  const passes = typeof given === 'number' ? given - 512 : comparisons.indexOf(`${given}`);
  if (comparisons[passes]) return passes;
  throw unfitValue(given, `the comparison of ${what}`, "one such as 'less-equal' or three.js's LessEqualCompare");
}

const meanings = /* @__PURE__ */ new Map();

/** The float that a GPU reads for each number that can be stored in some way. */
export function meaningsOf(storage: string): Float32Array {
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

/** The name of a typed array's class. Unlike `instanceof`, it holds for an array from an iframe or from jsdom. */
export function arrayClassOf(data: unknown): unknown {
  return (data as Float32Array)?.[Symbol.toStringTag];
}

export function requireSrgbPixels(image: unknown, what: string): void {
  const space = (image as Fields).colorSpace as unknown;
  if (space === undefined || space === 'srgb') return;
  throw new TypeError(`${what} is an ImageData in ${space}, which a browser converts as it uploads it. Use sRGB.`);
}

/** How many numbers lie between the starts of two rows of a level. */
export function rowLength(sampler: Sampler, level: number): number {
  return (levelSize(sampler.width, level) * sampler.channels + sampler.rowAlignment - 1) & -sampler.rowAlignment;
}
