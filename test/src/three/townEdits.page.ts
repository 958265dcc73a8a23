// What an app may do to a town. Each edit tells three.js what three.js asks to be told, and no more.
import * as THREE from 'three';
import type { Town } from './town.page.js';

export interface Stage extends Town {
  /** Names an object that a static scene must be told of. */
  moved(object: THREE.Object3D): void;
  /** Runs before a later frame. */
  later(act: () => void, frames?: number): void;
}

type Edits = Record<string, (stage: Stage) => unknown>;

const isUnder = (object: THREE.Object3D, ancestor: THREE.Object3D) =>
  object && (object === ancestor || isUnder(object.parent, ancestor));

export const EVERYDAY_EDITS: Edits = {
  'the camera jumps'({ rig, sun, anywhere, random }) {
    rig.position.copy(anywhere(18)).setY(2);
    rig.rotation.y = random(0, 7);
    sun.target.position.copy(anywhere(10));
  },
  'a new pose': (s) => s.moved(s.place(s.pick(s.things))),
  'a step aside': (s) => s.moved(s.thing().translateX(s.random(-9, 9))),
  'a turn': (s) => s.moved(s.thing().rotateY(1)),
  'a pivot': (s) => s.moved(Object.assign(s.thing(), { pivot: s.anywhere(3) })),
  'a matrix by hand': (s) => s.moved(Object.assign(s.pick(s.things), { matrixAutoUpdate: false, matrix: s.pose() })),
  matrixAutoUpdate: (s) => s.moved(Object.assign(s.thing(), { matrixAutoUpdate: true })),
  'a world matrix by hand': (s) =>
    s.moved(Object.assign(s.pick(s.things), { matrixWorldAutoUpdate: false, matrixWorld: s.pose() })),
  matrixWorldAutoUpdate: (s) => s.moved(Object.assign(s.thing(), { matrixWorldAutoUpdate: true })),
  'an object is measured at the origin'({ thing, moved }) {
    const object = thing();
    const position = object.position.clone();
    object.position.set(0, 0, 0);
    object.updateMatrixWorld();
    object.position.copy(position);
    moved(object);
  },
  visible: (s) => Object.assign(s.thing(), { visible: s.chance() }),
  frustumCulled: (s) => Object.assign(s.thing(), { frustumCulled: s.chance() }),
  renderOrder: (s) => Object.assign(s.thing(), { renderOrder: s.pick([-1, 0, 1]) }),
  layers: (s) => s.thing().layers.toggle(0),
  'an object goes': (s) => s.thing().removeFromParent(),
  'an object comes': (s) => s.scene.add(s.things[s.things.push(s.newThing()) - 1]),
  'children are reversed': (s) => s.scene.children.reverse(),
  'a new parent'({ pick, things, moved }) {
    const [child, parent] = [pick(things), pick(things)];
    if (!isUnder(parent, child)) parent.add(child);
    moved(child);
  },
  'another material': (s) => Object.assign(s.someMesh(), { material: s.pick(s.materials) }),
  'another geometry': (s) => Object.assign(s.someMesh(), { geometry: s.pick(s.geometries) }),
  'a geometry is translated'({ someMesh, later, random, moved, scene }) {
    const [edited, step] = [someMesh(), random(-5, 5)];
    edited.geometry = new THREE.BoxGeometry();
    later(() => edited.geometry.translate(step, 0, 0) && moved(scene), 1);
  },
  'instances move'({ pick, crowds, pose }) {
    const instanced = pick(crowds);
    for (let id = 0; id < 60; id += 3) instanced.setMatrixAt(id, pose());
    instanced.instanceMatrix.needsUpdate = true;
    instanced.computeBoundingSphere();
  },
  'a batch item moves': (s) => s.batch.setMatrixAt(s.pick(s.batchIds), s.pose()).computeBoundingSphere(),
  'a batch item is hidden': (s) => s.batch.setVisibleAt(s.pick(s.batchIds), s.chance()),
  'a batch item changes shape': (s) => s.batch.setGeometryIdAt(s.pick(s.batchIds), s.pick(s.shapes)),
  'a batch is sorted': ({ batch }) => Object.assign(batch, { sortObjects: !batch.sortObjects }),
};

/** One of those nearest the camera, which hide most. */
function nearWall({ walls, rig, random }: Stage) {
  const distanceTo = ({ position }: THREE.Mesh) => position.distanceTo(rig.position);
  return walls.toSorted((a, b) => distanceTo(a) - distanceTo(b))[Math.floor(random(0, 5))];
}

/** Sets properties for a few frames. */
function forAWhile({ later }: Stage, target: object, values: object) {
  const before = Object.keys(values).map((key) => [key, Object.getOwnPropertyDescriptor(target, key)] as const);
  const previous = Object.fromEntries(Object.keys(values).map((key) => [key, target[key]]));
  const set = (next: object) => Object.assign(target, next, 'isMaterial' in target && { needsUpdate: true });
  set(values);
  later(() => {
    set(previous);
    for (const [key, own] of before) if (!own) Reflect.deleteProperty(target, key);
  });
}

const planeThrough = ({ rig, anywhere }: Stage) =>
  new THREE.Plane().setFromNormalAndCoplanarPoint(anywhere(1).setY(0.2).normalize(), anywhere(4).add(rig.position));

const SETTINGS: Record<string, (stage: Stage) => object> = {
  side: (s) => ({ side: s.pick([THREE.BackSide, THREE.DoubleSide]) }),
  opacity: () => ({ transparent: true, opacity: 0.5 }),
  blending: () => ({ blending: THREE.AdditiveBlending }),
  alphaTest: () => ({ opacity: 0.3, alphaTest: 0.5 }),
  depthWrite: () => ({ depthWrite: false }),
  depthTest: () => ({ depthTest: false }),
  depthFunc: (s) => ({ depthFunc: s.pick([THREE.GreaterDepth, THREE.AlwaysDepth, THREE.NeverDepth, THREE.LessDepth]) }),
  colorWrite: () => ({ colorWrite: false }),
  visible: () => ({ visible: false }),
  wireframe: () => ({ wireframe: true }),
  polygonOffset: (s) => ({
    polygonOffset: true,
    polygonOffsetFactor: s.pick([0, 1, -1, 20, -20]),
    polygonOffsetUnits: s.pick([1, -1, 3e5, -3e5]),
  }),
  clippingPlanes: (s) => ({
    clippingPlanes: [planeThrough(s), planeThrough(s)],
    clipIntersection: s.chance(),
    clipShadows: s.chance(),
  }),
};

/** Gives a wall a box of its own, and changes that once it has been drawn. */
const editWall =
  (change: (geometry: THREE.BufferGeometry, stage: Stage) => unknown, prepare = (_: THREE.BufferGeometry) => {}) =>
  (stage: Stage) => {
    const [wall, geometry] = [nearWall(stage), new THREE.BoxGeometry(1, 1, 1, 2, 2, 2)];
    prepare(geometry);
    wall.geometry = geometry;
    stage.later(() => {
      change(geometry, stage);
      stage.moved(wall);
    });
  };

function shrinkVertices({ attributes: { position } }: THREE.BufferGeometry) {
  for (let i = 0; i < position.count; i++) position.setY(i, 0.2 * position.getY(i));
  position.needsUpdate = true;
}

/** Sets a callback that notes what it sees of the scene, and then acts. */
function watch(stage: Stage, object: THREE.Object3D, name: string, act = (..._) => {}) {
  const { scene, seen } = stage;
  forAWhile(stage, object, {
    [name](...given) {
      let count = 0;
      scene.traverse(() => count++);
      seen.push(
        name,
        count,
        scene.children.length,
        object.parent?.children.indexOf(object),
        scene.matrixWorldAutoUpdate,
      );
      act(...given);
    },
  });
}

export const EDITS: Edits = {
  ...Object.fromEntries(
    Object.entries(SETTINGS).flatMap(([name, valuesFor]) => [
      [`a shared material's ${name}`, (s: Stage) => forAWhile(s, s.someMesh().material, valuesFor(s))],
      [
        `one mesh's ${name}`,
        (s: Stage) => {
          const material = Object.assign(new THREE.MeshLambertMaterial({ color: s.color() }), valuesFor(s));
          forAWhile(s, s.chance() ? nearWall(s) : s.someMesh(), { material });
        },
      ],
    ]),
  ),
  'the camera creeps': (s) => s.rig.translateX(s.random(-1, 1)).rotateY(s.random(-0.1, 0.1)),
  'the camera zooms': (s) =>
    Object.assign(s.camera, { fov: s.random(20, 120), near: s.pick([0.1, 3]) }).updateProjectionMatrix(),
  'a near wall steps aside': (s) => s.moved(nearWall(s).translateX(s.random(-6, 6))),
  'a near wall is hidden': (s) => forAWhile(s, nearWall(s), { visible: false }),
  'a near wall leaves the layer': (s) => nearWall(s).layers.toggle(0),
  'one axis is scaled'(s) {
    const object = s.chance() ? nearWall(s) : s.thing();
    object.scale[s.pick(['x', 'y', 'z'])] *= s.pick([0.1, 6, -1]);
    s.moved(object);
  },
  'an object is taken out, moved and put back'(s) {
    const object = nearWall(s);
    object.parent?.add(object.removeFromParent().translateZ(7));
  },
  'a wall gets edge lines': (s) =>
    nearWall(s).add(new THREE.LineSegments(new THREE.EdgesGeometry(s.geometries[0]), new THREE.LineBasicMaterial())),
  'a wall gets two materials, one of them unseen'(s) {
    const [seen, unseen] = [s.materials[0], new THREE.MeshBasicMaterial({ visible: false })];
    const material = Array.from({ length: 6 }, () => s.pick([seen, unseen]));
    forAWhile(s, nearWall(s), { geometry: s.geometries[0], material });
  },
  "a wall's draw range": editWall((geometry, s) => geometry.setDrawRange(s.pick([0, 48, 96]), s.pick([24, Infinity]))),
  "a wall's indices": editWall(({ index }) => Object.assign(index, { needsUpdate: true }).array.fill(0, 72)),
  "a wall's vertices": editWall(shrinkVertices),
  "a wall's interleaved vertices": editWall(shrinkVertices, (geometry) => {
    const buffer = new THREE.InterleavedBuffer(geometry.attributes.position.array, 3);
    geometry.setAttribute('position', new THREE.InterleavedBufferAttribute(buffer, 3, 0));
  }),
  'colours change by update ranges'(s) {
    const geometry = new THREE.BoxGeometry(4, 4, 4);
    const color = new THREE.Float32BufferAttribute(Array(72).fill(0.2), 3);
    const material = new THREE.MeshBasicMaterial({ vertexColors: true });
    // Stock three.js uploads for what is in the frustum, so this stands where the camera is likely to stay.
    const mesh = new THREE.Mesh(geometry.setAttribute('color', color), material);
    mesh.position.copy(s.rig.localToWorld(new THREE.Vector3(0, 0, -20)));
    s.scene.add(mesh);
    for (let face = 0; face < 6; face++) {
      s.later(() => {
        color.array.fill(face / 5, 12 * face, 12 * face + 12);
        color.clearUpdateRanges();
        color.addUpdateRange(12 * face, 12);
        color.needsUpdate = true;
      }, face + 1);
    }
  },
  'a mesh morphs'(s) {
    const geometry = new THREE.BoxGeometry();
    geometry.morphAttributes.position = [new THREE.BoxGeometry(0.2, s.pick([0.1, 9]), 0.2).attributes.position];
    const mesh = s.place(new THREE.Mesh(geometry, new THREE.MeshBasicMaterial({ color: s.color() })), 15);
    s.scene.add(mesh);
    s.later(() => mesh.morphTargetInfluences.fill(1));
  },
  'an instanced wall'(s) {
    const instanced = s.pick(s.crowds);
    instanced.setMatrixAt(Math.floor(s.random(0, 60)), s.pose(10).scale(new THREE.Vector3(8, 8, 0.3)));
    instanced.instanceMatrix.needsUpdate = true;
    instanced.computeBoundingSphere();
  },
  'fewer instances': (s) => forAWhile(s, s.pick(s.crowds), { count: 35 }),
  'a batched wall'(s) {
    const id = s.pick(s.batchIds);
    s.batch.setMatrixAt(id, s.pose(10).scale(new THREE.Vector3(8, 8, 0.3))).computeBoundingSphere();
    s.later(() => s.batch.setVisibleAt(id, false));
  },
  'an override material': (s) =>
    forAWhile(s, s.scene, {
      overrideMaterial: new THREE.MeshNormalMaterial({ wireframe: s.chance(0.3), side: s.pick([0, 1, 2]) }),
    }),
  'the sun moves': (s) => s.sun.position.copy(s.anywhere(20)).setY(s.random(4, 25)),
  'the shadow map is frozen': (s) => forAWhile(s, s.sun.shadow, { autoUpdate: false }),
  'a wide shadow filter': (s) => forAWhile(s, s.sun.shadow, { radius: 4, normalBias: s.pick([0, 1]) }),
  'an LOD adds and removes children as it updates'(s) {
    const [lod, tiles] = [new THREE.LOD(), [s.newThing(), s.newThing(), s.newThing()]];
    lod.update = ({ matrixWorld }) => {
      const wanted = tiles[Math.floor(Math.abs(matrixWorld.elements[12])) % tiles.length];
      if (lod.children[0] !== wanted) lod.clear().add(wanted).updateMatrixWorld(true);
      s.seen.push(s.scene.children.length);
    };
    s.scene.add(lod);
    s.later(() => lod.removeFromParent());
  },
  "the scene's onBeforeRender moves a wall"(s) {
    const wall = nearWall(s);
    watch(s, s.scene, 'onBeforeRender', () => {
      wall.translateX(3).updateMatrixWorld();
      s.moved(wall);
    });
  },
  "the scene's onAfterRender removes an object"(s) {
    const object = s.thing();
    watch(s, s.scene, 'onAfterRender', () => object.removeFromParent());
  },
  "a mesh's callback looks at the scene": (s) => watch(s, s.someMesh(), s.pick(['onBeforeRender', 'onAfterRender'])),
  "a mesh's onBeforeRender adds an object"(s) {
    const [parent, object] = [s.chance() ? s.scene : s.thing(), s.newThing()];
    watch(s, nearWall(s), 'onBeforeRender', () => {
      if (object.parent) return;
      parent.add(object);
      object.updateMatrixWorld();
    });
  },
  "a mesh's onAfterRender removes it"(s) {
    const mesh = s.someMesh();
    watch(s, mesh, 'onAfterRender', () => mesh.removeFromParent());
  },
};

const PATCHES = {
  tints: ['fragmentShader', '#include <color_fragment>', 'diffuseColor.rgb *= 0.5;'],
  discards: ['fragmentShader', '#include <color_fragment>', 'if (mod(gl_FragCoord.x, 4.0) < 2.0) discard;'],
  bends: ['vertexShader', '#include <begin_vertex>', 'transformed.y = 0.2 * transformed.y + 0.4;'],
  'writes depth': ['fragmentShader', '#include <color_fragment>', 'gl_FragDepth = 0.999;'],
};

/** Those that only `WebGLRenderer` has. */
export const WEBGL_EDITS: Edits = {
  ...Object.fromEntries(
    Object.entries(PATCHES).map(([name, [stage, anchor, line]]) => [
      `a patch ${name}`,
      (s: Stage) =>
        forAWhile(s, nearWall(s).material, {
          onBeforeCompile: (shader) =>
            Object.assign(shader, { [stage]: shader[stage].replace(anchor, `${anchor}\n${line}`) }),
          customProgramCacheKey: () => name,
        }),
    ]),
  ),
  "the renderer's clipping plane"(s) {
    s.renderer.clippingPlanes = [planeThrough(s)];
    s.later(() => Object.assign(s.renderer, { clippingPlanes: [] }));
  },
  'onBeforeShadow looks at the scene': (s) => watch(s, s.someMesh(), 'onBeforeShadow'),
  'a callback clears depth'(s) {
    const gl = s.renderer.getContext();
    watch(
      s,
      nearWall(s),
      'onAfterRender',
      s.chance() ? () => s.renderer.clearDepth() : () => gl.clear(gl.DEPTH_BUFFER_BIT),
    );
  },
  'a wall shows a second view, which reuses the shadow map'(s) {
    const [wall, target, camera] = [
      nearWall(s),
      new THREE.WebGLRenderTarget(64, 64),
      new THREE.PerspectiveCamera(90, 1, 0.3, 60),
    ];
    camera.position.copy(s.anywhere(15)).setY(8);
    camera.lookAt(0, 0, 0);
    forAWhile(s, wall, { material: new THREE.MeshBasicMaterial({ map: target.texture }) });
    const { material } = wall;
    watch(s, wall, 'onBeforeRender', (renderer) => {
      if (renderer.getRenderTarget() || !material.visible) return;
      material.visible = renderer.shadowMap.autoUpdate = false;
      renderer.setRenderTarget(target);
      renderer.render(s.scene, camera);
      renderer.setRenderTarget(null);
      material.visible = renderer.shadowMap.autoUpdate = true;
    });
  },
};
