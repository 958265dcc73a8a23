// Seeded random scenes of every kind of object.
import * as THREE from 'three';
import { InstanceCuller } from '../../../src/three/instanceCuller.js';
import { type Painter, randomFrom } from './painter.page.js';

const REACH = 30;

export function createTown(seed: number, painter: Painter, culled: boolean) {
  let random = randomFrom(seed);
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
  return {
    ...{ scene, camera, rig, sun, things, walls, crowds, batch, batchIds, shapes, geometries, materials, own },
    ...{ pick, color, anywhere, pose, place, thing, someMesh },
    renderer: painter.renderer,
    random: (low: number, high: number) => random(low, high),
    chance: (share = 0.5) => random(0, 1) < share,
    newThing: () => place(pick(makers)()),
    reseed(next: number) {
      random = randomFrom(next);
    },
    /** What the town's own callbacks saw, which a culler must not change. */
    seen: [] as unknown[],
  };
}

export type Town = ReturnType<typeof createTown>;
