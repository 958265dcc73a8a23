import type { Texture } from '../../codegen/backends/runtime/textures.js';
import type { Signature } from '../../codegen/ir/types.js';

/** A function to run on a device. */
export interface Kernel {
  /** Unique in a run. */
  name: string;
  glslName: string;
  signature: Signature;
  /** GLSL that declares it: for the catalogue, the published chunk. */
  glsl: string;
}

/**
 * Arguments for `count` calls. Each call has one 32-bit word per leaf of `inputsOf(signature)`: a float's bits,
 * an integer, or 0 or 1. All calls share the textures, one for each sampler parameter.
 */
export interface Batch {
  count: number;
  inputs: Uint32Array;
  textures: Texture[];
}

/** Something that runs GLSL: a WebGL2 context, or a simulated device. */
export interface Gpu {
  /** One word per leaf of `outputsOf(signature)` for each call. Rejects if the device fails. */
  run(kernel: Kernel, batch: Batch): Promise<Uint32Array>;
}
