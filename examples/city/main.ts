import { SceneCuller } from 'cullkit/three';
import * as THREE from 'three';
import { RoomEnvironment } from 'three/addons/environments/RoomEnvironment.js';
import { addRigHelp, CameraRig } from '../shared/CameraRig.js';
import { pickGltf } from '../shared/filePicker.js';
import { animated, createContext, drawOnDemand, element, show } from '../shared/page.js';
import { onPick, showBuffer, showExplanation, showSaving } from './inspector.js';
import { modelWorld } from './modelWorld.js';
import { createStreets } from './streets.js';
import { disposeOf, meshesIn, type World } from './world.js';

/** The times shown are those of this many frames. */
const TIMED_FRAMES = 20;
/** The first frames after a change upload and set things up, so a still picture is drawn a few times. */
const FRAMES_AT_REST = 4;

const canvas = element<HTMLCanvasElement>('canvas');
const renderer = new THREE.WebGLRenderer({ canvas, context: createContext(canvas) });
let world = createStreets();
const rig = new CameraRig(canvas, world.view);
let culler: SceneCuller | undefined;
let lighting: THREE.WebGLRenderTarget | undefined;
let picked: THREE.Object3D | undefined;
let frames: { start: number; ms: number }[] = [];

function setCuller(): void {
  const isOn = element('#culling').checked;
  const options = { occlusion: element('#occlusion').checked, static: element('#static').checked };
  culler?.dispose();
  // This is all that it takes.
  culler = isOn ? new SceneCuller(renderer, world.scene, options) : undefined;
  element('#culling').ariaChecked = String(isOn);
  element('#occlusion').disabled = element('#static').disabled = !isOn;
  element('#measure').disabled = !isOn;
  show('#saving', '');
  frames = [];
}

function setWorld(next: World): void {
  if (next !== world) disposeOf(world.scene);
  world = next;
  picked = undefined;
  rig.startAt(world.view);
  const count = meshesIn(world.scene).length;
  show('#scene', `${world.name}: ${count.toLocaleString('en')} ${count === 1 ? 'mesh' : 'meshes'}`);
  setCuller();
}

/** Metals show only what they reflect. This is drawn on the GPU, so it is lost with the context. */
function lightModel({ scene }: World): void {
  const [generator, room] = [new THREE.PMREMGenerator(renderer), new RoomEnvironment()];
  lighting ??= generator.fromScene(room, 0.04, 0.1, 100, { size: 64 });
  scene.environment = lighting.texture;
  scene.environmentIntensity = 0.6;
  generator.dispose();
  room.dispose();
}

function render(): void {
  renderer.setViewport(0, 0, canvas.width, canvas.height);
  renderer.render(world.scene, rig.cameraFor(canvas));
}

async function measure(): Promise<void> {
  if (culler) await showSaving(culler, render);
  redraw();
}

function showCounts(isMoving: boolean): void {
  const times = frames.map(({ ms }) => ms).sort((a, b) => a - b);
  const span = frames[frames.length - 1].start - frames[0].start;
  show('#calls', renderer.info.render.calls);
  show('#time', `${times[(times.length - 1) >> 1].toFixed(1)} ms`);
  show('#rate', isMoving && span > 0 ? ((1000 * (frames.length - 1)) / span).toFixed(0) : '–');
  show('#triangles', renderer.info.render.triangles);
  for (const name of ['outsideFrustum', 'occluded', 'occluders'] as const) show(`#${name}`, culler?.stats[name] ?? '–');
}

setWorld(world);
element('#moving').checked = animated;

const redraw = drawOnDemand(canvas, (seconds) => {
  const isMoving = element('#moving').checked;
  if (isMoving) world.move(rig, seconds);

  const start = performance.now();
  render();
  frames = [...frames.slice(1 - TIMED_FRAMES), { start, ms: performance.now() - start }];
  showCounts(isMoving);
  showBuffer(culler);
  showExplanation(culler, picked);
  return isMoving || frames.length < FRAMES_AT_REST;
});

addRigHelp([rig], redraw);
onPick(
  canvas,
  rig.camera,
  () => world.scene,
  (object) => {
    picked = object;
    redraw();
  },
);
element('#measure').addEventListener('click', measure);
element('#moving').addEventListener('input', () => frames.splice(0));
for (const option of ['#culling', '#occlusion', '#static']) element(option).addEventListener('input', setCuller);
canvas.addEventListener('webglcontextlost', () => {
  // Disposed of any later, these would have three.js delete the old context's objects in the new one.
  disposeOf(world.scene);
  lighting?.dispose();
  lighting = undefined;
});
canvas.addEventListener('webglcontextrestored', () => world.scene.environment && lightModel(world));

pickGltf(async (model) => {
  const next = await modelWorld(model, renderer);
  lightModel(next);
  setWorld(next);
  element('#moving').checked = false;
  await measure();
});
