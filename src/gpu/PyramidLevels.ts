import type { HostState } from './hostState.js';

/** A pyramid's textures. Its methods need the pyramid's framebuffer bound, and leave a texture bound. */
export class PyramidLevels {
  readonly texture: WebGLTexture;
  /**
   * A texture for each level from 1 on, which is drawn first and then copied. Chromium's validating decoder refuses a
   * draw that samples its own target, even at another level, and several drivers mishandle a base level above 0.
   */
  readonly staging: WebGLTexture[];
  /** False if the driver has no memory for the textures, or cannot draw to one of their levels. */
  usable = true;

  /**
   * @param floatColor False where R32F cannot be drawn to. Every WebGL2 device has DEPTH_COMPONENT32F.
   * @param far The depth that hides nothing.
   */
  constructor(
    private readonly gl: WebGL2RenderingContext,
    readonly width: number,
    readonly height: number,
    private readonly floatColor: boolean,
    private readonly far: number,
  ) {
    this.texture = gl.createTexture();
    this.staging = Array.from({ length: 31 - Math.clz32(Math.max(width, height)) }, () => gl.createTexture());
  }

  /** Fills every level with the far depth: a new texture holds 0, which would hide everything if it were never drawn. */
  allocate(state: HostState): void {
    const { gl, width, height, floatColor } = this;
    const depths = new Float32Array(width * height).fill(this.far);
    state.resetUnpacking();
    const fill = (texture: WebGLTexture, first: number, levels: number): void => {
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.texStorage2D(gl.TEXTURE_2D, levels, floatColor ? gl.R32F : gl.DEPTH_COMPONENT32F, ...this.sizeOf(first));
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST_MIPMAP_NEAREST);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
      for (let level = 0; level < levels; level++) {
        const format = floatColor ? gl.RED : gl.DEPTH_COMPONENT;
        gl.texSubImage2D(gl.TEXTURE_2D, level, 0, 0, ...this.sizeOf(first + level), format, gl.FLOAT, depths);
        this.attach(texture, level);
        this.usable &&= gl.checkFramebufferStatus(gl.DRAW_FRAMEBUFFER) === gl.FRAMEBUFFER_COMPLETE;
      }
    };
    fill(this.texture, 0, this.staging.length + 1);
    for (const [i, texture] of this.staging.entries()) fill(texture, i + 1, 1);
  }

  /** Draws one level from `source`, into the pyramid or into that level's staging texture. */
  draw(source: WebGLTexture, target: WebGLTexture, level: number): void {
    const { gl, floatColor } = this;
    gl.bindTexture(gl.TEXTURE_2D, source);
    this.attach(target, target === this.texture ? level : 0);
    gl.viewport(0, 0, ...this.sizeOf(level));
    // If the draw is lost, the last frame's depths must not stay.
    gl.clearBufferfv(floatColor ? gl.COLOR : gl.DEPTH, 0, [this.far, 0, 0, 0]);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }

  attach(texture: WebGLTexture | null, level = 0): void {
    const { gl } = this;
    const attachment = this.floatColor ? gl.COLOR_ATTACHMENT0 : gl.DEPTH_ATTACHMENT;
    gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, attachment, gl.TEXTURE_2D, texture, level);
  }

  dispose(): void {
    for (const texture of [this.texture, ...this.staging]) this.gl.deleteTexture(texture);
  }

  private sizeOf(level: number): [number, number] {
    return [this.width >> level || 1, this.height >> level || 1];
  }
}
