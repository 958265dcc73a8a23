import * as THREE from 'three';
import { InstanceCuller } from '../../../src/three/instanceCuller.js';
import type { InstanceCullerOptions } from '../../../src/three/options.js';
import { countDifferences, type Painter, paintNow, randomFrom } from './painter.page.js';

export const COUNT = 600;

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
export function moveCamera({ camera }: Pick<Stage, 'camera'>, frame: number) {
  camera.position.set(7 * Math.sin(5 * frame), 3, 7 * Math.cos(3 * frame));
  camera.rotation.set(-0.2, 2.4 * frame, 0, 'YXZ');
}

export const picture = ({ scene, camera }: Stage, by: THREE.WebGLRenderer) => paintNow(by, scene, camera);

export interface Scenario {
  options?: () => InstanceCullerOptions;
  /** Both run on each of two stages, of which one has a culler. */
  prepare?(stage: Stage): void;
  change?(stage: Stage, frame: number): void;
  /** Leaves the camera where it is after the first frame. */
  still?: boolean;
  only?: 'WebGLRenderer' | 'WebGPURenderer';
  /** The renderer on which every instance is meant to be drawn. */
  leftAloneBy?: 'WebGLRenderer' | 'WebGPURenderer';
}

export async function compare({ options, prepare, change, still }: Scenario, painter: Painter) {
  const [plain, culled]: Stage[] = [createStage(), createStage()];
  for (const stage of [plain, culled]) prepare?.(stage);
  culled.culler = new InstanceCuller(painter.renderer, culled.mesh, options?.());

  const result = { differing: [] as number[], fewestColors: Infinity, shareDrawn: 0, shareCounted: 0 };
  const frames = 6;
  for (let frame = 0; frame < frames; frame++) {
    const pictures = [];
    for (const stage of [plain, culled]) {
      moveCamera(stage, still ? 0 : frame);
      change?.(stage, frame);
      pictures.push(await painter.paint(stage.scene, stage.camera));
    }
    const [expected, actual] = pictures;
    result.differing.push(countDifferences(expected.pixels, actual.pixels));
    result.fewestColors = Math.min(result.fewestColors, new Set(expected.pixels).size);
    result.shareCounted += culled.culler.counts.reduce((sum, count) => sum + count) / culled.mesh.count / frames;
    result.shareDrawn += actual.triangles / expected.triangles / frames;
  }
  culled.culler.dispose();
  return result;
}

/** The longer side of an instance's box on screen, from its corners. */
function pixelsOf({ mesh, camera }: Stage, id: number, size: number) {
  const matrix = new THREE.Matrix4().fromArray(mesh.instanceMatrix.array, 16 * id);
  const { min, max } = new THREE.Box3()
    .setFromBufferAttribute(mesh.geometry.getAttribute('position'))
    .applyMatrix4(matrix);
  const onScreen = new THREE.Box3();
  for (let i = 0; i < 8; i++) {
    const corner = new THREE.Vector3(i & 1 ? max.x : min.x, i & 2 ? max.y : min.y, i & 4 ? max.z : min.z);
    if (corner.applyMatrix4(camera.matrixWorldInverse).z > -camera.near) return Infinity;
    onScreen.expandByPoint(corner.applyMatrix4(camera.projectionMatrix));
  }
  const { x, y } = onScreen.getSize(new THREE.Vector3());
  return (Math.max(x, y) * size) / 2;
}

/** Compares with a scene that has an ordinary mesh for each instance, of the level that its size calls for. */
export async function compareLevelsOn(painter: Painter) {
  const levels = [
    { below: 20, geometry: new THREE.OctahedronGeometry(0.5) },
    {
      below: 12,
      geometry: new THREE.TetrahedronGeometry(0.5),
      material: new THREE.MeshBasicMaterial({ color: 'gray' }),
    },
  ];
  const minPixels = 8;
  const culled = createStage();
  const { counts } = new InstanceCuller(painter.renderer, culled.mesh, { levels, minPixels });

  const results = [];
  for (const frame of [0, 1, 2]) {
    moveCamera(culled, frame);
    const actual = await painter.paint(culled.scene, culled.camera);
    const plain = { ...culled, scene: new THREE.Scene() };
    for (const [i, { geometry, material = culled.mesh.material }] of [culled.mesh, ...levels].entries()) {
      const [least, most] = [levels[i]?.below ?? minPixels, levels[i - 1]?.below];
      const mesh = new THREE.InstancedMesh(geometry, material, COUNT);
      mesh.instanceColor = culled.mesh.instanceColor.clone();
      for (let id = 0; id < COUNT; id++) {
        const pixels = pixelsOf(culled, id, Math.sqrt(actual.pixels.length));
        const matrix = new THREE.Matrix4().fromArray(culled.mesh.instanceMatrix.array, 16 * id);
        mesh.setMatrixAt(id, pixels < least || pixels >= most ? matrix.makeScale(0, 0, 0) : matrix);
      }
      plain.scene.add(mesh);
    }
    const expected = await painter.paint(plain.scene, plain.camera);
    results.push({ differing: countDifferences(expected.pixels, actual.pixels), counts: [...counts] });
  }
  return results;
}
