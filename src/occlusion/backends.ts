import type { Backend } from '../batch/Store.js';
import { instantiate } from '../batch/simd/wasm.js';
import { KERNELS_BASE64 } from '../generated/occlusionKernels.js';
import { type Kernels, Raster } from './Raster.js';
import { ScalarKernels } from './ScalarKernels.js';

export interface Rasteriser {
  backend: Backend;
  raster: Raster;
  kernels: Kernels;
}

type SimdKernels = Kernels & { place(...sizeAndAddresses: number[]): void };

/** Each buffer has a WebAssembly memory to itself, so that it can reach no other object's. */
function createSimd(width: number, height: number): Rasteriser {
  let kernels!: SimdKernels;
  const raster = new Raster(width, height, (bytes) => {
    const instance = instantiate<SimdKernels>(KERNELS_BASE64, bytes);
    kernels = instance.kernels;
    return instance.memory.buffer;
  });
  const { columns, rows, tiles, blocks, owners, hasPixels, hasSteps, pixels, steps } = raster;
  const parts = [tiles, blocks, owners, hasPixels, hasSteps, pixels, steps];
  kernels.place(columns, rows, ...parts.map((part) => part.byteOffset));
  return { backend: 'simd', raster, kernels };
}

export function createRasteriser(width: number, height: number, backend: Backend | undefined): Rasteriser {
  if (backend !== undefined && backend !== 'simd' && backend !== 'js') {
    throw new RangeError(`OcclusionBuffer: backend must be 'simd' or 'js', but is ${String(backend)}.`);
  }
  try {
    if (backend !== 'js') return createSimd(width, height);
  } catch (cause) {
    if (backend === 'simd') {
      throw new Error(`OcclusionBuffer: the 'simd' back end is not available here: ${String(cause)}`, { cause });
    }
  }
  const raster = new Raster(width, height, (bytes) => new ArrayBuffer(bytes));
  return { backend: 'js', raster, kernels: new ScalarKernels(raster) };
}
