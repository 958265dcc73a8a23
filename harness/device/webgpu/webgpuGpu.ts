import { inputsOf, outputsOf, type Parameter, scalarCount } from '../../../codegen/ir/types.js';
import type { Batch, Gpu, Kernel } from '../../shared/gpu.js';
import type { Compute } from './compute.js';
import { agreementShader } from './shaders.js';

/** What an output reads as if the device never wrote it: no bool, and as a float about -6e18. */
const NEVER_WRITTEN = 0xdeadbeef;
/** Keeps a dispatch far shorter than a GPU watchdog allows. */
const MAX_CALLS_A_DISPATCH = 16384;

const wordsOf = (parameters: Parameter[]): number => parameters.reduce((sum, { type }) => sum + scalarCount(type), 0);

/** Runs kernels in compute shaders. */
export class WebGpuGpu implements Gpu {
  /** Shrinking a failure runs the same kernel many times over. */
  private last?: { code: string; pipeline: GPUComputePipeline };

  constructor(private readonly compute: Compute) {}

  run(kernel: Kernel, batch: Batch): Promise<Uint32Array> {
    const { compute } = this;
    return compute.checked(async () => {
      const code = agreementShader(kernel);
      if (this.last?.code !== code) this.last = { code, pipeline: await compute.pipeline(code, batch.textures) };
      const { pipeline } = this.last;
      const [inputWords, outputWords] = [inputsOf, outputsOf].map((side) => wordsOf(side(kernel.signature)));
      const wordsThatFit = compute.device.limits.maxStorageBufferBindingSize / Uint32Array.BYTES_PER_ELEMENT;
      const step = Math.min(MAX_CALLS_A_DISPATCH, Math.floor(wordsThatFit / Math.max(inputWords, outputWords)));
      const outputs = new Uint32Array(batch.count * outputWords).fill(NEVER_WRITTEN);
      for (let first = 0; first < batch.count; first += step) {
        const count = Math.min(step, batch.count - first);
        const inputs = batch.inputs.subarray(first * inputWords, (first + count) * inputWords);
        const results = outputs.subarray(first * outputWords, (first + count) * outputWords);
        const upload = compute.upload({ ...batch, count, inputs }, results);
        try {
          compute.dispatch(pipeline, upload, { invocations: count, cases: count, repeats: 1 });
          results.set(new Uint32Array(await compute.read(upload.outputs, results.byteLength)));
        } finally {
          upload.destroy();
        }
      }
      return outputs;
    });
  }
}
