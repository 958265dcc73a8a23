/** A program, and its own object for every binding that a draw call depends on. */
export interface DrawBindings {
  program: WebGLProgram;
  vertexArray: WebGLVertexArrayObject;
  framebuffer: WebGLFramebuffer;
  feedback: WebGLTransformFeedback;
}

/** Changes WebGL state, and remembers how to put back what the host had. */
export class HostState {
  private readonly undo: (() => void)[] = [];

  constructor(private readonly gl: WebGL2RenderingContext) {}

  /** Sets the state that `getParameter(name)` reads. The caller may then change it further without telling. */
  set<T>(name: GLenum, value: T, apply: (value: T) => void): void {
    const previous: T = this.gl.getParameter(name);
    // A context that was lost meanwhile has no state, and answers null.
    this.undo.push(() => this.gl.isContextLost() || apply(previous));
    apply(value);
  }

  enable(capability: GLenum, enabled: boolean): void {
    const { gl } = this;
    const apply = (on: boolean): void => (on ? gl.enable(capability) : gl.disable(capability));
    if (gl.isEnabled(capability) === enabled) return;
    this.undo.push(() => apply(!enabled));
    apply(enabled);
  }

  /** For a target that is also the name of its binding, as the two copy targets are, `name` can be left out. */
  bindBuffer(target: GLenum, buffer: WebGLBuffer | null, name = target): void {
    this.set(name, buffer, (value) => this.gl.bindBuffer(target, value));
  }

  /** Binds to texture unit 0, and makes that unit the active one. */
  bindTexture(texture: WebGLTexture | null, sampler: WebGLSampler | null): void {
    const { gl } = this;
    this.set<GLenum>(gl.ACTIVE_TEXTURE, gl.TEXTURE0, (unit) => gl.activeTexture(unit));
    this.set(gl.TEXTURE_BINDING_2D, texture, (value) => gl.bindTexture(gl.TEXTURE_2D, value));
    this.set(gl.SAMPLER_BINDING, sampler, (value) => gl.bindSampler(0, value));
  }

  /** Makes `texSubImage2D` read a typed array as it is. */
  resetUnpacking(): void {
    const { gl } = this;
    const store = (name: GLenum, to: number): void => this.set(name, to, (value) => gl.pixelStorei(name, value));
    this.bindBuffer(gl.PIXEL_UNPACK_BUFFER, null, gl.PIXEL_UNPACK_BUFFER_BINDING);
    store(gl.UNPACK_ALIGNMENT, 4);
    for (const name of [gl.UNPACK_ROW_LENGTH, gl.UNPACK_SKIP_ROWS, gl.UNPACK_SKIP_PIXELS]) store(name, 0);
    for (const name of [gl.UNPACK_FLIP_Y_WEBGL, gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL]) store(name, 0);
  }

  /** While the host's transform feedback runs, the program cannot change. While it is bound, Firefox cannot link one. */
  bindFeedback(feedback: WebGLTransformFeedback): void {
    const { gl } = this;
    if (gl.getParameter(gl.TRANSFORM_FEEDBACK_ACTIVE) && !gl.getParameter(gl.TRANSFORM_FEEDBACK_PAUSED)) {
      gl.pauseTransformFeedback();
      this.undo.push(() => gl.resumeTransformFeedback());
    }
    this.bindBuffer(gl.TRANSFORM_FEEDBACK_BUFFER, null, gl.TRANSFORM_FEEDBACK_BUFFER_BINDING);
    this.set(gl.TRANSFORM_FEEDBACK_BINDING, feedback, (value) =>
      gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, value),
    );
  }

  prepareDraw({ program, vertexArray, framebuffer, feedback }: DrawBindings): void {
    const { gl } = this;
    this.bindFeedback(feedback);
    this.set(gl.CURRENT_PROGRAM, program, (value) => gl.useProgram(value));
    this.set(gl.VERTEX_ARRAY_BINDING, vertexArray, (value) => gl.bindVertexArray(value));
    this.set(gl.DRAW_FRAMEBUFFER_BINDING, framebuffer, (value) => gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, value));
  }

  restore(): void {
    for (const step of this.undo.splice(0).reverse()) step();
  }
}

/** Runs `work`, then undoes every change that it made through `state`, also if it throws. */
export function borrowState<T>(gl: WebGL2RenderingContext, work: (state: HostState) => T): T {
  const state = new HostState(gl);
  try {
    return work(state);
  } finally {
    state.restore();
  }
}
