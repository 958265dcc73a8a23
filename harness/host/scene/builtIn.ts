import { mat4 } from 'gl-matrix';
import { aimCamera, WIDESCREEN } from '../../shared/cameras.js';
import type { Lens, Scene, SceneObject, Vec3 } from '../../shared/scene.js';
import { walkThrough } from './walk.js';

const BLOCKS = 14;
const BLOCK_SIZE = 24;
const HALF_CITY = (BLOCKS * BLOCK_SIZE) / 2;

/** Evenly spread numbers in 0..1, the same on every machine: multiples of a square root, less their whole part. */
function spread(i: number, prime: number): number {
  return ((i + 1) * Math.sqrt(prime)) % 1;
}

function standAt(position: Vec3, heading: number, scale: Vec3 = [1, 1, 1]): number[] {
  const world = mat4.fromTranslation([], position);
  return mat4.scale(world, mat4.rotateY(world, world, heading), scale) as number[];
}

/** A building and what stands around it: between them, every kind of matrix and box that real scenes hold. */
function buildBlock(i: number): SceneObject[] {
  const x = ((i % BLOCKS) + 0.5) * BLOCK_SIZE - HALF_CITY;
  const z = (Math.floor(i / BLOCKS) + 0.5) * BLOCK_SIZE - HALF_CITY;
  const height = 6 + 50 * spread(i, 2) ** 3;
  const [width, depth] = [5 + 3 * spread(i, 3), 5 + 3 * spread(i, 5)];
  const heading = 2 * Math.PI * spread(i, 7);
  const along = 16 * spread(i, 11) - 8;

  const building = standAt([x, 0, z], i % 3 ? 0 : heading);
  const mirroredCar = standAt([x + 10.5, 0, z + along], 0.2 * spread(i, 13), [i % 2 ? -1 : 1, 1, 1]);
  const crateInCentimetres = standAt([x + along, 0, z + 9], heading, [0.01, 0.01, 0.01]);
  const shearedAwning = mat4.rotateZ([], standAt([x - width, 3, z], 0, [2, 0.5, 1]), 0.6) as number[];
  const tiltedMast = mat4.rotateX([], standAt([x, height, z], heading), 0.4) as number[];
  return [
    { min: [-width, 0, -depth], max: [width, height, depth], world: building },
    { min: [-0.8, 0, -2], max: [1, 1.5, 2.3], world: mirroredCar },
    { min: [-40, 0, -40], max: [40, 80, 40], world: crateInCentimetres },
    { min: [-1, -0.1, -3], max: [1, 0.1, 3], world: shearedAwning },
    { min: [-0.05, 0, -0.05], max: [0.05, 6, 0.05], world: tiltedMast },
    // A flat sign and a point of light.
    { min: [-2, 0, 0], max: [2, 1, 0], world: standAt([x, 4, z - depth], 0) },
    { min: [0, 0, 0], max: [0, 0, 0], world: standAt([x - 9, 5, z - 9], 0) },
  ];
}

function perspective(degrees: number, aspect: number, znear: number, zfar: number | null): Lens {
  return { type: 'perspective', yfov: (degrees * Math.PI) / 180, aspect, znear, zfar };
}

/** A small city, seen through each kind of lens and then on a walk. It does not depend on the seed. */
export function builtInScene(): Scene {
  const ground: SceneObject = {
    min: [-1, 0, -1],
    max: [1, 0, 1],
    world: standAt([0, 0, 0], 0, [HALF_CITY, 1, HALF_CITY]),
  };
  const objects = [ground, ...Array.from({ length: BLOCKS * BLOCKS }, (_, i) => buildBlock(i)).flat()];
  const mapLens: Lens = { type: 'orthographic', xmag: 80, ymag: 45, znear: 1, zfar: 400 };
  const cameras = [
    aimCamera('street', perspective(60, WIDESCREEN, 0.1, 150), [0.5, 1.7, 40], [0.1, 0.05, -1]),
    aimCamera('telephoto', perspective(12, 9 / 16, 2, 1000), [-200, 60, 190], [1, -0.2, -1.1]),
    aimCamera('infinite far', perspective(90, 1, 0.25, null), [30, 70, -20], [-1, -0.5, 0.4]),
    aimCamera('orthographic', mapLens, [100, 140, 120], [-1, -1.3, -1.1]),
    ...walkThrough(objects),
  ];
  return { name: 'built-in city', objects, cameras, notes: [] };
}
