import * as twgl from 'twgl.js';
import { Boxes } from '../shared/boxes.js';
import { createCity } from '../shared/city.js';
import { pickGltf } from '../shared/filePicker.js';
import { cameraOf, type Orbit, steer } from '../shared/orbit.js';
import { animated, drawOnDemand, element, keepOnGpu, show } from '../shared/page.js';
import { CpuOcclusion } from './CpuOcclusion.js';
import { CulledView } from './CulledView.js';
import { loadGltf } from './loadGltf.js';
import { createPainter, planesOf } from './painter.js';
import { readSettings } from './settings.js';
import { Verdicts } from './Verdicts.js';

const CULLING_LENS = { fovY: 0.46, znear: 4, zfar: 800 };
const OBSERVER_LENS = { fovY: 0.6, znear: 10, zfar: 20_000 };
let cullingOrbit: Orbit = { target: [0, 14, 0], yaw: -0.3, pitch: 0.16, distance: 490 };
const observerOrbit: Orbit = { target: [-28, 0, 130], yaw: 0.45, pitch: 0.66, distance: 1230 };

const canvas = element<HTMLCanvasElement>('canvas');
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
  if (settings.turning) cullingOrbit.yaw += seconds * 0.06;
  const camera = cameraOf(cullingOrbit, CULLING_LENS, width / height);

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
    const observer = cameraOf(observerOrbit, OBSERVER_LENS, width / height);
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

steer(canvas, () => (readSettings().frozen ? observerOrbit : cullingOrbit), redraw);
steer(element('#cameraInset'), () => cullingOrbit, redraw);

pickGltf(async (picked) => {
  const { minMax, orbit, notes } = await loadGltf(picked);
  scene = { minMax, hasWindows: false };
  cpu.dispose();
  cpu = new CpuOcclusion(minMax);
  showScene(picked.name);
  cullingOrbit = orbit;
  Object.assign(observerOrbit, { target: Array.from(orbit.target), distance: 1500 });
  // Bounds lie inside each other, so lines show more of them than solid boxes do.
  element('#lines').checked = true;
  element('#turning').checked = false;
  redraw();
  return notes;
});

element('#turning').checked = animated;
showScene('City');
