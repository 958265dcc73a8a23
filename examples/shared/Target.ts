import * as twgl from 'twgl.js';

/** Textures to draw to, resized when needed. */
export class Target {
  private readonly info: twgl.FramebufferInfo;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly attachments: twgl.AttachmentOptions[],
  ) {
    this.info = twgl.createFramebufferInfo(gl, attachments, 1, 1);
  }

  get textures(): WebGLTexture[] {
    return this.info.attachments;
  }

  get width(): number {
    return this.info.width;
  }

  get height(): number {
    return this.info.height;
  }

  /** Also sets the viewport. */
  bind(width = this.width, height = this.height): void {
    const { gl, info } = this;
    if (width !== info.width || height !== info.height)
      twgl.resizeFramebufferInfo(gl, info, this.attachments, width, height);
    twgl.bindFramebufferInfo(gl, info);
  }
}
