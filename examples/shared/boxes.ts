/** A box's triangles, counter-clockwise from outside, as arguments for `aabbCorner`: the shader reads `gl_VertexID`. */
const CORNERS = [
  0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5, 0, 1, 5, 0, 5, 4, 2, 6, 7, 2, 7, 3, 0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6,
];

/** Boxes on the GPU: `bmin` at attribute 0 and `bmax` at attribute 1, one of each an instance. */
export class Boxes {
  count = 0;
  readonly buffer: WebGLBuffer;
  private readonly vertexArray: WebGLVertexArrayObject;

  constructor(private readonly gl: WebGL2RenderingContext) {
    this.vertexArray = gl.createVertexArray();
    this.buffer = gl.createBuffer();
    this.bind();
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, new Uint16Array(CORNERS), gl.STATIC_DRAW);
    feedInstances(gl, 0, this.buffer, 3, 24, 0);
    feedInstances(gl, 1, this.buffer, 3, 24, 12);
  }

  set(minMax: Float32Array): void {
    this.gl.bindBuffer(this.gl.ARRAY_BUFFER, this.buffer);
    this.gl.bufferData(this.gl.ARRAY_BUFFER, minMax, this.gl.STATIC_DRAW);
    this.count = minMax.length / 6;
  }

  bind(): void {
    this.gl.bindVertexArray(this.vertexArray);
  }

  draw(): void {
    this.bind();
    this.gl.drawElementsInstanced(this.gl.TRIANGLES, CORNERS.length, this.gl.UNSIGNED_SHORT, 0, this.count);
  }
}

/** Feeds an attribute of the bound vertex array with `size` floats an instance. */
export function feedInstances(
  gl: WebGL2RenderingContext,
  location: number,
  buffer: WebGLBuffer,
  size: number,
  stride = 0,
  offset = 0,
): void {
  gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
  gl.enableVertexAttribArray(location);
  gl.vertexAttribPointer(location, size, gl.FLOAT, false, stride, offset);
  gl.vertexAttribDivisor(location, 1);
  gl.bindBuffer(gl.ARRAY_BUFFER, null);
}
