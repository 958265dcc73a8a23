import * as THREE from 'three';
import { InstanceCuller } from '../../../src/three/index.js';
import { countDifferences, createRenderer, SIZE, webGLPainter } from './painter.page.js';
import { addShadows, lowSun, scenarios } from './scenarios.page.js';
import {
  COUNT,
  compare as compareOn,
  createStage,
  picture as pictureBy,
  type Scenario,
  type Stage,
  scatter,
} from './stage.page.js';

const painter = webGLPainter();
const { renderer } = painter;
const picture = (stage: Stage, by = renderer) => pictureBy(stage, by);
const compare = (scenario: Scenario, by = painter) => compareOn(scenario, by);

export async function compareWithReversedDepth() {
  const reversed = webGLPainter({ reversedDepthBuffer: true });
  const result = await compare(scenarios['shadows of every level'], reversed);
  return { ...result, reversed: reversed.renderer.capabilities.reversedDepthBuffer };
}

/** Nothing changes but the size of the picture. */
export function resize() {
  const stage = createStage();
  const { counts } = new InstanceCuller(renderer, stage.mesh, { minPixels: 12 });
  const drawn = [SIZE / 4, SIZE, SIZE / 4].map((size) => {
    painter.resize(size);
    picture(stage);
    return counts[0];
  });
  painter.resize(SIZE);
  return drawn;
}

/** One instance, far behind the camera and too small to draw, whose shadow falls in view. */
export function castFromBehind() {
  const stage = createStage();
  const { mesh, camera } = stage;
  const sun = lowSun();
  sun.position.set(0, 7, 30);
  sun.target.position.set(0, -3, -10);
  addShadows(stage, sun);
  stage.scene.add(sun.target);
  mesh.count = 1;
  mesh.setMatrixAt(0, new THREE.Matrix4().makeTranslation(0, 4.5, 20));
  camera.rotateX(-0.3);

  const far = new THREE.BoxGeometry();
  const { counts } = new InstanceCuller(renderer, mesh, { levels: [{ below: 30, geometry: far }], minPixels: 20 });
  const trianglesByLevel = [];
  let before = 0;
  mesh.onBeforeShadow = () => {
    before = renderer.info.render.triangles;
  };
  mesh.onAfterShadow = () => trianglesByLevel.push(renderer.info.render.triangles - before);
  const shadowed = picture(stage).pixels;
  mesh.castShadow = false;
  return { shadowPixels: countDifferences(shadowed, picture(stage).pixels), counts, trianglesByLevel };
}

export function pick() {
  const [plain, culled] = [createStage(), createStage()];
  new InstanceCuller(renderer, culled.mesh, { levels: [{ below: 12, geometry: new THREE.SphereGeometry(2) }] });
  return [plain, culled].map((stage) => {
    picture(stage);
    const hits = [];
    for (let angle = 0; angle < 6.2; angle += 0.1) {
      const raycaster = new THREE.Raycaster(
        new THREE.Vector3(),
        new THREE.Vector3(Math.sin(angle), 0, Math.cos(angle)),
      );
      hits.push(...raycaster.intersectObject(stage.scene));
    }
    return hits.map(({ instanceId, distance, object }) => ({ instanceId, distance, isTheMesh: object === stage.mesh }));
  });
}

export function useLikeAnyMesh() {
  const [plain, culled] = [createStage(), createStage()];
  new InstanceCuller(renderer, culled.mesh);
  return [plain, culled].map((stage) => {
    const { mesh, scene } = stage;
    let hookCalls = 0;
    mesh.onBeforeRender = mesh.onAfterRender = () => hookCalls++;
    const { pixels } = picture(stage);
    const differencesInClone = countDifferences(pixels, picture({ ...stage, scene: scene.clone() }).pixels);
    const hidden = [() => mesh.layers.toggle(0), () => Object.assign(mesh, { visible: !mesh.visible })].map(
      (toggle) => {
        toggle();
        const { triangles } = picture(stage);
        toggle();
        return triangles;
      },
    );
    const box = new THREE.Box3().setFromObject(scene);
    return { hookCalls, differencesInClone, hidden, box, count: mesh.count, matrices: [...mesh.instanceMatrix.array] };
  });
}

export function saveAndLoad() {
  const stage = createStage();
  new InstanceCuller(renderer, stage.mesh);
  const { pixels } = picture(stage);
  const scene = new THREE.ObjectLoader().parse(JSON.parse(JSON.stringify(stage.scene))) as THREE.Scene;
  return countDifferences(pixels, picture({ ...stage, scene }).pixels);
}

export function dispose() {
  const own = createRenderer();
  const gl = own.getContext();
  const buffers = [];
  const createBuffer = gl.createBuffer.bind(gl);
  gl.createBuffer = () => buffers[buffers.push(createBuffer()) - 1];

  const [plain, culled] = [createStage(), createStage()];
  const scenario = scenarios['instanced attributes of its own, at every level'];
  for (const stage of [plain, culled]) scenario.prepare(stage);
  const moveOne = (id: number) => {
    for (const { mesh } of [plain, culled]) {
      mesh.setMatrixAt(id, new THREE.Matrix4().makeTranslation(id - 1, 0, -4));
      mesh.instanceMatrix.addUpdateRange(16 * id, 16);
      mesh.instanceMatrix.needsUpdate = true;
    }
    const [expected, actual] = [plain, culled].map((stage) => picture(stage, own));
    return {
      differing: countDifferences(expected.pixels, actual.pixels),
      all: actual.triangles === expected.triangles,
    };
  };

  const frames = [moveOne(0)];
  const options = scenario.options();
  const culler = new InstanceCuller(own, culled.mesh, options);
  frames.push(moveOne(1));
  culler.dispose();
  culler.dispose();
  frames.push(moveOne(2));
  const { children, frustumCulled, isMesh } = culled.mesh;
  const mesh = { children: children.length, frustumCulled, isMesh };

  new InstanceCuller(own, culled.mesh, options);
  frames.push(moveOne(3));
  for (const { mesh } of [plain, culled]) mesh.dispose();
  for (const { geometry } of [plain.mesh, culled.mesh, ...options.levels]) geometry.dispose();
  const left = {
    buffers: buffers.filter((buffer) => gl.isBuffer(buffer)).length,
    geometries: own.info.memory.geometries,
  };
  return { frames, mesh, left };
}

export async function loseContext() {
  const own = createRenderer();
  const stage = createStage();
  new InstanceCuller(own, stage.mesh);
  const before = picture(stage, own);
  const event = (name: string) => new Promise((resolve) => own.domElement.addEventListener(name, resolve));
  own.forceContextLoss();
  await event('webglcontextlost');
  await new Promise((resolve) => setTimeout(resolve));
  own.forceContextRestore();
  await event('webglcontextrestored');
  const after = picture(stage, own);
  return { differing: countDifferences(before.pixels, after.pixels), triangles: [before.triangles, after.triangles] };
}

/** Two meshes share their matrices, and one misses an update while it is hidden. */
export function shareMatrices() {
  return compare({
    still: true,
    prepare({ mesh, scene }) {
      const twin = new THREE.InstancedMesh(new THREE.BoxGeometry(0.3, 3, 0.3), mesh.material, COUNT);
      scene.add(
        Object.assign(twin, {
          instanceMatrix: mesh.instanceMatrix,
          instanceColor: mesh.instanceColor,
          frustumCulled: false,
        }),
      );
    },
    change({ mesh, scene, culler }, frame) {
      if (frame === 0) return culler && new InstanceCuller(renderer, scene.children[1] as THREE.InstancedMesh);
      mesh.visible = frame !== 2;
      scatter(
        mesh,
        30 + frame,
        Array.from({ length: 100 }, (_, i) => 100 * frame + i),
      );
      mesh.instanceMatrix.addUpdateRange(1600 * frame, 1600);
    },
  });
}

export function drawAwkwardInstances() {
  return compare({
    prepare({ mesh }) {
      mesh.setMatrixAt(0, new THREE.Matrix4().makeScale(0, 0, 0));
      mesh.setMatrixAt(1, new THREE.Matrix4().makeTranslation(1e30, 0, 0));
      mesh.setMatrixAt(3, new THREE.Matrix4().makeTranslation(Number.NaN, 0, 0));
      mesh.setMatrixAt(2, new THREE.Matrix4().makeScale(999, 1, 999).setPosition(0, -4, 0));
    },
  });
}

/** As while a canvas has no size, or a mesh grows from nothing. */
export function drawDegenerateFrames() {
  const stage = createStage();
  const { mesh, camera } = stage;
  new InstanceCuller(renderer, mesh, { minPixels: 0.01 });
  const { pixels } = picture(stage);
  for (const [aspect, scale] of [
    [Number.NaN, 1],
    [0, 1],
    [1, 0],
    [1, Number.NaN],
    [1, 1],
  ]) {
    Object.assign(camera, { aspect }).updateProjectionMatrix();
    mesh.scale.setScalar(scale);
    picture(stage);
  }
  return countDifferences(pixels, picture(stage).pixels);
}

export function drawNothing() {
  const stage = createStage();
  const mesh = new THREE.InstancedMesh(new THREE.BoxGeometry(), new THREE.MeshBasicMaterial(), 0);
  const shapeless = new THREE.InstancedMesh(new THREE.BufferGeometry(), mesh.material, 3);
  const cullers = [mesh, shapeless].map((each) => new InstanceCuller(renderer, each, { minPixels: 1 }));
  picture({ ...stage, scene: new THREE.Scene().add(mesh, shapeless) });
  return cullers.map(({ counts }) => counts);
}

export function errors() {
  const stage = createStage();
  const { mesh } = stage;
  const { geometry } = mesh;
  const attempts = [
    () => new InstanceCuller(mesh, renderer),
    () => new InstanceCuller(renderer, new THREE.Mesh()),
    () => new InstanceCuller(renderer, mesh, { minPixels: Number.NaN }),
    () => new InstanceCuller(renderer, mesh, { bounds: new THREE.Sphere() }),
    () => new InstanceCuller(renderer, mesh, { levels: [{ below: 5 }] }),
    () => new InstanceCuller(renderer, mesh, { levels: [{ geometry, distance: 5 }] }),
    () => new InstanceCuller(renderer, mesh, { levels: [5, 50].map((below) => ({ geometry, below })) }),
    () => new InstanceCuller(renderer, mesh, { levels: Array(9).fill({ geometry, below: 1 }) }),
    () => [1, 2].map(() => new InstanceCuller(renderer, mesh)),
    () => new InstanceCuller(renderer, Object.assign(new THREE.LineSegments(), { isInstancedMesh: true })),
    () => new InstanceCuller(renderer, new THREE.BatchedMesh(1, 3), { levels: [{ geometry, below: 1 }] }),
  ];
  return attempts.map((attempt) => {
    try {
      return attempt() && 'no error';
    } catch (error) {
      return error.message;
    }
  });
}
