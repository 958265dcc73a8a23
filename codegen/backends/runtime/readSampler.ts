// Twins carry a copy of the declarations they use, so each stands alone and imports nothing.
// A caller's texture is read on every call, so that changes to it count. No texel is copied.

import {
  arrayClassOf,
  filtersLinearly,
  meaningsOf,
  passesOf,
  requireSrgbPixels,
  rowLength,
  type Sampler,
  wrapOf,
} from './samplers.js';
import type { Pixels, Texture } from './textures.js';
import { isThreeTextureAsSeen, readThreeTexture } from './threeTextures.js';
import { type Fields, unfitValue } from './uniforms.js';

type PlainTexture = Texture & Pixels;

/** Reads a Texture or Pixels. */
function readPlainTexture(texture: PlainTexture, sampler: Sampler, what: string): void {
  const { width, height, levels } = texture;
  if (!levels) {
    requireSrgbPixels(texture, what);
    sampler.ownImages.length = 1;
    sampler.ownImages[0] = texture.data;
  }
  sampler.images = levels ?? sampler.ownImages;
  sampler.levelCount = sampler.images.length;
  sampler.width = width;
  sampler.height = height;
  sampler.depth = sampler.isCube ? 6 : sampler.is3D || sampler.isArray ? (texture.depth ?? 1) : 1;
  const stored = arrayClassOf(sampler.images[0]);
  const isFromCanvas = stored === 'Uint8ClampedArray';
  const isRgba = !levels || (isFromCanvas && levels[0].length === 4 * width * height * sampler.depth);
  sampler.channels = texture.channels ?? (isRgba ? 4 : 1);
  const isBytes = !sampler.isInteger && (isFromCanvas || stored === 'Uint8Array');
  sampler.colours = sampler.alphas = isBytes ? meaningsOf('byte') : undefined;
  sampler.rowAlignment = 1;
  sampler.lacksLevels = sampler.flipsY = sampler.hasImagePerFace = false;
  sampler.wrapS = sampler.wrapT = sampler.wrapR = wrapOf(texture.wrap, what);
  sampler.magnifiesLinearly = sampler.minifiesLinearly = sampler.blendsLevels = filtersLinearly(texture.filter, what);
  sampler.usesLevels = true;
  if (sampler.isShadow) sampler.passes = passesOf(texture.compare ?? 'less-equal', what);
}

function fillSampler(value: unknown, sampler: Sampler, what: string): void {
  const given = value as Fields;
  sampler.what = what;
  if (given?.levels || given?.data) readPlainTexture(value as PlainTexture, sampler, what);
  else if (given?.image !== undefined) readThreeTexture(given, sampler, what);
  else throw unfitValue(value, what, '{ width, height, levels } or a DataTexture');
  const { width, height, channels } = sampler;
  const slices = sampler.hasImagePerFace ? 1 : sampler.depth;
  const size = (height * slices - 1) * rowLength(sampler, 0) + width * channels;
  if (!(width > 0 && height * slices > 0 && channels > 0 && sampler.images[0]?.length >= size)) {
    const padding = size > width * height * slices * channels ? ' + the padding for unpackAlignment' : '';
    const product = `width * height * ${slices === 1 ? '' : `${slices} * `}channels${padding}`;
    throw unfitValue(sampler.images[0], `the first level of ${what}`, `an array of ${product} = ${size} numbers`);
  }
  if (sampler.isCube && width !== height) throw new TypeError(`${what} is a cube, so its faces must be square.`);
  if (sampler.isInteger && (sampler.magnifiesLinearly || sampler.minifiesLinearly || sampler.blendsLevels)) {
    throw new TypeError(`${what} holds integers, which a GPU cannot blend. Use the nearest filter.`);
  }
}

// biome-ignore format: fields by their kind
function isPlainTextureAsSeen(now: Fields, { seen, seenImage, levelCount }: Sampler): boolean {
  return (
    now.levels === seen.levels && now.levels[0] === seenImage && Number(now.levels.length) === levelCount &&
    now.width === seen.width && now.height === seen.height && now.depth === seen.depth &&
    now.channels === seen.channels && now.filter === seen.filter && now.wrap === seen.wrap && now.compare === seen.compare
  );
}

/** Fills `sampler` in from a Texture, Pixels, or a texture of three.js. The usual kinds are only compared, while they stay. */
export function readSampler(value: unknown, sampler: Sampler, what: string): Sampler {
  const given = value as Fields;
  const isSame = value === sampler.source && value !== null;
  if (isSame && (given.levels ? isPlainTextureAsSeen(given, sampler) : isThreeTextureAsSeen(given, sampler)))
    return sampler;
  // If it is refused, it must be refused next time too.
  sampler.source = null;
  fillSampler(value, sampler, what);
  if (given.levels || (given.image?.data && !given.mipmaps?.length)) {
    sampler.source = value;
    sampler.seen = { ...given };
    sampler.seenImage = given.levels ? given.levels[0] : { ...given.image };
  }
  return sampler;
}
