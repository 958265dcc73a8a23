// Small apps that use other people's libraries as their manuals show.

import { BakeShadows } from '@react-three/drei/core/BakeShadows.js';
import { Edges } from '@react-three/drei/core/Edges.js';
import { Instance, Instances } from '@react-three/drei/core/Instances.js';
import { MeshReflectorMaterial } from '@react-three/drei/core/MeshReflectorMaterial.js';
import { MeshTransmissionMaterial } from '@react-three/drei/core/MeshTransmissionMaterial.js';
import { MeshWobbleMaterial } from '@react-three/drei/core/MeshWobbleMaterial.js';
import { SoftShadows } from '@react-three/drei/core/softShadows.js';
import * as Fiber from '@react-three/fiber';
import { TilesRenderer } from '3d-tiles-renderer/three';
import * as Post from 'postprocessing';
import { act, createElement as h, type ReactNode } from 'react';
import * as THREE from 'three';
import { CSM } from 'three/addons/csm/CSM.js';
import { SunLight } from 'three/addons/lights/SunLight.js';
import { Reflector } from 'three/addons/objects/Reflector.js';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { GTAOPass } from 'three/addons/postprocessing/GTAOPass.js';
import { OutlinePass } from 'three/addons/postprocessing/OutlinePass.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { SSAOPass } from 'three/addons/postprocessing/SSAOPass.js';
import CustomShaderMaterial from 'three-custom-shader-material/vanilla';
import { configureTextBuilder, Text } from 'troika-three-text';
import { type App, FRAMES, SHADOWS, SIZE, type World } from './app.js';

function composing(makePass: (world: World) => unknown) {
  return (world: World): App => {
    const composer = new EffectComposer(world.renderer);
    for (const pass of [new RenderPass(world.scene, world.camera), makePass(world), new OutputPass()])
      composer.addPass(pass);
    return { render: () => composer.render(0) };
  };
}

function postprocessing({ renderer, scene, camera }: World, ...passes: Post.Pass[]): App {
  const composer = new Post.EffectComposer(renderer);
  for (const pass of [new Post.RenderPass(scene, camera), ...passes]) composer.addPass(pass);
  return { render: () => composer.render(0) };
}

function restyle(meshes: THREE.Mesh[], shaders: object) {
  const material = new CustomShaderMaterial({ baseMaterial: THREE.MeshLambertMaterial, ...shaders });
  for (const mesh of meshes) mesh.material = material;
}

async function withDrei({ renderer, scene, camera }: World, children: ReactNode[], options = {}): Promise<App> {
  Object.assign(window, { IS_REACT_ACT_ENVIRONMENT: true });
  Fiber.extend(THREE as never);
  const root = Fiber.createRoot(renderer.domElement);
  const size = { width: SIZE, height: SIZE, top: 0, left: 0 };
  await root.configure({ gl: renderer, scene, camera, size, dpr: 1, shadows: 'percentage', frameloop: 'never' });
  await act(async () => void root.render(h('group', null, ...children)));
  return { options, render: (frame) => Fiber.advance(frame), close: () => act(async () => root.unmount()) };
}

/** Four that line the street, and two that are behind them. */
const selected = (houses: THREE.Mesh[]) => [21, 22, 57, 58, 20, 59].map((index) => houses[index]);
const placed = ({ position, scale }: THREE.Mesh) => ({ position, scale });
const boxAs = (mesh: THREE.Mesh, ...children: ReactNode[]) => {
  mesh.removeFromParent();
  return h('mesh', { ...placed(mesh), geometry: mesh.geometry, material: mesh.material }, ...children);
};

export const apps: Record<string, (world: World) => App | Promise<App>> = {
  CSM({ scene, camera, sun, materials }) {
    const lightDirection = sun.removeFromParent().position.clone().negate().normalize();
    const csm = new CSM({ camera, parent: scene, cascades: 3, maxFar: 200, shadowMapSize: 512, lightDirection });
    for (const material of materials) csm.setupMaterial(material);
    return { options: SHADOWS, update: () => csm.update() };
  },
  SunLight({ scene, sun }) {
    const light = Object.assign(new SunLight('white', 2), { castShadow: true });
    light.position.copy(sun.removeFromParent().position);
    scene.add(light);
    return { options: SHADOWS };
  },
  Reflector({ scene, sun }) {
    sun.castShadow = true;
    const mirror = new Reflector(new THREE.PlaneGeometry(5, 80), {
      textureWidth: 128,
      textureHeight: 128,
      multisample: 0,
    });
    scene.add(mirror.translateY(0.1).rotateX(-Math.PI / 2));
    return { options: SHADOWS };
  },
  SSAOPass: composing(({ scene, camera }) => new SSAOPass(scene, camera, SIZE, SIZE)),
  GTAOPass: composing(({ scene, camera }) => new GTAOPass(scene, camera, SIZE, SIZE)),
  OutlinePass: composing(
    ({ scene, camera, houses }) => new OutlinePass(new THREE.Vector2(SIZE, SIZE), scene, camera, selected(houses)),
  ),

  SSAOEffect(world) {
    const { scene, camera, sun } = world;
    sun.castShadow = true;
    const normals = new Post.NormalPass(scene, camera);
    const effects = new Post.EffectPass(camera, new Post.SSAOEffect(camera, normals.texture), new Post.BloomEffect());
    return { ...postprocessing(world, normals, effects), options: SHADOWS };
  },
  OutlineEffect(world) {
    const outline = new Post.OutlineEffect(world.scene, world.camera);
    outline.selection.set(selected(world.houses));
    world.renderer.autoClear = false;
    return postprocessing(world, new Post.EffectPass(world.camera, outline));
  },

  'custom colour'({ houses, props }) {
    restyle([...houses, ...props], {
      fragmentShader: 'void main() { csm_DiffuseColor.rg = fract(gl_FragCoord.xy / 9.0); }',
    });
    return { options: { occludees: [...houses, ...props], occluders: houses } };
  },
  'custom position'({ props }) {
    restyle(props, { vertexShader: 'void main() { csm_Position.xz *= 1.0 - position.y; }' });
    return { options: { occludees: props } };
  },

  async text({ scene, props }) {
    // A worker could not load this page's bundle.
    configureTextBuilder({ useWorker: false });
    const labels = props.map(({ position }, index) => {
      const label = Object.assign(new Text(), { text: `${index}`, font: 'font.ttf', fontSize: 1, color: 'red' });
      label.position.copy(position).y = 4.5;
      return Object.assign(label, { gpuAccelerateSDF: false });
    });
    scene.add(...labels);
    await Promise.all(labels.map((label) => new Promise((resolve) => label.sync(resolve))));
    return { options: { occludees: labels } };
  },

  Instances: (world) =>
    withDrei(world, [
      h(
        Instances,
        { limit: 400, geometry: world.ground.geometry, material: world.materials[0] },
        ...world.props.map((prop) => h(Instance, placed(prop.removeFromParent()))),
      ),
    ]),
  async Edges(world) {
    const app = await withDrei(
      world,
      world.houses.map((house) => boxAs(house, h(Edges))),
    );
    return { ...app, options: { occludees: world.scene.getObjectsByProperty('isLineSegments2', true) } };
  },
  MeshWobbleMaterial: (world) =>
    withDrei(
      world,
      world.props.slice(150, 190).map((prop) => boxAs(prop, h(MeshWobbleMaterial, { factor: 2 }))),
    ),
  MeshTransmissionMaterial: (world) =>
    withDrei(world, [
      boxAs(world.houses[31], h(MeshTransmissionMaterial, { resolution: 64, samples: 1, thickness: 0.1 })),
    ]),
  MeshReflectorMaterial(world) {
    const floor = { rotation: [-Math.PI / 2, 0, 0], position: [0, 0.1, 0] };
    return withDrei(world, [
      h('mesh', floor, h('planeGeometry', { args: [5, 80] }), h(MeshReflectorMaterial, { resolution: 128, mirror: 1 })),
    ]);
  },
  BakeShadows(world) {
    world.sun.castShadow = true;
    return withDrei(world, [h(BakeShadows)], SHADOWS);
  },
  SoftShadows(world) {
    world.sun.castShadow = true;
    return withDrei(world, [h(SoftShadows, { size: 60 })], SHADOWS);
  },

  async tiles({ scene, camera, renderer, houses, props, walk }) {
    scene.remove(...houses, ...props);
    const tiles = new TilesRenderer('tiles/tileset.json');
    tiles.setCamera(camera);
    tiles.setResolutionFromRenderer(camera, renderer);
    scene.add(tiles.group.rotateX(-Math.PI / 2));
    scene.updateMatrixWorld();
    let failure: unknown;
    tiles.addEventListener('load-error', ({ error }) => (failure = error));
    let loaded = 0;
    tiles.addEventListener('load-model', () => loaded++);
    for (let frame = 0; loaded < 4; frame++) {
      if (failure || frame > 500) throw failure ?? new Error(`Only ${loaded} tiles were loaded.`);
      walk(frame % FRAMES);
      tiles.update();
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
    return { update: () => tiles.update(), close: () => tiles.dispose() };
  },
};
