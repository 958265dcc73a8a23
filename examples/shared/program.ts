import * as twgl from 'twgl.js';

/** Binds a program, and sets those of the uniforms that it has. */
export type UseProgram = (...uniforms: object[]) => void;

export function createProgram(
  gl: WebGL2RenderingContext,
  vertex: string,
  fragment: string,
  captured?: string[],
): UseProgram {
  const info = twgl.createProgramInfo(gl, [vertex, fragment], { transformFeedbackVaryings: captured });
  if (!info) throw new Error('A shader did not compile: see the console');
  return (...uniforms) => {
    gl.useProgram(info.program);
    for (const values of uniforms) twgl.setUniforms(info, values);
  };
}
