import { addRigHelp, CameraRig } from '../shared/CameraRig.js';
import { cameraOf } from '../shared/camera.js';
import { animated, drawOnDemand, element, keepOnGpu, show } from '../shared/page.js';
import { createHall, LIGHT_COUNT, lightsAt } from './scene.js';
import { TiledLighting } from './TiledLighting.js';

const canvas = element<HTMLCanvasElement>('canvas');
const currentLighting = keepOnGpu(canvas, (gl) => new TiledLighting(gl, createHall(), LIGHT_COUNT));
const rig = new CameraRig(canvas, {
  target: [0, 0, 0],
  yaw: 0.6,
  pitch: 0.72,
  distance: 48,
  fovY: 0.8,
  znear: 0.1,
  zfar: 1000,
});
let time = 0;
let countedAt = -Infinity;

const redraw = drawOnDemand(canvas, (seconds) => {
  const lighting = currentLighting();
  const moving = element('#moving').checked;
  if (moving) time += seconds;
  const lights = lightsAt(time);
  const { view } = rig;
  const insideFirstLight = { ...view, target: lights.subarray(0, 3), pitch: view.pitch - 0.6, distance: 0.5 };
  const camera = cameraOf(element('#inside').checked ? insideFirstLight : view, canvas.width / canvas.height);
  lighting.draw(camera, lights, { heat: element('#heat').valueAsNumber });

  if (!moving || time > countedAt + 0.5) {
    const counts = lighting.countLights();
    show('#mean', (counts.reduce((sum, count) => sum + count) / counts.length).toFixed(1));
    show(
      '#most',
      counts.reduce((most, count) => Math.max(most, count)),
    );
    countedAt = time;
  }
  return moving;
});

addRigHelp([rig], redraw);
element('#moving').checked = animated;
show('#lights', LIGHT_COUNT);
