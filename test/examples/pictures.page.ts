import { cameraOf, type Orbit } from '../../examples/shared/camera.js';
import { Spheres } from '../../examples/spheres/Spheres.js';
import { createHelix } from '../../examples/spheres/scene.js';
import { createHall, LIGHT_COUNT, lightsAt } from '../../examples/tiled-lighting/scene.js';
import { TiledLighting } from '../../examples/tiled-lighting/TiledLighting.js';
import { withContext } from '../src/gpu/context.js';

function pixelsOf(gl: WebGL2RenderingContext, draw: () => void): Uint32Array {
  const bytes = new Uint8Array(gl.drawingBufferWidth * gl.drawingBufferHeight * 4);
  draw();
  gl.readPixels(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  return new Uint32Array(bytes.buffer);
}

const compare = (off: Uint32Array, on: Uint32Array) => ({
  wrong: off.filter((color, pixel) => color !== on[pixel]).length,
  colors: new Set(off).size,
});

const orbit = (target: ArrayLike<number>, yaw: number, pitch: number, distance: number): Orbit => ({
  target: Array.from(target),
  yaw,
  pitch,
  distance,
});

export function lightTiles() {
  const size = [140, 78];
  return withContext({ size }, (gl) => {
    const lighting = new TiledLighting(gl, createHall(), LIGHT_COUNT);
    const path = [
      { fovY: 0.8, at: () => orbit([0, 0, 0], 0.6, 0.7, 48) },
      // Inside a light whose centre is ahead, then behind; and a narrow field of view.
      { fovY: 1.5, at: (lights: Float32Array) => orbit(lights.subarray(0, 3), 2, 0.5, 0.5) },
      { fovY: 1.5, at: (lights: Float32Array) => orbit(lights.subarray(4, 7), 4, 0.3, -1) },
      { fovY: 0.15, at: () => orbit([20, 0, -30], 3, 0.4, 90) },
    ];
    return path.map(({ fovY, at }, time) => {
      const lights = lightsAt(time);
      const camera = cameraOf({ ...at(lights), fovY, znear: 0.1, zfar: 1000 }, size[0] / size[1]);
      const [off, on] = [false, true].map((culling) => {
        const pixels = pixelsOf(gl, () => lighting.draw(camera, lights, { culling }));
        const counts = lighting.countLights();
        return { pixels, work: counts.reduce((sum, count) => sum + count) / counts.length };
      });
      return { ...compare(off.pixels, on.pixels), workOff: off.work, workOn: on.work };
    });
  });
}

export function spherePolygons(sides: number[]) {
  const size = [161, 91];
  return withContext({ size }, (gl) => {
    const helix = createHelix(28);
    const spheres = new Spheres(gl, helix);
    const path = [
      orbit([0, 0, 0], 0, 0.6, 50),
      orbit([0, 0, 0], 0.05, 0.6, 48),
      orbit([24, 0, 0], 2, 0.1, 9),
      // The near plane cuts a sphere open; then the eye is inside it.
      orbit(helix.subarray(0, 3), 1, 0.2, 1.5),
      orbit(helix.subarray(0, 3), 1.4, -0.3, 0.9),
      orbit([-20, 2, 10], 5, -0.9, 20),
    ];
    return path.flatMap((pose) => {
      const camera = cameraOf({ ...pose, fovY: 1.2, znear: 0.5, zfar: 500 }, size[0] / size[1]);
      const off = pixelsOf(gl, () => spheres.draw(camera, 0));
      const all = spheres.countRays(camera, 0);
      return sides.map((count) => {
        const { rays, hits } = spheres.countRays(camera, count);
        const on = pixelsOf(gl, () => spheres.draw(camera, count));
        return { ...compare(off, on), sides: count, lostHits: all.hits - hits, hits, workOff: all.rays, workOn: rays };
      });
    });
  });
}
