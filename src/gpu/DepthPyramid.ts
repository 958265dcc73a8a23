import { reduceDepth } from '../generated/chunks.js';
import { checkDepthRange, checkSize } from './checks.js';
import { borrowState, type HostState } from './hostState.js';
import { createPipeline, deletePipeline, type Pipeline } from './pipeline.js';
import { Resources } from './resources.js';

export interface DepthPyramidOptions {
  /** A `DepthRange`: that of the projection which drew the depths. WebGL's -1..1 if left out. */
  depthRange?: number;
}

const FULL_SCREEN = `
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.5, 1.0); }`;

const levelShader = (output: string): string => `${reduceDepth}
uniform sampler2D source;
uniform int depthRange;
uniform bool reducing;
uniform float quantum;
out float color;

void main() {
  ivec2 position = ivec2(gl_FragCoord.xy);
  bool reversed = depthRange == DEPTH_RANGE_REVERSED;
  if (reducing) {
    ${output} = reduceDepth(source, position, depthRange);
  } else if (all(lessThan(position, textureSize(source, 0)))) {
    ${output} = clamp(texelFetch(source, position, 0).x + (reversed ? -quantum : quantum), 0.0, 1.0);
  } else {
    ${output} = reversed ? 0.0 : 1.0;
  }
}`;

/** `OES_draw_buffers_indexed`, as far as it is used here. */
interface IndexedState {
  enableiOES(target: GLenum, index: number): void;
  disableiOES(target: GLenum, index: number): void;
  colorMaskiOES(index: number, red: boolean, green: boolean, blue: boolean, alpha: boolean): void;
}

interface PyramidResources extends Pipeline {
  /** False where R32F cannot be drawn to. The levels are then DEPTH_COMPONENT32F, which every WebGL2 device has. */
  floatColor: boolean;
  indexed: IndexedState | null;
  maxSize: number;
  /** Overrides the source's own filters and comparison mode, either of which could make it read as 0. */
  sampler: WebGLSampler;
  quanta: WeakMap<WebGLTexture, number>;
  texture: WebGLTexture | null;
}

/** A depth buffer's mip chain, each texel holding the farthest depth under it: what `rectOccluded` reads. */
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

  /** For `rectOccluded` in your own shaders. Null until built, and after a lost context. A new size makes a new one. */
  get texture(): WebGLTexture | null {
    return this.resources.current?.texture ?? null;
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
    if (!isTexture(gl, depthTexture) || depthTexture === resources.texture) {
      if (gl.isContextLost()) return;
      throw new TypeError('DepthPyramid.build: depthTexture must be a live depth or R32F texture of this context');
    }
    if (Math.max(width, height) > resources.maxSize) {
      throw new RangeError(`DepthPyramid.build: ${width} by ${height} is over this device's ${resources.maxSize}`);
    }

    const levels = 32 - Math.clz32(Math.max(width, height));
    // Before any state is saved, since the host may have the old texture bound.
    const resized = !resources.texture || width !== this.width || height !== this.height;
    if (resized) {
      gl.deleteTexture(resources.texture);
      resources.texture = gl.createTexture();
      this.size = [width, height];
    }

    borrowState(gl, (state) => {
      const { uniform, texture, floatColor } = resources;
      state.prepareDraw(resources);
      state.bindTexture(texture, resources.sampler);
      prepareOutput(gl, state, resources);
      if (resized) {
        gl.texStorage2D(gl.TEXTURE_2D, levels, floatColor ? gl.R32F : gl.DEPTH_COMPONENT32F, width, height);
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST_MIPMAP_NEAREST);
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
      }
      gl.uniform1i(uniform('depthRange'), this.depthRange);
      gl.uniform1f(uniform('quantum'), quantumOf(gl, resources, depthTexture));

      const attachment = floatColor ? gl.COLOR_ATTACHMENT0 : gl.DEPTH_ATTACHMENT;
      for (let level = 0; level < levels; level++) {
        gl.bindTexture(gl.TEXTURE_2D, level === 0 ? depthTexture : texture);
        // A texture may be read and drawn to at once only if the level drawn to is outside those that can be read.
        if (level > 0) exposeLevels(gl, level - 1, level - 1);
        gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, attachment, gl.TEXTURE_2D, texture, level);
        gl.viewport(0, 0, width >> level || 1, height >> level || 1);
        gl.uniform1i(uniform('reducing'), level);
        gl.drawArrays(gl.TRIANGLES, 0, 3);
      }
      gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, attachment, gl.TEXTURE_2D, null, 0);
      gl.bindTexture(gl.TEXTURE_2D, texture);
      exposeLevels(gl, 0, levels - 1);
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

function exposeLevels(gl: WebGL2RenderingContext, first: number, last: number): void {
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_BASE_LEVEL, first);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAX_LEVEL, last);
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
    texture: null,
  };
}

function deleteResources(gl: WebGL2RenderingContext, resources: PyramidResources): void {
  deletePipeline(gl, resources);
  gl.deleteSampler(resources.sampler);
  gl.deleteTexture(resources.texture);
}
