import * as twgl from 'twgl.js';
import { camera, cube } from './cameras.js';
import { checkNoError, createContext } from './context.js';

const SIZE = 64;

/** What docs/gpu.md's examples take as given. The instances are squares of side 2 that face the camera. */
export function createHost(vertexShader: string) {
  const gl = createContext({ size: [SIZE, SIZE] });
  // A wall; behind it; beside it; far beside it; too small; and behind the eye.
  const offsets = [
    [0, 0, -1.5],
    [0, 0, -20],
    [4, 0, -5],
    [-16, 0, -20],
    [0, 80, -90],
    [0, 0, 9],
  ];
  const fragmentShader = '#version 300 es\nout lowp vec4 color; void main() { color = vec4(1); }';
  const info = twgl.createProgramInfo(gl, [vertexShader, fragmentShader]);
  const buffers = twgl.createBufferInfoFromArrays(gl, {
    position: [-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0],
    offset: { data: offsets.flat(), divisor: 1 },
  });
  const { vertexArrayObject } = twgl.createVertexArrayInfo(gl, info, buffers);
  const depth = { internalFormat: gl.DEPTH_COMPONENT24, attachmentPoint: gl.DEPTH_ATTACHMENT };
  const target = twgl.createFramebufferInfo(gl, [{}, depth]);
  twgl.bindFramebufferInfo(gl, target);
  gl.enable(gl.DEPTH_TEST);
  gl.useProgram(info.program);
  twgl.setUniforms(info, camera());

  /** For each draw call, whether it covered the middle of the screen, and the square beside the wall. */
  const covered: boolean[][] = [];
  function drawInstances() {
    gl.depthFunc(gl.LEQUAL);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, offsets.length);
    const row = new Uint8Array(SIZE * 4);
    gl.readPixels(0, SIZE / 2, SIZE, 1, gl.RGBA, gl.UNSIGNED_BYTE, row);
    checkNoError(gl);
    covered.push([32, 58].map((x) => row[x * 4] > 0));
  }

  return {
    ...camera(),
    gl,
    program: info.program,
    vertexArray: vertexArrayObject,
    minMaxFloats: offsets.flatMap(([x, y, z]) => [x - 1, y - 1, z, x + 1, y + 1, z]),
    depthTexture: target.attachments[1],
    width: SIZE,
    height: SIZE,
    depths: Array(SIZE * SIZE).fill(0.5),
    bmin: cube(0, 0, -20).slice(0, 3),
    bmax: cube(0, 0, -20).slice(3),
    drawInstances,
    covered,
  };
}
