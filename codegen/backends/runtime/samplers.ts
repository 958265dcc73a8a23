// Twins carry a copy of the declarations they use, so each stands alone and imports nothing.
// A caller's texture is read on every call, so that changes to it count. No texel is copied.

import { halfFromBits } from './scalars.js';
import { levelSize, type Pixels, type Texture } from './textures.js';
import { type Fields, unfitValue } from './uniforms.js';

export type Wrap = Texture['wrap'];

type Images = Texture['levels'];

type OwnImages = ArrayLike<number>[];

type PlainTexture = Texture & Pixels;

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

/** In the order of their bits in `passes`. Both three.js and WebGL number them so, from 512. */
export const comparisons = ['never', 'less', 'equal', 'less-equal', 'greater', 'not-equal', 'greater-equal', 'always'];

function passesOf(given: unknown, what: string): number {
  const passes = typeof given === 'number' ? given - 512 : comparisons.indexOf(`${given}`);
  if (comparisons[passes]) return passes;
  throw unfitValue(given, `the comparison of ${what}`, "one such as 'less-equal' or three.js's LessEqualCompare");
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

/** The name of a typed array's class. Unlike `instanceof`, it holds for an array from an iframe or from jsdom. */
function arrayClassOf(data: unknown): unknown {
  return (data as Float32Array)?.[Symbol.toStringTag];
}

function requireSrgbPixels(image: unknown, what: string): void {
  const space = (image as Fields).colorSpace as unknown;
  if (space === undefined || space === 'srgb') return;
  throw new TypeError(`${what} is an ImageData in ${space}, which a browser converts as it uploads it. Use sRGB.`);
}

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

/** The channels of three.js's formats from RGBFormat, which is 1022. Those of the integer formats are negative. */
const channelsOfFormats = [3, 4, 0, 0, 1, 0, 1, -1, 2, -2, -3, -4];

/** For three.js's types from UnsignedByteType, which is 1009: the array that each takes, and how its formats end. */
const arraysOfTypes = [
  ['Uint8Array', '8', '8UI'],
  ['Int8Array', '', '8I'],
  ['Int16Array', '', '16I'],
  ['Uint16Array', '', '16UI'],
  ['Int32Array', '', '32I'],
  ['Uint32Array', '', '32UI'],
  ['Float32Array', '32F', ''],
  ['Uint16Array', '16F', ''],
];

/** Whether three.js has the GPU decode RGBA bytes from sRGB. */
function hasSrgbCurve(space: unknown, what: string): boolean {
  if (space === 'srgb' || space === 'display-p3' || space === 'extended-srgb') return true;
  if (!space || `${space}`.endsWith('-linear')) return false;
  throw unfitValue(space, what, 'a colorSpace that is sRGB, Display P3, linear or none');
}

/** Reads what a three.js texture's numbers mean, and refuses what the GPU would store in another way. */
function readThreeFormat(texture: Fields, data: unknown, sampler: Sampler, what: string): void {
  const stored = arrayClassOf(data) === 'Uint8ClampedArray' ? 'Uint8Array' : arrayClassOf(data);
  const signedChannels = channelsOfFormats[Number(texture.format ?? 1023) - 1022] ?? 0;
  const type = arraysOfTypes[Number(texture.type ?? (stored === 'Float32Array' ? 1015 : 1009)) - 1009];
  const ending = type?.[sampler.isInteger ? 2 : 1];
  sampler.channels = sampler.isInteger ? -signedChannels : signedChannels;
  const hasOtherSign = sampler.isInteger && (sampler.type[0] === 'u') !== (type?.[0][0] === 'U');
  if (!(sampler.channels > 0) || !ending || hasOtherSign || texture.premultiplyAlpha) {
    const wanted = sampler.isInteger
      ? `${sampler.type[0] === 'u' ? 'unsigned' : 'signed'} integers, in a format such as RGBAIntegerFormat`
      : 'floats, half floats or bytes, in red, RG, RGB or RGBA';
    throw new TypeError(`${what} needs a DataTexture of ${wanted}, without premultiplyAlpha.`);
  }
  if (stored !== type[0]) {
    throw new TypeError(
      `${what} needs a DataTexture of floats, half floats or bytes whose data suits its .type: WebGL takes only a ${type[0]} for this one.`,
    );
  }
  const given = texture.internalFormat as unknown;
  const isSrgb = given
    ? ending === '8' && given === ['SRGB8', 'SRGB8_ALPHA8'][sampler.channels - 3]
    : ending === '8' && sampler.channels === 4 && hasSrgbCurve(texture.colorSpace, what);
  const usual = given && (sampler.isShadow ? 'DEPTH_COMPONENT' : 'RGBA'.slice(0, sampler.channels)) + ending;
  if (given && given !== usual && !isSrgb) {
    throw new TypeError(`${what} has the internalFormat ${given}, which a twin does not convert to. Use ${usual}.`);
  }
  sampler.alphas = ending === '8' ? meaningsOf('byte') : ending === '16F' ? meaningsOf('half') : undefined;
  sampler.colours = isSrgb ? meaningsOf('srgb') : sampler.alphas;
  sampler.rowAlignment = Math.max(Number(texture.unpackAlignment ?? 1) / (data as Float32Array).BYTES_PER_ELEMENT, 1);
}

/** Lists a three.js texture's images, and returns the first. */
function readThreeImages(texture: Fields, sampler: Sampler, what: string): Fields {
  const { image, mipmaps } = texture;
  const { isCube, is3D, isArray, ownImages } = sampler;
  if (
    Array.isArray(image) !== isCube ||
    !!texture.isData3DTexture !== is3D ||
    !!texture.isDataArrayTexture !== isArray
  ) {
    const wanted = isCube ? 'CubeTexture' : is3D ? 'Data3DTexture' : isArray ? 'DataArrayTexture' : 'DataTexture';
    throw new TypeError(`${what} is a ${sampler.type}, so it needs a ${wanted}.`);
  }
  // A cube's mipmaps leave out the first level. Those of 3D and array textures are never uploaded.
  const count = is3D || isArray ? 0 : Number(mipmaps?.length ?? 0);
  sampler.levelCount = isCube ? count + 1 : count || 1;
  sampler.lacksLevels = count === 0 && !!texture.generateMipmaps;
  sampler.hasImagePerFace = isCube;
  sampler.images = ownImages;
  const total = sampler.levelCount * (isCube ? 6 : 1);
  if (ownImages.length !== total) ownImages.length = total;
  let each = image;
  for (let i = total - 1; i >= 0; i--) {
    if (isCube) each = (i < 6 ? image : mipmaps[Math.floor(i / 6) - 1].image)?.[i % 6];
    else if (count > 0) each = mipmaps[i];
    each = each?.image ?? each;
    const data = each?.data as unknown;
    if (!data || texture.isCompressedTexture) {
      throw new TypeError(
        `${what} has no pixels on the CPU. Use a DataTexture: a canvas's getImageData gives those of an image.`,
      );
    }
    ownImages[i] = data as Float32Array;
  }
  return each;
}

function readThreeTexture(texture: Fields, sampler: Sampler, what: string): void {
  const first = readThreeImages(texture, sampler, what);
  readThreeFormat(texture, first.data, sampler, what);
  requireSrgbPixels(first, what);
  if (first.colorSpace && sampler.channels < 4)
    throw new TypeError(`${what} holds an ImageData, so it needs RGBAFormat.`);
  const hasSlices = sampler.is3D || sampler.isArray;
  sampler.width = Number(first.width);
  sampler.height = Number(first.height);
  sampler.depth = hasSlices ? Number(first.depth) : sampler.isCube ? 6 : 1;
  sampler.flipsY = !!texture.flipY;
  if (hasSlices && sampler.flipsY) throw new TypeError(`${what} has flipY, which WebGL refuses for a ${sampler.type}.`);
  sampler.wrapS = wrapOf(texture.wrapS, what);
  sampler.wrapT = wrapOf(texture.wrapT, what);
  if (sampler.is3D) sampler.wrapR = wrapOf(texture.wrapR, what);
  sampler.magnifiesLinearly = filtersLinearly(texture.magFilter, what);
  // They are numbered from 1003: Nearest, NearestMipmapNearest, NearestMipmapLinear, and the same three for Linear.
  const minFilter = Number(texture.minFilter ?? 1003) - 1003;
  sampler.minifiesLinearly = minFilter >= 3;
  sampler.usesLevels = minFilter % 3 > 0;
  sampler.blendsLevels = minFilter % 3 === 2;
  if (sampler.isShadow) sampler.passes = passesOf(texture.compareFunction, what);
  else if (texture.compareFunction) throw new TypeError(`${what} has a compareFunction, so it needs a shadow sampler.`);
}

/** How many numbers lie between the starts of two rows of a level. */
export function rowLength(sampler: Sampler, level: number): number {
  return (levelSize(sampler.width, level) * sampler.channels + sampler.rowAlignment - 1) & -sampler.rowAlignment;
}

/** Fills `sampler` in from a Texture, Pixels, or a texture of three.js. */
export function readSampler(value: unknown, sampler: Sampler, what: string): Sampler {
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
  return sampler;
}
