import * as THREE from 'three';
import { addRigHelp, CameraRig } from '../shared/CameraRig.js';
import { animated, createContext, drawOnDemand, element, show } from '../shared/page.js';
import { REACH, Sea } from './Sea.js';

const canvas = element<HTMLCanvasElement>('canvas');
const renderer = new THREE.WebGLRenderer({ canvas, context: createContext(canvas) });
const sea = new Sea(renderer);

const marker = new THREE.Mesh(new THREE.SphereGeometry(0.35), new THREE.MeshBasicMaterial({ color: 'white' }));
sea.scene.add(marker);

const rig = new CameraRig(canvas, {
  target: [0, 0, 0],
  yaw: 0.7,
  pitch: 0.31,
  distance: 33,
  fovY: 0.87,
  znear: 0.5,
  zfar: 240,
});
Object.assign(rig.controls, {
  enablePan: false,
  zoomToCursor: false,
  minDistance: 25,
  maxDistance: 70,
  maxPolarAngle: 1.35,
});

const moving = element('#moving');
moving.checked = animated;
show('#buoys', sea.buoys.count);
show('#reach', `${REACH.min.y.toFixed(2)} to ${REACH.max.y.toFixed(2)} m`);

const raycaster = new THREE.Raycaster();
let pointer: THREE.Vector2 | undefined;

const redraw = drawOnDemand(canvas, (seconds) => {
  sea.material.uniforms.swell.value = element('#swell').valueAsNumber;
  sea.advance(moving.checked ? seconds : 0);
  const camera = rig.cameraFor(canvas);

  if (pointer) raycaster.setFromCamera(pointer, camera);
  const picked = pointer && sea.pick(raycaster.ray);
  marker.visible = picked !== undefined;
  if (picked) marker.position.copy(picked);
  show('#height', picked ? `${picked.y.toFixed(2)} m` : 'none');

  renderer.setViewport(0, 0, canvas.width, canvas.height);
  renderer.render(sea.scene, camera);
  show('#tiles', `${sea.culler.counts[0]} of ${sea.tiles.count}`);
  return moving.checked;
});
addRigHelp([rig], redraw);

function point({ clientX, clientY }: PointerEvent): void {
  pointer = new THREE.Vector2((2 * clientX) / innerWidth - 1, 1 - (2 * clientY) / innerHeight);
  redraw();
}
canvas.addEventListener('pointermove', point);
canvas.addEventListener('pointerdown', point);
