// Scenes with shadows, each drawn with no culler and with one.
import * as THREE from 'three';
import type { SceneCullerOptions } from '../../../../src/three/options.js';
import { SceneCuller } from '../../../../src/three/sceneCuller.js';
import { countDifferences, createPainter, type Kind, type Painter, type Picture } from '../painter.page.js';
import { createSuburb, type Suburb } from './suburb.page.js';

export const FRAMES = 5;
const fromThree = (name: string) => Reflect.get(THREE, name);
const tsl = () => fromThree('TSL') ?? THREE;

export type World = Suburb & { painter: Painter; renderer: THREE.WebGLRenderer; culler?: SceneCuller };

export interface ShadowCase {
  prepare?(world: World): unknown;
  /** Runs before each frame. */
  change?(world: World, frame: number): unknown;
  /** Draws a frame, if one call of `render` is not all. */
  paint?(world: World, frame: number): Promise<Picture>;
  options?: SceneCullerOptions;
  /** The largest share of the triangles in the last frame's shadow maps that may remain. With 1, all must. */
  share: number;
  only?: 'WebGLRenderer' | 'WebGPURenderer';
  since?: number;
}

function lamp({ scene, sun }: World, light: THREE.SpotLight | THREE.PointLight, y: number) {
  sun.castShadow = false;
  sun.intensity = 0.2;
  light.position.set(20, y, 0);
  light.shadow.mapSize.setScalar(256);
  scene.add(Object.assign(light, { castShadow: true, decay: 0, intensity: 2 }));
  return light.shadow;
}
const spot = (world: World) => lamp(world, new THREE.SpotLight('white', 1, 0, 1.2), 45);
const point = (world: World) => lamp(world, new THREE.PointLight('white'), 19);

/** Replaces the houses and props by one mesh. */
function merged(world: World, make: (meshes: THREE.Mesh[]) => THREE.Object3D) {
  const meshes = [...world.houses, ...world.props];
  for (const mesh of meshes) mesh.removeFromParent().updateMatrix();
  world.scene.add(Object.assign(make(meshes), { castShadow: true, receiveShadow: true }));
}

function bent<Bent extends THREE.Material>(material: Bent, code: string, chunk = 'begin_vertex') {
  material.onBeforeCompile = (shader) => {
    shader.vertexShader = shader.vertexShader.replace(`#include <${chunk}>`, `$&\n${code}`);
  };
  return Object.assign(material, { customProgramCacheKey: () => code });
}

/** From then on, three.js leaves the map as it is. */
const freezeAt = (at: number) => (world: World, frame: number) => {
  if (frame === at) world.sun.shadow.autoUpdate = false;
};

const turnedRound = ({ camera }: World) => camera.clone().rotateY(2);

export const shadowCases: Record<string, ShadowCase> = {
  'a sun': { share: 0.25 },
  'a low sun': { prepare: ({ sun }) => sun.position.set(-120, 25, 70), share: 0.35 },
  'a sun that moves': {
    change: ({ sun }, frame) => sun.position.set(100 * Math.cos(frame), 70, 100 * Math.sin(frame)),
    share: 0.3,
  },
  'no occlusion': { options: { occlusion: false }, share: 0.5 },
  'a spot light': { prepare: spot, share: 0.4 },
  'a point light': { prepare: point, share: 0.5, since: 171 },
  'a wide filter': { prepare: ({ sun }) => Object.assign(sun.shadow, { radius: 25 }), share: 0.7 },
  'a wide filter on a point light': {
    prepare: (world) => Object.assign(lamp(world, new THREE.PointLight('white'), 13), { radius: 60 }),
    share: 0.95,
    since: 171,
  },
  'a coarse map': { prepare: ({ sun }) => sun.shadow.mapSize.setScalar(24), share: 0.95 },
  'a bias': {
    prepare: ({ sun }) => Object.assign(sun.shadow, { bias: 0.02 }).mapSize.setScalar(1024),
    change: ({ sun }) => sun.position.set(-120, 25, 70),
    share: 0.6,
  },
  'a bias on a spot light': { prepare: (world) => Object.assign(spot(world), { bias: 0.002 }), share: 0.7 },
  'a normal bias': { prepare: ({ sun }) => Object.assign(sun.shadow, { normalBias: -9 }), share: 0.8 },
  VSM: {
    prepare({ renderer, sun }) {
      renderer.shadowMap.type = THREE.VSMShadowMap;
      sun.position.set(-120, 25, 70);
      sun.shadow.radius = 4;
    },
    share: 0.7,
  },
  instances: {
    prepare: (world) =>
      merged(world, (meshes) => {
        const instances = new THREE.InstancedMesh(meshes[0].geometry, meshes[0].material, meshes.length);
        for (const [id, { matrix }] of meshes.entries()) instances.setMatrixAt(id, matrix);
        return instances;
      }),
    share: 0.35,
  },
  'a batch': {
    prepare: (world) =>
      merged(world, (meshes) => {
        const batch = new THREE.BatchedMesh(meshes.length, 100, 100, meshes[0].material as THREE.Material);
        const geometry = batch.addGeometry(meshes[0].geometry);
        for (const { matrix } of meshes) batch.setMatrixAt(batch.addInstance(geometry), matrix);
        return batch;
      }),
    share: 0.35,
    only: 'WebGLRenderer',
  },

  'a map that is frozen after its first frame, though casters move': {
    change(world, frame) {
      freezeAt(1)(world, frame);
      for (const prop of world.props) prop.position.x += 0.1;
    },
    share: 1,
  },
  'a map that is frozen later, though its light moves': {
    change(world, frame) {
      freezeAt(3)(world, frame);
      world.sun.position.x -= 20;
    },
    share: 1,
  },
  'every map frozen later': {
    prepare: point,
    change: ({ renderer }, frame) => Object.assign(renderer.shadowMap, { autoUpdate: frame < 3 }),
    share: 1,
    only: 'WebGLRenderer',
  },
  'a map that is drawn once, on demand': {
    change: ({ sun }, frame) => Object.assign(sun.shadow, { autoUpdate: false, needsUpdate: frame % 3 === 0 }),
    share: 1,
  },
  'a map that is frozen once the culler has gone': {
    change(world, frame) {
      if (frame === 3) world.culler?.dispose();
      freezeAt(3)(world, frame);
    },
    share: 1,
  },
  'a second view that draws the map again': {
    paint: async (world) =>
      (await world.painter.paint(world.scene, world.camera)) && world.painter.paint(world.scene, turnedRound(world)),
    share: 0.3,
  },
  'a second view that comes later and reuses the map': {
    async paint(world, frame) {
      const { painter, scene, camera, sun } = world;
      const first = await painter.paint(scene, camera);
      if (frame < 2) return first;
      sun.shadow.autoUpdate = false;
      const second = await painter.paint(scene, turnedRound(world));
      sun.shadow.autoUpdate = true;
      return second;
    },
    share: 1,
  },
  'one camera that turns within a frame': {
    paint({ painter, renderer, scene, camera }) {
      const { nodeFrame } = Reflect.get(renderer, '_nodes');
      const picture = painter.paint(scene, camera);
      // The renderer then takes the next render for a part of the same frame.
      nodeFrame.frameId--;
      return Promise.all([picture, painter.paint(scene, camera.rotateY(2))]).then(([, second]) => second);
    },
    share: 1,
    only: 'WebGPURenderer',
    since: 176,
  },
  'a mirror that comes later': {
    change(world, frame) {
      if (frame !== 2) return;
      const { scene, renderer, painter } = world;
      const target = new (fromThree(painter.isWebGL ? 'WebGLRenderTarget' : 'RenderTarget'))(64, 64);
      const mirror = new THREE.Mesh(new THREE.PlaneGeometry(), new THREE.MeshBasicMaterial({ map: target.texture }));
      mirror.onBeforeRender = () => {
        const outer = renderer.getRenderTarget();
        mirror.visible = renderer.shadowMap.autoUpdate = false;
        renderer.setRenderTarget(target);
        renderer.render(scene, new THREE.PerspectiveCamera(70).translateY(60).rotateX(-1));
        renderer.setRenderTarget(outer);
        mirror.visible = renderer.shadowMap.autoUpdate = true;
      };
      scene.add(world.camera.add(mirror.translateZ(-1.5)));
    },
    share: 1,
    only: 'WebGLRenderer',
  },

  'a receiver that shows through walls': {
    prepare({ add, materials }) {
      const roof = add(0, 2, -40, 150, 9, 1);
      Object.assign(roof, { castShadow: false, renderOrder: 1, material: materials[0].clone() });
      Object.assign(roof.material, { depthTest: false, depthWrite: false });
    },
    share: 0.7,
  },
  'a receiver that is drawn after the depth is cleared': {
    change({ add, renderer }, frame) {
      if (frame !== 2) return;
      const [hook, wall] = [add(0, -2, 0, 400, 0.1, 400), add(0, 2, -40, 150, 9, 1)];
      Object.assign(hook, {
        receiveShadow: false,
        castShadow: false,
        renderOrder: 1,
        onBeforeRender: () => renderer.clearDepth(),
      });
      Object.assign(wall, { castShadow: false, renderOrder: 2 });
    },
    share: 0.7,
    only: 'WebGLRenderer',
  },
  'a receiver that reads the map elsewhere': {
    prepare: ({ ground }) =>
      Object.assign(ground, {
        material: bent(new THREE.MeshLambertMaterial(), 'worldPosition.x += 50.0;', 'worldpos_vertex'),
      }),
    share: 1,
    only: 'WebGLRenderer',
  },
  'a receiver whose nodes read the map elsewhere': {
    prepare({ ground }) {
      const elsewhere = tsl().positionWorld.add(tsl().vec3(50, 0, 0));
      ground.material = Object.assign(new (fromThree('MeshLambertNodeMaterial'))(), {
        receivedShadowPositionNode: elsewhere,
      });
    },
    share: 1,
    only: 'WebGPURenderer',
    since: 176,
  },
  'casters whose depth material moves them': {
    prepare({ props }) {
      const customDepthMaterial = bent(
        new THREE.MeshDepthMaterial({ depthPacking: THREE.RGBADepthPacking }),
        'transformed.x += 60.0;',
      );
      for (const prop of props) Object.assign(prop, { customDepthMaterial });
    },
    share: 0.9,
    only: 'WebGLRenderer',
  },
  'casters whose nodes move their shadow': {
    prepare({ props }) {
      const castShadowPositionNode = tsl().positionLocal.add(tsl().vec3(60, 0, 0));
      const material = Object.assign(new (fromThree('MeshBasicNodeMaterial'))(), { castShadowPositionNode });
      for (const prop of props) Object.assign(prop, { material });
    },
    share: 0.9,
    only: 'WebGPURenderer',
    since: 176,
  },
  'casters with a ShaderMaterial, whose shadow has the stock shader': {
    prepare({ props }) {
      const material = new (fromThree('ShaderMaterial'))();
      for (const prop of props) Object.assign(prop, { material });
    },
    share: 0.25,
    only: 'WebGLRenderer',
  },
};

let painter: Painter;

export async function use(kind: Kind, antialias = false) {
  painter = await createPainter(kind, { antialias });
}

async function run({ prepare, change, paint, options }: ShadowCase, isCulled: boolean) {
  const { renderer } = painter;
  const world: World = { ...createSuburb(7), painter, renderer };
  const { scene, camera, sun, walk } = world;
  Object.assign(renderer.shadowMap, { type: THREE.PCFShadowMap, autoUpdate: true });
  sun.castShadow = true;
  prepare?.(world);

  // It is counted beneath the culler, as each renderer has its own order of passes.
  const [owner, method] = painter.isWebGL
    ? [renderer, 'renderBufferDirect']
    : [Reflect.get(renderer, 'backend'), 'draw'];
  const draw = owner[method];
  let inShadows = 0;
  owner[method] = (...args) => {
    const before = renderer.info.render.triangles;
    draw.apply(owner, args);
    const isShadow = painter.isWebGL ? args[1] === null : !!args[0].scene.overrideMaterial;
    if (isShadow) inShadows += renderer.info.render.triangles - before;
  };
  if (isCulled)
    world.culler = new SceneCuller(renderer, scene, { occlusion: true, shadows: true, backOff: false, ...options });

  const pictures: Picture[] = [];
  for (let frame = 0; frame < FRAMES; frame++) {
    inShadows = 0;
    walk(frame);
    change?.(world, frame);
    pictures.push(await (paint?.(world, frame) ?? painter.paint(scene, camera)));
  }
  const explanation = world.culler?.explain();
  world.culler?.dispose();
  owner[method] = draw;
  scene.traverse((object) => object instanceof THREE.Light && object.dispose());
  return { pictures, inShadows, explanation };
}

export async function compareShadows(name: string) {
  const [plain, culled] = [await run(shadowCases[name], false), await run(shadowCases[name], true)];
  return {
    differing: plain.pictures.map(({ pixels }, frame) => countDifferences(pixels, culled.pictures[frame].pixels)),
    fewestColors: Math.min(...plain.pictures.map(({ pixels }) => new Set(pixels).size)),
    inShadows: [plain.inShadows, culled.inShadows],
    explanation: culled.explanation,
  };
}
