// Seeded random scenes of every kind of object, with random edits between frames.
import * as THREE from 'three';
import { InstanceCuller } from '../../../src/three/instanceCuller.js';
import type { SceneCullerOptions } from '../../../src/three/options.js';
import { SceneCuller } from '../../../src/three/sceneCuller.js';
import { countDifferences, type Painter, randomFrom } from './painter.page.js';

const REACH = 30;

function createTown(seed: number, painter: Painter, culled: boolean) {
  const random = randomFrom(seed);
  const pick = <T>(items: readonly T[]): T => items[Math.floor(random(0, items.length))];
  const color = () => new THREE.Color().setHSL(random(0, 1), 0.8, random(0.3, 0.7));
  const geometries = [new THREE.BoxGeometry(), new THREE.PlaneGeometry(), new THREE.SphereGeometry(0.6, 6, 4)];
  const lit = [0, 1, 2].map(() => new THREE.MeshLambertMaterial({ color: color() }));
  const materials: THREE.Material[] = [
    ...lit,
    new THREE.MeshBasicMaterial({ color: color(), side: THREE.DoubleSide }),
    new THREE.MeshBasicMaterial({ color: color(), transparent: true, opacity: 0.5 }),
    new THREE.MeshBasicMaterial({ color: color(), depthWrite: false }),
  ];
  const [ink, dots, badge] = [
    new THREE.LineBasicMaterial({ color: color() }),
    new THREE.PointsMaterial({ color: color() }),
    new THREE.SpriteMaterial({ color: color() }),
  ];
  const anywhere = (reach = REACH) => new THREE.Vector3(random(-reach, reach), random(0, 3), random(-reach, reach));
  const pose = (reach = REACH) =>
    new THREE.Matrix4().compose(
      anywhere(reach),
      new THREE.Quaternion().setFromEuler(new THREE.Euler(random(0, 6), random(0, 6))),
      new THREE.Vector3(random(0.5, 2), random(0.5, 2), random(0.5, 2)),
    );
  const mesh = () => new THREE.Mesh(pick(geometries), pick(materials));
  const own: InstanceCuller[] = [];

  const makers: (() => THREE.Object3D)[] = [
    ...Array(12).fill(mesh),
    () => new THREE.Line(geometries[0], ink),
    () => new THREE.Points(geometries[2], dots),
    () => Object.assign(new THREE.Sprite(badge), { center: new THREE.Vector2(random(-1, 2), 0.5) }),
    () => new THREE.LOD().addLevel(mesh()).addLevel(mesh(), 12, 0.2).addLevel(new THREE.Object3D(), 25),
    () =>
      Object.assign(new THREE.Group(), { renderOrder: pick([0, 1, -1]) }).add(...[0, 1, 2].map(() => place(mesh(), 4))),
    () => mesh().add(place(mesh(), 15)),
  ];
  function place(object: THREE.Object3D, reach = REACH) {
    pose(reach).decompose(object.position, object.quaternion, object.scale);
    // three.js leaves the size of a point in a shadow map undefined.
    return Object.assign(object, { castShadow: random(0, 1) < 0.7 && object.type !== 'Points', receiveShadow: true });
  }
  function crowd(hasOwnCuller: boolean) {
    const instanced = new THREE.InstancedMesh(geometries[0], new THREE.MeshLambertMaterial(), 60);
    for (let id = 0; id < 60; id++) {
      instanced.setMatrixAt(id, pose());
      instanced.setColorAt(id, color());
    }
    if (culled && hasOwnCuller) own.push(new InstanceCuller(painter.renderer, instanced));
    return Object.assign(instanced, { castShadow: true });
  }
  const batch = new THREE.BatchedMesh(90, 200, 400, new THREE.MeshLambertMaterial({ color: color() }));
  const shapes = geometries.map((geometry) => batch.addGeometry(geometry));
  const batchIds = Array.from({ length: 60 }, () => batch.addInstance(pick(shapes)));
  for (const id of batchIds) batch.setMatrixAt(id, pose());

  const crowds = [crowd(false), crowd(true)];
  const walls = Array.from({ length: 24 }, () => {
    const wall = new THREE.Mesh(geometries[0], pick(lit));
    wall.position.copy(anywhere(20));
    wall.rotation.y = random(0, 6);
    wall.scale.set(random(5, 14), 12, pick([1, -1]) * random(0.2, 3));
    return Object.assign(wall, { receiveShadow: true });
  });
  const things = Array.from({ length: 150 }, () => place(pick(makers)()));
  const sun = Object.assign(new THREE.DirectionalLight('white', 2), { castShadow: true });
  sun.position.set(12, 20, 5);
  sun.shadow.mapSize.set(64, 64);
  Object.assign(sun.shadow.camera, { left: -15, right: 15, bottom: -15, top: 15 });
  const camera = new THREE.PerspectiveCamera(70, 1, 0.3, 60);
  const rig = new THREE.Group().add(camera);
  const scene = new THREE.Scene().add(
    ...walls,
    ...things,
    ...crowds,
    batch,
    sun,
    sun.target,
    rig,
    new THREE.AmbientLight(),
  );

  const thing = () => pick([...things, ...walls]);
  const someMesh = () => pick([...things, ...walls].filter((each) => each.type === 'Mesh')) as THREE.Mesh;
  const isUnder = (object: THREE.Object3D, ancestor: THREE.Object3D) =>
    object && (object === ancestor || isUnder(object.parent, ancestor));
  /** Each returns the object that a static scene must be told of, if any. */
  const edits: (() => unknown)[] = [
    () => place(pick(things)),
    () => thing().translateX(random(-9, 9)),
    () => thing().rotateY(1),
    () => Object.assign(thing(), { pivot: anywhere(3) }),

    () => Object.assign(pick(things), { matrixAutoUpdate: false, matrix: pose() }),
    () => Object.assign(thing(), { matrixAutoUpdate: true }),
    () => Object.assign(pick(things), { matrixWorldAutoUpdate: false, matrixWorld: pose() }),
    () => Object.assign(thing(), { matrixWorldAutoUpdate: true }),
    () => {
      // As when measuring an object at the origin.
      const object = thing();
      const position = object.position.clone();
      object.position.set(0, 0, 0);
      object.updateMatrixWorld();
      object.position.copy(position);
      return object;
    },
    () => void Object.assign(thing(), { visible: random(0, 1) < 0.5 }),
    () => void Object.assign(thing(), { frustumCulled: random(0, 1) < 0.5 }),
    () => void Object.assign(thing(), { renderOrder: pick([-1, 0, 1]) }),
    () => void thing().layers.toggle(0),
    () => void thing().removeFromParent(),
    () => void scene.add(things[things.push(place(pick(makers)())) - 1]),
    () => void scene.children.reverse(),
    () => {
      const [child, parent] = [pick(things), pick(things)];
      if (!isUnder(parent, child)) parent.add(child);
      return child;
    },
    () => void Object.assign(someMesh(), { material: pick(materials) }),
    () => void Object.assign(someMesh(), { geometry: pick(geometries) }),
    () => {
      const edited = someMesh();
      edited.geometry = new THREE.BoxGeometry();
      later.push(() => edited.geometry.translate(random(-5, 5), 0, 0) && scene);
    },
    () => {
      const instanced = pick(crowds);
      for (let id = 0; id < 60; id += 3) instanced.setMatrixAt(id, pose());
      instanced.instanceMatrix.needsUpdate = true;
      instanced.computeBoundingSphere();
    },
    () => void batch.setMatrixAt(pick(batchIds), pose()).computeBoundingSphere(),
    () => void batch.setVisibleAt(pick(batchIds), random(0, 1) < 0.5),
    () => void batch.setGeometryIdAt(pick(batchIds), pick(shapes)),
    () => void Object.assign(batch, { sortObjects: !batch.sortObjects }),
  ];
  const later: (() => unknown)[] = [];

  function advance(moved: (object: THREE.Object3D) => void) {
    rig.position.copy(anywhere(18)).setY(2);
    rig.rotation.y = random(0, 7);
    sun.target.position.copy(anywhere(10));
    for (const edit of [...later.splice(0), ...Array.from({ length: 12 }, () => pick(edits))]) {
      const object = edit();
      if (object) moved(object as THREE.Object3D);
    }
  }
  return { scene, camera, advance, own };
}

/** All that a user can see of a scene's objects, but for the ids that differ between two copies. */
function describeScene(scene: THREE.Object3D): string[] {
  const lines: string[] = [];
  scene.traverse((object) => {
    const {
      type,
      visible,
      frustumCulled,
      children,
      matrixWorld,
      matrix,
      matrixWorldAutoUpdate,
      matrixWorldNeedsUpdate,
    } = object;
    // three.js listens to the objects that it draws.
    const keys = Object.keys(object).filter((key) => key !== '_listeners');
    const values = [
      type,
      visible,
      frustumCulled,
      matrixWorldAutoUpdate,
      matrixWorldNeedsUpdate,
      Reflect.get(object, 'count'),
    ];
    lines.push([...values, children.length, ...matrix.elements, ...matrixWorld.elements, ...keys].join());
  });
  return lines;
}

export async function compareTowns(painter: Painter, seed: number, frames: number, options: SceneCullerOptions) {
  const [plain, culled] = [false, true].map((each) => createTown(seed, painter, each));
  const culler = new SceneCuller(painter.renderer, culled.scene, options);
  painter.renderer.sortObjects = seed % 4 !== 3;
  const result = {
    differing: 0,
    differingObjects: 0,
    occluded: 0,
    outsideFrustum: 0,
    callsSaved: 0,
    trianglesSaved: 0,
    mostColors: 0,
  };
  for (let frame = 0; frame < frames; frame++) {
    plain.advance(() => {});
    culled.advance((object) => options.static && culler.update(object));
    const expected = await painter.paint(plain.scene, plain.camera);
    const actual = await painter.paint(culled.scene, culled.camera);
    const [before, after] = [plain, culled].map(({ scene }) => describeScene(scene));
    result.differing += countDifferences(expected.pixels, actual.pixels);
    result.differingObjects += before.filter((line, i) => line !== after[i]).length;
    result.occluded += culler.stats.occluded;
    result.outsideFrustum += culler.stats.outsideFrustum;
    result.callsSaved += expected.calls - actual.calls;
    result.trianglesSaved += expected.triangles - actual.triangles;
    result.mostColors = Math.max(result.mostColors, new Set(expected.pixels).size);
  }
  for (const each of [culler, ...culled.own]) each.dispose();
  painter.renderer.sortObjects = true;
  return result;
}
