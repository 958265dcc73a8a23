import type { Texture } from '../../codegen/backends/runtime/textures.js';
import type { WgslKernel } from '../../codegen/backends/wgsl/index.js';
import type { Signature } from '../../codegen/ir/types.js';
import type { Api, Stage } from './report/schema.js';

export type { Api, Stage };

export const APIS: readonly Api[] = ['webgl2', 'webgpu'];

/** A function to run on a device. */
export interface Kernel {
  /** Unique in a run. */
  name: string;
  glslName: string;
  /** That of its IR: a parameter with a `storage` is a variable outside the function. */
  signature: Signature;
  /** Set for a fragment shader's `main` that takes derivatives. A call is then a quad, and this is one pixel's signature. */
  pixel?: Signature;
  /** GLSL that declares it: the user's own text, or the published chunk. */
  glsl: string;
  /** A chunk states its own precision, so it is compiled under low defaults. */
  isChunk?: boolean;
  /** Only in a plan for WebGPU. */
  wgsl?: WgslKernel;
}

/**
 * Arguments for `count` calls. Each call has one 32-bit word per leaf of `inputsOf(signature)`: a float's bits,
 * an integer, or 0 or 1. All calls share the textures, one for each sampler parameter.
 */
export interface Batch {
  count: number;
  inputs: Uint32Array;
  textures: BatchTexture[];
}

/** Something that runs kernels: a WebGL2 context, a WebGPU device, or a simulated device. */
export interface Gpu {
  /** The kinds of shader that it can run a kernel in, the usual one first. `['vertex']`, if left out. */
  readonly stages?: readonly Stage[];
  /** One word per leaf of `outputsOf(signature)` for each call. Rejects if the device fails. */
  run(kernel: Kernel, batch: Batch, stage?: Stage): Promise<Uint32Array>;
}

export interface BatchTexture extends Texture {
  /** The sampler that it is for, as GLSL names it. 'sampler2D' if left out. */
  samplerType?: string;
}
