import { DepthRange } from '../depthRange.js';
import { checkDepthRange, checkSize } from './checks.js';
import { borrowState, type HostState } from './hostState.js';
import { FULL_SCREEN, levelShader } from './levelShader.js';
import { PyramidLevels } from './PyramidLevels.js';
import { createPipeline, deletePipeline, type Pipeline } from './pipeline.js';
import { Resources } from './resources.js';

export interface DepthPyramidOptions {
  /** A `DepthRange`: that of the projection which drew the depths. WebGL's -1..1 if left out. */
  depthRange?: number;
}

/** `OES_draw_buffers_indexed`, as far as it is used here. */
interface IndexedState {
  enableiOES(target: GLenum, index: number): void;
  disableiOES(target: GLenum, index: number): void;
  colorMaskiOES(index: number, red: boolean, green: boolean, blue: boolean, alpha: boolean): void;
}

interface PyramidResources extends Pipeline {
  floatColor: boolean;
  indexed: IndexedState | null;
  maxSize: number;
  /** Overrides the source's own filters and comparison mode, either of which could make it read as 0. */
  sampler: WebGLSampler;
  quanta: WeakMap<WebGLTexture, number>;
  levels?: PyramidLevels;
}

/**
 * A depth buffer's mip chain, in which each texel holds the farthest depth under it. `rectOccluded` reads it.
 *
 * Rounding to 16 or 24 bits is undone toward the far plane, so that an object does not hide itself. The levels are R32F,
 * or `DEPTH_COMPONENT32F` without `EXT_color_buffer_float`, and both are read in the same way. A level that the driver
 * fails to draw hides nothing. A pyramid takes 6.7 bytes a pixel.
 */
export class DepthPyramid {
  readonly depthRange: number;
  private readonly resources: Resources<PyramidResources>;
  private size = [0, 0];

  constructor(
    readonly gl: WebGL2RenderingContext,
    { depthRange = 0 }: DepthPyramidOptions = {},
  ) {
    checkDepthRange('DepthPyramid', depthRange);
    this.depthRange = depthRange;
    this.resources = new Resources('DepthPyramid', gl, createResources, deleteResources);
  }

  /**
   * For `rectOccluded` in your own shaders. A new size makes a new one. Null until built, after a lost context, and if
   * the driver cannot make it.
   */
  get texture(): WebGLTexture | null {
    const levels = this.resources.current?.levels;
    return levels?.usable ? levels.texture : null;
  }

  get width(): number {
    return this.size[0];
  }

  get height(): number {
    return this.size[1];
  }

  /**
   * Does nothing while the context is lost.
   * @param depthTexture A depth or R32F texture. Its bottom left `width` by `height` texels are the screen.
   */
  build(depthTexture: WebGLTexture, width: number, height: number): void {
    const { gl } = this;
    const resources = this.resources.use();
    if (!resources) return;
    checkSize('DepthPyramid.build', width, height);
    if (!isTexture(gl, depthTexture) || depthTexture === resources.levels?.texture) {
      if (gl.isContextLost()) return;
      throw new TypeError('DepthPyramid.build: depthTexture must be a live depth or R32F texture of this context');
    }
    if (Math.max(width, height) > resources.maxSize) {
      throw new RangeError(`DepthPyramid.build: ${width} by ${height} is over this device's ${resources.maxSize}`);
    }

    // Before any state is saved, since the host may have the old texture bound.
    const kept = width === this.width && height === this.height ? resources.levels : undefined;
    if (!kept) resources.levels?.dispose();
    const far = this.depthRange === DepthRange.Reversed ? 0 : 1;
    const levels = kept ?? new PyramidLevels(gl, width, height, resources.floatColor, far);
    resources.levels = levels;
    this.size = [width, height];

    borrowState(gl, (state) => {
      state.prepareDraw(resources);
      state.bindTexture(null, resources.sampler);
      prepareOutput(gl, state, resources);
      gl.uniform1i(resources.uniform('depthRange'), this.depthRange);
      const quantum = quantumOf(gl, resources, depthTexture);
      if (!kept) levels.allocate(state);
      if (levels.usable) drawLevels(gl, resources, levels, depthTexture, quantum);
      levels.attach(null);
    });
  }

  dispose(): void {
    this.resources.dispose();
  }
}

/** `instanceof` would refuse the texture of a canvas in another window. */
function isTexture(gl: WebGL2RenderingContext, value: WebGLTexture): boolean {
  try {
    return gl.isTexture(value);
  } catch {
    return false;
  }
}

function drawLevels(
  gl: WebGL2RenderingContext,
  { uniform }: Pipeline,
  levels: PyramidLevels,
  depthTexture: WebGLTexture,
  quantum: number,
): void {
  const { texture, staging } = levels;
  gl.uniform1i(uniform('reducing'), 0);
  gl.uniform1f(uniform('quantum'), quantum);
  levels.draw(depthTexture, texture, 0);
  gl.uniform1i(uniform('reducing'), 1);
  for (const [i, target] of staging.entries()) levels.draw(staging[i - 1] ?? texture, target, i + 1);
  gl.uniform1i(uniform('reducing'), 0);
  gl.uniform1f(uniform('quantum'), 0);
  for (const [i, source] of staging.entries()) levels.draw(source, texture, i + 1);
}

/**
 * One step of a fixed-point depth texture, or 0 for floats. Storing a depth may round it toward the eye, and in 16 bits
 * by enough to make an object hide itself, so the pyramid moves it back. Needs the pyramid's framebuffer bound.
 */
function quantumOf(gl: WebGL2RenderingContext, { quanta }: PyramidResources, source: WebGLTexture): number {
  let quantum = quanta.get(source);
  if (quantum === undefined) {
    const { DRAW_FRAMEBUFFER, DEPTH_ATTACHMENT } = gl;
    gl.framebufferTexture2D(DRAW_FRAMEBUFFER, DEPTH_ATTACHMENT, gl.TEXTURE_2D, source, 0);
    const bits = gl.getFramebufferAttachmentParameter(
      DRAW_FRAMEBUFFER,
      DEPTH_ATTACHMENT,
      gl.FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE,
    );
    gl.framebufferTexture2D(DRAW_FRAMEBUFFER, DEPTH_ATTACHMENT, gl.TEXTURE_2D, null, 0);
    quantum = bits > 0 && bits < 32 ? 1 / (2 ** bits - 1) : 0;
    quanta.set(source, quantum);
  }
  return quantum;
}

/** Lets every fragment reach its texel unchanged. */
function prepareOutput(gl: WebGL2RenderingContext, state: HostState, { floatColor, indexed }: PyramidResources): void {
  state.set(gl.VIEWPORT, [0, 0, 1, 1], ([x, y, width, height]) => gl.viewport(x, y, width, height));
  for (const capability of [gl.RASTERIZER_DISCARD, gl.SCISSOR_TEST, gl.CULL_FACE]) state.enable(capability, false);

  const all = [true, true, true, true];
  if (!floatColor) {
    state.enable(gl.DEPTH_TEST, true);
    state.enable(gl.POLYGON_OFFSET_FILL, false);
    state.set<GLenum>(gl.DEPTH_FUNC, gl.ALWAYS, (func) => gl.depthFunc(func));
    state.set<boolean>(gl.DEPTH_WRITEMASK, true, (mask) => gl.depthMask(mask));
    state.set(gl.DEPTH_RANGE, [0, 1], ([near, far]) => gl.depthRange(near, far));
  } else if (indexed) {
    // The plain calls would overwrite what the host has set for its other draw buffers.
    state.set<boolean>(gl.BLEND, false, (on) => indexed[on ? 'enableiOES' : 'disableiOES'](gl.BLEND, 0));
    state.set(gl.COLOR_WRITEMASK, all, ([r, g, b, a]) => indexed.colorMaskiOES(0, r, g, b, a));
  } else {
    state.enable(gl.BLEND, false);
    state.set(gl.COLOR_WRITEMASK, all, ([r, g, b, a]) => gl.colorMask(r, g, b, a));
  }
}

function createResources(gl: WebGL2RenderingContext): PyramidResources {
  const floatColor = !!gl.getExtension('EXT_color_buffer_float');
  const pipeline = createPipeline(gl, FULL_SCREEN, levelShader(floatColor ? 'color' : 'gl_FragDepth'));
  const sampler = gl.createSampler();
  gl.samplerParameteri(sampler, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.samplerParameteri(sampler, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  return {
    ...pipeline,
    floatColor,
    indexed: gl.getExtension('OES_draw_buffers_indexed'),
    maxSize: gl.getParameter(gl.MAX_TEXTURE_SIZE),
    sampler,
    quanta: new WeakMap(),
  };
}

function deleteResources(gl: WebGL2RenderingContext, resources: PyramidResources): void {
  deletePipeline(gl, resources);
  gl.deleteSampler(resources.sampler);
  resources.levels?.dispose();
}
