import { mat4 } from 'gl-matrix';
import { createCity } from '../shared/city.js';
import { cameraOf, type Lens, type Orbit, steer } from '../shared/orbit.js';
import { animated, drawOnDemand, element, show } from '../shared/page.js';
import { CulledBoxes } from './CulledBoxes.js';

const culledBy: Orbit = { target: [0, 130, 0], yaw: 0.3, pitch: 0.35, distance: 1 };
const overview: Orbit = { target: [-230, 0, -260], yaw: 0.55, pitch: 0.75, distance: 1350 };

/** With near and far swapped, depth runs from 1 to 0, which suits a depth buffer of floats. */
function matrixOf(orbit: Orbit, lens: Lens, aspect: number): mat4 {
  const projection = mat4.perspectiveZO(mat4.create(), lens.fovY, aspect, lens.zfar, lens.znear);
  return mat4.multiply(projection, projection, cameraOf(orbit, lens, aspect).view);
}

function start(canvas: HTMLCanvasElement, device: GPUDevice): void {
  const context = canvas.getContext('webgpu') as GPUCanvasContext;
  const format = navigator.gpu.getPreferredCanvasFormat();
  context.configure({ device, format });
  const boxes = new CulledBoxes(device, createCity(40), format);

  const redraw = drawOnDemand(canvas, (seconds) => {
    const turning = element('#turning').checked;
    if (turning) culledBy.yaw += seconds * 0.2;
    const aspect = canvas.width / canvas.height;
    const camera = matrixOf(culledBy, { fovY: 0.8, znear: 1, zfar: 800 }, aspect);
    const viewer = element('#through').checked
      ? camera
      : matrixOf(overview, { fovY: 0.7, znear: 20, zfar: 8000 }, aspect);
    boxes.draw(context.getCurrentTexture(), camera, viewer, element('#culling').checked);
    element('#drawn').ariaBusy = 'true';
    boxes.readDrawn().then((drawn) => {
      show('#drawn', drawn);
      element('#drawn').ariaBusy = 'false';
    });
    return turning;
  });
  steer(canvas, () => (element('#through').checked ? culledBy : overview), redraw);
  element('#turning').checked = animated;
  show('#boxes', boxes.count);
}

const adapter = await navigator.gpu?.requestAdapter();
if (adapter) {
  start(element('canvas'), await adapter.requestDevice());
} else {
  show('.panel p', 'This example needs WebGPU: a browser that has it, and a page on localhost or HTTPS.');
  document.body.dataset.ready = 'true';
}
