import { frustumPlanes } from '../generated/f32.js';
import { copyBuffer, readBuffer } from './buffers.js';
import { type CullOptions, completeOptions, MAX_LOD_PIXELS } from './cullOptions.js';
import { cullShader, PHASES } from './cullShader.js';
import { borrowState } from './hostState.js';
import { createPipeline, deletePipeline, type Pipeline } from './pipeline.js';
import { Resources } from './resources.js';
import { storeBoxes } from './storeBoxes.js';

interface CullerResources extends Pipeline {
  /** Nothing is drawn to it, but a draw call needs a complete framebuffer, which the host's may not be. */
  renderbuffer: WebGLRenderbuffer;
  boxes: WebGLBuffer;
  /** Transform feedback fails on a buffer that is bound anywhere else, so it writes one that the host never sees. */
  scratch: WebGLBuffer;
  /** What the host draws with, and what the next phase reads. */
  result: WebGLBuffer;
  /** How many boxes the three buffers are sized for. Undefined until the first cull. */
  count?: number;
}

/** Culls boxes on the GPU, into a buffer that an instanced draw reads in the same frame. */
export class GpuCuller {
  private readonly resources: Resources<CullerResources>;
  /** Kept to be uploaded again after a lost context. */
  private boxes = new Float32Array(0);
  /** The floats of `boxes` that changed since the last cull. */
  private changed = { start: Infinity, end: 0 };
  private awaitsSecondPhase = false;

  constructor(readonly gl: WebGL2RenderingContext) {
    this.resources = new Resources('GpuCuller', gl, createResources, deleteResources);
  }

  /** The number of boxes. */
  get size(): number {
    return this.boxes.length / 6;
  }

  /**
   * One float a box, written by `cull`: its level of detail (0, 1, …) if it is to be drawn, and negative if not. The
   * same buffer until the context is lost, and null while it is.
   */
  get buffer(): WebGLBuffer | null {
    return this.resources.use()?.result ?? null;
  }

  /** Replaces all boxes: min xyz, then max xyz, for each. They are copied, and a box's id is its position. */
  setBoxes(minMax: ArrayLike<number>): void {
    this.checkBoxes('setBoxes', minMax);
    if (minMax.length !== this.boxes.length) {
      this.boxes = new Float32Array(minMax.length);
      this.awaitsSecondPhase = false;
    }
    this.updateBoxes(minMax);
  }

  /** Replaces a run of boxes, from `firstId` on. */
  updateBoxes(minMax: ArrayLike<number>, firstId = 0): void {
    this.checkBoxes('updateBoxes', minMax);
    const start = firstId * 6;
    const end = start + minMax.length;
    if (!Number.isInteger(firstId) || firstId < 0 || end > this.boxes.length) {
      throw new RangeError(
        `GpuCuller.updateBoxes: ids ${firstId} to ${end / 6 - 1} are not all among the ${this.size} boxes`,
      );
    }
    storeBoxes(minMax, this.boxes.subarray(start));
    this.changed = { start: Math.min(this.changed.start, start), end: Math.max(this.changed.end, end) };
  }

  /** Writes `buffer`. Does nothing while the context is lost. */
  cull(options: CullOptions): void {
    const { gl, size } = this;
    const resources = this.resources.use();
    const settings = completeOptions(gl, options);
    if (settings.phase === 'second' && !this.awaitsSecondPhase) {
      throw new Error("GpuCuller.cull: phase 'second' must come right after phase 'first', on the same boxes");
    }
    this.awaitsSecondPhase = settings.phase === 'first';
    if (!resources) return;
    this.upload(resources);
    if (size === 0) return;

    borrowState(gl, (state) => {
      state.prepareDraw(resources);
      state.bindTexture(settings.occluders, null);
      state.enable(gl.RASTERIZER_DISCARD, true);
      setUniforms(gl, resources, settings);
      gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, resources.scratch);
      gl.beginTransformFeedback(gl.POINTS);
      gl.drawArrays(gl.POINTS, 0, size);
      gl.endTransformFeedback();
      gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, null);
      copyBuffer(gl, resources.scratch, resources.result, size);
    });
  }

  /** Makes `buffer` the source of an `in float` attribute of the bound vertex array, one value an instance. */
  bindAttribute(location: number): void {
    const { gl, buffer } = this;
    if (!buffer) return;
    if (!(Number.isInteger(location) && location >= 0)) {
      throw new RangeError(`GpuCuller.bindAttribute: ${location} is no attribute location. Does the shader use it?`);
    }
    borrowState(gl, (state) => {
      state.bindBuffer(gl.ARRAY_BUFFER, buffer, gl.ARRAY_BUFFER_BINDING);
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, 1, gl.FLOAT, false, 0, 0);
      gl.vertexAttribDivisor(location, 1);
    });
  }

  /**
   * The ids that the latest `cull` kept, ascending. It waits on a fence, without stalling, and later calls do not change
   * the answer. Rejects if the context is lost or the culler is disposed first.
   */
  async read(): Promise<Uint32Array> {
    const result = await this.readResult();
    const ids = new Uint32Array(result.length);
    let count = 0;
    for (let id = 0; id < result.length; id++) if (result[id] >= 0) ids[count++] = id;
    return ids.slice(0, count);
  }

  /** As `read`, but gives each box's level of detail, or -1 if it was not kept. */
  async readLevels(): Promise<Int8Array> {
    return new Int8Array(await this.readResult()).map((level) => Math.max(level, -1));
  }

  dispose(): void {
    this.resources.dispose();
    this.boxes = new Float32Array(0);
  }

  private readResult(): Promise<Float32Array> {
    const resources = this.resources.current;
    const checkAlive = (): void => {
      if (resources !== this.resources.current || this.gl.isContextLost()) {
        throw new Error('GpuCuller.read: the WebGL context was lost. Cull again once it is restored');
      }
    };
    checkAlive();
    if (resources?.count === undefined) throw new Error('GpuCuller.read: there is no result yet. Call cull first');
    return readBuffer(this.gl, resources.result, resources.count, checkAlive);
  }

  private checkBoxes(method: string, minMax: ArrayLike<number>): void {
    this.resources.checkAlive();
    if (minMax?.length % 6 !== 0 || (minMax.length > 0 && typeof minMax[0] !== 'number')) {
      throw new RangeError(
        `GpuCuller.${method} takes one flat array with 6 numbers a box, got length ${minMax?.length}`,
      );
    }
  }

  /** Waits until a cull, so that the last result stays whole until the next one replaces it. */
  private upload(resources: CullerResources): void {
    const { gl, boxes, size } = this;
    const { start, end } = this.changed;
    const target = gl.COPY_WRITE_BUFFER;
    borrowState(gl, (state) => {
      state.bindBuffer(target, resources.boxes);
      if (resources.count !== size) {
        gl.bufferData(target, boxes, gl.DYNAMIC_DRAW);
        // A result of zeros says that all were visible, so a first phase with no history draws the whole frustum.
        for (const buffer of [resources.scratch, resources.result]) {
          gl.bindBuffer(target, buffer);
          gl.bufferData(target, size * 4, gl.DYNAMIC_COPY);
        }
      } else if (start < end) {
        gl.bufferSubData(target, start * 4, boxes.subarray(start, end));
      }
    });
    resources.count = size;
    this.changed = { start: Infinity, end: 0 };
  }
}

function setUniforms(
  gl: WebGL2RenderingContext,
  { uniform }: Pipeline,
  settings: ReturnType<typeof completeOptions>,
): void {
  const planes = new Float32Array(24);
  frustumPlanes(settings.viewProjection, settings.depthRange, planes);
  // No size is below 0, so the unused entries count for nothing.
  const lodPixels = new Float32Array(MAX_LOD_PIXELS);
  lodPixels.set(settings.lodPixels);

  gl.uniform4fv(uniform('planes'), planes);
  gl.uniformMatrix4fv(uniform('viewProjection'), false, Float32Array.from(settings.viewProjection));
  gl.uniform1f(uniform('znear'), settings.znear);
  gl.uniform1i(uniform('depthRange'), settings.depthRange);
  gl.uniform1i(uniform('hasPyramid'), Number(!!settings.occluders));
  gl.uniform2f(uniform('viewport'), settings.viewport[0], settings.viewport[1]);
  gl.uniform1f(uniform('minPixels'), settings.minPixels);
  gl.uniform4fv(uniform('lodPixels'), lodPixels);
  gl.uniform1i(uniform('phase'), settings.phase ? PHASES[settings.phase] : 0);
}

function createResources(gl: WebGL2RenderingContext): CullerResources {
  const resources: CullerResources = {
    ...createPipeline(gl, cullShader(), 'out vec4 color; void main() { color = vec4(0); }', ['result']),
    renderbuffer: gl.createRenderbuffer(),
    boxes: gl.createBuffer(),
    scratch: gl.createBuffer(),
    result: gl.createBuffer(),
  };
  borrowState(gl, (state) => {
    state.prepareDraw(resources);
    state.set(gl.RENDERBUFFER_BINDING, resources.renderbuffer, (value) => gl.bindRenderbuffer(gl.RENDERBUFFER, value));
    gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA8, 1, 1);
    gl.framebufferRenderbuffer(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, resources.renderbuffer);

    state.bindBuffer(gl.ARRAY_BUFFER, resources.boxes, gl.ARRAY_BUFFER_BINDING);
    gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 24, 0);
    gl.vertexAttribPointer(1, 3, gl.FLOAT, false, 24, 12);
    gl.bindBuffer(gl.ARRAY_BUFFER, resources.result);
    gl.vertexAttribPointer(2, 1, gl.FLOAT, false, 0, 0);
    for (const location of [0, 1, 2]) gl.enableVertexAttribArray(location);
  });
  return resources;
}

function deleteResources(gl: WebGL2RenderingContext, resources: CullerResources): void {
  deletePipeline(gl, resources);
  gl.deleteRenderbuffer(resources.renderbuffer);
  for (const buffer of [resources.boxes, resources.scratch, resources.result]) gl.deleteBuffer(buffer);
}
