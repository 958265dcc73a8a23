import { InstanceCuller } from 'cullkit/three';
import * as THREE from 'three';
import { addRigHelp, CameraRig } from '../shared/CameraRig.js';
import { animated, createContext, drawOnDemand, element, show } from '../shared/page.js';
import { createForest, createGround, createTree, groundHeight } from './forest.js';

const canvas = element<HTMLCanvasElement>('canvas');
const renderer = new THREE.WebGLRenderer({ canvas, context: createContext(canvas) });
renderer.shadowMap.enabled = true;

const forest = createForest(100_000);
const levels = [
  { below: 60, geometry: createTree(3, 6), material: forest.material.clone() },
  { below: 24, geometry: createTree(1, 5), material: forest.material.clone() },
];
// This is all that culling and level of detail take.
const culler = new InstanceCuller(renderer, forest, { levels });

const sun = new THREE.DirectionalLight('#fff0d2', 3.5);
sun.castShadow = true;
sun.shadow.mapSize.setScalar(2048);
sun.shadow.normalBias = 0.3;
Object.assign(sun.shadow.camera, { left: -160, right: 160, bottom: -100, top: 100, far: 600 });

const scene = new THREE.Scene().add(forest, createGround(), sun, new THREE.HemisphereLight('#cfe4ff', '#50603a', 1.4));
scene.background = new THREE.Color('#c4d7e8');
scene.fog = new THREE.Fog(scene.background, 60, 600);

const target = [0, groundHeight(0, 0) + 8, 0];
const rig = new CameraRig(canvas, { target, yaw: 0.73, pitch: 0.23, distance: 69, fovY: 0.87, znear: 1, zfar: 600 });
rig.controls.maxPolarAngle = 1.45;

const turning = element('#turning');
turning.checked = animated;
show('#trees', forest.count);

const redraw = drawOnDemand(canvas, (seconds) => {
  const tinted = element('#tint').checked;
  levels[0].material.emissive.set(tinted ? '#8a5a00' : 'black');
  levels[1].material.emissive.set(tinted ? '#8a1060' : 'black');

  if (turning.checked) rig.turn(-seconds * 0.05);
  sun.target.position.copy(rig.controls.target);
  sun.target.updateMatrixWorld();
  sun.position.set(-220, 160, 90).add(rig.controls.target);
  renderer.setViewport(0, 0, canvas.width, canvas.height);
  renderer.render(scene, rig.cameraFor(canvas));

  for (const [level, count] of culler.counts.entries()) show(`#level${level}`, count);
  show('#triangles', renderer.info.render.triangles);
  return turning.checked;
});
addRigHelp([rig], redraw);

// Picking and colours are three.js's own: the mesh keeps its ids.
canvas.addEventListener('dblclick', ({ clientX, clientY }) => {
  const raycaster = new THREE.Raycaster();
  raycaster.setFromCamera(
    new THREE.Vector2((2 * clientX) / innerWidth - 1, 1 - (2 * clientY) / innerHeight),
    rig.camera,
  );
  const id = raycaster.intersectObject(forest)[0]?.instanceId;
  if (id === undefined || !forest.instanceColor) return;
  forest.setColorAt(id, new THREE.Color('crimson'));
  forest.instanceColor.needsUpdate = true;
  show('#picked', `tree ${id}`);
  redraw();
});
