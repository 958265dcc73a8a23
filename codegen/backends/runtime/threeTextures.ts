// Twins carry a copy of the declarations they use, so each stands alone and imports nothing.

import {
  arrayClassOf,
  filtersLinearly,
  meaningsOf,
  passesOf,
  requireSrgbPixels,
  type Sampler,
  wrapOf,
} from './samplers.js';
import { type Fields, unfitValue } from './uniforms.js';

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

export function readThreeTexture(texture: Fields, sampler: Sampler, what: string): void {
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

// biome-ignore format: fields by their kind
export function isThreeTextureAsSeen(now: Fields, { seen, seenImage: was }: Sampler): boolean {
  const { image } = now;
  return (
    image?.data === was.data && image.width === was.width && image.height === was.height && image.depth === was.depth &&
    now.format === seen.format && now.type === seen.type && now.internalFormat === seen.internalFormat &&
    now.colorSpace === seen.colorSpace && now.premultiplyAlpha === seen.premultiplyAlpha &&
    now.flipY === seen.flipY && now.unpackAlignment === seen.unpackAlignment &&
    now.wrapS === seen.wrapS && now.wrapT === seen.wrapT && now.wrapR === seen.wrapR &&
    now.magFilter === seen.magFilter && now.minFilter === seen.minFilter && now.compareFunction === seen.compareFunction &&
    now.generateMipmaps === seen.generateMipmaps && !now.mipmaps?.length
  );
}
