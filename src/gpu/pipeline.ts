import { borrowState, type DrawBindings } from './hostState.js';

const PRELUDE = '#version 300 es\nprecision highp float;\nprecision highp int;\nprecision highp sampler2D;\n';

export interface Pipeline extends DrawBindings {
  uniform(name: string): WebGLUniformLocation | null;
}

/** `captured` names the outputs that transform feedback writes. */
export function createPipeline(
  gl: WebGL2RenderingContext,
  vertex: string,
  fragment: string,
  captured: string[] = [],
): Pipeline {
  const locations: Record<string, WebGLUniformLocation | null> = {};
  const pipeline: Pipeline = {
    program: gl.createProgram(),
    vertexArray: gl.createVertexArray(),
    framebuffer: gl.createFramebuffer(),
    feedback: gl.createTransformFeedback(),
    uniform: (name) => (locations[name] ??= gl.getUniformLocation(pipeline.program, name)),
  };
  const failure = borrowState(gl, (state) => {
    state.bindFeedback(pipeline.feedback);
    return link(gl, pipeline.program, [vertex, fragment], captured);
  });
  if (failure === undefined) return pipeline;
  deletePipeline(gl, pipeline);
  throw new Error(`cullkit: this driver refused a shader:\n${failure}`);
}

export function deletePipeline(gl: WebGL2RenderingContext, pipeline: Pipeline): void {
  gl.deleteProgram(pipeline.program);
  gl.deleteVertexArray(pipeline.vertexArray);
  gl.deleteFramebuffer(pipeline.framebuffer);
  gl.deleteTransformFeedback(pipeline.feedback);
}

/** Returns the driver's messages if it fails. */
function link(
  gl: WebGL2RenderingContext,
  program: WebGLProgram,
  sources: string[],
  captured: string[],
): string | undefined {
  const shaders = [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].flatMap((type) => gl.createShader(type) ?? []);
  shaders.forEach((shader, i) => {
    gl.shaderSource(shader, PRELUDE + sources[i]);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  });
  gl.transformFeedbackVaryings(program, captured, gl.INTERLEAVED_ATTRIBS);
  gl.linkProgram(program);

  const failed = !gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost();
  const logs = [gl.getProgramInfoLog(program), ...shaders.map((shader) => gl.getShaderInfoLog(shader))];
  for (const shader of shaders) gl.deleteShader(shader);
  return failed ? logs.join('\n').trim() : undefined;
}
