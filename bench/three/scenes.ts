// Runs in the browser. Each call gives the same scene anew.
import {
  BoxGeometry,
  type BufferGeometry,
  Color,
  ConeGeometry,
  CylinderGeometry,
  DirectionalLight,
  Group,
  HemisphereLight,
  MathUtils,
  Matrix4,
  Mesh,
  MeshStandardMaterial,
  PerspectiveCamera,
  Scene,
  SphereGeometry,
  Vector3,
} from 'three';
import type { Scene as Layout } from '../../harness/shared/scene.js';
import { HEADINGS } from '../race.js';

export interface World {
  scene: Scene;
  camera: PerspectiveCamera;
  /** Moves the camera, and whatever else moves. */
  advance(heading: number): void;
}

export const ASPECT = 16 / 9;
/** From one street's middle to the next. */
const BLOCK = 48;
const MESHES_IN_A_BLOCK = 50;
/** How far the camera sees, as a share of the city's width, for about a tenth of the meshes to be in its frustum. */
const TENTH_IN_VIEW = 0.345;

const random = (low: number, high: number): number => low + (high - low) * MathUtils.seededRandom();
const pick = <Item>(items: Item[]): Item => items[Math.floor(random(0, items.length))];
const angleOf = (heading: number): number => (2 * Math.PI * (heading + 0.3)) / HEADINGS;

export function createEmptyWorld(far: number) {
  MathUtils.seededRandom(1);
  const sun = new DirectionalLight('white', 2);
  sun.position.set(3, 5, 2);
  const colors = Array.from({ length: 24 }, () => new Color().setHSL(random(0, 1), 0.5, 0.6));
  return {
    scene: new Scene().add(sun, new HemisphereLight()),
    camera: new PerspectiveCamera(50, ASPECT, 0.5, far),
    materials: colors.map((color) => new MeshStandardMaterial({ color })),
  };
}

/** A group for each block: four buildings, things on their roofs and walls, and things along the streets. */
export function city(meshes: number, sight = TENTH_IN_VIEW): World {
  const across = Math.ceil(Math.sqrt(meshes / MESHES_IN_A_BLOCK));
  const { scene, camera, materials } = createEmptyWorld(sight * across * BLOCK);
  const box = new BoxGeometry();
  const props = [
    box,
    new CylinderGeometry(0.5, 0.5, 1, 12),
    new SphereGeometry(0.5, 12, 8),
    new ConeGeometry(0.5, 1, 12),
  ];

  for (let index = 0; index < meshes / MESHES_IN_A_BLOCK; index++) {
    const group = new Group();
    group.position
      .set((index % across) - (across >> 1), 0, Math.floor(index / across) - (across >> 1))
      .multiplyScalar(BLOCK);
    const stand = (geometry: BufferGeometry, x: number, y: number, z: number, size: number[]): void => {
      const mesh = new Mesh(geometry, pick(materials));
      mesh.position.set(x, y + size[1] / 2, z);
      mesh.scale.fromArray(size);
      group.add(mesh);
    };
    const small = (): number[] => [random(0.5, 2), random(0.5, 3), random(0.5, 2)];
    for (const [x, z] of [15.5, 32.5].flatMap((x) => [15.5, 32.5].map((z) => [x, z]))) {
      const [width, height] = [random(14, 16.5), 9 + 40 * random(0, 1) ** 3];
      stand(box, x, 0, z, [width, height, width]);
      for (let i = 0; i < 2; i++) stand(pick(props), x + random(-5, 5), height, z + random(-5, 5), small());
      for (let i = 0; i < 4; i++)
        stand(box, x + (i % 2 ? width : -width) / 2, random(2, height - 3), z + random(-5, 5), small());
    }
    while (group.children.length < MESHES_IN_A_BLOCK) {
      const [along, aside] = [random(7, BLOCK - 7), pick([-1, 1]) * random(3, 6)];
      if (group.children.length % 2) stand(pick(props), along, 0, aside, small());
      else stand(pick(props), aside, 0, along, small());
    }
    scene.add(group);
  }
  return {
    scene,
    camera,
    advance(heading) {
      camera.position.set(0, 1.7, 11 * (heading - HEADINGS / 2));
      camera.rotation.y = angleOf(heading);
    },
  };
}

/** The city's meshes, small and scattered through a wide layer of air, so that next to none hides another. */
export function openAir(meshes: number, sight?: number): World {
  const world = city(meshes, sight);
  world.scene.traverse((object) => {
    if (!(object instanceof Mesh)) return;
    object.scale.clampScalar(0.5, 2);
    object.position.y = random(-40, 40);
  });
  return world;
}

/** One block of the city, circled by the camera. */
export function block(): World {
  const world = city(MESHES_IN_A_BLOCK);
  const { camera } = world;
  camera.far = 4 * BLOCK;
  camera.updateProjectionMatrix();
  return {
    ...world,
    advance(heading) {
      camera.position.set(BLOCK / 2, 12, BLOCK / 2);
      camera.rotation.y = angleOf(heading);
      camera.translateZ(1.2 * BLOCK);
    },
  };
}

/** All in view and all turning. */
export function swarm(meshes: number): World {
  const { scene, camera, materials } = createEmptyWorld(2000);
  const box = new BoxGeometry();
  const reach = 1.5 * Math.sqrt(meshes);
  const all = Array.from({ length: meshes }, () => new Mesh(box, pick(materials)));
  for (const mesh of all) {
    mesh.position.set(random(-reach, reach), random(-reach, reach), random(-1, 1));
    scene.add(mesh);
  }
  return {
    scene,
    camera,
    advance(heading) {
      camera.position.set(Math.sin(angleOf(heading)), 0, 2.5 * reach);
      for (const mesh of all) mesh.rotation.y = angleOf(heading);
    },
  };
}

/** A file's objects, each drawn as its box, and seen from the cameras of a walk through it. */
export function fromLayout({ objects, cameras }: Layout): World {
  const { scene, camera, materials } = createEmptyWorld(1000);
  for (const { min, max, world } of objects) {
    const size = new Vector3(...max).sub(new Vector3(...min));
    const centre = new Vector3(...min).addScaledVector(size, 0.5);
    const mesh = new Mesh(
      new BoxGeometry(size.x, size.y, size.z).translate(centre.x, centre.y, centre.z),
      pick(materials),
    );
    mesh.applyMatrix4(new Matrix4().fromArray(world));
    scene.add(mesh);
  }
  return {
    scene,
    camera,
    advance(heading) {
      const { view } = cameras[Math.floor((heading * cameras.length) / HEADINGS)];
      new Matrix4().fromArray(view).invert().decompose(camera.position, camera.quaternion, new Vector3());
    },
  };
}
