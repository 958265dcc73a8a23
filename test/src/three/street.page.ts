// A wall with things behind it.
import * as THREE from 'three';
import type { SceneCullerOptions } from '../../../src/three/options.js';
import { SceneCuller } from '../../../src/three/sceneCuller.js';
import { countDifferences, type Painter, SIZE } from './painter.page.js';

export const basic = (color: THREE.ColorRepresentation, more = {}) => new THREE.MeshBasicMaterial({ color, ...more });
export const at = <T extends THREE.Object3D>(object: T, x: number, y: number, z: number): T => {
  object.position.set(x, y, z);
  return object;
};

export function createStreet() {
  // Made first, so that by their material they are drawn first.
  const paint = basic('red');
  const box = new THREE.BoxGeometry();
  const crates = Array.from({ length: 12 }, (_, i) =>
    at(new THREE.Mesh(box, paint), (i % 4) * 1.5 - 2.2, (i >> 2) * 1.5 - 1.5, -20),
  );
  const wall: THREE.Mesh<THREE.BufferGeometry, THREE.MeshBasicMaterial> = at(
    new THREE.Mesh(new THREE.BoxGeometry(6, 6, 1), basic('gray')),
    0,
    0,
    -10,
  );
  const parent = new THREE.Group().add(wall);
  const scene = new THREE.Scene().add(...crates, parent);
  const camera: THREE.Camera = new THREE.PerspectiveCamera(60, 1, 0.5, 100);
  return { scene, camera, wall, parent, crates, crate: crates[5] as THREE.Mesh, paint };
}

export type Street = ReturnType<typeof createStreet> & { renderer: THREE.WebGLRenderer; culled: boolean };

export interface Case {
  /** Applied after a frame in which the wall hid all twelve crates. */
  change(street: Street): unknown;
  /** How many objects must be hidden in the end. */
  occluded: number;
  /** Set where the change shows nothing, so that only the count can tell. */
  unseen?: boolean;
  options?(street: Street): SceneCullerOptions;
  only?: 'WebGLRenderer' | 'WebGPURenderer';
}

export async function tryCase({ change, options }: Case, painter: Painter) {
  const { renderer } = painter;
  const runs = [];
  for (const culled of [false, true]) {
    const street = { ...createStreet(), renderer, culled };
    const culler = culled
      ? new SceneCuller(renderer, street.scene, options?.(street) ?? { occlusion: true })
      : undefined;
    const paint = () => painter.paint(street.scene, street.camera);
    const pictures = [await paint()];
    const occludedAtFirst = culler?.stats.occluded;
    change(street);
    pictures.push(await paint(), await paint());
    runs.push({ pictures, occluded: [occludedAtFirst, culler?.stats.occluded] });
    culler?.dispose();
    if (painter.isWebGL)
      Object.assign(renderer, { clippingPlanes: [], localClippingEnabled: false }).setSize(SIZE, SIZE);
  }
  const [plain, culled] = runs;
  return {
    differing: plain.pictures.map(({ pixels }, frame) => countDifferences(pixels, culled.pictures[frame].pixels)),
    occluded: culled.occluded,
    callsSaved: plain.pictures[0].calls - culled.pictures[0].calls,
    callsSavedInTheEnd: plain.pictures[2].calls - culled.pictures[2].calls,
    isSeen: countDifferences(plain.pictures[0].pixels, plain.pictures[2].pixels) > 0,
  };
}
