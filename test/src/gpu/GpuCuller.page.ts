import { createRandom } from '../../../examples/shared/random.js';
import { type CullOptions, DepthPyramid, GpuCuller } from '../../../src/gpu/index.js';
import { camera, cube } from './cameras.js';
import { createContext, floatTexture, messageOf, withContext } from './context.js';

const AHEAD = cube(0, 0, -10);
const BEHIND = cube(0, 0, 10);
const turned = camera({}, [0, 0, 0], [0, 0, 1]);

const withCuller = <T>(work: (culler: GpuCuller, gl: WebGL2RenderingContext) => T) =>
  withContext({}, (gl) => work(new GpuCuller(gl), gl));

const read = async (culler: GpuCuller) => Array.from(await culler.read());

/** Numbers come as text where JSON has none for them. `wall` is a square depth buffer. */
export function levels(boxes: (number | string)[], options: CullOptions, wall?: number[], shape = 'boxes') {
  return withCuller(async (culler, gl) => {
    const pyramid = new DepthPyramid(gl, { depthRange: options.depthRange });
    const size = Math.sqrt(wall?.length ?? 0);
    if (wall) pyramid.build(floatTexture(gl, size, size, wall), size, size);
    culler[shape === 'boxes' ? 'setBoxes' : 'setSpheres'](boxes.map(Number));
    culler.cull({ ...options, pyramid });
    return Array.from(await culler.readLevels());
  });
}

/** Cubes that are well before a wall at z = -50, well behind it or behind the eye, so that the right answer is known. */
export function cullMillion() {
  return withCuller(async (culler, gl) => {
    const random = createRandom(1);
    const boxes = new Float32Array(6e6);
    const expected: number[] = [];
    for (let id = 0; id < 1e6; id++) {
      const visible = random() < 0.1 || id === 1e6 - 1;
      if (visible) expected.push(id);
      boxes.set(
        cube(random(-9, 9), random(-9, 9), visible ? random(-45, -10) : random(55, 90) * (id % 4 ? 1 : -1)),
        id * 6,
      );
    }
    culler.setBoxes(boxes);
    const pyramid = new DepthPyramid(gl);
    pyramid.build(floatTexture(gl, 9, 9, Array(81).fill(98 / 99)), 9, 9);
    culler.cull({ ...camera(), pyramid, minPixels: 0.5, lodPixels: [4, 2] });
    const ids = await culler.read();
    culler.dispose();
    return { kept: ids.length, expected: expected.length, wrong: expected.filter((id, i) => ids[i] !== id).length };
  });
}

export function overlappingReads() {
  return withCuller((culler) => {
    const reads: Promise<number[]>[] = [];
    culler.setBoxes([...AHEAD, ...BEHIND]);
    culler.cull(camera());
    reads.push(read(culler));
    culler.cull(turned);
    culler.setBoxes([...BEHIND, ...AHEAD, ...AHEAD]);
    reads.push(read(culler));
    culler.cull(camera());
    reads.push(read(culler));
    culler.setBoxes([]);
    culler.cull(camera());
    return Promise.all([...reads, read(culler)]);
  });
}

export function updates() {
  return withCuller(async (culler) => {
    const { buffer } = culler;
    const boxes = new Float32Array([BEHIND, BEHIND, BEHIND, BEHIND].flat());
    culler.setBoxes(boxes);
    boxes.set(AHEAD);
    culler.cull(camera());
    const before = await read(culler);
    culler.updateBoxes(AHEAD, 3);
    culler.updateBoxes(AHEAD, 1);
    culler.cull(camera());
    return { before, after: await read(culler), sameBuffer: buffer === culler.buffer };
  });
}

export function sphereUpdates() {
  return withCuller(async (culler) => {
    culler.setBoxes([...AHEAD, ...AHEAD]);
    culler.setSpheres([0, 0, 10, 1, 0, 0, 10, 1, 0, 0, 10, 1]);
    culler.updateSpheres([0, 0, -10, 1], 1);
    culler.cull(camera());
    const ids = await read(culler);
    const attempts = [
      () => culler.updateBoxes(AHEAD),
      () => culler.updateSpheres([0, 0, 0, 1], 3),
      () => culler.setSpheres(AHEAD),
    ];
    return { ids, size: culler.size, errors: await Promise.all(attempts.map(messageOf)) };
  });
}

/** The calls that can wait for the GPU, in order, over a cull and its read. */
export async function waitingCalls() {
  const gl = createContext();
  const culler = new GpuCuller(gl);
  const calls: string[] = [];
  for (const name of ['finish', 'readPixels', 'getError', 'getBufferSubData', 'clientWaitSync'] as const) {
    const original = gl[name].bind(gl) as (...args: unknown[]) => unknown;
    const spy = (...args: unknown[]) => {
      const result = original(...args);
      if (result !== gl.TIMEOUT_EXPIRED)
        calls.push(name === 'clientWaitSync' ? `signalled, having waited ${args[2]}` : name);
      return result;
    };
    Object.assign(gl, { [name]: spy });
  }
  culler.setBoxes(AHEAD);
  culler.cull(camera());
  const reading = culler.read();
  calls.push('returned');
  await reading;
  return calls;
}

/** The ids of both phases in each frame. Box 0 is behind the wall, box 1 before it, and box 2 behind the eye. */
export function phases(wallDepths: number[]) {
  return withCuller(async (culler, gl) => {
    const pyramid = new DepthPyramid(gl);
    culler.setBoxes([...cube(0, 0, -50), ...cube(0, 0, -3), ...BEHIND]);
    const frames = wallDepths.map((depth) => {
      culler.cull({ ...camera(), pyramid, phase: 'first' });
      const first = read(culler);
      pyramid.build(floatTexture(gl, 1, 1, [depth]), 1, 1);
      culler.cull({ ...camera(), pyramid, phase: 'second' });
      return Promise.all([first, read(culler)]);
    });
    return Promise.all(frames);
  });
}

export function errors() {
  return withCuller(async (culler, gl) => {
    const cull = (options: object) => () => culler.cull({ ...camera(), ...options });
    const attempts = [
      () => new GpuCuller(null as never),
      () => culler.read(),
      () => culler.setBoxes([1, 2, 3, 4]),
      () => culler.setBoxes(Array(6).fill(AHEAD)),
      () => culler.updateBoxes(AHEAD, 1),
      () => culler.bindAttribute(-1),
      cull({ viewProjection: { elements: [] } }),
      cull({ viewProjection: Array(16).fill(NaN) }),
      cull({ znear: undefined }),
      cull({ znear: -1 }),
      cull({ depthRange: 'reversed' }),
      cull({ pyramid: new DepthPyramid(gl, { depthRange: 2 }) }),
      cull({ pyramid: new DepthPyramid(createContext()) }),
      cull({ minPixels: NaN }),
      cull({ lodPixels: [10, 20] }),
      cull({ lodPixels: Array(9).fill(1) }),
      cull({ viewport: [0, 0, 640, 480] }),
      cull({ phase: 2 }),
      cull({ phase: 'second' }),
      () => [cull({ phase: 'first' })(), culler.setBoxes([]), cull({ phase: 'second' })()],
      () => [culler.dispose(), culler.dispose(), cull({})()],
    ];
    culler.setBoxes(AHEAD);
    return Promise.all(attempts.map(messageOf));
  });
}
