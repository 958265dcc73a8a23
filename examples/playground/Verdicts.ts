import { type Boxes, feedInstances } from '../shared/boxes.js';
import { createProgram, type UseProgram } from '../shared/program.js';
import ink from './shaders/ink.frag';
import verdict from './shaders/verdict.vert';

/** Why each box is kept or culled, and its rect, by the chosen variants. */
export class Verdicts {
  private readonly judge: UseProgram;
  private readonly points: WebGLVertexArrayObject;
  private readonly verdicts: WebGLBuffer;
  private readonly rects: WebGLBuffer;
  private readonly hiddenOnCpu: WebGLBuffer;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly boxes: Boxes,
  ) {
    this.judge = createProgram(gl, verdict, ink, ['verdict', 'rect']);
    this.verdicts = gl.createBuffer();
    this.rects = gl.createBuffer();
    // One vertex a box. The boxes' own vertex array will not do: a buffer cannot be written while it is an attribute.
    this.points = gl.createVertexArray();
    gl.bindVertexArray(this.points);
    gl.bindBuffer(gl.ARRAY_BUFFER, boxes.buffer);
    for (const location of [0, 1]) {
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, 3, gl.FLOAT, false, 24, location * 12);
    }
    this.hiddenOnCpu = gl.createBuffer();
    gl.bindBuffer(gl.ARRAY_BUFFER, this.hiddenOnCpu);
    gl.enableVertexAttribArray(2);
    gl.vertexAttribPointer(2, 1, gl.UNSIGNED_BYTE, false, 0, 0);
  }

  /** Leaves the verdicts at attribute 2 of the boxes, and the rects at attribute 3. */
  update(hiddenOnCpu: Uint8Array, ...uniforms: object[]): void {
    const { gl, boxes } = this;
    const outputs = [
      { buffer: this.verdicts, size: 1 },
      { buffer: this.rects, size: 4 },
    ];
    gl.bindBuffer(gl.ARRAY_BUFFER, this.hiddenOnCpu);
    gl.bufferData(gl.ARRAY_BUFFER, hiddenOnCpu, gl.STREAM_DRAW);
    gl.bindVertexArray(this.points);
    outputs.forEach(({ buffer, size }, i) => {
      gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, i, buffer);
      gl.bufferData(gl.TRANSFORM_FEEDBACK_BUFFER, boxes.count * size * 4, gl.DYNAMIC_COPY);
    });
    this.judge(...uniforms);
    gl.enable(gl.RASTERIZER_DISCARD);
    gl.beginTransformFeedback(gl.POINTS);
    gl.drawArrays(gl.POINTS, 0, boxes.count);
    gl.endTransformFeedback();
    gl.disable(gl.RASTERIZER_DISCARD);
    boxes.bind();
    outputs.forEach(({ buffer, size }, i) => {
      gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, i, null);
      feedInstances(gl, 2 + i, buffer, size);
    });
  }

  /** Reads through a fence, so as not to stall. Gives nothing if the context is lost meanwhile. */
  async count(): Promise<Record<'kept' | 'outside' | 'small' | 'occluded', number> | undefined> {
    const { gl } = this;
    const values = new Float32Array(this.boxes.count);
    const copy = gl.createBuffer();
    gl.bindBuffer(gl.COPY_READ_BUFFER, this.verdicts);
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, copy);
    gl.bufferData(gl.PIXEL_PACK_BUFFER, values.byteLength, gl.STREAM_READ);
    gl.copyBufferSubData(gl.COPY_READ_BUFFER, gl.PIXEL_PACK_BUFFER, 0, 0, values.byteLength);
    gl.bindBuffer(gl.COPY_READ_BUFFER, null);
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    while (fence && gl.isSync(fence) && gl.clientWaitSync(fence, 0, 0) === gl.TIMEOUT_EXPIRED)
      await new Promise(requestAnimationFrame);
    if (!gl.isBuffer(copy)) return undefined;
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, copy);
    gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 0, values);
    gl.deleteSync(fence);
    gl.deleteBuffer(copy);

    const counts = [0, 0, 0, 0];
    for (const value of values) counts[Math.max(-value, 0)]++;
    const [kept, outside, small, occluded] = counts;
    return { kept, outside, small, occluded };
  }
}
