import * as twgl from 'twgl.js';
import { Boxes } from '../../../examples/shared/boxes.js';
import { createCity } from '../../../examples/shared/city.js';
import { DepthPyramid, GpuCuller } from '../../../src/gpu/index.js';
import { camera, type Lens } from './cameras.js';
import { compile, withContext } from './context.js';

const [WIDTH, HEIGHT] = [241, 135];

// Each box has its own colour, so that any wrong pixel shows.
const VERTEX = `
layout(location = 0) in vec3 bmin;
layout(location = 1) in vec3 bmax;
layout(location = 2) in float level;
uniform mat4 viewProjection;
uniform bool culling, zeroToOne;
flat out vec4 paint;
void main() {
  paint = vec4((ivec4(gl_InstanceID + 1) >> ivec4(0, 8, 16, 24)) & 255) / 255.0;
  gl_Position = viewProjection * vec4(mix(bmin, bmax, notEqual(gl_VertexID & ivec3(1, 2, 4), ivec3(0))), 1);
  if (zeroToOne) gl_Position.z = 2.0 * gl_Position.z - gl_Position.w;
  if (culling && level < 0.0) gl_Position = vec4(2, 2, 2, 1);
}`;
const FRAGMENT = 'flat in vec4 paint; out vec4 color; void main() { color = paint; }';

/** Eye and target. It walks, turns round, jumps, stands square to the walls and from above, and ends at rest. */
const PATH = [
  [
    [0, 2, 150],
    [0, 2, 0],
  ],
  [
    [1, 2, 140],
    [30, 8, 0],
  ],
  [
    [1, 2, 140],
    [-20, 2, 400],
  ],
  [
    [-144, 4, -96],
    [0, 10, 0],
  ],
  [
    [-140, 5, -96],
    [0, 10, 9],
  ],
  [
    [20, 160, 30],
    [0, 0, 0],
  ],
  [
    [24, 3, 24],
    [100, 3, 24],
  ],
  [
    [260, 12, 20],
    [0, 12, 20],
  ],
  [
    [260, 12, 20],
    [0, 12, 20],
  ],
  [
    [260, 12, 20],
    [0, 12, 20],
  ],
];

export interface Run extends Lens {
  /** `lastFrame` tests against the pyramid of the frame before, which is wrong after a jump. */
  method: 'frustum' | 'twoPhase' | 'prepass' | 'lastFrame';
  format?: 'DEPTH_COMPONENT16' | 'DEPTH_COMPONENT24' | 'DEPTH_COMPONENT32F';
  without?: string[];
}

/** Draws each frame of the path with culling off and on. The counts are read only after all of it is drawn. */
export function walk({ method, format = 'DEPTH_COMPONENT24', without, depthRange = 0, kind }: Run) {
  return withContext({ without }, async (gl) => {
    const minMax = createCity(8);
    const boxes = new Boxes(gl);
    boxes.set(minMax);
    const [culler, pyramid] = [new GpuCuller(gl), new DepthPyramid(gl, { depthRange })];
    culler.setBoxes(minMax);
    culler.bindAttribute(2);
    // Sizes the result for the first picture, which has culling off.
    culler.cull(camera({ depthRange }));

    const attachments = [{}, { internalFormat: gl[format], attachmentPoint: gl.DEPTH_ATTACHMENT }];
    const target = twgl.createFramebufferInfo(gl, attachments, WIDTH, HEIGHT);
    const program = twgl.createProgramInfoFromProgram(gl, compile(gl, VERTEX, FRAGMENT));
    twgl.bindFramebufferInfo(gl, target);
    gl.useProgram(program.program);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.CULL_FACE);
    gl.depthFunc(depthRange === 2 ? gl.GREATER : gl.LESS);
    gl.clearDepth(depthRange === 2 ? 0 : 1);

    const build = () => pyramid.build(target.attachments[1], WIDTH, HEIGHT);
    function picture(culling: boolean, draw: () => void) {
      const colors = new Uint8Array(WIDTH * HEIGHT * 4);
      twgl.setUniforms(program, { culling });
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      draw();
      gl.readPixels(0, 0, WIDTH, HEIGHT, gl.RGBA, gl.UNSIGNED_BYTE, colors);
      return new Uint32Array(colors.buffer);
    }

    const frames = PATH.map(([eye, lookAt]) => {
      const view = camera({ kind, depthRange, aspect: WIDTH / HEIGHT, zfar: 600 }, eye, lookAt);
      twgl.setUniforms(program, { ...view, zeroToOne: depthRange > 0 });
      const reads: Promise<Uint32Array>[] = [];
      const cullAndDraw = (options: object) => {
        culler.cull({ ...view, ...options });
        boxes.draw();
        reads.push(culler.read());
      };

      const off = picture(false, () => boxes.draw());
      if (method === 'prepass') build();
      const on = picture(true, () => {
        if (method !== 'twoPhase') return cullAndDraw(method === 'frustum' ? {} : { pyramid });
        cullAndDraw({ phase: 'first' });
        build();
        cullAndDraw({ phase: 'second', pyramid });
      });
      if (method === 'lastFrame') build();
      return { reads, wrong: off.filter((id, pixel) => id !== on[pixel]).length, seen: new Set(off).size };
    });

    const drawn = await Promise.all(
      frames.map(async ({ reads }) => (await Promise.all(reads)).flatMap((ids) => [...ids]).length),
    );
    return { wrong: frames.map(({ wrong }) => wrong), seen: frames.map(({ seen }) => seen), drawn, total: boxes.count };
  });
}
