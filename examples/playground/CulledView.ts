import { DepthPyramid, GpuCuller } from 'cullkit/gpu';
import * as twgl from 'twgl.js';
import type { Camera } from '../shared/orbit.js';
import { Target } from '../shared/Target.js';
import type { Painter } from './painter.js';
import type { Settings } from './settings.js';

/** What the culling camera sees, drawn in two phases with no read-back. */
export class CulledView {
  readonly culler: GpuCuller;
  readonly pyramid: DepthPyramid;
  private readonly target: Target;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly painter: Painter,
  ) {
    this.culler = new GpuCuller(gl);
    this.pyramid = new DepthPyramid(gl);
    this.target = new Target(gl, [
      { min: gl.LINEAR_MIPMAP_LINEAR },
      { internalFormat: gl.DEPTH_COMPONENT24, attachmentPoint: gl.DEPTH_ATTACHMENT, minMag: gl.NEAREST },
    ]);
  }

  /** Returns the picture. */
  draw(camera: Camera, { minPixels, lodPixels, occlusion }: Settings): WebGLTexture {
    const { gl, culler, pyramid, painter, target } = this;
    const { drawingBufferWidth: width, drawingBufferHeight: height } = gl;
    const [picture, depth] = target.textures;
    target.bind(width, height);
    painter.drawGround(camera, camera);

    const options = { ...camera, minPixels, lodPixels, pyramid: occlusion ? pyramid : undefined };
    culler.cull({ ...options, phase: 'first' });
    painter.drawKept(camera, culler);
    pyramid.build(depth, width, height);
    culler.cull({ ...options, phase: 'second' });
    painter.drawKept(camera, culler);

    twgl.bindFramebufferInfo(gl, null);
    gl.bindTexture(gl.TEXTURE_2D, picture);
    gl.generateMipmap(gl.TEXTURE_2D);
    return picture;
  }
}
