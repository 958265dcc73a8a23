import { DepthPyramid, GpuCuller } from 'cullkit/gpu';
import * as twgl from 'twgl.js';
import type { Camera } from '../shared/camera.js';
import { Target } from '../shared/Target.js';
import type { Painter } from './painter.js';
import type { Settings } from './settings.js';

/** What the culling camera sees. */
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

  /** Culls on the GPU, in two phases with no read-back. Returns the picture. */
  cullAndDraw(camera: Camera, { minPixels, lodPixels, occlusion }: Settings): WebGLTexture {
    const { culler, pyramid, painter, target } = this;
    this.start(camera);
    const options = { ...camera, minPixels, lodPixels, pyramid: occlusion ? pyramid : undefined };
    culler.cull({ ...options, phase: 'first' });
    painter.drawKept(camera, culler);
    pyramid.build(target.textures[1], target.width, target.height);
    culler.cull({ ...options, phase: 'second' });
    painter.drawKept(camera, culler);
    return this.finish();
  }

  /** Draws the boxes that their verdicts keep. Returns the picture. */
  draw(camera: Camera): WebGLTexture {
    this.start(camera);
    this.painter.drawKept(camera);
    return this.finish();
  }

  private start(camera: Camera): void {
    this.target.bind(this.gl.drawingBufferWidth, this.gl.drawingBufferHeight);
    this.painter.drawGround(camera, camera);
  }

  private finish(): WebGLTexture {
    const { gl } = this;
    const [picture] = this.target.textures;
    twgl.bindFramebufferInfo(gl, null);
    gl.bindTexture(gl.TEXTURE_2D, picture);
    gl.generateMipmap(gl.TEXTURE_2D);
    return picture;
  }
}
