import { createProgramInfo, type ProgramInfo, setUniforms } from 'twgl.js';
import { CannotRunError } from '../../shared/errors.js';
import { isSoftwareRenderer } from '../../shared/renderer.js';
import type { DeviceInfo } from '../../shared/report/schema.js';
import { sleep } from '../../shared/waiting.js';
import { KernelError } from '../kernelError.js';
import { DeviceLostError } from '../runner.js';
import { parkSamplers, targetOf } from './arguments.js';
import type { VertexShader } from './shaders.js';
import { KernelUniforms, locate } from './uniforms.js';

export class ContextLostError extends DeviceLostError {
  override name = 'ContextLostError';
  override message = 'The WebGL context was lost';
}

export interface FeedbackProgram extends VertexShader {
  info: ProgramInfo;
  /** The kernel's own. */
  uniforms: KernelUniforms;
}

/** The wrapper's, by their names without the shader's prefix. */
export type Uniforms = Record<string, number | WebGLTexture>;

/** Unit 0 is left for uploads. */
const INPUT_UNIT = 1;
const FIRST_SAMPLER_UNIT = 2;

/** Never runs, but some drivers refuse a draw whose fragment shader has no output. */
const NO_FRAGMENTS = '#version 300 es\nout lowp vec4 colour;\nvoid main() { colour = vec4(0.0); }\n';

/** A WebGL2 context that runs kernels. Between draws to a `PixelTarget` it rasterises nothing. */
export class FeedbackContext {
  readonly gl: WebGL2RenderingContext;

  constructor() {
    const canvas = Object.assign(document.createElement('canvas'), { width: 1, height: 1 });
    const gl = canvas.getContext('webgl2', { powerPreference: 'high-performance', antialias: false, depth: false });
    if (!gl) {
      throw new CannotRunError(
        'This browser has no WebGL2. Turn on hardware acceleration in its settings, or use a current Chrome, ' +
          'Firefox or Safari. Chromium with no GPU needs --use-angle=swiftshader --enable-unsafe-swiftshader.',
      );
    }
    this.gl = gl;
    gl.enable(gl.RASTERIZER_DISCARD);
    gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, gl.createTransformFeedback());
  }

  describe(): DeviceInfo {
    const { gl } = this;
    const unmasked = gl.getExtension('WEBGL_debug_renderer_info');
    const renderer = String(gl.getParameter(unmasked?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER));
    return {
      api: 'webgl2',
      renderer,
      software: isSoftwareRenderer(renderer),
      vendor: String(gl.getParameter(unmasked?.UNMASKED_VENDOR_WEBGL ?? gl.VENDOR)),
      version: String(gl.getParameter(gl.VERSION)),
      userAgent: navigator.userAgent,
    };
  }

  link(shader: VertexShader): FeedbackProgram {
    const messages: string[] = [];
    const info: ProgramInfo | null = createProgramInfo(this.gl, [shader.source, shader.fragment ?? NO_FRAGMENTS], {
      transformFeedbackVaryings: shader.varyings,
      transformFeedbackMode: this.gl.INTERLEAVED_ATTRIBS,
      errorCallback: (message: string) => messages.push(message),
    });
    this.checkAlive();
    if (!info) throw new KernelError(`The driver refused the shader: ${driverLog(messages)}`);
    parkSamplers(this.gl, info.program);
    return { ...shader, info, uniforms: new KernelUniforms(this.gl, info.program, shader.signature) };
  }

  deleteProgram({ info: { program }, uniforms }: FeedbackProgram): void {
    uniforms.dispose();
    for (const shader of this.gl.getAttachedShaders(program) ?? []) this.gl.deleteShader(shader);
    this.gl.deleteProgram(program);
  }

  use(program: FeedbackProgram, uniforms: Uniforms = {}): void {
    const { gl } = this;
    gl.useProgram(program.info.program);
    program.uniforms.bindBlocks();
    this.setUniforms(program, uniforms);
  }

  setUniforms({ info, prefix, samplers }: FeedbackProgram, uniforms: Uniforms): void {
    const { gl } = this;
    for (const [name, value] of Object.entries(uniforms)) {
      if (typeof value === 'number') {
        setUniforms(info, { [prefix + name]: value });
        continue;
      }
      const unit = name === 'inputs' ? INPUT_UNIT : FIRST_SAMPLER_UNIT + Number(name.replace('sampler', ''));
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(targetOf(gl, value), value);
      gl.uniform1i(locate(gl, info.program, samplers[unit - FIRST_SAMPLER_UNIT] ?? prefix + name), unit);
    }
  }

  /** Writes the varyings of the points that `draw` draws to the start of `output`. */
  captureDraws(output: WebGLBuffer, draw: () => void): void {
    const { gl } = this;
    gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, output);
    gl.beginTransformFeedback(gl.POINTS);
    draw();
    gl.endTransformFeedback();
    gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, null);
  }

  /** Runs the program for `vertices` vertices, in one draw. */
  capture(program: FeedbackProgram, uniforms: Uniforms, vertices: number, output: WebGLBuffer): void {
    const { gl } = this;
    this.use(program, uniforms);
    this.captureDraws(output, () => gl.drawArrays(gl.POINTS, 0, vertices));
  }

  /** Waits for the GPU without blocking the page, which must stay awake to notice a shader that never ends. */
  async finish(): Promise<void> {
    const { gl } = this;
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    await this.until(() => fence !== null && gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.SIGNALED);
    gl.deleteSync(fence);
    const error = gl.getError();
    this.checkAlive();
    if (error !== gl.NO_ERROR)
      throw new KernelError(`The driver refused the draw: WebGL error 0x${error.toString(16)}`);
  }

  async until(ready: () => boolean): Promise<void> {
    while (!ready()) {
      this.checkAlive();
      await sleep(1);
    }
  }

  /** Blocks until all that writes to the buffer is done. */
  read(buffer: WebGLBuffer, destination: Uint32Array): void {
    const { gl } = this;
    gl.bindBuffer(gl.COPY_READ_BUFFER, buffer);
    gl.getBufferSubData(gl.COPY_READ_BUFFER, 0, destination);
    gl.bindBuffer(gl.COPY_READ_BUFFER, null);
    this.checkAlive();
  }

  checkAlive(): void {
    if (this.gl.isContextLost()) throw new ContextLostError();
  }

  dispose(): void {
    this.gl.getExtension('WEBGL_lose_context')?.loseContext();
  }
}

/** twgl.js puts the whole numbered source before the driver's words. */
function driverLog(messages: string[]): string {
  const last = messages[messages.length - 1] ?? '';
  return last
    .replace(/^[\s\S]*Error (compiling \w+|in program linking): /, '')
    .replaceAll('\0', '')
    .trim();
}
