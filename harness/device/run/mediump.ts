import { FLOAT, INT } from '../../../codegen/ir/types.js';
import type { Gpu, Kernel } from '../../shared/gpu.js';
import { fromWord, toWord } from '../../shared/leaves.js';
import type { Report } from '../../shared/report/schema.js';

const FRACTION_BITS = 23;

const PROBE: Kernel = {
  name: 'mediump',
  glslName: 'probe',
  signature: {
    parameters: [
      { name: 'step', type: FLOAT, direction: 'in' },
      { name: 'power', type: INT, direction: 'inout' },
    ],
    returns: FLOAT,
  },
  glsl: 'mediump float probe(mediump float step, inout mediump int power) { power *= power; return 1.0 + step; }',
};

/**
 * Measures how many bits a fragment shader keeps in `mediump`. `getShaderPrecisionFormat` does not tell: SwiftShader
 * reports 10 bits, and computes with 23.
 */
export async function measureMediump(gpu: Gpu): Promise<NonNullable<Report['mediump']>> {
  const steps = Array.from({ length: FRACTION_BITS }, (_, i) => 2 ** -(i + 1));
  // The square of 2^8 is the least that needs more than 16 bits.
  const inputs = Uint32Array.from(steps.flatMap((step) => [toWord(step, 'float'), 2 ** 8]));
  const outputs = await gpu.run(PROBE, { count: steps.length, inputs, textures: [] }, 'fragment');
  const floatBits = steps.filter((step, i) => fromWord(outputs[2 * i], 'float') === 1 + step).length;
  return { honoured: floatBits < FRACTION_BITS, floatBits, intBits: outputs[1] === 2 ** 16 ? 32 : 16 };
}
