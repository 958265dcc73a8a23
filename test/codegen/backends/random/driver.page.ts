import { WebGlGpu } from '../../../../harness/device/webgl/webglGpu.js';
import type { Kernel } from '../../../../harness/shared/gpu.js';

const gpu = new WebGlGpu();

export async function run(kernel: Kernel, count: number, inputs: number[]) {
  return [...(await gpu.run(kernel, { count, inputs: Uint32Array.from(inputs), textures: [] }))];
}
