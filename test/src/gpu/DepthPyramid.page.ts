import { DepthPyramid } from '../../../src/gpu/index.js';
import { compile, floatTexture, messageOf, withContext } from './context.js';

const FETCH = `
uniform highp sampler2D pyramid;
uniform int level, columns;
out float depth;
void main() { depth = texelFetch(pyramid, ivec2(gl_VertexID % columns, gl_VertexID / columns), level).x; }`;

/** By transform feedback, which works for both formats. */
function readLevels(gl: WebGL2RenderingContext, { texture, width, height }: DepthPyramid): number[][] {
  const program = compile(gl, FETCH, undefined, ['depth']);
  gl.useProgram(program);
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, gl.createBuffer());
  gl.enable(gl.RASTERIZER_DISCARD);
  return Array.from({ length: Math.floor(Math.log2(Math.max(width, height))) + 1 }, (_, level) => {
    const columns = width >> level || 1;
    const texels = new Float32Array(columns * (height >> level || 1));
    gl.bufferData(gl.TRANSFORM_FEEDBACK_BUFFER, texels, gl.DYNAMIC_COPY);
    gl.uniform1i(gl.getUniformLocation(program, 'level'), level);
    gl.uniform1i(gl.getUniformLocation(program, 'columns'), columns);
    gl.beginTransformFeedback(gl.POINTS);
    gl.drawArrays(gl.POINTS, 0, texels.length);
    gl.endTransformFeedback();
    gl.getBufferSubData(gl.TRANSFORM_FEEDBACK_BUFFER, 0, texels);
    return Array.from(texels);
  });
}

export interface Picture {
  width: number;
  height: number;
  depths: number[];
  /** The size to pass to `build`, if not the texture's. */
  claimed?: [number, number];
}

/** Builds one pyramid from each picture in turn. */
export function levelsOf(pictures: Picture[], depthRange: number, without: string[] = []) {
  return withContext({ without }, (gl) => {
    const pyramid = new DepthPyramid(gl, { depthRange });
    return pictures.map(({ width, height, depths, claimed = [width, height] }) => {
      pyramid.build(floatTexture(gl, width, height, depths), ...claimed);
      return readLevels(gl, pyramid);
    });
  });
}

/** The top of a pyramid over a shadow map that was cleared to `depth`. */
export function topOverDepthTexture(format: 'DEPTH_COMPONENT16', depth: number, depthRange: number) {
  return withContext({}, (gl) => {
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl[format], 5, 3);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
    gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.TEXTURE_2D, texture, 0);
    gl.disable(gl.RASTERIZER_DISCARD);
    gl.clearBufferfv(gl.DEPTH, 0, [depth]);
    const pyramid = new DepthPyramid(gl, { depthRange });
    pyramid.build(texture, 5, 3);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    return readLevels(gl, pyramid)[2][0];
  });
}

export function errors() {
  return withContext({}, (gl) => {
    const pyramid = new DepthPyramid(gl);
    const texture = floatTexture(gl, 1, 1, [0]);
    const deleted = floatTexture(gl, 1, 1, [0]);
    gl.deleteTexture(deleted);
    pyramid.build(texture, 1, 1);
    const attempts = [
      () => new DepthPyramid(document.createElement('canvas').getContext('webgl') as never),
      () => new DepthPyramid(gl, { depthRange: 3 }),
      () => pyramid.build(texture, 0, 1),
      () => pyramid.build(texture, 1.5, 1),
      () => pyramid.build(texture, 1e6, 1),
      () => pyramid.build(gl.createRenderbuffer(), 1, 1),
      () => pyramid.build(deleted, 1, 1),
      () => pyramid.build(pyramid.texture as WebGLTexture, 1, 1),
      () => [pyramid.dispose(), pyramid.dispose(), pyramid.build(texture, 1, 1)],
    ];
    return Promise.all(attempts.map(messageOf));
  });
}
