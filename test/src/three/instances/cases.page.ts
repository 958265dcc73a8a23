// Instanced and batched meshes that once gave another picture. Each runs under both kinds of culler.
import * as THREE from 'three';
import { InstanceCuller, type InstanceCullerOptions, SceneCuller } from '../../../../src/three/index.js';
import { createBatch } from '../batch.page.js';
import { countDifferences, createPainter, type Kind, type Painter } from '../painter.page.js';
import { addShadows, lowSun } from '../scenarios.page.js';
import { COUNT, createStage, moveCamera, type Stage, scatter } from '../stage.page.js';

export interface InstanceCase {
  create?(): Stage;
  prepare?(stage: Stage, painter: Painter): unknown;
  change?(stage: Stage, frame: number): unknown;
  /** For the InstanceCuller. A case that has them does not run under a SceneCuller. */
  options?(): InstanceCullerOptions;
  /** For both. */
  minPixels?: number;
  only?: 'WebGLRenderer' | 'WebGPURenderer';
  since?: number;
  /** Part of the reason why every instance is drawn, if it is meant to be. */
  whole?: string;
  sceneOnly?: true;
}

const fromThree = (name: string) => Reflect.get(THREE, name) ?? Reflect.get(THREE, 'TSL')[name];
const sameLevels = () => ({ levels: [12, 6].map((below) => ({ below, geometry: new THREE.BoxGeometry() })) });
const cube = (half: number) => new THREE.Box3().expandByPoint(new THREE.Vector3()).expandByScalar(half);
const batchStage = () => createBatch() as unknown as Stage;

function displace({ mesh }: Stage, type: THREE.TextureDataType, values: THREE.TypedArray) {
  const displacementMap = new THREE.DataTexture(values, 1, 1, THREE.RGBAFormat, type);
  displacementMap.needsUpdate = true;
  mesh.material = new THREE.MeshNormalMaterial({ displacementMap });
}

/** Moves the matrices into WebAssembly memory, as a physics engine has them. */
function intoWasm({ mesh }: Stage) {
  mesh.userData.memory = new WebAssembly.Memory({ initial: 1 });
  const array = new Float32Array(mesh.userData.memory.buffer, 64, 16 * COUNT);
  array.set(mesh.instanceMatrix.array);
  mesh.instanceMatrix = new THREE.InstancedBufferAttribute(array, 16);
}

/** Puts the mesh under an LOD with an update of its own, which the renderer calls in its walk. */
function updateInWalk({ scene, mesh }: Stage, update: () => void) {
  scene.add(Object.assign(new THREE.LOD(), { update }).add(mesh));
}

export const instanceCases: Record<string, InstanceCase> = {
  'a displacement map of floats': {
    whole: 'displacementMap',
    prepare: (stage) => displace(stage, THREE.FloatType, new Float32Array(4).fill(4)),
  },
  'a displacement map of half floats': {
    whole: 'displacementMap',
    prepare: (stage) => displace(stage, THREE.HalfFloatType, new Uint16Array(4).fill(THREE.DataUtils.toHalfFloat(4))),
  },
  'a displacement map of floats, within the bounds given': {
    options: () => ({ bounds: cube(2.5) }),
    prepare: (stage) => displace(stage, THREE.FloatType, new Float32Array(4).fill(2)),
  },
  'an MRT output that reads instanceIndex': {
    only: 'WebGPURenderer',
    since: 177,
    whole: 'index',
    prepare(_, { renderer }) {
      const output = fromThree('vec4')(fromThree('instanceIndex').toFloat().div(COUNT), 1, 1, 1);
      Reflect.get(renderer, 'setMRT').call(renderer, fromThree('mrt')({ output }));
    },
  },
  'a customDepthMaterial that reads gl_InstanceID': {
    only: 'WebGLRenderer',
    whole: 'index',
    prepare(stage) {
      addShadows(stage, lowSun());
      stage.mesh.customDepthMaterial = new THREE.MeshDepthMaterial({ depthPacking: THREE.RGBADepthPacking });
      stage.mesh.customDepthMaterial.onBeforeCompile = (shader) => {
        const halved = '$&\nvUv0 = float(gl_InstanceID % 2);';
        shader.vertexShader = `out float vUv0;\n${shader.vertexShader.replace('#include <begin_vertex>', halved)}`;
        shader.fragmentShader = `in float vUv0;\n${shader.fragmentShader.replace('void main() {', '$& if (vUv0 > 0.5) discard;')}`;
      };
    },
  },
  'matrices in WebAssembly memory that grows': {
    only: 'WebGLRenderer',
    prepare: intoWasm,
    change(stage, frame) {
      const { mesh } = stage;
      if (frame === 1 || frame === 3) mesh.userData.memory.grow(1);
      if (frame !== 2) return;
      mesh.instanceMatrix.array = new Float32Array(mesh.userData.memory.buffer, 64, 16 * COUNT);
      scatter(mesh, 8);
    },
  },
  'memory that grows before the mesh is left to three.js': {
    only: 'WebGLRenderer',
    whole: 'displacementMap',
    prepare: intoWasm,
    change(stage, frame) {
      if (frame === 1) stage.mesh.userData.memory.grow(1);
      if (frame === 2) displace(stage, THREE.FloatType, new Float32Array(4));
    },
  },
  'colours whose buffer is sent to a worker': {
    only: 'WebGLRenderer',
    change({ mesh }, frame) {
      if (frame === 1) structuredClone(0, { transfer: [mesh.instanceColor.array.buffer] });
    },
  },
  'matrices with a perspective in their last row': {
    only: 'WebGLRenderer',
    sceneOnly: true,
    prepare({ mesh }) {
      for (let id = 0; id < COUNT; id += 20) mesh.instanceMatrix.array[16 * id + 15] = 3;
    },
  },
  "an LOD's update that moves instances and lists the mesh's children": {
    only: 'WebGLRenderer',
    options: sameLevels,
    prepare(stage) {
      let calls = 0;
      updateInWalk(stage, () => scatter(stage.mesh, 30 + calls++ + stage.mesh.children.length));
    },
  },
  "an LOD's update that hides a mesh with levels": {
    options: sameLevels,
    prepare(stage) {
      const group = new THREE.Group();
      updateInWalk(stage, () => Object.assign(group, { visible: !stage.mesh.userData.isOff }));
      stage.mesh.parent.add(group.add(stage.mesh));
    },
    change: ({ mesh }, frame) => Object.assign(mesh.userData, { isOff: frame === 2 }),
  },
  'levels under a group that is drawn late': {
    options: sameLevels,
    prepare({ scene, mesh }) {
      Object.assign(mesh.material, { depthWrite: false });
      scene.add(Object.assign(new THREE.Group(), { renderOrder: 1 }).add(mesh));
      const sky = new THREE.MeshBasicMaterial({ color: 'navy', side: THREE.BackSide });
      scene.add(Object.assign(new THREE.Mesh(new THREE.SphereGeometry(16), sky), { renderOrder: 5 }));
      mesh.instanceColor = null;
    },
  },
  'levels under a ClippingGroup': {
    only: 'WebGPURenderer',
    since: 171,
    // Older releases build a shader for hardware clipping that the judge cannot follow.
    options: () => ({ ...sameLevels(), bounds: Number(THREE.REVISION) < 187 ? cube(0.5) : undefined }),
    prepare({ scene, mesh }) {
      const clippingPlanes = [new THREE.Plane(new THREE.Vector3(0, -1, 0), 1)];
      scene.add(Object.assign(new (fromThree('ClippingGroup'))(), { clippingPlanes }).add(mesh));
    },
  },
  'an ArrayCamera with perCameraFrustumCulled': {
    only: 'WebGPURenderer',
    since: 187,
    prepare(stage) {
      const cameras = [0, 1].map((i) => {
        const camera = new THREE.PerspectiveCamera(50, 0.5, 0.5, 25).rotateY(2 * i);
        return Object.assign(camera, { viewport: new THREE.Vector4(64 * i, 0, 64, 128) });
      });
      stage.camera = Object.assign(new THREE.ArrayCamera(cameras).add(...cameras), { perCameraFrustumCulled: true });
    },
  },
  'a drawing pipeline that is not the standard one': {
    only: 'WebGPURenderer',
    since: 187,
    whole: 'drawingPipeline',
    options: () => ({ levels: [{ below: 12, geometry: new THREE.TetrahedronGeometry() }] }),
    prepare(_, { renderer }) {
      Object.assign(renderer, { drawingPipeline: new (class extends fromThree('StandardDrawingPipeline') {})() });
    },
  },
  "a batch's vertices that are edited": {
    only: 'WebGLRenderer',
    create: batchStage,
    minPixels: 0.5,
    prepare({ mesh }) {
      const batch = mesh as unknown as THREE.BatchedMesh;
      mesh.userData.positions = mesh.geometry.attributes.position.array.slice();
      // three.js keeps the spheres that it has, and so finds the same instances in view throughout.
      mesh.geometry.scale(0.001, 0.001, 0.001);
      for (const id of [0, 1]) Reflect.get(batch, '_geometryInfo')[id].boundingBox = null;
    },
    change({ mesh }, frame) {
      if (frame !== 1) return;
      mesh.geometry.attributes.position.array.set(mesh.userData.positions);
      mesh.geometry.attributes.position.needsUpdate = true;
    },
  },
  'a batch with a shadow, whose instances are hidden and shown': {
    create: batchStage,
    prepare: (stage) => addShadows(stage, lowSun()),
    change({ mesh }, frame) {
      for (let id = 0; id < 300; id += 2) (mesh as unknown as THREE.BatchedMesh).setVisibleAt(id, frame % 2 === 0);
    },
  },
  'a batch under pass()': {
    only: 'WebGPURenderer',
    since: 177,
    create: batchStage,
    prepare(stage) {
      const quad = new (fromThree('QuadMesh'))(new (fromThree('NodeMaterial'))());
      quad.material.fragmentNode = fromThree('pass')(stage.scene, stage.camera);
      stage.mesh.userData.shown = [quad, quad.camera];
    },
  },
};

let painter: Painter;

export async function use(kind: Kind) {
  painter = await createPainter(kind);
  // An MRT's outputs go by the names of the target's textures.
  await painter.paint(new THREE.Scene(), new THREE.PerspectiveCamera());
  if (!painter.isWebGL) painter.renderer.getRenderTarget().texture.name = 'output';
}

export async function tryCase(name: string, by: 'InstanceCuller' | 'SceneCuller') {
  const { create = createStage, prepare, change, options, minPixels } = instanceCases[name];
  const { renderer } = painter;
  const pipeline = Reflect.get(renderer, 'drawingPipeline');
  const [plain, culled] = [create(), create()];
  for (const stage of [plain, culled]) {
    stage.mesh.frustumCulled = true;
    stage.mesh.boundingSphere = new THREE.Sphere(new THREE.Vector3(), 99);
    prepare?.(stage, painter);
  }
  const instances = by === 'InstanceCuller' && new InstanceCuller(renderer, culled.mesh, { minPixels, ...options?.() });
  const scene = by === 'SceneCuller' && new SceneCuller(renderer, culled.scene, { minPixels });

  const result = { differing: [] as number[], mostColors: 0, shareDrawn: 0, explained: '' };
  try {
    for (let frame = 0; frame < 5; frame++) {
      const pictures = [];
      for (const stage of [plain, culled]) {
        moveCamera(stage, frame);
        change?.(stage, frame);
        const [root, camera] = stage.mesh.userData.shown ?? [stage.scene, stage.camera];
        pictures.push(await painter.paint(root, camera));
      }
      result.differing.push(countDifferences(pictures[0].pixels, pictures[1].pixels));
      result.mostColors = Math.max(result.mostColors, new Set(pictures[0].pixels).size);
      result.shareDrawn = pictures[1].triangles / pictures[0].triangles;
    }
    if (scene) result.explained = scene.explain(culled.mesh).reason;
    return result;
  } finally {
    (instances || scene).dispose();
    Reflect.get(renderer, 'setMRT')?.call(renderer, null);
    if (pipeline) Object.assign(renderer, { drawingPipeline: pipeline });
  }
}

/** Many meshes, of which each has a few instances close together. The last is heavy, and the first leaves its sphere. */
export async function crowd(by: 'InstanceCuller' | 'SceneCuller') {
  const material = new THREE.MeshNormalMaterial();
  const [plain, culled] = [0, 1].map(() => {
    const meshes = Array.from({ length: 80 }, (_, i) => {
      const mesh = new THREE.InstancedMesh(
        i < 79 ? new THREE.BoxGeometry() : new THREE.SphereGeometry(1, 48, 32),
        material,
        40,
      );
      scatter(mesh, i);
      if (i < 79) mesh.scale.setScalar(0.1);
      if (i < 79) mesh.position.setFromCylindricalCoords(15, i, 0);
      return mesh;
    });
    return { meshes, scene: new THREE.Scene().add(...meshes), camera: new THREE.PerspectiveCamera(50, 1, 0.5, 25) };
  });
  const { renderer } = painter;
  const cullers = by === 'InstanceCuller' ? culled.meshes.map((mesh) => new InstanceCuller(renderer, mesh)) : [];
  const scene = by === 'SceneCuller' && new SceneCuller(renderer, culled.scene);
  const frames = [];
  for (let frame = 0; frame < 3; frame++) {
    const pictures = [];
    for (const { meshes, scene, camera } of [plain, culled]) {
      if (frame === 2) {
        meshes[0].setMatrixAt(0, new THREE.Matrix4().makeScale(9, 9, 9).setPosition(0, 0, -180));
        meshes[0].instanceMatrix.needsUpdate = true;
        // Only an InstanceCuller spares its user this.
        if (meshes === plain.meshes || by === 'SceneCuller') meshes[0].computeBoundingSphere();
      }
      pictures.push(await painter.paint(scene, camera));
    }
    const [expected, actual] = pictures;
    frames.push({
      differing: countDifferences(expected.pixels, actual.pixels),
      moreCalls: actual.calls - expected.calls,
      fewerTriangles: actual.triangles < 0.5 * expected.triangles,
    });
  }
  const explained = scene ? scene.explain() : '';
  for (const culler of scene ? [scene] : cullers) culler.dispose();
  return { frames, explained };
}
