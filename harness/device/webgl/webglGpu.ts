import { createBufferFromTypedArray } from 'twgl.js';
import { inputsOf, outputsOf, type Parameter, scalarCount } from '../../../codegen/ir/types.js';
import type { Batch, Gpu, Kernel } from '../../shared/gpu.js';
import { callsThatFit, uploadBatch } from './arguments.js';
import { FeedbackContext, type FeedbackProgram, type Uniforms } from './context.js';
import { agreementShader } from './shaders.js';

/** What an output reads as if the device never wrote it: no bool, and as a float about -6e18. */
export const NEVER_WRITTEN = 0xdeadbeef;

/** Keeps a draw far shorter than a GPU watchdog allows. */
const MAX_CALLS_A_DRAW = 16384;

/** Runs kernels by transform feedback. */
export class WebGlGpu implements Gpu {
  /** Shrinking a failure runs the same kernel many times over. */
  private last?: FeedbackProgram;

  constructor(private readonly context = new FeedbackContext()) {}

  async run(kernel: Kernel, batch: Batch): Promise<Uint32Array> {
    const program = this.programFor(kernel);
    const inputWords = wordsOf(inputsOf(kernel.signature));
    const outputWords = wordsOf(outputsOf(kernel.signature));
    const outputs = new Uint32Array(batch.count * outputWords);
    const step = Math.min(MAX_CALLS_A_DRAW, callsThatFit(inputWords));
    for (let first = 0; first < batch.count; first += step) {
      const end = Math.min(first + step, batch.count);
      const part = {
        ...batch,
        count: end - first,
        inputs: batch.inputs.subarray(first * inputWords, end * inputWords),
      };
      await this.runPart(program, part, outputs.subarray(first * outputWords, end * outputWords));
    }
    return outputs;
  }

  private programFor(kernel: Kernel): FeedbackProgram {
    const shader = agreementShader(kernel);
    if (this.last?.source === shader.source) return this.last;
    const program = this.context.link(shader);
    if (this.last) this.context.deleteProgram(this.last);
    this.last = program;
    return program;
  }

  private async runPart(program: FeedbackProgram, batch: Batch, outputs: Uint32Array): Promise<void> {
    const { context } = this;
    const { gl } = context;
    const outputWords = outputs.length / batch.count;
    const pageWords = program.varyings.length * 4;
    const captured = new Uint32Array(batch.count * pageWords);
    const textures = uploadBatch(gl, batch);
    try {
      for (let page = 0; page * pageWords < outputWords; page++) {
        await this.capture(program, { ...textures, page }, batch.count, captured);
        const offset = page * pageWords;
        const words = Math.min(pageWords, outputWords - offset);
        for (let call = 0; call < batch.count; call++) {
          for (let i = 0; i < words; i++) outputs[call * outputWords + offset + i] = captured[call * pageWords + i];
        }
      }
    } finally {
      for (const texture of Object.values(textures)) gl.deleteTexture(texture);
    }
  }

  private async capture(program: FeedbackProgram, uniforms: Uniforms, calls: number, into: Uint32Array): Promise<void> {
    const { context } = this;
    const { gl } = context;
    const buffer = createBufferFromTypedArray(gl, into.fill(NEVER_WRITTEN), gl.COPY_WRITE_BUFFER, gl.STREAM_READ);
    gl.bindBuffer(gl.COPY_WRITE_BUFFER, null);
    try {
      context.capture(program, uniforms, calls, buffer);
      await context.finish();
      context.read(buffer, into);
    } finally {
      gl.deleteBuffer(buffer);
    }
  }
}

function wordsOf(parameters: Parameter[]): number {
  return parameters.reduce((total, { type }) => total + scalarCount(type), 0);
}
