// Cameras, depth buffers and passes.
import * as THREE from 'three';
import { paintNow, SIZE } from '../painter.page.js';
import { at, basic } from '../street.page.js';
import type { Stage, Story } from './story.page.js';

const pane = (size: number, x: number, z: number, values: object) =>
  Object.assign(at(new THREE.Mesh(new THREE.PlaneGeometry(size, size), basic('blue', values)), x, 0, z), {
    renderOrder: 1,
  });
/** Drawn after the crates and before the wall. */
const mask =
  (size: number, x: number, z: number, values: object = { colorWrite: false }) =>
  ({ scene, wall }: Stage) =>
    scene.add(pane(size, x, z, values)) && Object.assign(wall, { renderOrder: 2 });
const override =
  (material: () => THREE.Material) =>
  ({ scene }: Stage) =>
    Object.assign(scene, { overrideMaterial: material() });

/** As a map library sets one up. */
function bareCamera(stage: Stage, model: THREE.Matrix4) {
  const { projectionMatrix } = stage.camera;
  stage.camera = new THREE.Camera();
  stage.camera.projectionMatrix.multiplyMatrices(projectionMatrix, model);
}

function twoEyes(stage: Stage) {
  const eyes = [-0.03, 0.03].map((x, i) =>
    Object.assign(at(new THREE.PerspectiveCamera(90, 0.5, 0.5, 100), x, 0, 0), {
      viewport: new THREE.Vector4(48 * i, 0, 48, 96),
    }),
  );
  stage.camera = new THREE.ArrayCamera(eyes).add(...eyes);
  return eyes;
}

/** The crates are drawn last, so they show wherever their depth equals the wall's. */
function onSixteenBits(near: number): Story {
  const depthTexture = new THREE.DepthTexture(SIZE, SIZE, THREE.UnsignedShortType);
  const target = new THREE.WebGLRenderTarget(SIZE, SIZE, { depthTexture });
  return {
    setUp({ camera, crates }) {
      Object.assign(camera as THREE.PerspectiveCamera, { near }).updateProjectionMatrix();
      for (const crate of crates) crate.renderOrder = 1;
    },
    paint({ renderer, scene, camera }) {
      renderer.setRenderTarget(target);
      const picture = paintNow(renderer, scene, camera);
      renderer.setRenderTarget(null);
      return picture;
    },
    only: 'WebGLRenderer',
    saved: 12,
  };
}

/** A scene 4 mm deep, whose crates are just behind the face of the wall. */
function logarithmic(far: number, gap: number): Story {
  return {
    setUp({ scene, camera, crates, wall }) {
      scene.scale.setScalar(2e-4);
      wall.geometry = new THREE.PlaneGeometry(9, 9);
      for (const crate of crates) Object.assign(crate, { renderOrder: 1 }).position.z = -10.5 - gap;
      Object.assign(camera as THREE.PerspectiveCamera, { near: 1e-4, far }).updateProjectionMatrix();
    },
    renderer: { logarithmicDepthBuffer: true },
    saved: 12,
  };
}

export const views: Record<string, Story> = {
  'a bare camera has its view in its projection': {
    setUp: (stage) => bareCamera(stage, new THREE.Matrix4().makeTranslation(0, 0, 1)),
    only: 'WebGLRenderer',
    saved: 12,
  },
  'a bare camera mirrors z, so the wall is not drawn': {
    setUp(stage) {
      bareCamera(stage, new THREE.Matrix4().makeScale(1, 1, -1));
      stage.wall.geometry = new THREE.PlaneGeometry(6, 6).rotateY(Math.PI);
      for (const { position } of [stage.wall, ...stage.crates]) position.z *= -1;
    },
    only: 'WebGLRenderer',
    saved: 0,
    showsCrate: true,
    frame: /matrices mirror/,
  },
  'depth is reversed': { renderer: { reversedDepthBuffer: true }, saved: 12 },
  'depth has 16 bits': onSixteenBits(0.5),
  'depth has 16 bits, too few to tell the crates from the wall': { ...onSixteenBits(2e-5), saved: 0, showsCrate: true },
  'depth is logarithmic': logarithmic(1e12, 5),
  'depth is logarithmic, too coarse to tell the crates from the wall': {
    ...logarithmic(1e12, 5e-5),
    saved: 0,
    showsCrate: true,
  },

  'a normal material overrides all': {
    setUp: override(() => new THREE.MeshNormalMaterial()),
    saved: 12,
    frame: /overrideMaterial MeshNormalMaterial/,
  },
  'a depth prepass overrides all': { setUp: override(() => basic('red', { colorWrite: false })), saved: 12 },
  'an override draws the back of a wall that has none': {
    setUp: (stage) =>
      override(() => basic('red', { side: THREE.BackSide }))(stage) &&
      Object.assign(stage.wall, { geometry: new THREE.PlaneGeometry(6, 6) }),
    saved: 0,
    showsCrate: true,
  },
  'an override adds up what it draws': {
    setUp: override(() => basic('#400', { blending: THREE.AdditiveBlending, depthWrite: false })),
    saved: 0,
    showsCrate: false,
  },
  'a second pass from one camera reuses the work of the first': {
    step: ({ camera }) => camera.translateX(0.1),
    paint({ renderer, scene, camera, crate }) {
      const { pixels, calls } = paintNow(renderer, scene, camera);
      scene.overrideMaterial = crate.material as THREE.Material;
      const second = paintNow(renderer, scene, camera);
      scene.overrideMaterial = null;
      return { ...second, pixels, calls: calls + second.calls };
    },
    only: 'WebGLRenderer',
    saved: 24,
    frame: /Pass 1.*It drew 1 occluders.*Pass 2.*It reused/s,
  },
  'nothing moves': { saved: 12, frame: /It reused/ },

  'two eyes': { setUp: twoEyes, only: 'WebGLRenderer', saved: 24 },
  'two eyes, of which only one is shown the wall': {
    setUp(stage) {
      twoEyes(stage)[0].layers.enable(1);
      stage.camera.layers.enable(1);
      stage.wall.layers.set(1);
    },
    only: 'WebGLRenderer',
    saved: 0,
    showsCrate: true,
    wall: /only some of the cameras/,
  },

  'a depth mask is buried behind the wall': { setUp: mask(2, 0, -15), saved: 13 },
  'a depth mask is beside the wall': { setUp: mask(1, 2.4, -5), saved: 12 },
  'a depth mask covers the crates on the right': {
    setUp: mask(2, 1.575, -5),
    saved: 9,
    showsCrate: true,
    frame: /may let hidden objects show.*colorWrite/,
  },
  'a buried pane pushes the depth back on the right': {
    setUp({ scene, crates }) {
      scene.add(pane(12, 10.6, -40, { depthFunc: THREE.AlwaysDepth }));
      for (const crate of crates) crate.renderOrder = 2;
    },
    saved: 9,
    showsCrate: true,
  },
};
