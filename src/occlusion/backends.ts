import type { Backend } from '../batch/Store.js';
import { KERNELS_BASE64 } from '../generated/occlusionKernels.js';
import { type Kernels, Raster } from './Raster.js';
import { ScalarKernels } from './ScalarKernels.js';

const PAGE = 65536;

export interface Rasteriser {
  backend: Backend;
  raster: Raster;
  kernels: Kernels;
}

/** The compiled kernels, or why there are none. There is one try only, as each is a policy violation where it fails. */
let compiled: WebAssembly.Module | Error | undefined;

function compile(): WebAssembly.Module | Error {
  try {
    return new WebAssembly.Module(Uint8Array.from(atob(KERNELS_BASE64), (byte) => byte.charCodeAt(0)));
  } catch (refusal) {
    return new Error(String(refusal));
  }
}

/** Each buffer has a WebAssembly memory to itself, so that it can reach no other object's. */
function createSimd(width: number, height: number): Rasteriser {
  compiled ??= compile();
  if (compiled instanceof Error) throw compiled;
  let memory!: WebAssembly.Memory;
  const raster = new Raster(width, height, (bytes) => {
    const pages = Math.ceil(bytes / PAGE);
    memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    return memory.buffer;
  });
  const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
  const kernels = exports as unknown as Kernels & { place(...sizeAndAddresses: number[]): void };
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
