import { FLOAT } from '../../../codegen/ir/types.js';
import { DepthPyramid, GpuCuller } from '../../../src/gpu/index.js';
import { messageOf } from '../../shared/errors.js';
import type { Kernel } from '../../shared/gpu.js';
import {
  type CullFrame,
  type CullLevels,
  type DepthPicture,
  emptied,
  type GpuClasses,
  paint,
} from '../../shared/gpuClasses.js';
import { KernelError } from '../kernelError.js';
import type { FeedbackContext } from './context.js';
import type { WebGlGpu } from './webglGpu.js';

const READ_TEXEL: Kernel = {
  name: 'readTexel',
  glslName: 'readTexel',
  signature: {
    parameters: [
      { name: 'pyramid', type: { kind: 'sampler', name: 'sampler2D' }, direction: 'in' },
      { name: 'at', type: { kind: 'vector', scalar: 'int', size: 3 }, direction: 'in' },
    ],
    returns: FLOAT,
  },
  glsl: 'float readTexel(sampler2D pyramid, ivec3 at) { return texelFetch(pyramid, at.xy, at.z).x; }',
};

/** Uses `DepthPyramid` and `GpuCuller` as an application does. */
export class WebGlClasses implements GpuClasses {
  private readonly pyramids: DepthPyramid[];
  private readonly culler: GpuCuller;

  constructor(
    private readonly context: FeedbackContext,
    private readonly gpu: WebGlGpu,
  ) {
    this.pyramids = [0, 1, 2].map((depthRange) => new DepthPyramid(context.gl, { depthRange }));
    this.culler = new GpuCuller(context.gl);
  }

  buildPyramid(picture: DepthPicture): Promise<Float32Array[]> {
    return this.refusable(async () => {
      const { texture, width, height } = this.build(picture);
      if (!texture) throw new Error(`The driver cannot make a pyramid of ${width} by ${height}, so it hides nothing.`);
      const levels: Float32Array[] = [];
      for (let level = 0; Math.max(width, height) >> level > 0; level++) {
        const columns = width >> level || 1;
        const count = columns * (height >> level || 1);
        const inputs = new Uint32Array(count * 3);
        for (let i = 0; i < count; i++) inputs.set([i % columns, Math.floor(i / columns), level], i * 3);
        const words = await this.gpu.run(READ_TEXEL, { count, inputs, textures: [] }, 'vertex', { sampler0: texture });
        levels.push(new Float32Array(words.buffer));
      }
      return levels;
    });
  }

  cull({ shape, bounds, picture, options }: CullFrame): Promise<CullLevels> {
    return this.refusable(async () => {
      const { culler } = this;
      if (shape === 'box') culler.setBoxes(bounds);
      else culler.setSpheres(bounds);
      const pyramid = this.build(picture);
      const cull = (phase?: 'first' | 'second'): Promise<Int8Array> => {
        culler.cull({ ...options, pyramid, phase });
        return culler.readLevels();
      };
      const reads = [cull(), cull('first')];
      this.build(emptied(picture));
      const [occluded, first, second] = await Promise.all([...reads, cull('second')]);
      return { occluded, first, second };
    });
  }

  private async refusable<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      this.context.checkAlive();
      throw new KernelError(messageOf(error));
    } finally {
      // A draw that the driver refused shows in the results. Its error must not be blamed on the next one.
      this.context.gl.getError();
    }
  }

  private build(picture: DepthPicture): DepthPyramid {
    const { gl } = this.context;
    const pyramid = this.pyramids[picture.depthRange];
    const texture = depthTextureOf(gl, picture);
    pyramid.build(texture, picture.width, picture.height);
    gl.deleteTexture(texture);
    gl.getError();
    return pyramid;
  }
}

/** A depth texture is written through a framebuffer, as a real one is. */
function depthTextureOf(gl: WebGL2RenderingContext, picture: DepthPicture): WebGLTexture {
  const { width, height, format, patches } = picture;
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texStorage2D(gl.TEXTURE_2D, 1, gl[format], width, height);
  if (format === 'R32F') {
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl.RED, gl.FLOAT, paint(picture));
    return texture;
  }
  const framebuffer = gl.createFramebuffer();
  const attachment = format === 'DEPTH24_STENCIL8' ? gl.DEPTH_STENCIL_ATTACHMENT : gl.DEPTH_ATTACHMENT;
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, attachment, gl.TEXTURE_2D, texture, 0);
  gl.disable(gl.RASTERIZER_DISCARD);
  gl.enable(gl.SCISSOR_TEST);
  for (const patch of patches) {
    gl.scissor(patch.x, patch.y, patch.width, patch.height);
    gl.clearBufferfv(gl.DEPTH, 0, [patch.depth]);
  }
  gl.disable(gl.SCISSOR_TEST);
  gl.enable(gl.RASTERIZER_DISCARD);
  gl.deleteFramebuffer(framebuffer);
  return texture;
}
