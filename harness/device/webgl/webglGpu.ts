import { createBufferFromTypedArray } from 'twgl.js';
import { quadPlaces } from '../../../codegen/backends/bounds/quads.js';
import { DISCARDED } from '../../../codegen/check/implicit.js';
import { namedLeaves } from '../../../codegen/ir/leaves.js';
import { inputsOf, outputsOf, type Parameter, scalarCount } from '../../../codegen/ir/types.js';
import type { Batch, Gpu, Kernel, Stage } from '../../shared/gpu.js';
import { callsThatFit, uploadBatch } from './arguments.js';
import { FeedbackContext, type FeedbackProgram, type Uniforms } from './context.js';
import { PixelTarget, type Side } from './pixelTarget.js';
import { fragmentShader, QUAD_VERTICES, vertexShader } from './shaders.js';

/** What an output reads as if the device never wrote it: no bool, and as a float about -6e18. */
export const NEVER_WRITTEN = 0xdeadbeef;

/** Keeps a draw far shorter than a GPU watchdog allows. */
const MAX_CALLS_A_DRAW = 16384;

/** Runs kernels in a vertex shader by transform feedback, or in a fragment shader. */
export class WebGlGpu implements Gpu {
  readonly stages: readonly Stage[] = ['vertex', 'fragment'];
  /** Shrinking a failure runs the same kernel many times over. */
  private readonly last = new Map<Stage, FeedbackProgram>();

  constructor(private readonly context = new FeedbackContext()) {}

  /** @param textures Bound in place of the batch's own. */
  async run(kernel: Kernel, batch: Batch, stage: Stage = 'vertex', textures: Uniforms = {}): Promise<Uint32Array> {
    if (!kernel.pixel) return this.runCalls(kernel, batch, stage, textures, 1);
    // The device sees each pixel of a quad as a call.
    const places = quadPlaces(kernel.pixel);
    const [from, to] = [places.inputs.flat(), places.outputs.flat()];
    const quadWords = batch.inputs.length / batch.count;
    const inputs = Uint32Array.from(
      { length: batch.count * from.length },
      (_, i) => batch.inputs[Math.floor(i / from.length) * quadWords + from[i % from.length]],
    );
    const pixels = { ...batch, count: 4 * batch.count, inputs };
    const words = await this.runCalls({ ...kernel, signature: kernel.pixel }, pixels, stage, textures, 2);
    const outputs = new Uint32Array(words.length);
    for (const [i, word] of words.entries()) outputs[i - (i % to.length) + to[i % to.length]] = word;
    return outputs;
  }

  private async runCalls(
    kernel: Kernel,
    batch: Batch,
    stage: Stage,
    textures: Uniforms,
    side: Side,
  ): Promise<Uint32Array> {
    const { gl } = this.context;
    const program = this.programFor(kernel, stage, side);
    const inputWords = wordsOf(inputsOf(kernel.signature));
    const outputWords = wordsOf(outputsOf(kernel.signature));
    const outputs = new Uint32Array(batch.count * outputWords);
    // A multiple of 4, so that no quad is cut.
    const step = Math.min(MAX_CALLS_A_DRAW, callsThatFit(Math.max(inputWords, outputWords))) & ~3;
    for (let first = 0; first < batch.count; first += step) {
      const end = Math.min(first + step, batch.count);
      const inputs = batch.inputs.subarray(first * inputWords, end * inputWords);
      const part = { ...batch, count: end - first, inputs };
      const into = outputs.subarray(first * outputWords, end * outputWords);
      const uploaded = uploadBatch(gl, part);
      try {
        const runPart = stage === 'fragment' ? this.drawPixels : this.capturePages;
        await runPart.call(this, program, part, { ...uploaded, ...textures }, into, side);
      } finally {
        for (const texture of Object.values(uploaded)) gl.deleteTexture(texture);
      }
    }
    // A pixel that was discarded has written nothing.
    const flag = namedLeaves(outputsOf(kernel.signature)).findIndex(({ name }) => name === DISCARDED);
    for (let i = flag; flag >= 0 && i < outputs.length; i += outputWords) outputs[i] = Number(outputs[i] !== 0);
    return outputs;
  }

  private programFor(kernel: Kernel, stage: Stage, side: Side): FeedbackProgram {
    const shader = stage === 'fragment' ? fragmentShader(kernel, side) : vertexShader(kernel);
    const last = this.last.get(stage);
    if (last?.source === shader.source && last.fragment === shader.fragment) return last;
    const program = this.context.link(shader);
    if (last) this.context.deleteProgram(last);
    this.last.set(stage, program);
    return program;
  }

  private async capturePages(
    program: FeedbackProgram,
    batch: Batch,
    textures: Uniforms,
    outputs: Uint32Array,
  ): Promise<void> {
    const { context } = this;
    const { gl } = context;
    const outputWords = outputs.length / batch.count;
    const pageWords = program.varyings.length * 4;
    const captured = new Uint32Array(batch.count * pageWords);
    for (let page = 0; page * pageWords < outputWords; page++) {
      const buffer = createBufferFromTypedArray(gl, captured.fill(NEVER_WRITTEN), gl.COPY_WRITE_BUFFER, gl.STREAM_READ);
      gl.bindBuffer(gl.COPY_WRITE_BUFFER, null);
      try {
        context.use(program, { ...textures, page });
        context.captureDraws(buffer, () => this.drawCalls(program, batch, gl.POINTS, 1));
        await context.finish();
        context.read(buffer, captured);
      } finally {
        gl.deleteBuffer(buffer);
      }
      copyCalls(captured, pageWords, outputs, outputWords, page * pageWords);
    }
  }

  private async drawPixels(
    program: FeedbackProgram,
    batch: Batch,
    textures: Uniforms,
    outputs: Uint32Array,
    side: Side,
  ): Promise<void> {
    const { context } = this;
    const { gl } = context;
    const outputWords = outputs.length / batch.count;
    const vectors = Math.max(1, Math.ceil(outputWords / 4));
    const pixels = side * side;
    const target = new PixelTarget(gl, (batch.count / pixels) * vectors, side);
    const [mode, vertices] = side === 1 ? [gl.POINTS, 1] : [gl.TRIANGLES, QUAD_VERTICES];
    try {
      context.use(program, { ...textures, rows: target.rows });
      target.draw(NEVER_WRITTEN, () => this.drawCalls(program, batch, mode, (vectors * vertices) / pixels));
      await context.finish();
      const words = target.read();
      context.checkAlive();
      for (let call = 0; call < batch.count; call++) {
        const cell = Math.floor(call / pixels) * vectors;
        for (let i = 0; i < outputWords; i++) {
          outputs[call * outputWords + i] = words[target.startOf(cell + (i >> 2), call % pixels) + (i & 3)];
        }
      }
    } finally {
      target.dispose();
    }
  }

  /** One draw for each run of calls that have the same uniforms. */
  private drawCalls(program: FeedbackProgram, { count, inputs }: Batch, mode: GLenum, verticesEach: number): void {
    const { gl } = this.context;
    const { uniforms } = program;
    const words = inputs.length / count;
    const wordsOfCall = (call: number): Uint32Array => inputs.subarray(call * words, (call + 1) * words);
    for (let first = 0, end = 0; first < count; first = end) {
      end = uniforms.isEmpty ? count : first + 1;
      while (end < count && uniforms.same(wordsOfCall(first), wordsOfCall(end))) end++;
      uniforms.set(wordsOfCall(first));
      // Some drivers leave a draw's first vertex out of gl_VertexID.
      this.context.setUniforms(program, { start: first * verticesEach });
      gl.drawArrays(mode, 0, (end - first) * verticesEach);
    }
  }
}

/** Copies each call's words to `offset` in its place in `to`, as far as they fit. */
function copyCalls(from: Uint32Array, fromStride: number, to: Uint32Array, toStride: number, offset: number): void {
  const words = Math.min(fromStride, toStride - offset);
  for (let call = 0; call * toStride < to.length; call++) {
    for (let i = 0; i < words; i++) to[call * toStride + offset + i] = from[call * fromStride + i];
  }
}

function wordsOf(parameters: Parameter[]): number {
  return parameters.reduce((total, { type }) => total + scalarCount(type), 0);
}
