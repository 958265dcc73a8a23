import { Boxes } from '../shared/boxes.js';
import { createCity } from '../shared/city.js';
import { cameraOf, type Orbit, steer } from '../shared/orbit.js';
import { animated, createContext, drawOnDemand, element, show } from '../shared/page.js';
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
const gl = createContext(canvas);
const boxes = new Boxes(gl);
const painter = createPainter(gl, boxes);
const culledView = new CulledView(gl, painter);
const verdicts = new Verdicts(gl, boxes);
let pendingCounts = 0;
let lastInputs = '';

function setScene(name: string, minMax: Float32Array): void {
  boxes.set(minMax);
  culledView.culler.setBoxes(minMax);
  show('#scene', `${name}: ${boxes.count.toLocaleString('en')} boxes`);
}

function drawInset(selector: string, draw: () => void): void {
  const { left, bottom, width, height } = element(selector).getBoundingClientRect();
  const scale = canvas.width / canvas.clientWidth;
  gl.viewport(left * scale, canvas.height - bottom * scale, width * scale + 1, height * scale + 1);
  draw();
}

async function showCounts(): Promise<void> {
  element('.counts').ariaBusy = String(++pendingCounts > 0);
  for (const [name, count] of Object.entries(await verdicts.count())) {
    show(`#${name}`, count);
    element(`.bar .${name}`).style.flexGrow = String(count);
  }
  element('.counts').ariaBusy = String(--pendingCounts > 0);
}

const redraw = drawOnDemand(canvas, (seconds) => {
  const settings = readSettings();
  const { width, height } = canvas;
  if (settings.turning) cullingOrbit.yaw += seconds * 0.06;
  const camera = cameraOf(cullingOrbit, CULLING_LENS, width / height);

  const picture = culledView.draw(camera, settings);
  const { pyramid } = culledView;
  verdicts.update(camera, settings, { planes: planesOf(camera), viewport: [width, height], pyramid: pyramid.texture });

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
    painter.drawPyramid(camera, pyramid, settings.level);
    if (settings.rects) painter.drawRects();
  });
  show('#levelSize', `level ${settings.level}: ${width >> settings.level} × ${height >> settings.level}`);

  // After a change the pyramid holds only what the old view saw, so one more frame follows.
  const inputs = JSON.stringify([camera, settings, boxes.count]);
  const settled = inputs === lastInputs;
  lastInputs = inputs;
  if (settled || pendingCounts === 0) showCounts();
  return settings.turning || !settled;
});

steer(canvas, () => (readSettings().frozen ? observerOrbit : cullingOrbit), redraw);
steer(element('#cameraInset'), () => cullingOrbit, redraw);

addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', async (event) => {
  event.preventDefault();
  const files = Array.from(event.dataTransfer?.files ?? []);
  const file = files.find(({ name }) => /\.(gltf|glb)$/i.test(name)) ?? files[0];
  if (!file) return;
  try {
    const { minMax, orbit } = await loadGltf(file);
    setScene(file.name, minMax);
    cullingOrbit = orbit;
    Object.assign(observerOrbit, { target: Array.from(orbit.target), distance: 1500 });
    painter.showWindows(false);
    // Bounds lie inside each other, so lines show more of them than solid boxes do.
    element('#lines').checked = true;
    element('#turning').checked = false;
    redraw();
  } catch (error) {
    show('#scene', error instanceof Error ? error.message : String(error));
  }
});

element('#turning').checked = animated;
painter.showWindows(true);
setScene('City', createCity(32));
