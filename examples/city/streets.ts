import * as THREE from 'three';
import type { CameraRig } from '../shared/CameraRig.js';
import { BLOCK, createCity } from '../shared/city.js';
import { createRandom } from '../shared/random.js';
import type { World } from './world.js';

const BLOCKS = 30;
const SKY = '#bcd3ea';
const WINDOW = { width: 3.2, height: 3.6 };
/** From the middle of a street. */
const KERB = 5.2;

const lambert = (color: string, map: THREE.Texture | null = null): THREE.Material =>
  new THREE.MeshLambertMaterial({ color, map });

function repeatingTexture(size: number, paint: (context: CanvasRenderingContext2D) => void): THREE.Texture {
  const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
  paint(canvas.getContext('2d') as CanvasRenderingContext2D);
  const settings = {
    wrapS: THREE.RepeatWrapping,
    wrapT: THREE.RepeatWrapping,
    colorSpace: THREE.SRGBColorSpace,
    anisotropy: 4,
  };
  return Object.assign(new THREE.CanvasTexture(canvas), settings);
}

function fill(context: CanvasRenderingContext2D, color: string, ...rect: [number, number, number, number]): void {
  context.fillStyle = color;
  context.fillRect(...rect);
}

/** A box with a whole number of windows on each wall, and none on its roof. */
function buildingGeometry({ x, y, z }: THREE.Vector3): THREE.BufferGeometry {
  const geometry = new THREE.BoxGeometry(x, y, z);
  const { uv, normal } = geometry.attributes;
  for (let i = 0; i < uv.count; i++) {
    const across = normal.getY(i) ? 0 : Math.floor((normal.getX(i) ? z : x) / WINDOW.width);
    uv.setXY(i, uv.getX(i) * across, across && uv.getY(i) * Math.floor(y / WINDOW.height));
  }
  return geometry;
}

function createGround(): THREE.Mesh {
  const map = repeatingTexture(512, (context) => {
    context.scale(512 / BLOCK, 512 / BLOCK);
    fill(context, '#4a4e57', 0, 0, BLOCK, BLOCK);
    fill(context, '#a7a59e', KERB - 0.8, KERB - 0.8, BLOCK - 2 * KERB + 1.6, BLOCK - 2 * KERB + 1.6);
    for (let along = 8; along < BLOCK - 8; along += 5.8) {
      for (const middle of [-0.1, BLOCK - 0.1]) {
        fill(context, '#e8e2c8', middle, along, 0.2, 3);
        fill(context, '#e8e2c8', along, middle, 3, 0.2);
      }
    }
  });
  map.repeat.setScalar(BLOCKS);
  return new THREE.Mesh(
    new THREE.PlaneGeometry(BLOCKS * BLOCK, BLOCKS * BLOCK).rotateX(-Math.PI / 2),
    lambert('white', map),
  );
}

/** Ordinary meshes, each a draw call of its own, as a loaded scene has them. */
export function createStreets(): World {
  const random = createRandom(5);
  const anyOf = <T>(choices: T[]): T => choices[Math.floor(random(0, choices.length))];
  const windows = repeatingTexture(64, (context) => {
    fill(context, 'white', 0, 0, 64, 64);
    fill(context, '#49627f', 14, 14, 36, 34);
    fill(context, '#d5d9df', 31, 14, 2, 34);
  });
  const walls = ['#e6d3b3', '#c98f6f', '#d9dde3', '#9fb0bf', '#e3b98a'].map((color) => lambert(color, windows));
  const paints = ['#c8372d', '#2c62b0', '#f0f0ec', '#f2b632', '#23272e'].map((color) => lambert(color));
  const leaves = ['#4f8a3c', '#6ba043', '#3e7747'].map((color) => lambert(color));
  const [bark, glass] = [lambert('#5a4433'), lambert('#2b3a4d')];
  const trunk = new THREE.CylinderGeometry(0.12, 0.18, 3, 6).translate(0, 1.5, 0);
  const crown = new THREE.IcosahedronGeometry(1.4, 1).translate(0, 4, 0);
  const body = new THREE.BoxGeometry(1.8, 0.7, 4.3).translate(0, 0.45, 0);
  const cabin = new THREE.BoxGeometry(1.6, 0.6, 2.2).translate(0, 1.1, 0);

  const scene = new THREE.Scene().add(createGround());
  function place(
    geometry: THREE.BufferGeometry,
    material: THREE.Material,
    x: number,
    y: number,
    z: number,
  ): THREE.Mesh {
    const mesh = new THREE.Mesh(geometry, material);
    mesh.position.set(x, y, z);
    scene.add(mesh);
    return mesh;
  }

  const boxes = createCity(BLOCKS);
  for (let at = 0; at < boxes.length; at += 6) {
    const box = new THREE.Box3().setFromArray(boxes.subarray(at, at + 6));
    const [size, { x, y, z }] = [box.getSize(new THREE.Vector3()), box.getCenter(new THREE.Vector3())];
    const isCar = box.max.y < 2;
    if (!isCar) place(buildingGeometry(size), anyOf(walls), x, y, z);
    for (const part of isCar ? [body, cabin] : []) {
      place(part, part === body ? anyOf(paints) : glass, x, 0, z).rotation.y = size.x > size.z ? Math.PI / 2 : 0;
    }
  }
  for (let block = 0; block < BLOCKS * BLOCKS; block++) {
    const [x, z] = [block % BLOCKS, Math.floor(block / BLOCKS)].map((index) => BLOCK * (index - BLOCKS / 2));
    const along = (): number => random(9, BLOCK - 9);
    for (const [dx, dz] of [KERB, BLOCK - KERB].flatMap((kerb) => [
      [kerb, along()],
      [along(), kerb],
    ])) {
      place(trunk, bark, x + dx, 0, z + dz);
      place(crown, anyOf(leaves), x + dx, 0, z + dz);
    }
  }
  const sun = new THREE.DirectionalLight('#fff2dc', 1.9);
  sun.position.set(-0.6, 1, 0.45);
  scene.add(sun, new THREE.HemisphereLight('#dceaff', '#8a8274', 1.7));
  scene.background = new THREE.Color(SKY);
  scene.fog = new THREE.Fog(SKY, 80, 1100);

  const view = {
    target: [1, 3, 4 * BLOCK - 30],
    yaw: -0.035,
    pitch: -0.008,
    distance: 38,
    fovY: 1.05,
    znear: 0.5,
    zfar: 1500,
  };
  let seconds = 0;
  /** Up and down the middle of a street. */
  function move(rig: CameraRig, elapsed: number): void {
    seconds += elapsed;
    const step = 4 * BLOCK * Math.cos(seconds / 20) - 4 * BLOCK * Math.cos((seconds - elapsed) / 20);
    rig.moveBy(new THREE.Vector3(0, 0, step));
  }
  return { name: 'City', scene, view, move };
}
