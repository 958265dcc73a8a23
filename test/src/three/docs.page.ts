import * as Fiber from '@react-three/fiber';
import * as React from 'react';
import * as THREE from 'three';
import { WebGLNodesHandler } from 'three/addons/tsl/WebGLNodesHandler.js';
import { MeshBasicNodeMaterial } from 'three/webgpu';
import * as cullkit from '../../../src/three/index.js';
import { countDifferences, createRenderer, paintNow, SIZE } from './painter.page.js';
import { createStage, picture } from './stage.page.js';

const modules = { three: THREE, 'cullkit/three': cullkit, react: React, '@react-three/fiber': Fiber };

/** Runs a CommonJS module, with these names in scope. Returns its exports. */
function run(code: string, given: object) {
  const module = { exports: {} };
  const scope = { module, require: (name: string) => modules[name], React, THREE, ...cullkit, ...given };
  new Function(...Object.keys(scope), code)(...Object.values(scope));
  return module.exports;
}

/** The share of the scene's triangles that is drawn after an example has run. */
export function runExample(code: string) {
  const renderer = createRenderer();
  const stage = createStage();
  const { scene, mesh } = stage;
  const wall = new THREE.Mesh(new THREE.BoxGeometry(3, 3, 1)).translateZ(-9);
  const door = wall.clone();
  scene.add(wall, door);
  mesh.frustumCulled = true;
  const all = picture(stage, renderer).triangles;
  if (!code.includes('Culler(')) new cullkit.InstanceCuller(renderer, mesh);
  const [simpler, simplest] = [new THREE.OctahedronGeometry(0.5), new THREE.TetrahedronGeometry(0.5)];
  run(code, { ...stage, renderer, simpler, simplest, wall, door });
  return picture(stage, renderer).triangles / all;
}

/** Draw calls for a wall with crates behind it: without the recipe's component, with it, and after it is unmounted. */
export async function runFiberRecipe(code: string) {
  const { Culling } = run(code, {}) as { Culling: React.FC };
  const h = React.createElement;
  const box = (key: string, position: number[], scale: number) =>
    h('mesh', { key, position, scale }, h('boxGeometry'), h('meshNormalMaterial'));
  const boxes = (crates: number) => [
    box('wall', [0, 0, -5], 5),
    ...Array.from({ length: crates }, (_, i) => box(`${i}`, [i / 10, 0, -20], 1)),
  ];

  Object.assign(window, { IS_REACT_ACT_ENVIRONMENT: true });
  Fiber.extend(THREE as never);
  const root = Fiber.createRoot(document.createElement('canvas'));
  await root.configure({ frameloop: 'never', size: { width: SIZE, height: SIZE, top: 0, left: 0 } });
  const frames = [];
  for (const [isCulled, crates] of [
    [false, 10],
    [true, 10],
    [true, 15],
    [false, 15],
  ] as const) {
    let store: Fiber.RootStore;
    await React.act(async () => {
      store = root.render(h(React.StrictMode, null, isCulled && h(Culling), boxes(crates)));
    });
    const { gl, scene, camera } = store.getState();
    frames.push(paintNow(gl, scene, camera));
  }
  return {
    calls: frames.map(({ calls }) => calls),
    differing: frames.map(({ pixels }) => countDifferences(pixels, frames[0].pixels)),
  };
}

export function drawNodeMaterialOnWebGLRenderer() {
  const [plain, culled] = [false, true].map((isCulled) => {
    const renderer = createRenderer();
    renderer.setNodesHandler(new WebGLNodesHandler());
    const stage = createStage();
    stage.mesh.material = new MeshBasicNodeMaterial();
    if (isCulled) new cullkit.InstanceCuller(renderer, stage.mesh);
    if (isCulled) new cullkit.SceneCuller(renderer, stage.scene, { occlusion: true });
    return picture(stage, renderer).pixels;
  });
  return { differing: countDifferences(plain, culled), colors: new Set(plain).size };
}
