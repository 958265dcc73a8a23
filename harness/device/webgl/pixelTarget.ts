import { INPUT_WIDTH } from './wrapper.js';

/** The pixels along one side of a cell: 1, or 2 for a quad. */
export type Side = 1 | 2;

/** An integer framebuffer, for a fragment shader to write one `uvec4` to each pixel of. */
export class PixelTarget {
  readonly rows: number;
  private readonly framebuffer: WebGLFramebuffer;
  private readonly texture: WebGLTexture;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    cells: number,
    private readonly side: Side,
  ) {
    this.rows = side * Math.ceil((side * cells) / INPUT_WIDTH);
    this.framebuffer = gl.createFramebuffer();
    this.texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, this.texture);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA32UI, INPUT_WIDTH, this.rows);
    gl.bindTexture(gl.TEXTURE_2D, null);
  }

  /** Fills it with a word, and lets `work` draw over that. */
  draw(blank: number, work: () => void): void {
    const { gl } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.texture, 0);
    gl.disable(gl.RASTERIZER_DISCARD);
    gl.viewport(0, 0, INPUT_WIDTH, this.rows);
    gl.clearBufferuiv(gl.COLOR, 0, [blank, blank, blank, blank]);
    work();
    gl.enable(gl.RASTERIZER_DISCARD);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  }

  read(): Uint32Array {
    const { gl } = this;
    const words = new Uint32Array(INPUT_WIDTH * this.rows * 4);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, this.framebuffer);
    gl.readPixels(0, 0, INPUT_WIDTH, this.rows, gl.RGBA_INTEGER, gl.UNSIGNED_INT, words);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
    return words;
  }

  /** Where the words of one pixel of a cell start, in what `read` gives. */
  startOf(cell: number, pixel: number): number {
    const { side } = this;
    const [x, y] = [(side * cell) % INPUT_WIDTH, side * Math.floor((side * cell) / INPUT_WIDTH)];
    return 4 * ((y + (pixel >> 1)) * INPUT_WIDTH + x + (pixel & 1));
  }

  dispose(): void {
    this.gl.deleteFramebuffer(this.framebuffer);
    this.gl.deleteTexture(this.texture);
  }
}
