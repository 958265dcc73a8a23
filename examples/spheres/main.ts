import { cameraOf, type Orbit, steer } from '../shared/orbit.js';
import { animated, drawOnDemand, element, keepOnGpu, show } from '../shared/page.js';
import { Spheres } from './Spheres.js';
import { createHelix } from './scene.js';

const LENS = { fovY: 0.8, znear: 0.5, zfar: 500 };
const orbit: Orbit = { target: [-8, -7, 0], yaw: 0, pitch: 0.6, distance: 64 };

const canvas = element<HTMLCanvasElement>('canvas');
const currentSpheres = keepOnGpu(canvas, (gl) => new Spheres(gl, createHelix(168)));
let sinceCount = Infinity;

const redraw = drawOnDemand(canvas, (seconds) => {
  const spheres = currentSpheres();
  const turning = element('#turning').checked;
  const sides = element('#sides').valueAsNumber;
  if (turning) orbit.yaw += seconds * 0.1;
  const camera = cameraOf(orbit, LENS, canvas.width / canvas.height);

  sinceCount += seconds;
  if (!turning || sinceCount > 1) {
    const { rays, hits } = spheres.countRays(camera, sides);
    show('#rays', rays);
    show('#hits', `${Math.round((100 * hits) / (rays || 1))}%`);
    sinceCount = 0;
  }
  spheres.draw(camera, sides, element('#polygons').checked);
  show('#sideCount', sides);
  return turning;
});

steer(canvas, () => orbit, redraw);
element('#turning').checked = animated;
show('#spheres', currentSpheres().count);
