import * as THREE from 'three';
import { InstanceCuller, type InstanceCullerOptions } from '../../../src/three/index.js';

export const SIZE = 96;
export const COUNT = 600;

export function createRenderer(parameters = {}) {
  const renderer = new THREE.WebGLRenderer(parameters);
  renderer.setSize(SIZE, SIZE);
  renderer.shadowMap.enabled = true;
  return renderer;
}

export function randomFrom(seed: number) {
  THREE.MathUtils.seededRandom(seed);
  return (low: number, high: number) => low + (high - low) * THREE.MathUtils.seededRandom();
}

export function scatter(mesh: THREE.InstancedMesh, seed: number, ids = [...Array(mesh.instanceMatrix.count).keys()]) {
  const random = randomFrom(seed);
  for (const id of ids) {
    const position = new THREE.Vector3(random(-30, 30), random(-2, 5), random(-30, 30));
    const rotation = new THREE.Quaternion().setFromEuler(new THREE.Euler(random(0, 6), random(0, 6)));
    const scale = new THREE.Vector3(random(0.3, 3), random(0.3, 1), random(0.3, 1));
    mesh.setMatrixAt(id, new THREE.Matrix4().compose(position, rotation, scale));
  }
  mesh.instanceMatrix.needsUpdate = true;
}

export function paint(mesh: THREE.InstancedMesh, seed: number) {
  const random = randomFrom(seed);
  for (let id = 0; id < mesh.count; id++) mesh.setColorAt(id, new THREE.Color().setHSL(random(0, 1), 0.8, 0.5));
  mesh.instanceColor.needsUpdate = true;
}

export function createStage() {
  const mesh: THREE.InstancedMesh = new THREE.InstancedMesh(
    new THREE.BoxGeometry(),
    new THREE.MeshBasicMaterial(),
    COUNT,
  );
  // The picture to match is the one with no culling of any kind.
  mesh.frustumCulled = false;
  scatter(mesh, 1);
  paint(mesh, 2);
  return {
    mesh,
    scene: new THREE.Scene().add(mesh),
    camera: new THREE.PerspectiveCamera(50, 1, 0.5, 25) as THREE.Camera,
  };
}

export type Stage = ReturnType<typeof createStage> & { culler?: InstanceCuller };

/** Jumps about, and turns nearly half round each frame. */
export function moveCamera({ camera }: Stage, frame: number) {
  camera.position.set(7 * Math.sin(5 * frame), 3, 7 * Math.cos(3 * frame));
  camera.rotation.set(-0.2, 2.4 * frame, 0, 'YXZ');
}

export function picture({ scene, camera }: Stage, by: THREE.WebGLRenderer) {
  by.render(scene, camera);
  const gl = by.getContext();
  const bytes = new Uint8Array(4 * SIZE * SIZE);
  gl.readPixels(0, 0, SIZE, SIZE, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  const error = gl.getError();
  if (error) throw new Error(`WebGL error ${error}`);
  return { pixels: new Uint32Array(bytes.buffer), triangles: by.info.render.triangles };
}

export const countDifferences = (a: Uint32Array, b: Uint32Array) => a.filter((pixel, i) => pixel !== b[i]).length;

export interface Scenario {
  options?: () => InstanceCullerOptions;
  /** Both run on each of two stages, of which one has a culler. */
  prepare?(stage: Stage): void;
  change?(stage: Stage, frame: number): void;
  /** Leaves the camera where it is after the first frame. */
  still?: boolean;
}

export function compare({ options, prepare, change, still }: Scenario, by: THREE.WebGLRenderer) {
  const [plain, culled]: Stage[] = [createStage(), createStage()];
  for (const stage of [plain, culled]) prepare?.(stage);
  culled.culler = new InstanceCuller(by, culled.mesh, options?.());

  const result = { differing: [] as number[], fewestColors: Infinity, shareDrawn: 0 };
  const frames = 6;
  for (let frame = 0; frame < frames; frame++) {
    const [expected, actual] = [plain, culled].map((stage) => {
      moveCamera(stage, still ? 0 : frame);
      change?.(stage, frame);
      return picture(stage, by);
    });
    result.differing.push(countDifferences(expected.pixels, actual.pixels));
    result.fewestColors = Math.min(result.fewestColors, new Set(expected.pixels).size);
    result.shareDrawn += actual.triangles / expected.triangles / frames;
  }
  culled.culler.dispose();
  return result;
}
