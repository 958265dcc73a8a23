import { InstanceCuller } from 'cullkit/three';
import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { animated, drawOnDemand, element, show } from '../shared/page.js';
import { createForest, createGround, createTree, groundHeight } from './forest.js';

const canvas = element<HTMLCanvasElement>('canvas');
const renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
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

const camera = new THREE.PerspectiveCamera(50, 1, 1, 600);
camera.position.set(45, groundHeight(0, 0) + 24, 50);
const controls = new OrbitControls(camera, canvas);
controls.target.set(0, groundHeight(0, 0) + 8, 0);
controls.maxPolarAngle = 1.45;
controls.autoRotateSpeed = 0.5;

const turning = element('#turning');
turning.checked = animated;
show('#trees', forest.count);

const redraw = drawOnDemand(canvas, (seconds) => {
  const tinted = element('#tint').checked;
  levels[0].material.emissive.set(tinted ? '#8a5a00' : 'black');
  levels[1].material.emissive.set(tinted ? '#8a1060' : 'black');

  controls.autoRotate = turning.checked;
  controls.update(seconds);
  sun.target.position.copy(controls.target);
  sun.target.updateMatrixWorld();
  sun.position.set(-220, 160, 90).add(controls.target);
  camera.aspect = canvas.width / canvas.height;
  camera.updateProjectionMatrix();
  renderer.setViewport(0, 0, canvas.width, canvas.height);
  renderer.render(scene, camera);

  for (const [level, count] of culler.counts.entries()) show(`#level${level}`, count);
  show('#triangles', renderer.info.render.triangles);
  return turning.checked;
});
controls.addEventListener('change', redraw);

// Picking and colours are three.js's own: the mesh keeps its ids.
canvas.addEventListener('dblclick', ({ clientX, clientY }) => {
  const raycaster = new THREE.Raycaster();
  raycaster.setFromCamera(new THREE.Vector2((2 * clientX) / innerWidth - 1, 1 - (2 * clientY) / innerHeight), camera);
  const id = raycaster.intersectObject(forest)[0]?.instanceId;
  if (id === undefined || !forest.instanceColor) return;
  forest.setColorAt(id, new THREE.Color('crimson'));
  forest.instanceColor.needsUpdate = true;
  show('#picked', `tree ${id}`);
  redraw();
});
