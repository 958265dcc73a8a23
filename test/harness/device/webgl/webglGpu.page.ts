import type { Texture } from '../../../../codegen/backends/runtime/textures.js';
import { FeedbackContext } from '../../../../harness/device/webgl/context.js';
import { WebGlGpu } from '../../../../harness/device/webgl/webglGpu.js';
import type { Kernel } from '../../../../harness/shared/gpu.js';

export type Fault = 'draws nothing' | 'loses its context';

export async function run(kernel: Kernel, calls: number[][], textures: Texture[], fault: Fault | null) {
  const context = new FeedbackContext();
  if (fault === 'draws nothing') context.gl.drawArrays = () => {};
  if (fault === 'loses its context') context.gl.drawArrays = () => context.dispose();
  try {
    const batch = { count: calls.length, inputs: Uint32Array.from(calls.flat()), textures };
    return [...(await new WebGlGpu(context).run(kernel, batch))];
  } catch (error) {
    return String(error);
  } finally {
    context.dispose();
  }
}
