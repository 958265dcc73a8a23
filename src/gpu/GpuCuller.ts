import { frustumPlanes } from '../generated/f32.js';
import { copyBuffer, readBuffer } from './buffers.js';
import { type CullOptions, completeOptions, MAX_LOD_PIXELS } from './cullOptions.js';
import { cullShader, PHASES } from './cullShader.js';
import { borrowState } from './hostState.js';
import { createPipeline, deletePipeline, type Pipeline } from './pipeline.js';
import { Resources } from './resources.js';
import { BOXES, type Shape, SLOT, SPHERES } from './shapes.js';

interface CullerResources extends Pipeline {
  /** Nothing is drawn to it, but a draw call needs a complete framebuffer, which the host's may not be. */
  renderbuffer: WebGLRenderbuffer;
  bounds: WebGLBuffer;
  /** Transform feedback fails on a buffer that is bound anywhere else, so it writes one that the host never sees. */
  scratch: WebGLBuffer;
  /** What the host draws with, and what the next phase reads. */
  result: WebGLBuffer;
  /** How many objects the three buffers are sized for. Undefined until the first cull. */
  count?: number;
}

/** Culls boxes or spheres on the GPU, into a buffer that an instanced draw reads in the same frame. */
export class GpuCuller {
  private readonly resources: Resources<CullerResources>;
  private shape = BOXES;
  /** Kept to be uploaded again after a lost context. */
  private bounds = new Float32Array(0);
  /** The floats of `bounds` that changed since the last cull. */
  private changed = { start: Infinity, end: 0 };
  private awaitsSecondPhase = false;

  constructor(readonly gl: WebGL2RenderingContext) {
    this.resources = new Resources('GpuCuller', gl, createResources, deleteResources);
  }

  /** The number of boxes or spheres. */
  get size(): number {
    return this.bounds.length / SLOT;
  }

  /**
   * One float an object, written by `cull`: its level of detail (0, 1, …) if it is to be drawn, and negative if not. The
   * same buffer until the context is lost, and null while it is.
   */
  get buffer(): WebGLBuffer | null {
    return this.resources.use()?.result ?? null;
  }

  /**
   * Replaces all bounds by boxes: min xyz, then max xyz, for each. They are copied, and an id is a position. Doubles are
   * rounded outward. An empty box (min > max) is culled, and one with a NaN, an infinity or a bound past 1e18 is kept.
   */
  setBoxes(minMax: ArrayLike<number>): void {
    this.setBounds('setBoxes', BOXES, minMax);
  }

  /** Replaces a run of boxes, from `firstId` on. */
  updateBoxes(minMax: ArrayLike<number>, firstId = 0): void {
    this.updateBounds('updateBoxes', BOXES, minMax, firstId);
  }

  /**
   * Replaces all bounds by spheres: centre xyz, then radius, for each. They are copied, and an id is a position. A sphere
   * with a negative radius is culled, and one with a NaN, an infinity or a number past 1e15 is kept.
   */
  setSpheres(centreRadius: ArrayLike<number>): void {
    this.setBounds('setSpheres', SPHERES, centreRadius);
  }

  /** Replaces a run of spheres, from `firstId` on. */
  updateSpheres(centreRadius: ArrayLike<number>, firstId = 0): void {
    this.updateBounds('updateSpheres', SPHERES, centreRadius, firstId);
  }

  /** Writes `buffer`. Does nothing while the context is lost. */
  cull(options: CullOptions): void {
    const { gl, size } = this;
    const resources = this.resources.use();
    const settings = completeOptions(gl, options);
    if (settings.phase === 'second' && !this.awaitsSecondPhase) {
      throw new Error("GpuCuller.cull: phase 'second' must come right after phase 'first', on the same bounds");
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
      gl.uniform1i(resources.uniform('spheres'), Number(this.shape === SPHERES));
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

  /** As `read`, but gives each object's level of detail, or -1 if it was not kept. */
  async readLevels(): Promise<Int8Array> {
    return new Int8Array(await this.readResult()).map((level) => Math.max(level, -1));
  }

  /** Frees what the culler made: 32 bytes an object on the GPU, and 24 on the CPU. */
  dispose(): void {
    this.resources.dispose();
    this.bounds = new Float32Array(0);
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

  private setBounds(method: string, shape: Shape, numbers: ArrayLike<number>): void {
    const floats = this.countIn(method, shape, numbers) * SLOT;
    if (floats !== this.bounds.length) {
      this.bounds = new Float32Array(floats);
      this.awaitsSecondPhase = false;
    }
    this.shape = shape;
    this.updateBounds(method, shape, numbers, 0);
  }

  private updateBounds(method: string, shape: Shape, numbers: ArrayLike<number>, firstId: number): void {
    const endId = firstId + this.countIn(method, shape, numbers);
    if (shape !== this.shape && this.size > 0) {
      throw new TypeError(`GpuCuller.${method}: this culler holds ${this.shape.plural}, not ${shape.plural}`);
    }
    if (!Number.isInteger(firstId) || firstId < 0 || endId > this.size) {
      throw new RangeError(
        `GpuCuller.${method}: ids ${firstId} to ${endId - 1} are not all among the ${this.size} ${shape.plural}`,
      );
    }
    const start = firstId * SLOT;
    shape.store(numbers, this.bounds.subarray(start));
    this.changed = { start: Math.min(this.changed.start, start), end: Math.max(this.changed.end, endId * SLOT) };
  }

  private countIn(method: string, shape: Shape, numbers: ArrayLike<number>): number {
    this.resources.checkAlive();
    if (numbers?.length % shape.numbers !== 0 || (numbers.length > 0 && typeof numbers[0] !== 'number')) {
      throw new RangeError(
        `GpuCuller.${method} takes one flat array with ${shape.numbers} numbers a ${shape.name}, got length ${numbers?.length}`,
      );
    }
    return numbers.length / shape.numbers;
  }

  /** Waits until a cull, so that the last result stays whole until the next one replaces it. */
  private upload(resources: CullerResources): void {
    const { gl, bounds, size } = this;
    const { start, end } = this.changed;
    const target = gl.COPY_WRITE_BUFFER;
    borrowState(gl, (state) => {
      state.bindBuffer(target, resources.bounds);
      if (resources.count !== size) {
        gl.bufferData(target, bounds, gl.DYNAMIC_DRAW);
        // A result of zeros says that all were visible, so a first phase with no history draws the whole frustum.
        for (const buffer of [resources.scratch, resources.result]) {
          gl.bindBuffer(target, buffer);
          gl.bufferData(target, size * 4, gl.DYNAMIC_COPY);
        }
      } else if (start < end) {
        gl.bufferSubData(target, start * 4, bounds.subarray(start, end));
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
    bounds: gl.createBuffer(),
    scratch: gl.createBuffer(),
    result: gl.createBuffer(),
  };
  borrowState(gl, (state) => {
    state.prepareDraw(resources);
    state.set(gl.RENDERBUFFER_BINDING, resources.renderbuffer, (value) => gl.bindRenderbuffer(gl.RENDERBUFFER, value));
    gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA8, 1, 1);
    gl.framebufferRenderbuffer(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, resources.renderbuffer);

    state.bindBuffer(gl.ARRAY_BUFFER, resources.bounds, gl.ARRAY_BUFFER_BINDING);
    gl.vertexAttribPointer(0, 3, gl.FLOAT, false, SLOT * 4, 0);
    gl.vertexAttribPointer(1, 3, gl.FLOAT, false, SLOT * 4, 3 * 4);
    gl.bindBuffer(gl.ARRAY_BUFFER, resources.result);
    gl.vertexAttribPointer(2, 1, gl.FLOAT, false, 0, 0);
    for (const location of [0, 1, 2]) gl.enableVertexAttribArray(location);
  });
  return resources;
}

function deleteResources(gl: WebGL2RenderingContext, resources: CullerResources): void {
  deletePipeline(gl, resources);
  gl.deleteRenderbuffer(resources.renderbuffer);
  for (const buffer of [resources.bounds, resources.scratch, resources.result]) gl.deleteBuffer(buffer);
}
