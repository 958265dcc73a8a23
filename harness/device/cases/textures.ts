import { newSampler } from '../../../codegen/backends/runtime/samplers.js';
import { levelSize } from '../../../codegen/backends/runtime/textures.js';
import { texelKind } from '../../../codegen/ir/types.js';
import type { BatchTexture } from '../../shared/gpu.js';
import type { Random } from '../../shared/random.js';
import type { Range } from './ranges.js';

// Odd on most levels, because that is where texels get lost.
const WIDTH = 45;
const HEIGHT = 27;
const DEPTH = 5;
const PATCH = 8;
/** The depths of a shadow map fit 16 bits, as WebGPU can upload no others. */
export const DEPTH_STEPS = 65_535;
const TEXEL_ARRAYS = { float: Float32Array, int: Int32Array, uint: Uint32Array };
const USUAL_RANGES = { float: { min: 0, max: 1 }, int: { min: -100, max: 100 }, uint: { min: 0, max: 255 } };
/** The significant bits of a half float. */
const HALF_BITS = 11;

export type TextureKind = Pick<BatchTexture, 'samplerType' | 'channels' | 'filter' | 'wrap'> & { range?: Range };

/** Some devices filter only half floats, so a texture that is filtered holds values that fit those. */
function fitHalf(value: number, { min, max }: Range): number {
  const step = 2 ** (Math.ceil(Math.log2(Math.max(-min, max))) - HALF_BITS);
  const [least, greatest] = [Math.ceil(min / step), Math.floor(max / step)];
  return least <= greatest ? Math.min(Math.max(Math.round(value / step), least), greatest) * step : value;
}

/** On every level, patches of similar values, as in a depth buffer or a height map, with a few at either end. */
export function drawTexture(random: Random, { range: given, ...wanted }: TextureKind): BatchTexture {
  const { samplerType = 'sampler2D' } = wanted;
  const { is3D, isArray, isCube, isShadow, isInteger } = newSampler(samplerType);
  const scalar = texelKind(samplerType);
  const range = given ?? USUAL_RANGES[scalar];
  const kind: TextureKind = { ...wanted, ...(isShadow && { channels: 1 }), ...(isInteger && { filter: 'nearest' }) };
  const { channels = 1, filter } = kind;
  const [width, depth] = isCube ? [HEIGHT, 6] : [WIDTH, is3D || isArray ? DEPTH : 1];
  const [across, up] = [Math.ceil(width / PATCH), Math.ceil(HEIGHT / PATCH)];
  const patches = Array.from({ length: across * up * depth }, () => random.between(0.2, 0.8));
  const stored = (value: number): number => {
    if (isShadow) return Math.round(Math.min(Math.max(value, 0), 1) * DEPTH_STEPS) / DEPTH_STEPS;
    if (isInteger) return Math.min(Math.max(Math.round(value), Math.ceil(range.min)), Math.floor(range.max));
    return filter === 'linear' ? fitHalf(value, range) : value;
  };
  const levels = Array.from({ length: Math.floor(Math.log2(width)) + 1 }, (_, level) => {
    const [columns, rows] = [levelSize(width, level), levelSize(HEIGHT, level)];
    const length = columns * rows * (is3D ? levelSize(depth, level) : depth) * channels;
    const values = Array.from({ length }, (_, i) => {
      const texel = Math.floor(i / channels);
      const line = Math.floor(texel / columns);
      const [column, row] = [texel % columns, line % rows].map((at) => Math.floor((at << level) / PATCH));
      const patch = patches[(Math.floor(line / rows) * up + row) * across + column];
      const share = random.chance(0.02) ? random.integer(0, 1) : patch + random.between(-0.1, 0.1);
      return stored(range.min + (range.max - range.min) * share);
    });
    return new TEXEL_ARRAYS[scalar](values);
  });
  return { ...kind, width, height: HEIGHT, depth, levels };
}
