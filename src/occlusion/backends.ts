import type { Backend } from '../batch/Store.js';
import { instantiate } from '../batch/simd/wasm.js';
import { KERNELS_BASE64 } from '../generated/occlusionKernels.js';
import { type GeometryKernels, type Memory, type PixelKernels, Raster } from './Raster.js';
import { ScalarGeometry } from './ScalarGeometry.js';
import { ScalarKernels } from './ScalarKernels.js';

type SimdKernels = PixelKernels & GeometryKernels & { place(columns: number, rows: number): void };

/** Each buffer has a WebAssembly memory to itself, so that it can reach no other object's. */
function simdMemory(bytes: number): Memory {
  const { kernels, memory } = instantiate<SimdKernels>(KERNELS_BASE64, bytes);
  return {
    buffer: memory.buffer,
    start({ columns, rows }) {
      kernels.place(columns, rows);
      return { kernels, geometry: kernels };
    },
  };
}

const scalarMemory = (bytes: number): Memory => ({
  buffer: new ArrayBuffer(bytes),
  start: (raster) => ({ kernels: new ScalarKernels(raster), geometry: new ScalarGeometry(raster) }),
});

export function createRaster(width: number, height: number, backend: Backend | undefined): [Raster, Backend] {
  if (backend !== undefined && backend !== 'simd' && backend !== 'js') {
    throw new RangeError(`OcclusionBuffer: backend must be 'simd' or 'js', but is ${String(backend)}.`);
  }
  try {
    if (backend !== 'js') return [new Raster(width, height, simdMemory), 'simd'];
  } catch (cause) {
    if (backend === 'simd') {
      throw new Error(`OcclusionBuffer: the 'simd' back end is not available here: ${String(cause)}`, { cause });
    }
  }
  return [new Raster(width, height, scalarMemory), 'js'];
}
