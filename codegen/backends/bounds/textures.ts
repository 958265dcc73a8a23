import type { Sample } from '../../ir/nodes.js';
import {
  dependsOnLevel,
  fetchTexel,
  fetchWrapped,
  filtered,
  levelSizes,
  lookUp,
  lookupAt,
} from '../runtime/lookups.js';
import { readSampler } from '../runtime/readSampler.js';
import { newSampler, type Sampler } from '../runtime/samplers.js';
import type { Texture } from '../runtime/textures.js';
import type { TextureRead } from './interpreter.js';
import {
  ANYTHING,
  type Ends,
  floats,
  hull,
  type Interval,
  interval,
  isBounded,
  isPoint,
  type Language,
  magnitude,
} from './interval.js';

/** Any texture, of any size, whose texels lie in a range. */
export type TextureRange = Ends;
export type SomeTexture = Texture | TextureRange;

// GPUs place a lookup on a fixed-point grid between texels, and between levels. The WebGL2 conformance tests of
// filtering pass a device with 4 bits for each, and 20 bits for the coordinate itself.
export const FILTER_STEP = 2 ** -4;
const COORDINATE_ERROR = 2 ** -20;
/** A blend may be rounded to a half float, as a share of the greatest texel. That also covers the 32-bit steps. */
const BLEND_ERROR = 2 ** -10;
/** A read that may touch more texels than this is given the range of the whole texture. */
const MAX_OPEN_TEXELS = 256;
/** A depth texture may have 16 bits, and a shadow's reference may be rounded to them. */
const REFERENCE_ERROR = 2 ** -15;

/** A texture as one type of sampler reads it. The interpreter's textures never change. */
interface Image {
  sampler: Sampler;
  /** Of each channel, found when it is first needed. */
  ranges: Interval[];
}

const images = new WeakMap<Texture, Image>();

function imageOf(texture: Texture, samplerType: string): Image {
  let image = images.get(texture);
  if (image?.sampler.type !== samplerType) {
    image = { sampler: readSampler(texture, newSampler(samplerType), 'a texture'), ranges: [] };
    images.set(texture, image);
  }
  return image;
}

const sizeAt = (sampler: Sampler, level: number, axis: number): number =>
  levelSizes(sampler, level)[axis] ?? dependsOnLevel(sampler, level);

function filterExactly(sampler: Sampler, operands: number[]): Float64Array {
  const [u, v, lod, dx, dy, w = 0, dz, reference = 0] = operands;
  lookupAt[0] = u;
  lookupAt[1] = v;
  lookupAt[2] = lod;
  lookupAt[3] = w;
  lookupAt[4] = reference;
  lookUp(sampler, dx, dy, dz);
  return filtered;
}

/** What a twin reads, before it is rounded. */
export function readExactly(node: TextureRead, texture: Texture, operands: number[]): number {
  const { sampler } = imageOf(texture, node.samplerType);
  const [x, y, level, z] = operands;
  if (node.kind === 'textureSize') return sizeAt(sampler, operands[0], node.axis);
  return (node.kind === 'texel' ? fetchTexel(sampler, x, y, level, z) : filterExactly(sampler, operands))[node.channel];
}

/**
 * A lookup on each level that it blends, placed on that level's own grid by `snap`, which takes a number of texels.
 * For simulated devices.
 */
export function readSnapped(node: Sample, texture: Texture, operands: number[], snap: (at: number) => number): number {
  const { sampler } = imageOf(texture, node.samplerType);
  const [u, v, lod, dx, dy, w, ...rest] = operands;
  const at = (level: number): number => {
    const [x, y, z] = levelSizes(sampler, level).map((size, axis) => snap([u, v, w][axis] * size) / size);
    return filterExactly(sampler, [x, y, level, dx, dy, sampler.is3D ? z : w, ...rest])[node.channel];
  };
  const level = Math.min(Math.max(snap(lod), 0), sampler.levelCount - 1);
  if (texture.filter !== 'linear') return at(Math.round(level));
  const share = level - Math.floor(level);
  return (1 - share) * at(Math.floor(level)) + share * at(Math.ceil(level));
}

function wholeNumbersIn({ low, high }: Ends): number[] {
  const first = Math.ceil(low);
  return Array.from({ length: Math.floor(high) - first + 1 }, (_, i) => first + i);
}

function extremes([xs, ys, zs]: number[][], valueAt: (x: number, y: number, z: number) => number): Interval {
  let [low, high] = [Infinity, -Infinity];
  for (const z of zs) {
    for (const y of ys) {
      for (const x of xs) {
        const value = valueAt(x, y, z);
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
  }
  return interval(low, high);
}

function rangeOf({ sampler, ranges }: Image, channel: number): Interval {
  ranges[channel] ??= wholeNumbersIn({ low: 0, high: sampler.levelCount - 1 })
    .map((level) => {
      const all = levelSizes(sampler, level).map((size) => wholeNumbersIn({ low: 0, high: size - 1 }));
      return extremes(all, (x, y, z) => fetchTexel(sampler, x, y, level, z)[channel]);
    })
    .reduce(hull);
  return ranges[channel];
}

const isTooOpen = (spans: Ends[]): boolean =>
  spans.reduce((count, { low, high }) => count * (high - low + 1), 1) > MAX_OPEN_TEXELS;

const ZERO = interval(0, 0);

/** WebGL2 gives 0 outside a texture, or 1 for alpha. WebGPU may also give any texel. */
const outsideOf = (channel: number): Interval => interval(0, channel === 3 ? 1 : 0);

function fetch(image: Image, [x, y, level, z = ZERO]: Interval[], channel: number, language: Language): Interval {
  const { sampler } = image;
  const sizes = levelSizes(sampler, level.high);
  const isOutside =
    level.low < 0 ||
    level.high >= sampler.levelCount ||
    [x, y, z].some(({ low, high }, i) => low < 0 || high >= sizes[i]);
  const inside =
    (isOutside && language === 'wgsl') || isTooOpen([x, y, z, level])
      ? rangeOf(image, channel)
      : wholeNumbersIn(level)
          .map((at) => extremes([x, y, z].map(wholeNumbersIn), (u, v, w) => fetchTexel(sampler, u, v, at, w)[channel]))
          .reduce(hull);
  return isOutside ? hull(inside, outsideOf(channel)) : inside;
}

function sizeOf({ sampler }: Image, level: Interval, axis: number): Interval {
  if (level.low < 0 || level.high >= sampler.levelCount) return ANYTHING.int;
  return interval(sizeAt(sampler, level.high, axis), sizeAt(sampler, level.low, axis));
}

/** Where a device may place a coordinate, in texels from the centre of the first. */
function placesOf(coordinate: Interval, offset: Interval, size: number): Ends {
  const error = FILTER_STEP + COORDINATE_ERROR * magnitude(coordinate) * size;
  return {
    low: coordinate.low * size + offset.low - 0.5 - error,
    high: coordinate.high * size + offset.high - 0.5 + error,
  };
}

/** Halfway between two whole numbers, either is the nearest. */
const nearestTo = ({ low, high }: Ends): Ends => ({ low: Math.ceil(low - 0.5), high: Math.floor(high + 0.5) });

const around = ({ low, high }: Ends): Ends => ({ low: Math.floor(low), high: Math.ceil(high) });

/** A blend is linear along each axis between the centres of texels, so its extremes lie at those or at the ends. */
function cornersOf(ends: Ends): number[] {
  return [ends.low, ...wholeNumbersIn(ends), ends.high];
}

/** What one level gives. For a shadow sampler, the depths that are compared. */
function lookUpLevel(image: Image, operands: Interval[], level: number, channel: number): Interval {
  const { sampler } = image;
  const { is3D, isCube, isShadow, magnifiesLinearly: isLinear } = sampler;
  const [u, v, , dx, dy, w = ZERO, dz] = operands;
  const [width, height, depth] = levelSizes(sampler, level);
  const [x, y] = [placesOf(u, dx, width), placesOf(v, dy, height)];
  const z = is3D ? placesOf(w, dz, depth) : nearestTo(w);
  // Where a direction's three components are equal, the device chooses the face by a rule of its own.
  const isTied = isCube && [x, y].every(({ low, high }) => low <= -0.5 || high >= width - 0.5);
  if (isTooOpen([x, y, z]) || isTied || (isCube && !isPoint(w))) return rangeOf(image, channel);
  // How a shadow's tests and a cube's corner are blended is the device's choice.
  const isAtCorner = isCube && [x, y].every(({ low, high }) => low < 0 || high > width - 1);
  if (!isLinear || isShadow || isAtCorner) {
    const touched = [x, y, z].map(isLinear ? around : nearestTo).map(wholeNumbersIn);
    return extremes(touched, (column, row, slice) => fetchWrapped(sampler, column, row, level, slice)[channel]);
  }
  return extremes([cornersOf(x), cornersOf(y), is3D ? cornersOf(z) : wholeNumbersIn(z)], (column, row, slice) => {
    const at = [(column + 0.5) / width, (row + 0.5) / height, level, 0, 0, is3D ? (slice + 0.5) / depth : slice];
    return filterExactly(sampler, at)[channel];
  });
}

function blended(value: Interval, texels: Interval): Interval {
  const error = BLEND_ERROR * magnitude(texels);
  const [low, high] = [value.low - error, value.high + error];
  return interval(texels.low < 0 ? low : Math.max(low, 0), texels.high > 0 ? high : Math.min(high, 0));
}

/** The share of some depths that a reference passes. It is clamped to 0..1 only for some formats. */
function shadowOf({ passes }: Sampler, depths: Interval, reference: Interval): Interval {
  const [low, high] = [Math.min(reference.low, 1) - REFERENCE_ERROR, Math.max(reference.high, 0) + REFERENCE_ERROR];
  const orders =
    (low < depths.high ? 1 : 0) | (low <= depths.high && high >= depths.low ? 2 : 0) | (high > depths.low ? 4 : 0);
  return interval(orders & ~passes ? 0 : 1, orders & passes ? 1 : 0);
}

function filter(image: Image, operands: Interval[], channel: number): Interval {
  const { sampler } = image;
  const [, , lod] = operands;
  const clamp = (level: number): number => Math.min(Math.max(level, 0), sampler.levelCount - 1);
  const levels = {
    low: clamp(Math.floor(lod.low / FILTER_STEP) * FILTER_STEP),
    high: clamp(Math.ceil(lod.high / FILTER_STEP) * FILTER_STEP),
  };
  const at = (level: number): Interval => lookUpLevel(image, operands, level, channel);
  if (!sampler.blendsLevels || sampler.isShadow) {
    const texels = wholeNumbersIn((sampler.blendsLevels ? around : nearestTo)(levels))
      .map(at)
      .reduce(hull);
    if (!sampler.isShadow) return texels;
    const share = shadowOf(sampler, texels, operands[7]);
    return sampler.blendsLevels ? blended(share, share) : share;
  }
  const blends = [...new Set(cornersOf(levels))].map((level) => {
    const share = level - Math.floor(level);
    const finer = at(Math.floor(level));
    const coarser = share === 0 ? finer : at(Math.ceil(level));
    return interval(finer.low + share * (coarser.low - finer.low), finer.high + share * (coarser.high - finer.high));
  });
  return blended(blends.reduce(hull), rangeOf(image, channel));
}

function readAnyTexture(node: Exclude<TextureRead, { kind: 'textureSize' }>, { low, high }: TextureRange): Interval {
  const most = ANYTHING[node.type];
  const texels = node.samplerType.endsWith('Shadow')
    ? interval(0, 1)
    : interval(Math.max(low, most.low), Math.min(high, most.high));
  if (node.kind === 'texel') return hull(texels, outsideOf(node.channel));
  return node.type === 'float' ? blended(texels, texels) : texels;
}

/** All that a legal device may read. */
export function readTexture(
  node: TextureRead,
  texture: SomeTexture,
  operands: Interval[],
  language: Language,
): Interval {
  const image = 'levels' in texture && imageOf(texture, node.samplerType);
  if (node.kind === 'textureSize')
    return image ? sizeOf(image, operands[0], node.axis) : interval(node.axis < 3 ? 1 : 0, ANYTHING.int.high);
  if (!operands.every(isBounded)) return ANYTHING[node.type];
  const { low, high } = !image
    ? readAnyTexture(node, texture as TextureRange)
    : node.kind === 'texel'
      ? fetch(image, operands, node.channel, language)
      : filter(image, operands, node.channel);
  return node.type === 'float' ? floats(low, high) : interval(Math.ceil(low), Math.floor(high));
}

/** Whether a read may jump from one texel to another, as a branch does. */
export function mayJump(node: TextureRead, texture: SomeTexture, result: Interval): boolean {
  const isSmooth = node.kind === 'sample' && 'levels' in texture && texture.filter === 'linear';
  return !isPoint(result) && !(isSmooth && !node.samplerType.endsWith('Shadow'));
}
