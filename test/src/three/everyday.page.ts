// What apps do with a scene besides drawing it.
import * as THREE from 'three';
import { GLTFExporter } from 'three/addons/exporters/GLTFExporter.js';
import { SelectionBox } from 'three/addons/interactive/SelectionBox.js';
import { Reflector } from 'three/addons/objects/Reflector.js';
import { InstanceCuller, SceneCuller } from '../../../src/three/index.js';
import { createBatch } from './batch.page.js';
import { countDifferences, createRenderer, paintNow, SIZE } from './painter.page.js';
import { addShadows, lowSun } from './scenarios.page.js';
import { createStage, picture, type Stage } from './stage.page.js';

const renderer = createRenderer();
const levels = () => [{ below: 10, geometry: new THREE.BoxGeometry() }];

/** Runs on a stage with no culler, then on one with both kinds. */
async function withAndWithout<Result>(use: (stage: Stage, isCulled: boolean) => Result) {
  const results = [];
  for (const isCulled of [false, true]) {
    const stage = createStage();
    const cullers = isCulled
      ? [
          new InstanceCuller(renderer, stage.mesh, { levels: levels() }),
          new SceneCuller(renderer, stage.scene, { occlusion: true }),
        ]
      : [];
    results.push(await use(stage, isCulled));
    for (const culler of cullers) culler.dispose();
  }
  return results;
}

export const select = () =>
  withAndWithout((stage) => {
    picture(stage, renderer);
    const box = new SelectionBox(stage.camera, stage.scene);
    box.select(new THREE.Vector3(-1, 1, 0.5), new THREE.Vector3(1, -1, 0.5));
    return box.instances[stage.mesh.uuid];
  });

export const exportGltf = () =>
  withAndWithout(async (stage) => {
    picture(stage, renderer);
    return JSON.stringify(await new GLTFExporter().parseAsync(stage.scene));
  });

/** What each hook is given, and finds in the scene. */
export const lookFromHooks = () =>
  withAndWithout((stage) => {
    const { mesh, scene } = stage;
    addShadows(stage, lowSun());
    const behind = new THREE.Mesh(mesh.geometry).translateZ(90);
    scene.add(behind);
    const { instanceMatrix, geometry } = mesh;
    const seen = new Set<string>();
    const look = (hook: string, object: unknown) =>
      void seen.add(
        [hook, object === mesh, mesh.count, mesh.instanceMatrix === instanceMatrix, scene.children.length].join(),
      );
    scene.onBeforeRender = () => look(`scene ${scene.matrixWorldAutoUpdate}`, mesh);
    scene.onAfterRender = () => look('after scene', mesh);
    mesh.onBeforeRender = function () {
      look(`mesh ${this.geometry === geometry} ${this.children.length} ${this.frustumCulled}`, this);
    };
    mesh.onBeforeShadow = (_, object) => look('shadow', object);
    (mesh.material as THREE.Material).onBeforeRender = (_r, _s, _c, _g, object) => look('material', object);
    picture(stage, renderer);
    return [...seen];
  });

/** The own properties of all that a culler touches, after a render and after one that a hook throws in. */
export const listProperties = () =>
  withAndWithout((stage, isCulled) => {
    const sun = lowSun();
    addShadows(stage, sun);
    const { scene, mesh } = stage;
    const batch = createBatch().mesh;
    scene.add(Object.assign(batch, { frustumCulled: true }));
    mesh.frustumCulled = true;
    const list = () =>
      [scene, mesh, batch, sun.shadow, mesh.instanceMatrix].map((object) =>
        Object.entries(Object.getOwnPropertyDescriptors(object))
          // A batch keeps the length of the list that was drawn last.
          .filter(([key]) => !['id', 'uuid', '_multiDrawCount'].includes(key))
          .map(
            ([key, { value }]) =>
              `${key}: ${typeof value === 'object' ? `${value?.constructor.name} ${value?.length}` : typeof value === 'function' || value}`,
          ),
      );
    picture(stage, renderer);
    const lists = [list()];
    const own = createRenderer();
    const cullers = isCulled ? [new InstanceCuller(own, mesh, { levels: levels() }), new SceneCuller(own, scene)] : [];
    mesh.onBeforeShadow = () => {
      throw new Error('from a hook');
    };
    try {
      picture(stage, own);
    } catch {
      delete mesh.onBeforeShadow;
      lists.push(list());
    }
    for (const culler of cullers) culler.dispose();
    return lists;
  });

export function restoreRenderer() {
  const own = createRenderer();
  const before = [{ ...own }, { ...own.shadowMap }];
  const stage = createStage();
  const cullers = [new SceneCuller(own, stage.scene), new InstanceCuller(own, stage.mesh)];
  picture(stage, own);
  for (const culler of cullers) culler.dispose();
  return [own, own.shadowMap].flatMap((object, i) =>
    Object.keys(object).filter((key) => typeof object[key] === 'function' && object[key] !== before[i][key]),
  );
}

/** Whether a mesh, a batch and a scene that the user has let go of are collected, with their cullers undisposed. */
export async function forget() {
  const own = createRenderer();
  const { scene, camera } = createStage();
  new SceneCuller(own, scene, { occlusion: true });
  const shared = new THREE.BoxGeometry();
  const references = (() => {
    const [mesh, batch, plain, other] = [
      createStage().mesh,
      createBatch().mesh,
      new THREE.Mesh(shared).translateZ(-3),
      createStage(),
    ];
    mesh.geometry = shared;
    new InstanceCuller(own, mesh, { levels: levels() });
    new InstanceCuller(own, batch);
    new SceneCuller(own, other.scene);
    paintNow(own, other.scene, camera);
    paintNow(own, scene.add(mesh, batch, plain), camera);
    scene.remove(mesh, batch, plain);
    return [mesh, batch, plain, other.scene].map((each) => new WeakRef(each));
  })();
  paintNow(own, scene, camera);
  for (let attempt = 0; attempt < 20 && references.some((each) => each.deref()); attempt++) {
    await new Promise((resolve) => setTimeout(resolve));
    await Reflect.get(window, 'gc')({ type: 'major', execution: 'async' });
  }
  return references.map((each) => each.deref() === undefined);
}

function crates(scene: THREE.Scene, z: number, count = 12) {
  const [box, material] = [new THREE.BoxGeometry(), new THREE.MeshNormalMaterial()];
  const all = Array.from({ length: count }, () => new THREE.Mesh(box, material));
  for (const [i, crate] of all.entries())
    scene.add(
      crate
        .translateX((i % 4) - 1.5)
        .translateY((i >> 2) - 1)
        .translateZ(z)
        .rotateY(i),
    );
  return all;
}

const wallAt = (z: number) =>
  new THREE.Mesh(new THREE.BoxGeometry(8, 8, 1), new THREE.MeshBasicMaterial({ color: 'gray' })).translateZ(z);

/** What is behind the camera shows in a mirror, and what a wall hides casts a shadow into view. */
export function mirrorAndShadow() {
  const [plain, culled] = [false, true].map((isCulled) => {
    const stage = createStage();
    const { scene, camera, mesh } = stage;
    mesh.frustumCulled = true;
    crates(scene, 5);
    for (const crate of crates(scene, -22)) crate.castShadow = true;
    const sun = lowSun();
    addShadows(stage, sun);
    sun.position.set(0, 9, -45);
    const mirror = new Reflector(new THREE.PlaneGeometry(2, 2), { textureWidth: SIZE, textureHeight: SIZE });
    scene.add(wallAt(-12), mirror.translateZ(-4).translateX(0.6));
    const culler = isCulled ? new SceneCuller(renderer, scene, { occlusion: true }) : undefined;
    const pictures = [0, 1].map(() => paintNow(renderer, scene, camera));
    culler?.dispose();
    return { pictures, stats: culler?.stats };
  });
  return {
    differing: plain.pictures.map(({ pixels }, i) => countDifferences(pixels, culled.pictures[i].pixels)),
    share: culled.pictures[1].triangles / plain.pictures[1].triangles,
    stats: culled.stats,
  };
}

export function count() {
  const scene = new THREE.Scene().add(wallAt(-10), new THREE.AmbientLight());
  crates(scene, -20);
  crates(scene, 20, 7);
  for (const crate of crates(scene, -5, 3)) crate.scale.setScalar(0.02);
  const camera = new THREE.PerspectiveCamera(60, 1, 0.5, 100);
  const culler = new SceneCuller(renderer, scene, { occlusion: true, minPixels: 2 });
  const { calls } = paintNow(renderer, scene, camera);
  culler.dispose();
  return { calls, ...culler.stats };
}

/** For each frame, whether occlusion ran: first with nothing behind the wall, then with crates there. */
export function backOff() {
  const scene = new THREE.Scene().add(wallAt(-10));
  const all = crates(scene, -5);
  const camera = new THREE.PerspectiveCamera(60, 1, 0.5, 100);
  const culler = new SceneCuller(renderer, scene, { occlusion: true });
  const run = (frames: number) =>
    Array.from({ length: frames }, () => {
      renderer.render(scene, camera);
      return Number(culler.stats.occluders > 0);
    }).join('');
  const idle = run(17);
  for (const crate of all) crate.position.z = -20;
  const paying = run(24);
  culler.dispose();
  return [idle, paying];
}

/** All turn in view for four frames, and then leave it. Gives how many the culler dropped in each frame, and the calls. */
export function standAside() {
  const scene = new THREE.Scene();
  const all = crates(scene, -9);
  const culler = new SceneCuller(renderer, scene);
  const camera = new THREE.PerspectiveCamera(60, 1, 0.5, 100);
  const frames = Array.from({ length: 20 }, (_, frame) => {
    for (const crate of all) crate.rotateY(0.1).position.z = frame < 4 ? -9 : 9;
    return [paintNow(renderer, scene, camera).calls, culler.stats.outsideFrustum];
  });
  culler.dispose();
  return frames;
}

/** The x of a mesh, a camera and a light's target in the world, after each was moved, and after the mesh was named. */
export function stayPut() {
  const [mesh, camera, target] = [wallAt(-10), new THREE.PerspectiveCamera(), new THREE.Object3D()];
  const group = new THREE.Group().add(mesh);
  const scene = new THREE.Scene().add(group, new THREE.Group().add(camera), target);
  const culler = new SceneCuller(renderer, scene, { static: true });
  const places = () =>
    paintNow(renderer, scene, camera) && [mesh, camera, target].map(({ matrixWorld }) => matrixWorld.elements[12]);
  places();
  for (const object of [mesh, camera.parent, target]) object.position.x = 1;
  const unnamed = places();
  culler.update(group);
  const named = places();
  culler.dispose();
  return { unnamed, named };
}

/** One mesh is culled, and one that shares its matrices is not, and is hidden while some of them change. */
export const shareWithUnculled = () =>
  withAndWithout((stage) => {
    const { mesh, scene } = stage;
    const twin = new THREE.InstancedMesh(
      new THREE.BoxGeometry(0.3, 3, 0.3),
      new THREE.MeshNormalMaterial(),
      mesh.count,
    );
    scene.add(Object.assign(twin, { instanceMatrix: mesh.instanceMatrix, frustumCulled: false }));
    return [0, 1, 2, 3].map((frame) => {
      twin.visible = frame !== 2;
      mesh.setMatrixAt(frame, new THREE.Matrix4().setPosition(frame - 1.5, 0, -5));
      mesh.instanceMatrix.addUpdateRange(16 * frame, 16);
      mesh.instanceMatrix.needsUpdate = true;
      const { pixels } = picture(stage, renderer);
      return [
        pixels.reduce((hash, pixel) => Math.imul(hash, 31) ^ pixel, 0),
        frame > 0 && mesh.instanceMatrix.updateRanges.length,
      ];
    });
  });

/** A mesh rendered by itself, with no scene, and by a renderer that has no culler. */
export const renderOtherwise = () =>
  withAndWithout(({ mesh, scene, camera }) => {
    mesh.add(wallAt(-40));
    return [paintNow(renderer, mesh, camera), paintNow(createRenderer(), scene, camera)].map(({ pixels }) =>
      pixels.join(),
    );
  });

/** What a batch draws: with no options, with `minPixels`, with `bounds`, and after another renderer has seen a change. */
export function batchOptions() {
  const drawn = (options: object, change?: (batch: ReturnType<typeof createBatch>) => void) => {
    const batch = createBatch();
    const { counts, dispose } = new InstanceCuller(renderer, batch.mesh, options);
    paintNow(renderer, batch.scene, batch.camera);
    change?.(batch);
    paintNow(renderer, batch.scene, batch.camera);
    dispose();
    return counts[0];
  };
  return {
    plain: drawn({}),
    large: drawn({ minPixels: 16 }),
    roomy: drawn({ bounds: new THREE.Box3().expandByPoint(new THREE.Vector3()).expandByScalar(3) }),
    hidden: drawn({}, ({ mesh, scene, camera }) => {
      for (let id = 0; id < mesh.instanceCount; id++) mesh.setVisibleAt(id, false);
      paintNow(createRenderer(), scene, camera);
    }),
  };
}

/** The crates are drawn last, so with no depth buffer they cover the wall. */
export function drawWithoutDepth() {
  const scene = new THREE.Scene().add(wallAt(-10));
  crates(scene, -20);
  const camera = new THREE.PerspectiveCamera(60, 1, 0.5, 100);
  const flat = createRenderer({ depth: false });
  const targets = [
    new THREE.WebGLRenderTarget(SIZE, SIZE),
    null,
    new THREE.WebGLRenderTarget(SIZE, SIZE, { depthBuffer: false }),
  ];
  const { stats } = new SceneCuller(flat, scene, { occlusion: true });
  return targets.map((target) => {
    flat.setRenderTarget(target);
    flat.render(scene, camera);
    return stats.occluded;
  });
}

/** Instances move into view, out of the sphere that three.js computed for their mesh. */
export function leaveTheSphere() {
  const stage = createStage();
  const { mesh, scene } = stage;
  Object.assign(mesh, { frustumCulled: true, boundingSphere: new THREE.Sphere(new THREE.Vector3(0, 0, 99), 1) });
  const cullers = [new InstanceCuller(renderer, mesh), new SceneCuller(renderer, scene)];
  const { triangles } = picture(stage, renderer);
  for (const culler of cullers) culler.dispose();
  return [triangles, picture(stage, renderer).triangles];
}

export function sceneErrors() {
  const scene = new THREE.Scene();
  const attempts = [
    () => new SceneCuller(scene as never, renderer as never),
    () => new SceneCuller(renderer, new THREE.Group() as never),
    () => new SceneCuller(renderer, scene, { occlude: true } as never),
    () => new SceneCuller(renderer, scene, { minPixels: -1 }),
    () => new SceneCuller(renderer, scene, { static: 'no' as never }),
    () => new SceneCuller(renderer, scene, { occluders: wallAt(0) as never }),
    () => new SceneCuller(renderer, scene, { occluders: [wallAt(0), undefined] }),
    () => new SceneCuller(renderer, scene).update(undefined),
    () => new SceneCuller(renderer, scene),
  ];
  return attempts.map((attempt) => {
    try {
      attempt();
      return 'no error';
    } catch (error) {
      return error.message;
    }
  });
}
