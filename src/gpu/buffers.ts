import { borrowState } from './hostState.js';

/** Copies floats from one buffer to the start of another. Given a `usage`, it first sizes the target to fit. */
export function copyBuffer(
  gl: WebGL2RenderingContext,
  from: WebGLBuffer,
  to: WebGLBuffer,
  count: number,
  usage?: GLenum,
): void {
  borrowState(gl, (state) => {
    state.bindBuffer(gl.COPY_READ_BUFFER, from);
    state.bindBuffer(gl.COPY_WRITE_BUFFER, to);
    if (usage) gl.bufferData(gl.COPY_WRITE_BUFFER, count * 4, usage);
    gl.copyBufferSubData(gl.COPY_READ_BUFFER, gl.COPY_WRITE_BUFFER, 0, 0, count * 4);
  });
}

/**
 * The floats that a buffer holds now, once the GPU has got that far. They are copied at once, so later writes do not
 * show. `checkAlive` is called at each poll, and throws to give up.
 */
export async function readBuffer(
  gl: WebGL2RenderingContext,
  buffer: WebGLBuffer,
  count: number,
  checkAlive: () => void,
): Promise<Float32Array> {
  const floats = new Float32Array(count);
  if (count === 0) return floats;
  const copy = gl.createBuffer();
  copyBuffer(gl, buffer, copy, count, gl.STREAM_READ);
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  gl.flush();
  try {
    do {
      await new Promise((resolve) => setTimeout(resolve, 1));
      checkAlive();
    } while (fence && gl.clientWaitSync(fence, 0, 0) === gl.TIMEOUT_EXPIRED);
    borrowState(gl, (state) => {
      state.bindBuffer(gl.COPY_READ_BUFFER, copy);
      gl.getBufferSubData(gl.COPY_READ_BUFFER, 0, floats);
    });
    checkAlive();
    return floats;
  } finally {
    // They are gone already if the context was lost, and deleting them from a restored one is an error.
    if (gl.isBuffer(copy)) {
      gl.deleteSync(fence);
      gl.deleteBuffer(copy);
    }
  }
}
