import { addRigHelp, CameraRig } from '../shared/CameraRig.js';
import { cameraOf } from '../shared/camera.js';
import { animated, drawOnDemand, element, keepOnGpu, show } from '../shared/page.js';
import { Spheres } from './Spheres.js';
import { createHelix } from './scene.js';

const canvas = element<HTMLCanvasElement>('canvas');
const currentSpheres = keepOnGpu(canvas, (gl) => new Spheres(gl, createHelix(168)));
const rig = new CameraRig(canvas, {
  target: [-8, -7, 0],
  yaw: 0,
  pitch: 0.6,
  distance: 64,
  fovY: 0.8,
  znear: 0.5,
  zfar: 500,
});
let sinceCount = Infinity;

const redraw = drawOnDemand(canvas, (seconds) => {
  const spheres = currentSpheres();
  const turning = element('#turning').checked;
  const sides = element('#sides').valueAsNumber;
  if (turning) rig.turn(seconds * 0.1);
  const camera = cameraOf(rig.view, canvas.width / canvas.height);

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

addRigHelp([rig], redraw);
element('#turning').checked = animated;
show('#spheres', currentSpheres().count);
