// Every kind of object and geometry: those that are hidden, and their near misses.
import * as THREE from 'three';
import { at, basic } from '../street.page.js';
import { morph, skin } from '../streetCases.page.js';
import type { Stage, Story } from './story.page.js';

const shows = (crates: number, story: Omit<Story, 'saved'>): Story => ({
  saved: 12 - crates,
  showsCrate: crates > 0,
  ...story,
});
/** One more object, which is hidden or is not. */
const extra = (isHidden: boolean, make: (stage: Stage) => THREE.Object3D, only?: Story['only']): Story => ({
  setUp: (stage) => stage.scene.add(make(stage)),
  saved: isHidden ? 13 : 12,
  only,
});
const edgesOf = ({ geometry }: THREE.Mesh) =>
  new THREE.LineSegments(new THREE.EdgesGeometry(geometry), new THREE.LineBasicMaterial());
const dot = (x: number, values: object) =>
  new THREE.Points(
    new THREE.BufferGeometry().setFromPoints([new THREE.Vector3(x, 0, -20)]),
    new THREE.PointsMaterial(values),
  );
function sprite(x: number, scale: number, values = {}) {
  const made = at(new THREE.Sprite(new THREE.SpriteMaterial(values)), x, 0, -20);
  made.scale.setScalar(scale);
  return made;
}
const offset = (color: string, polygonOffsetFactor: number, polygonOffsetUnits: number) =>
  basic(color, { polygonOffset: true, polygonOffsetFactor, polygonOffsetUnits });
const shader = (position = 'position') =>
  new THREE.ShaderMaterial({
    vertexShader: `void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(${position}, 1); }`,
  });
const onLastFrame = (change: (stage: Stage) => unknown) => (stage: Stage, frame: number) =>
  frame === 3 && change(stage);
const keepRight = () => [new THREE.Plane(new THREE.Vector3(1, 0, 0), 0.25)];

function batchedWall({ wall, parent }: Stage) {
  const batch = new THREE.BatchedMesh(2, 48, 72, wall.material);
  const shapes = [new THREE.BoxGeometry(0.1, 0.1, 2), wall.geometry].map((each) => batch.addGeometry(each));
  for (const shape of shapes)
    batch.setMatrixAt(batch.addInstance(shape), new THREE.Matrix4().setPosition(wall.position));
  parent.clear().add(batch);
}
const onBatch = (change: (batch: THREE.BatchedMesh) => unknown): Story =>
  shows(12, {
    setUp: batchedWall,
    step: onLastFrame(({ parent }) => change(parent.children[0] as THREE.BatchedMesh)),
    only: 'WebGLRenderer',
  });

/** Moves a mesh's vertices far from their origin, and the mesh back by as much. */
function bake(mesh: THREE.Mesh, by: number) {
  mesh.geometry = mesh.geometry.clone().translate(by, by, by);
  mesh.position.subScalar(by);
}

export const objects: Record<string, Story> = {
  'a crate is stretched along z alone': shows(1, { step: onLastFrame(({ crate }) => crate.scale.setZ(30)) }),
  "the wall's interleaved vertices move": shows(12, {
    setUp({ wall: { geometry } }) {
      const data = new THREE.InterleavedBuffer(geometry.attributes.position.array, 3);
      geometry.setAttribute('position', new THREE.InterleavedBufferAttribute(data, 3, 0));
    },
    step: onLastFrame(({ wall }) =>
      Object.assign(wall.geometry.attributes.position, { needsUpdate: true }).array.fill(0),
    ),
  }),
  "the wall's draw range starts after its front": shows(12, {
    step: onLastFrame(({ wall }) => wall.geometry.setDrawRange(30, 36)),
  }),
  'the wall has a projective matrix': shows(12, {
    setUp: ({ wall }) =>
      Object.assign(wall, { matrixAutoUpdate: false }).matrix.set(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, -200, 0, 0, 0, 20),
    wall: /perspective in its last row/,
  }),
  'a crate has a projective matrix': shows(1, {
    setUp: ({ crate }) =>
      Object.assign(crate, { matrixAutoUpdate: false }).matrix.set(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, -20, 0, 0, 0, 4),
    only: 'WebGLRenderer',
  }),
  'an index of 65535 restarts the wall': shows(12, {
    setUp({ wall }) {
      const corners = new Float32Array(3 * 65536);
      corners.set([9, -5, 0, 0, 9, 0]);
      corners.set([-9, -5, 0], 3 * 65535);
      wall.geometry = new THREE.BufferGeometry().setAttribute('position', new THREE.BufferAttribute(corners, 3));
      wall.geometry.setIndex(new THREE.Uint16BufferAttribute([0, 1, 65535], 1));
    },
    only: 'WebGLRenderer',
  }),
  "the wall's positions are in a storage buffer": {
    setUp: ({ wall: { geometry } }) =>
      geometry.setAttribute(
        'position',
        new (Reflect.get(THREE, 'StorageBufferAttribute'))(geometry.attributes.position.array, 3),
      ),
    only: 'WebGPURenderer',
    saved: 0,
    wall: /on the GPU/,
  },
  "coordinates of 5e6 are baked into the wall's vertices": {
    setUp: ({ wall }) => bake(wall, 5e6),
    saved: 0,
    wall: /Centre its geometry/,
  },
  'coordinates of 1,000 are': { setUp: ({ wall }) => bake(wall, 1000), saved: 12 },
  'coordinates of 5e6 are baked into a crate just behind the wall': {
    setUp: ({ crate }) => bake(at(crate, 0, 0, -11.2), 5e6),
    saved: 11,
  },

  'the crates have edge lines as children': {
    setUp: ({ crates }) => crates.map((crate) => crate.add(edgesOf(crate))),
    saved: 24,
  },
  'a hidden crate has a child in view': {
    setUp: ({ crate }) => crate.add(at(edgesOf(crate), 9, 0, 0)),
    saved: 12,
    crate: /behind occluders/,
  },
  'the crates are children of the wall': {
    setUp: ({ wall, crates }) => crates.map((crate) => wall.attach(crate)),
    saved: 12,
  },
  'a point is behind the wall': extra(true, () => dot(0, { size: 4, sizeAttenuation: false })),
  'an attenuated point is behind the wall': extra(true, () => dot(0, { size: 1 })),
  'an attenuated point reaches round the wall': extra(false, () => dot(5, { size: 8 })),
  'a sprite is behind the wall': extra(true, () => sprite(0, 2)),
  'a turned sprite reaches round the wall': extra(false, () => sprite(4, 4, { rotation: Math.PI / 4 })),
  'a sprite of a fixed size reaches round the wall': extra(false, () => sprite(4, 0.4, { sizeAttenuation: false })),
  'a skinned mesh is behind the wall': extra(true, () => skin(new THREE.BoxGeometry(), basic('lime'), -20, 2)),
  'a bone takes a skinned mesh out of hiding': {
    ...extra(false, () => Object.assign(skin(new THREE.BoxGeometry(), basic('lime'), -20, 2), { name: 'skin' })),
    step: onLastFrame(({ scene }) => scene.getObjectByName('skin').children[0].position.setX(9)),
  },
  'a crate is morphed a little': shows(0, {
    setUp: ({ crate }) => morph(Object.assign(crate, { material: basic('red') }), 1),
  }),
  'a morph weight over 1 takes a crate out': shows(1, {
    setUp: ({ crate }) => morph(Object.assign(crate, { material: basic('red') }), 1),
    step: onLastFrame(({ crate }) => crate.morphTargetInfluences.fill(9)),
    crate: /morph weight/,
  }),

  'the wall and the crates are pushed back, as for edge lines': shows(0, {
    setUp: ({ wall, crates }) =>
      [wall, ...crates].map((each) => Object.assign(each, { material: offset('gray', 1, 1) })),
  }),
  'a slanted wall is pushed back behind the crates': shows(12, {
    setUp: ({ wall }) =>
      Object.assign(wall, { material: offset('gray', 200, 0), geometry: new THREE.PlaneGeometry(12, 12).rotateY(0.6) }),
    only: 'WebGLRenderer',
  }),
  'a crate is pulled forward by a few units': shows(0, {
    setUp: ({ crate }) => Object.assign(crate, { material: offset('red', 0, -4) }),
  }),
  'a slanted crate is pulled forward by its slope': shows(1, {
    setUp: ({ crate }) => Object.assign(crate.rotateY(0.7), { material: offset('red', -200, 0) }),
    only: 'WebGLRenderer',
    crate: /polygonOffsetFactor is negative/,
  }),
  "the renderer's section plane cuts the wall, and then moves": {
    setUp: ({ renderer }) => Object.assign(renderer, { clippingPlanes: keepRight() }),
    step: onLastFrame(({ renderer }) => renderer.clippingPlanes[0].setComponents(0, 0, -1, -15)),
    renderer: {},
    saved: 0,
    showsCrate: true,
  },
  'two planes cut a corner out of the wall': shows(6, {
    setUp({ renderer, wall }) {
      renderer.localClippingEnabled = true;
      wall.material = basic('gray', {
        clippingPlanes: [...keepRight(), new THREE.Plane(new THREE.Vector3(0, 1, 0))],
        clipIntersection: true,
      });
    },
    renderer: {},
  }),

  'a ClippingGroup cuts the whole street': {
    setUp({ scene }) {
      const group = new (Reflect.get(THREE, 'ClippingGroup'))();
      scene.add(Object.assign(group, { clippingPlanes: keepRight() }).add(...scene.children));
    },
    only: 'WebGPURenderer',
    saved: 6,
  },

  'the wall is in a BatchedMesh': shows(0, { setUp: batchedWall }),
  "the batch's wall is switched off": onBatch((batch) => batch.setVisibleAt(1, false)),
  "the batch's wall is moved": onBatch((batch) => batch.setMatrixAt(1, new THREE.Matrix4().setPosition(9, 0, -10))),
  "the batch's wall gets another geometry": onBatch((batch) => batch.setGeometryIdAt(1, 0)),
  "the batch's wall is deleted": onBatch((batch) => batch.deleteInstance(1)),

  'a listed occluder has a material that is not visible': shows(0, {
    setUp: ({ scene, wall }) =>
      scene.add(Object.assign(wall.clone(), { name: 'proxy', material: basic('gray', { visible: false }) })),
    options: ({ scene }) => ({ occlusion: false, occluders: [scene.getObjectByName('proxy')] }),
  }),
  'a crate has a ShaderMaterial': {
    setUp: ({ crate }) => Object.assign(crate, { material: shader() }),
    only: 'WebGLRenderer',
    saved: 11,
    crate: /ShaderMaterial.*occludees/,
  },
  'the same crate, listed in occludees, still has its hooks called': {
    setUp: ({ crate, notes }) => Object.assign(crate, { material: shader(), onBeforeRender: () => notes.push('hook') }),
    options: ({ crate }) => ({ occludees: [crate] }),
    only: 'WebGLRenderer',
    saved: 12,
  },
  "a listed crate is moved by its shader, within its geometry's sphere": shows(1, {
    setUp({ crate }) {
      crate.geometry = Object.assign(crate.geometry.clone(), {
        boundingSphere: new THREE.Sphere(new THREE.Vector3(), 10),
      });
      crate.material = shader('position + vec3(9, 0, 0)');
    },
    options: ({ scene }) => ({ occludees: [scene] }),
    only: 'WebGLRenderer',
  }),
};
