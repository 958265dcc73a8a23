// The user's code runs in the middle of a frame, and a hidden mesh needs the renderer's work all the same.
import * as THREE from 'three';
import { at, basic } from '../street.page.js';
import type { Stage, Story } from './story.page.js';

const box = (color: string, x: number, y: number, z: number) =>
  at(new THREE.Mesh(new THREE.BoxGeometry(), basic(color)), x, y, z);
/** The wall is gone in the last frame. */
const unveil = ({ wall }: Stage, frame: number) => Object.assign(wall, { visible: frame < 3 });

/** A gizmo is drawn after the wall and before the crates. Its hook acts from the third frame on. */
function gizmo(act: (stage: Stage) => void, hook = 'onBeforeRender'): Story {
  let isOn = false;
  return {
    setUp(stage) {
      stage.scene.add(Object.assign(box('blue', 3, 3, -8), { renderOrder: 1, [hook]: () => isOn && act(stage) }));
      for (const crate of stage.crates) crate.renderOrder = 2;
    },
    step: (_, frame) => (isOn = frame > 1),
    only: 'WebGLRenderer',
    saved: 0,
    showsCrate: true,
  };
}

function tiles(edit: (stage: Stage, lod: THREE.LOD, updates: number) => void): Story {
  return {
    setUp(stage) {
      let updates = 0;
      const lod = at(new THREE.LOD(), 0, 0, -9).add(box('blue', 4, -2, 0), box('blue', 400, 0, 0));
      stage.scene.add(
        Object.assign(lod, { update: () => edit(stage, lod, updates++) }),
        new THREE.Group().add(box('blue', 99, 0, 0)),
      );
    },
    saved: 12,
    frame: /LOD has an update of its own/,
  };
}

function colored({ crate }: Stage) {
  crate.geometry = crate.geometry.clone();
  crate.geometry.setAttribute('color', new THREE.Float32BufferAttribute(Array(72).fill(0.5), 3));
  crate.material = basic('white', { vertexColors: true });
}

export const userCode: Record<string, Story> = {
  'an LOD adds and removes its own children': tiles((_, lod, updates) =>
    lod.remove(lod.children[0]).add(box('lime', -4, updates - 2, 0)),
  ),
  "an LOD adds to the scene and to another's group": tiles(({ scene }, _, updates) => {
    const tile = box('lime', -4, updates - 2, -9);
    tile.updateMatrixWorld();
    (updates % 2 ? scene : scene.children.find((child, i) => i > 13 && child.type === 'Group')).add(tile);
  }),
  "every callback in the renderer's walk finds the whole scene": {
    setUp({ scene, notes, wall, parent }) {
      const look = () =>
        notes.push([scene.children.length, parent.children.length, scene.getObjectByName('far')?.name]) > 0;
      parent.add(Object.assign(box('blue', 99, 0, 0), { name: 'far' }));
      wall.geometry.attributes.position.onUpload(look);
      const sun = Object.assign(at(new THREE.DirectionalLight(), 0, 5, 0), { castShadow: true });
      const caster = Object.assign(box('blue', 0, -2, -4), {
        castShadow: true,
        onBeforeShadow: look,
        intersectsFrustum: look,
      });
      scene.add(sun, caster);
    },
    only: 'WebGLRenderer',
    saved: 12,
  },
  'an earlier wrapper of render moves the wall': {
    setUp({ renderer, wall }) {
      const { render } = renderer;
      renderer.render = (...args) => wall.translateX(3) && render.apply(renderer, args);
      return () => Object.assign(renderer, { render });
    },
    saved: 0,
    showsCrate: true,
  },
  'an earlier wrapper of render draws again without the wall': {
    setUp({ renderer, wall, scene }) {
      scene.add(Object.assign(box('blue', 3, 3, -8), { onBeforeRender() {} }));
      const { render } = renderer;
      renderer.render = (...args) => {
        for (wall.position.x of [0, 9]) render.apply(renderer, args);
        wall.position.x = 0;
      };
    },
    renderer: {},
    saved: 12,
    showsCrate: true,
  },
  "a patch of Object3D's updateMatrixWorld moves the wall": {
    setUp({ wall }) {
      const { prototype } = THREE.Object3D;
      const { updateMatrixWorld } = prototype;
      prototype.updateMatrixWorld = function (force) {
        updateMatrixWorld.call(this, force);
        if (this === wall) this.matrixWorld.setPosition(9, 0, -10);
      };
      return () => Object.assign(prototype, { updateMatrixWorld });
    },
    saved: 0,
    showsCrate: true,
  },

  'a hook starts to call clearDepth': gizmo(({ renderer }) => renderer.clearDepth()),
  'a hook starts to call gl.clear': gizmo(({ renderer }) => renderer.getContext().clear(256), 'onAfterRender'),
  'a hook starts to call gl.clearBufferfv': gizmo(({ renderer }) =>
    (renderer.getContext() as WebGL2RenderingContext).clearBufferfv(0x1801, 0, [1]),
  ),
  'a hook starts to render an overlay': gizmo(({ renderer, camera }) => {
    renderer.autoClearColor = false;
    renderer.render(new THREE.Scene(), camera);
    renderer.autoClearColor = true;
  }),
  'a hook clears another target': {
    ...gizmo(({ renderer }) => {
      renderer.setRenderTarget(new THREE.WebGLRenderTarget(4, 4));
      renderer.clear();
      renderer.setRenderTarget(null);
    }),
    saved: 12,
    showsCrate: false,
    frame: /has an onBeforeRender or onAfterRender, so three.js may still sort/,
  },

  "a hidden crate's update ranges are replaced in each frame": {
    setUp: colored,
    step(stage, frame) {
      const color = stage.crate.geometry.attributes.color as THREE.BufferAttribute;
      const start = 48 + 3 * frame;
      color.array.fill(frame % 2, start, start + 3);
      Object.assign(color, { updateRanges: [{ start, count: 3 }], needsUpdate: true });
      // It is seen first, so that its buffers exist.
      stage.wall.visible = frame % 3 !== 0;
    },
    saved: 0,
    showsCrate: true,
  },
  "a hidden crate's arrays are freed after the first frame": {
    setUp: colored,
    step(stage, frame) {
      const { attributes, index } = stage.crate.geometry;
      if (frame === 1) for (const each of [...Object.values(attributes), index]) Object.assign(each, { array: null });
      unveil(stage, frame);
    },
    only: 'WebGLRenderer',
    saved: 0,
    showsCrate: true,
  },
  "a hidden crate's texture is uploaded, and then its data is reused": {
    setUp: ({ crate }) =>
      Object.assign(crate, { material: basic('white', { map: new THREE.DataTexture(new Uint8Array(4), 1, 1) }) }),
    step(stage, frame) {
      const { map } = stage.crate.material as THREE.MeshBasicMaterial;
      (map.image as { data: Uint8Array }).data.set([0, 60 * frame, 255, 255]);
      if (frame < 2) map.needsUpdate = true;
      unveil(stage, frame);
    },
    saved: 0,
    showsCrate: true,
  },
  'a crate moves out of hiding, in a pass that writes velocity': {
    setUp({ renderer, crates }) {
      const { mrt, velocity, vec4 } = Reflect.get(THREE, 'TSL') ?? THREE;
      const nodeRenderer = renderer as unknown as { setMRT(outputs: unknown): void };
      nodeRenderer.setMRT(mrt({ output: vec4(velocity.abs(), 1, 1) }));
      for (const crate of crates) crate.material = basic('red');
      return () => nodeRenderer.setMRT(null);
    },
    step({ crate, crates, renderer }, frame) {
      crate.position.x = [-4, 0, 4, 9][frame];
      if (frame === 3) crates[0].position.x = -9;
      const target = renderer.getRenderTarget();
      if (target) target.texture.name = 'output';
    },
    only: 'WebGPURenderer',
    saved: 10,
  },

  'in a static scene, the wall is removed, moved and added again': {
    options: () => ({ static: true }),
    step: ({ parent, wall }, frame) => frame === 2 && parent.add(wall.removeFromParent().translateX(9)),
    saved: 0,
    showsCrate: true,
  },
  'the context is lost before the first frame, and restored': {
    renderer: {},
    async step({ renderer, scene, camera }, frame) {
      if (frame > 0) return;
      const when = (name: string) =>
        new Promise((resolve) => renderer.domElement.addEventListener(name, () => setTimeout(resolve)));
      const control = renderer.getContext().getExtension('WEBGL_lose_context');
      control.loseContext();
      await when('webglcontextlost');
      renderer.render(scene, camera);
      control.restoreContext();
      await when('webglcontextrestored');
      renderer.getContext().getError();
    },
    saved: 12,
  },
};
