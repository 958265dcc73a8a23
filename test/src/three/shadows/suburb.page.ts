// Blocks of houses on a lawn, seen from a street.
import * as THREE from 'three';
import { randomFrom } from '../painter.page.js';

export const BLOCK = 20;

/** Each call gives the same scene anew. Every mesh casts and receives shadows, once a light has them. */
export function createSuburb(across = 9, seed = 1) {
  const random = randomFrom(seed);
  const materials = ['tan', 'salmon', 'lightblue'].map((color) => new THREE.MeshLambertMaterial({ color }));
  const box = new THREE.BoxGeometry().translate(0, 0.5, 0);
  const scene = new THREE.Scene();
  const add = (x: number, y: number, z: number, width: number, height: number, depth: number) => {
    const mesh: THREE.Mesh = new THREE.Mesh(box, materials[scene.children.length % 3]);
    mesh.position.set(x, y, z);
    mesh.scale.set(width, height, depth);
    scene.add(Object.assign(mesh, { castShadow: true, receiveShadow: true }));
    return mesh;
  };
  const ground = Object.assign(add(0, -1, 0, (across + 2) * BLOCK, 1, (across + 2) * BLOCK), { castShadow: false });
  const [houses, props]: THREE.Mesh[][] = [[], []];
  for (let block = 0; block < across * across; block++) {
    const [x, z] = [block % across, Math.floor(block / across)].map((at) => (at - (across >> 1) + 0.5) * BLOCK);
    houses.push(add(x, 0, z, random(12, 15), random(4, 12), random(12, 15)));
    for (let i = 0; i < 4; i++) {
      const [along, aside] = [random(-7, 7), i & 1 ? 8.4 : -8.4];
      props.push(add(x + (i & 2 ? along : aside), 0, z + (i & 2 ? aside : along), 0.7, random(1, 4), 0.7));
    }
  }
  const sun = new THREE.DirectionalLight('white', 2);
  sun.position.set(90, 110, 50);
  Object.assign(sun.shadow.camera, { left: -130, right: 130, top: 130, bottom: -130, near: 1, far: 320 });
  scene.add(sun, new THREE.AmbientLight('white', 0.6));
  const camera = new THREE.PerspectiveCamera(60, 1, 0.5, 300);
  /** Walks down the street, and turns round in each frame. */
  const walk = (frame: number) => {
    camera.position.set(0.7, 1.7, 31 - 9 * frame);
    camera.rotation.set(-0.05, Math.PI * frame + 0.35 * Math.cos(2 * frame), 0, 'YXZ');
    camera.updateMatrixWorld();
  };
  walk(0);
  return { scene, camera, sun, ground, houses, props, materials, add, walk };
}

export type Suburb = ReturnType<typeof createSuburb>;
