import * as twgl from 'twgl.js';
import { Boxes } from '../shared/boxes.js';
import { addRigHelp, CameraRig } from '../shared/CameraRig.js';
import { cameraOf } from '../shared/camera.js';
import { createCity } from '../shared/city.js';
import { pickGltf } from '../shared/filePicker.js';
import { animated, drawOnDemand, element, keepOnGpu, show } from '../shared/page.js';
import { CpuOcclusion } from './CpuOcclusion.js';
import { CulledView } from './CulledView.js';
import { createPainter, planesOf } from './painter.js';
import { readSettings } from './settings.js';
import { fitToStage } from './stage.js';
import { Verdicts } from './Verdicts.js';

const CULLING = { target: [0, 14, 0], yaw: -0.3, pitch: 0.16, distance: 490, fovY: 0.46, znear: 4, zfar: 800 };
const OBSERVER = { target: [-28, 0, 130], yaw: 0.45, pitch: 0.66, distance: 1230, fovY: 0.6, znear: 10, zfar: 20_000 };

const canvas = element<HTMLCanvasElement>('canvas');
const [cullingRig, observerRig] = [new CameraRig(canvas, CULLING), new CameraRig(canvas, OBSERVER)];
let scene = { minMax: createCity(32), hasWindows: true };
let cpu = new CpuOcclusion(scene.minMax);
let pendingCounts = 0;
let lastInputs = '';

const currentGpu = keepOnGpu(canvas, (gl) => {
  const boxes = new Boxes(gl);
  const painter = createPainter(gl, boxes);
  const culledView = new CulledView(gl, painter);
  const verdicts = new Verdicts(gl, boxes);
  const cpuImage = twgl.createTexture(gl, { width: 1, height: 1, minMag: gl.LINEAR, wrap: gl.CLAMP_TO_EDGE });
  return { gl, boxes, painter, culledView, verdicts, cpuImage, scene: undefined as typeof scene | undefined };
});

/** What is on the GPU, with the scene in it. */
function gpuWithScene(): ReturnType<typeof currentGpu> {
  const gpu = currentGpu();
  if (gpu.scene !== scene) {
    gpu.scene = scene;
    gpu.boxes.set(scene.minMax);
    gpu.culledView.culler.setBoxes(scene.minMax);
    gpu.painter.showWindows(scene.hasWindows);
    lastInputs = '';
  }
  return gpu;
}

const showScene = (name: string): void =>
  show('#scene', `${name}: ${(scene.minMax.length / 6).toLocaleString('en')} boxes`);

function drawInset(selector: string, draw: () => void): void {
  const { left, bottom, width, height } = element(selector).getBoundingClientRect();
  const scale = canvas.width / canvas.clientWidth;
  currentGpu().gl.viewport(left * scale, canvas.height - bottom * scale, width * scale + 1, height * scale + 1);
  draw();
}

async function showCounts(verdicts: Verdicts): Promise<void> {
  element('.counts').ariaBusy = String(++pendingCounts > 0);
  for (const [name, count] of Object.entries((await verdicts.count()) ?? {})) {
    show(`#${name}`, count);
    element(`.bar .${name}`).style.flexGrow = String(count);
  }
  element('.counts').ariaBusy = String(--pendingCounts > 0);
}

const redraw = drawOnDemand(canvas, (seconds) => {
  const { gl, painter, culledView, verdicts, cpuImage } = gpuWithScene();
  const settings = readSettings();
  const { width, height } = canvas;
  if (settings.turning) cullingRig.turn(seconds * 0.06);
  cullingRig.steerOn(settings.frozen ? element('#cameraInset') : canvas);
  observerRig.steerOn(settings.frozen ? canvas : null);
  const camera = cameraOf(cullingRig.view, width / height);

  const { pyramid } = culledView;
  const planes = planesOf(camera);
  const judge = (depths: WebGLTexture | null): void =>
    verdicts.update(cpu.hidden, camera, settings, { planes, viewport: [width, height], pyramid: depths });
  let picture: WebGLTexture;
  if (settings.onCpu) {
    cpu.cull(camera, planes);
    cpu.copyImage(gl, cpuImage);
    judge(cpuImage);
    picture = culledView.draw(camera);
  } else {
    picture = culledView.cullAndDraw(camera, settings);
    judge(pyramid.texture);
  }

  element('#cameraInset').hidden = !settings.frozen;
  if (settings.frozen) {
    const observer = cameraOf(observerRig.view, width / height);
    painter.drawGround(observer, camera);
    if (settings.lines) painter.drawLines(observer, true);
    else painter.drawAll(observer);
    painter.drawFrustum(observer, camera);
    drawInset('#cameraInset', () => painter.drawPicture(picture));
  } else {
    painter.drawPicture(picture);
    if (settings.lines) painter.drawLines(camera, false);
    if (settings.rects) painter.drawRects();
  }
  drawInset('#pyramidInset', () => {
    if (settings.onCpu) painter.drawPicture(cpuImage, true);
    else painter.drawPyramid(camera, pyramid, settings.level);
    if (settings.rects) painter.drawRects();
  });
  const levelSize = `level ${settings.level}: ${width >> settings.level} × ${height >> settings.level}`;
  show('#levelSize', settings.onCpu ? cpu.summary : levelSize);
  show('#depthName', settings.onCpu ? 'Occlusion buffer' : 'Depth pyramid');
  show('#drawnBy', settings.onCpu ? 'culled on the CPU' : 'drawn by GpuCuller');
  element('#level').disabled = settings.onCpu;

  // After a change the pyramid holds only what the old view saw, so one more frame follows.
  const inputs = JSON.stringify([camera, settings]);
  const settled = inputs === lastInputs;
  lastInputs = inputs;
  if (settled || pendingCounts === 0) showCounts(verdicts);
  return settings.turning || !settled;
});

addRigHelp([cullingRig, observerRig], redraw);

pickGltf((model) => {
  const { minMax, view } = fitToStage(model);
  scene = { minMax, hasWindows: false };
  cpu.dispose();
  cpu = new CpuOcclusion(minMax);
  showScene(model.file.name);
  cullingRig.startAt(view);
  observerRig.startAt({ ...OBSERVER, target: [0, 0, 0], yaw: view.yaw + 0.75, distance: 1900 });
  // Bounds lie inside each other, so lines show more of them than solid boxes do.
  element('#lines').checked = true;
  element('#turning').checked = false;
  redraw();
});

element('#turning').checked = animated;
showScene('City');
