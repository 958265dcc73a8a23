import { mat4 } from 'gl-matrix';
import { addRigHelp, CameraRig } from '../shared/CameraRig.js';
import { cameraOf } from '../shared/camera.js';
import { createCity } from '../shared/city.js';
import { animated, drawOnDemand, element, show, showError, showMessage } from '../shared/page.js';
import { CulledBoxes } from './CulledBoxes.js';

const OVER_THE_MIDDLE = { target: [0, 130, 0], yaw: 0.3, pitch: 0.35, distance: 60, fovY: 0.8, znear: 1, zfar: 800 };
const OVERVIEW = { target: [-230, 0, -260], yaw: 0.55, pitch: 0.75, distance: 1350, fovY: 0.7, znear: 20, zfar: 8000 };

/** With near and far swapped, depth runs from 1 to 0, which suits a depth buffer of floats. */
function matrixOf({ view }: CameraRig, aspect: number): mat4 {
  const projection = mat4.perspectiveZO(mat4.create(), view.fovY, aspect, view.zfar, view.znear);
  return mat4.multiply(projection, projection, cameraOf(view, aspect).view);
}

async function start(canvas: HTMLCanvasElement): Promise<void> {
  const [culledBy, overview] = [new CameraRig(canvas, OVER_THE_MIDDLE), new CameraRig(canvas, OVERVIEW)];
  let boxes: CulledBoxes | undefined;
  const context = canvas.getContext('webgpu') as GPUCanvasContext;

  /** Makes all that lives on the GPU, and again whenever the device is lost. */
  async function connect(): Promise<void> {
    const device = await (await navigator.gpu?.requestAdapter())?.requestDevice();
    if (!device) throw new Error('This example needs WebGPU: a browser that has it, and a page on localhost or HTTPS.');
    const format = navigator.gpu.getPreferredCanvasFormat();
    context.configure({ device, format });
    boxes = new CulledBoxes(device, createCity(40), format);
    show('#boxes', boxes.count);
    showMessage();
    device.lost.then(() => {
      boxes = undefined;
      showMessage('The GPU device was lost. Asking for another…');
      connect().then(redraw, showError);
    });
  }
  await connect();

  const redraw = drawOnDemand(canvas, (seconds) => {
    if (!boxes) return false;
    const turning = element('#turning').checked;
    if (turning) culledBy.turn(seconds * 0.2);
    const aspect = canvas.width / canvas.height;
    const looksThrough = element('#through').checked;
    culledBy.steerOn(looksThrough ? canvas : null);
    overview.steerOn(looksThrough ? null : canvas);
    const camera = matrixOf(culledBy, aspect);
    const viewer = looksThrough ? camera : matrixOf(overview, aspect);
    boxes.draw(context.getCurrentTexture(), camera, viewer, element('#culling').checked);
    element('#drawn').ariaBusy = 'true';
    // A read fails if the device is lost meanwhile.
    boxes
      .readDrawn()
      .catch(() => '…')
      .then((drawn) => {
        show('#drawn', drawn);
        element('#drawn').ariaBusy = 'false';
      });
    return turning;
  });
  addRigHelp([culledBy, overview], redraw);
  element('#turning').checked = animated;
}

start(element('canvas')).catch((error: unknown) => {
  showError(error);
  document.body.dataset.ready = 'true';
});
