import { OcclusionBuffer } from '../../../src/index.js';
import { add, IDENTITY, multiply, projectionOf, Random, transform, transpose } from '../../oracle/index.js';
import { checkNoError, compile } from '../gpu/context.js';
import { drawScene, inView, randomScene, trianglesOf } from './promise.js';
import { Triangles } from './rays.js';
import { boxShape } from './shapes.js';

const [WIDTH, HEIGHT] = [64, 36];
const ITEMS = 300;

/** Draws random occluders, with and without the small boxes that the buffer calls hidden. */
export function compareScenes(scenes: number) {
  const canvas = Object.assign(document.createElement('canvas'), { width: 4 * WIDTH, height: 4 * HEIGHT });
  const gl = canvas.getContext('webgl2', { antialias: true }) as WebGL2RenderingContext;
  const vertex = 'in vec4 clip; void main() { gl_Position = clip; }';
  // With MSAA, SwiftShader takes the depth of a face that is edge-on from outside it, which can be nearer than its box.
  const fragment = `uniform vec4 paint; uniform float nearest; out vec4 color;
    void main() { color = paint; gl_FragDepth = max(gl_FragCoord.z, nearest); }`;
  const program = compile(gl, vertex, fragment);
  gl.useProgram(program);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.enableVertexAttribArray(0);
  gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
  gl.enable(gl.DEPTH_TEST);
  gl.enable(gl.CULL_FACE);

  function draw({ numbers }: Triangles, toClip: number[], paint: number[]): void {
    const clip = [];
    for (let at = 0; at < numbers.length; at += 10) {
      const corners = numbers[at + 9] ? [0, 3, 6, 6, 3, 0] : [0, 3, 6];
      for (const corner of corners) clip.push(...transform(toClip, numbers.slice(at + corner, at + corner + 3)));
    }
    gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(clip), gl.STREAM_DRAW);
    gl.uniform4fv(gl.getUniformLocation(program, 'paint'), paint);
    const depths = clip.flatMap((z, i) => (i % 4 === 2 ? (clip[i + 1] > 0 ? (z / clip[i + 1] + 1) / 2 : 0) : []));
    gl.uniform1f(gl.getUniformLocation(program, 'nearest'), Math.min(...depths));
    gl.drawArrays(gl.TRIANGLES, 0, clip.length / 4);
  }

  const buffer = new OcclusionBuffer(WIDTH, HEIGHT);
  const result = { samples: gl.getParameter(gl.SAMPLES), wrong: [] as string[], hidden: 0, shown: 0 };
  for (let index = 0; index < scenes; index++) {
    const random = new Random(4, index);
    const scene = randomScene(random, false);
    const { camera } = scene;
    const { eye, lens, orientation } = camera;
    drawScene(buffer, scene);
    // The visible boxes are not drawn: they could only cover a fault.
    const hidden: Triangles[] = [];
    for (let item = 0; item < ITEMS; item++) {
      const distance = random.magnitude(lens.near, Math.min(lens.far, 1e4 * lens.near));
      const low = add(eye, transform(orientation, inView(camera, random.next(), random.next(), distance)));
      const across = inView(camera, 1, 0, distance)[0] - inView(camera, 0, 0, distance)[0];
      const high = low.map((at) => at + across * random.magnitude(0.005, 0.05));
      if (buffer.boxVisible(low, high)) result.shown++;
      else hidden.push(new Triangles(eye).add(boxShape([...low, ...high]), IDENTITY, false));
    }

    const toClip = multiply(projectionOf({ ...lens, depthRange: 0 }), transpose(orientation));
    // The hidden boxes come first, so that they would win where depths are equal.
    const [all, culled] = [hidden, []].map((first) => {
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      for (const boxes of first) draw(boxes, toClip, [1, 0, 0, 1]);
      draw(trianglesOf(scene), toClip, [0, 0, 1, 1]);
      const bytes = new Uint8Array(4 * canvas.width * canvas.height);
      gl.readPixels(0, 0, canvas.width, canvas.height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
      return bytes;
    });
    const differences = all.filter((byte, i) => i % 4 === 0 && byte !== culled[i]).length;
    if (differences) result.wrong.push(`Scene ${index}, ${camera.kind} camera: ${differences} pixels`);
    result.hidden += hidden.length;
  }
  checkNoError(gl);
  return result;
}
