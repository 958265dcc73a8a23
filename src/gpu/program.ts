const PRELUDE = '#version 300 es\nprecision highp float;\nprecision highp int;\nprecision highp sampler2D;\n';

export interface Program {
  handle: WebGLProgram;
  uniform(name: string): WebGLUniformLocation | null;
}

/** Compiles and links, changing no binding. `feedback` names the output that transform feedback captures. */
export function createProgram(
  gl: WebGL2RenderingContext,
  vertex: string,
  fragment: string,
  feedback?: string,
): Program {
  const handle = gl.createProgram();
  const shaders = [gl.createShader(gl.VERTEX_SHADER), gl.createShader(gl.FRAGMENT_SHADER)].filter((shader) => !!shader);
  shaders.forEach((shader, index) => {
    gl.shaderSource(shader, PRELUDE + (index === 0 ? vertex : fragment));
    gl.compileShader(shader);
    gl.attachShader(handle, shader);
  });
  if (feedback) gl.transformFeedbackVaryings(handle, [feedback], gl.INTERLEAVED_ATTRIBS);
  gl.linkProgram(handle);

  const failed = !gl.getProgramParameter(handle, gl.LINK_STATUS) && !gl.isContextLost();
  const logs = failed ? [gl.getProgramInfoLog(handle), ...shaders.map((shader) => gl.getShaderInfoLog(shader))] : [];
  for (const shader of shaders) gl.deleteShader(shader);
  if (failed) {
    gl.deleteProgram(handle);
    throw new Error(`cullkit: this driver refused a shader:\n${logs.join('\n').trim()}`);
  }

  const locations: Record<string, WebGLUniformLocation | null> = {};
  return { handle, uniform: (name) => (locations[name] ??= gl.getUniformLocation(handle, name)) };
}
