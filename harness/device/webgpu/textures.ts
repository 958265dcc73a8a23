import { fetchTexel, levelSizes } from '../../../codegen/backends/runtime/lookups.js';
import { readSampler } from '../../../codegen/backends/runtime/readSampler.js';
import { newSampler, type Sampler } from '../../../codegen/backends/runtime/samplers.js';
import { texelKind } from '../../../codegen/ir/types.js';
import type { BatchTexture } from '../../shared/gpu.js';
import { DEPTH_STEPS } from '../cases/textures.js';
import { KernelError } from '../kernelError.js';

const ADDRESS_MODES = { clamp: 'clamp-to-edge', repeat: 'repeat', mirror: 'mirror-repeat' } as const;

const STORAGE = {
  float: ['float', Float32Array],
  int: ['sint', Int32Array],
  uint: ['uint', Uint32Array],
} as const;

const samplerOf = ({ samplerType = 'sampler2D' }: BatchTexture): Sampler => newSampler(samplerType);

const storageOf = ({ type }: Sampler) => STORAGE[texelKind(type)];

const dimensionOf = ({ is3D, isArray, isCube }: Sampler): GPUTextureViewDimension =>
  is3D ? '3d' : isArray ? '2d-array' : isCube ? 'cube' : '2d';

/** The layout of a texture's binding, and of its sampler's. */
export function bindingsOf(device: GPUDevice, source: BatchTexture): Partial<GPUBindGroupLayoutEntry>[] {
  const sampler = samplerOf(source);
  const { isShadow, isInteger } = sampler;
  const filters = !isInteger && device.features.has('float32-filterable');
  const sampleType = isShadow ? 'depth' : isInteger || filters ? storageOf(sampler)[0] : 'unfilterable-float';
  return [
    { texture: { sampleType, viewDimension: dimensionOf(sampler) } },
    { sampler: { type: isShadow ? 'comparison' : filters ? 'filtering' : 'non-filtering' } },
  ];
}

/** The caller destroys the image. */
export function uploadTexture(
  device: GPUDevice,
  source: BatchTexture,
): { image: GPUTexture; view: GPUTextureView; sampler: GPUSampler } {
  const { filter = 'nearest', wrap = 'clamp', compare = 'less-equal' } = source;
  const read = readSampler(source, samplerOf(source), 'a texture');
  const { isShadow } = read;
  if (filter === 'linear' && !isShadow && !device.features.has('float32-filterable')) {
    throw new KernelError('This device cannot filter textures of 32-bit floats: it lacks float32-filterable.');
  }
  // WebGPU has no format with three channels.
  const channels = isShadow ? 1 : read.channels === 3 ? 4 : read.channels;
  const [numbers, Numbers] = storageOf(read);
  const image = device.createTexture({
    size: [read.width, read.height, read.depth],
    dimension: read.is3D ? '3d' : '2d',
    format: isShadow ? 'depth16unorm' : `${channels === 1 ? 'r' : channels === 2 ? 'rg' : 'rgba'}32${numbers}`,
    mipLevelCount: read.levelCount,
    usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
  });
  for (const mipLevel of source.levels.keys()) {
    const [width, height, depth] = levelSizes(read, mipLevel);
    const values = Array.from({ length: width * height * depth * channels }, (_, i) => {
      const place = Math.floor(i / channels);
      const line = Math.floor(place / width);
      return fetchTexel(read, place % width, line % height, mipLevel, Math.floor(line / height))[i % channels];
    });
    const data = isShadow ? Uint16Array.from(values, (value) => Math.round(value * DEPTH_STEPS)) : new Numbers(values);
    const layout = { bytesPerRow: data.byteLength / (height * depth), rowsPerImage: height };
    device.queue.writeTexture({ texture: image, mipLevel }, data, layout, [width, height, depth]);
  }
  const mode = ADDRESS_MODES[wrap];
  const sampler = device.createSampler({
    addressModeU: mode,
    addressModeV: mode,
    addressModeW: mode,
    magFilter: filter,
    minFilter: filter,
    mipmapFilter: filter,
    compare: isShadow ? compare : undefined,
  });
  return { image, view: image.createView({ dimension: dimensionOf(read) }), sampler };
}
