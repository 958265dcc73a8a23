import { expect } from 'vitest';
import { codeBlocks } from '../support/docs.js';

export function fromDocs(heading: string, language: string, index = 0) {
  const blocks = codeBlocks('docs/toolchains.md').filter((b) => b.heading === heading && b.language === language);
  return blocks[index].code;
}

export const fragmentSource = fromDocs('The example shader', 'glsl');

/** Globals for an example that starts from a context, and `draw`, which gives the pixel that a fragment shader makes. */
export const WEBGL = `<script>
  const gl = Object.assign(document.createElement('canvas'), { width: 1, height: 1 }).getContext('webgl2');
  const fragmentSource = ${JSON.stringify(fragmentSource)};
  const vertexSource = '#version 300 es\\nvoid main() { gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 1.0; }';

  function compile(type, source) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    return shader;
  }

  function link(fragment, vertex = compile(gl.VERTEX_SHADER, vertexSource)) {
    const program = gl.createProgram();
    const shaders = [vertex, typeof fragment === 'string' ? compile(gl.FRAGMENT_SHADER, fragment) : fragment];
    for (const shader of shaders) gl.attachShader(program, shader);
    gl.linkProgram(program);
    if (gl.getProgramParameter(program, gl.LINK_STATUS)) return program;
    throw new Error([...shaders.map((shader) => gl.getShaderInfoLog(shader)), gl.getProgramInfoLog(program)].join(''));
  }

  function readPixel(context) {
    const pixel = new Uint8Array(4);
    context.readPixels(0, 0, 1, 1, context.RGBA, context.UNSIGNED_BYTE, pixel);
    return [...pixel];
  }

  function draw(fragment) {
    const program = fragment instanceof WebGLProgram ? fragment : link(fragment);
    gl.useProgram(program);
    const perspective = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, -1, 0, 0, -2, 0];
    gl.uniformMatrix4fv(gl.getUniformLocation(program, 'viewProjection'), false, perspective);
    gl.drawArrays(gl.POINTS, 0, 1);
    return readPixel(gl);
  }
</script>`;

/** At 90°, the box's near face at z = -2 spans x from -0.5 to 0.75 and y from 0 to 0.5. */
const RECT = [0.25, 0.5, 0.875, 0.75];

export function expectRect(pixel, rect = RECT) {
  expect(pixel).toHaveLength(4);
  for (const [i, value] of rect.entries())
    expect(Math.abs(pixel[i] - 255 * value), `${pixel}`).toBeLessThanOrEqual(0.5);
}
