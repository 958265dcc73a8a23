import { levelSize, sample, type Texture, texel } from '../runtime/textures.js';
import type { TextureRead } from './interpreter.js';
import {
  ANY_FLOAT,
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

const rangesOfChannels = new WeakMap<Texture, Interval[]>();

function rangeOf(texture: SomeTexture, channel: number): Interval {
  if (!('levels' in texture)) return floats(texture.low, texture.high);
  const ranges = rangesOfChannels.get(texture) ?? [];
  rangesOfChannels.set(texture, ranges);
  ranges[channel] ??= texture.levels
    .map((_, level) => {
      const [columns, rows] = [texture.width, texture.height].map((size) => interval(0, levelSize(size, level) - 1));
      return extremes(wholeNumbersIn(columns), wholeNumbersIn(rows), (x, y) => texel(texture, x, y, level, channel));
    })
    .reduce(hull);
  return ranges[channel];
}

function wholeNumbersIn({ low, high }: Ends): number[] {
  const first = Math.ceil(low);
  return Array.from({ length: Math.floor(high) - first + 1 }, (_, i) => first + i);
}

function extremes(xs: number[], ys: number[], valueAt: (x: number, y: number) => number): Interval {
  let [low, high] = [Infinity, -Infinity];
  for (const y of ys) {
    for (const x of xs) {
      const value = valueAt(x, y);
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  }
  return floats(low, high);
}

const countOf = ({ low, high }: Ends): number => high - low + 1;

/** WebGL2 gives 0 outside a texture, or 1 for alpha. WebGPU may also give any texel. */
function fetch(texture: SomeTexture, [x, y, level]: Interval[], channel: number, language: Language): Interval {
  const zero = interval(0, channel === 3 ? 1 : 0);
  if (!('levels' in texture)) return hull(rangeOf(texture, channel), zero);
  const isOutside =
    Math.min(x.low, y.low, level.low) < 0 ||
    level.high >= texture.levels.length ||
    x.high >= levelSize(texture.width, level.high) ||
    y.high >= levelSize(texture.height, level.high);
  const inside =
    (isOutside && language === 'wgsl') || countOf(x) * countOf(y) * countOf(level) > MAX_OPEN_TEXELS
      ? rangeOf(texture, channel)
      : wholeNumbersIn(level)
          .map((at) => extremes(wholeNumbersIn(x), wholeNumbersIn(y), (u, v) => texel(texture, u, v, at, channel)))
          .reduce(hull);
  return isOutside ? hull(inside, zero) : inside;
}

function sizeOf(texture: SomeTexture, level: Interval, axis: number): Interval {
  if (!('levels' in texture)) return interval(1, ANYTHING.int.high);
  if (level.low < 0 || level.high >= texture.levels.length) return ANYTHING.int;
  const size = axis === 0 ? texture.width : texture.height;
  return interval(levelSize(size, level.high), levelSize(size, level.low));
}

/** Where a device may place a coordinate, in texels from the centre of the first. */
function placesOf(coordinate: Interval, offset: Interval, size: number): Ends {
  const error = FILTER_STEP + COORDINATE_ERROR * magnitude(coordinate) * size;
  return {
    low: coordinate.low * size + offset.low - 0.5 - error,
    high: coordinate.high * size + offset.high - 0.5 + error,
  };
}

/** A blend is linear along each axis between the centres of texels, so its extremes lie at those or at the ends. */
function cornersOf(ends: Ends): number[] {
  return [ends.low, ...wholeNumbersIn(ends), ends.high];
}

function lookUpLevel(texture: Texture, [u, v, , dx, dy]: Interval[], level: number, channel: number): Interval {
  const [width, height] = [levelSize(texture.width, level), levelSize(texture.height, level)];
  const [x, y] = [placesOf(u, dx, width), placesOf(v, dy, height)];
  if (countOf(x) * countOf(y) > MAX_OPEN_TEXELS) return rangeOf(texture, channel);
  return extremes(cornersOf(x), cornersOf(y), (column, row) =>
    sample(texture, (column + 0.5) / width, (row + 0.5) / height, level, 0, 0, channel),
  );
}

function blended(value: Interval, texels: Interval): Interval {
  const error = BLEND_ERROR * magnitude(texels);
  const [low, high] = [value.low - error, value.high + error];
  return floats(texels.low < 0 ? low : Math.max(low, 0), texels.high > 0 ? high : Math.min(high, 0));
}

function lookUp(texture: SomeTexture, operands: Interval[], channel: number): Interval {
  const texels = rangeOf(texture, channel);
  if (!operands.every(isBounded)) return ANY_FLOAT;
  if (!('levels' in texture)) return blended(texels, texels);
  const [, , lod] = operands;
  const clamp = (level: number): number => Math.min(Math.max(level, 0), texture.levels.length - 1);
  const low = clamp(Math.floor(lod.low / FILTER_STEP) * FILTER_STEP);
  const high = clamp(Math.ceil(lod.high / FILTER_STEP) * FILTER_STEP);
  const at = (level: number): Interval => lookUpLevel(texture, operands, level, channel);
  if (texture.filter !== 'linear') {
    // Halfway between two levels, either is the nearest.
    return wholeNumbersIn({ low: low - 0.5, high: high + 0.5 })
      .map(at)
      .reduce(hull);
  }
  const blends = [...new Set(cornersOf({ low, high }))].map((level) => {
    const share = level - Math.floor(level);
    const finer = at(Math.floor(level));
    const coarser = share === 0 ? finer : at(Math.ceil(level));
    return interval(finer.low + share * (coarser.low - finer.low), finer.high + share * (coarser.high - finer.high));
  });
  return blended(blends.reduce(hull), texels);
}

/** All that a legal device may read. */
export function readTexture(
  node: TextureRead,
  texture: SomeTexture,
  operands: Interval[],
  language: Language,
): Interval {
  if (node.kind === 'textureSize') return sizeOf(texture, operands[0], node.axis);
  return node.kind === 'texel'
    ? fetch(texture, operands, node.channel, language)
    : lookUp(texture, operands, node.channel);
}

/** Whether a read may jump from one texel to another, as a branch does. */
export function mayJump(node: TextureRead, texture: SomeTexture, result: Interval): boolean {
  return !isPoint(result) && !(node.kind === 'sample' && 'levels' in texture && texture.filter === 'linear');
}
