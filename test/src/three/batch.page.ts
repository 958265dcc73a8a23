import * as THREE from 'three';
import { InstanceCuller } from '../../../src/three/instanceCuller.js';
import { countDifferences, type Painter, randomFrom } from './painter.page.js';
import { addShadows, lowSun } from './scenarios.page.js';
import { moveCamera } from './stage.page.js';

const COUNT = 300;

export function createBatch() {
  const random = randomFrom(3);
  const mesh = new THREE.BatchedMesh(COUNT + 20, 400, 900, new THREE.MeshBasicMaterial());
  const shapes = [new THREE.BoxGeometry(), new THREE.SphereGeometry(0.7, 5, 4).translate(0, 2, 0)].map((each) =>
    mesh.addGeometry(each, 60, 200),
  );
  const move = (id: number) => {
    const matrix = new THREE.Matrix4().makeRotationY(random(0, 6)).scale(new THREE.Vector3(random(1, 3), 1, 1));
    // On a grid, so that many have the same depth.
    mesh.setMatrixAt(id, matrix.setPosition(Math.round(random(-25, 25)), 0, 2 * Math.round(random(-12, 12))));
  };
  const add = () => {
    const id = mesh.addInstance(shapes[Math.floor(random(0, 2))]);
    move(id);
    mesh.setColorAt(id, new THREE.Color().setHSL(random(0, 1), 0.8, 0.5));
  };
  for (let i = 0; i < COUNT; i++) add();
  mesh.frustumCulled = false;
  mesh.computeBoundingSphere();
  const some = (first: number) => Array.from({ length: 25 }, (_, i) => first + 11 * i);
  return {
    mesh,
    shapes,
    move,
    add,
    some,
    scene: new THREE.Scene().add(mesh),
    camera: new THREE.PerspectiveCamera(60, 1, 0.5, 25),
  };
}

type Batch = ReturnType<typeof createBatch>;

interface BatchScenario {
  prepare?(batch: Batch): unknown;
  change?(batch: Batch, frame: number): unknown;
  /** Whether three.js is meant to make the list. */
  isLeftAlone?: boolean;
  only?: 'WebGLRenderer';
}

const seeThrough = ({ mesh }: Batch) =>
  Object.assign(mesh.material, { transparent: true, opacity: 0.6, depthTest: false });

export const batchScenarios: Record<string, BatchScenario> = {
  sorted: {},
  'sorted from back to front': { prepare: seeThrough },
  unsorted: { prepare: (batch) => seeThrough(batch) && Object.assign(batch.mesh, { sortObjects: false }) },
  'a custom sort that also drops some': {
    prepare(batch) {
      seeThrough(batch);
      batch.mesh.setCustomSort((list) => void list.sort((a, b) => a.count - b.count || b.z - a.z).splice(0, 3));
    },
  },
  'a mesh that is moved and stretched': { change: ({ mesh }, frame) => mesh.rotateY(1).scale.set(1 + frame / 4, 2, 1) },
  'instances that move, few and then all': {
    change: ({ move, some }, frame) => (frame % 3 === 2 ? [...Array(COUNT).keys()] : some(frame)).forEach(move),
  },
  'instances that are hidden and shown': {
    change: ({ mesh, some }, frame) => some(frame % 2).map((id) => mesh.setVisibleAt(id, frame > 1)),
  },
  'instances that are deleted and added': {
    change({ mesh, add, some }, frame) {
      if (frame % 2 === 1) for (const id of some(frame)) mesh.deleteInstance(id);
      else if (frame > 0) for (let i = 0; i < 30; i++) add();
    },
  },
  'geometries that are switched, replaced and packed': {
    change({ mesh, shapes, some }, frame) {
      if (frame === 1) for (const id of some(0)) mesh.setGeometryIdAt(id, shapes[1]);
      if (frame === 2) mesh.setGeometryAt(shapes[1], new THREE.BoxGeometry(0.3, 0.3, 14));
      if (frame === 3) mesh.deleteGeometry(shapes[0]).optimize();
    },
  },
  'a capacity that grows and shrinks': {
    change({ mesh, add }, frame) {
      if (frame === 1) mesh.setInstanceCount(2 * COUNT);
      if (frame === 2) for (let i = 0; i < 90; i++) add();
      if (frame === 3) for (let id = 200; id < COUNT + 92; id++) mesh.deleteInstance(id);
      // r170 cannot shrink.
      if (frame === 3 && THREE.REVISION !== '170') mesh.setInstanceCount(210);
      // three.js uploads the new textures only after an edit.
      if (frame > 0) add();
    },
    only: 'WebGLRenderer',
  },
  shadows: { prepare: (batch) => addShadows(batch as never, lowSun()) },
  'no culling of its own': {
    isLeftAlone: true,
    prepare: ({ mesh }) => Object.assign(mesh, { perObjectFrustumCulled: false }),
  },
  'private fields that are not as we know them': {
    isLeftAlone: true,
    prepare: ({ mesh }) => Object.assign(mesh, { _visibilityChanged: 1 }),
    change: ({ mesh }) => Object.assign(mesh, { _visibilityChanged: 1 }),
  },
};

export async function compareBatches({ prepare, change }: BatchScenario, painter: Painter) {
  const [plain, culled] = [createBatch(), createBatch()];
  for (const batch of [plain, culled]) prepare?.(batch);
  const culler = new InstanceCuller(painter.renderer, culled.mesh);
  const listOf = (mesh) => mesh._indirectTexture.image.data.slice(0, mesh._multiDrawCount).join();
  // three.js asks for a sphere for each instance, and the culler for each geometry.
  let spheresRead = 0;
  const { getBoundingSphereAt } = culled.mesh;
  culled.mesh.getBoundingSphereAt = (...args) => ++spheresRead && getBoundingSphereAt.apply(culled.mesh, args);

  const result = { differing: 0, differingLists: 0, fewestColors: Infinity };
  for (let frame = 0; frame < 5; frame++) {
    const pictures = [];
    for (const batch of [plain, culled]) {
      moveCamera(batch, frame);
      if (frame === 0) batch.camera.rotation.set(0, 0, 0);
      change?.(batch, frame);
      pictures.push((await painter.paint(batch.scene, batch.camera)).pixels);
    }
    result.differing += countDifferences(pictures[0], pictures[1]);
    result.differingLists += Number(listOf(plain.mesh) !== listOf(culled.mesh));
    result.fewestColors = Math.min(result.fewestColors, new Set(pictures[0]).size);
  }
  culler.dispose();
  return { ...result, isLeftAlone: spheresRead > COUNT };
}
