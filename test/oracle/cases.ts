import { type Camera, type Lens, randomDirection, randomRotation, viewToWorld } from './cameras.js';
import type { Random } from './random.js';
import type { Precision } from './rounding.js';
import {
  add,
  type Box,
  type Matrix,
  multiply,
  type Sphere,
  scale,
  scaling,
  translation,
  type Vector,
} from './vectors.js';

/** A view-space point, and the size of things that matter there. */
interface Landmark {
  point: Vector;
  size: number;
}

/** On a face, edge or corner of the frustum, at the eye, behind it, or anywhere about. */
function randomLandmark(random: Random, lens: Lens): Landmark {
  const far = Math.min(lens.far, lens.near * 1e6);
  const within = random.magnitude(lens.near, far);
  const depth = random.pick([lens.near, lens.near, far, far, 0, -within, within, within, within, within]);
  const spread = lens.orthographic ? 1 : depth / lens.near;
  const across = (low: number, high: number): number =>
    spread * (low + (high - low) * random.pick([0, 1, random.next(), random.between(-0.5, 1.5)]));
  const [x, y] = [across(lens.left, lens.right), across(lens.bottom, lens.top)];
  const tilt = lens.tilt && depth === lens.near ? lens.tilt[0] * x + lens.tilt[1] * y : 0;
  return { point: [x, y, -depth - tilt], size: Math.max(Math.abs(depth), lens.near) };
}

/** Moves it by nothing, or by anything from one rounding to its size. */
function nudge(random: Random, { point, size }: Landmark, precision: Precision): Vector {
  const share = random.pick([0, random.magnitude(precision.unit, 1), random.magnitude(1e-3, 1)]);
  return add(point, scale(randomDirection(random), size * share));
}

/** A box, flat or a point at times, that has the given point at a corner, on an edge or face, or inside. */
export function randomBoxAt(random: Random, point: Vector, size: number, precision: Precision): Box {
  const overall = random.chance(0.05) ? 0 : size * random.magnitude(1e-3, 30);
  const box: Box = { min: [], max: [] };
  for (let k = 0; k < 3; k++) {
    const side = random.chance(0.1) ? 0 : overall * random.magnitude(0.05, 1);
    const before = random.pick([0, 0, 1, 1, random.next()]);
    box.min[k] = precision.round(point[k] - side * before);
    box.max[k] = precision.round(point[k] + side * (1 - before));
  }
  return box;
}

/** A world-space box at or near the frustum's boundary. */
export function randomBoxNear(random: Random, camera: Camera, precision: Precision): Box {
  const landmark = randomLandmark(random, camera.lens);
  return randomBoxAt(random, viewToWorld(camera, nudge(random, landmark, precision)), landmark.size, precision);
}

/** A view-space box at or near the frustum's boundary. */
export function randomViewBox(random: Random, lens: Lens, precision: Precision): Box {
  const landmark = randomLandmark(random, lens);
  return randomBoxAt(random, nudge(random, landmark, precision), landmark.size, precision);
}

/** A view-space sphere at or near the frustum's boundary, often touching one of its planes. The radius may be 0. */
export function randomViewSphere(random: Random, lens: Lens, precision: Precision): Sphere {
  const landmark = randomLandmark(random, lens);
  const radius = precision.round(random.chance(0.05) ? 0 : landmark.size * random.magnitude(1e-3, 30));
  const slope = lens.orthographic ? 0 : 1 / lens.near;
  const [x, y, z] = random.pick([
    [1, 0, random.pick([lens.left, lens.right]) * slope],
    [0, 1, random.pick([lens.bottom, lens.top]) * slope],
    [0, 0, 1],
    randomDirection(random),
  ]);
  const offset = (radius * random.pick([1, -1, random.between(-2, 2)])) / Math.hypot(x, y, z);
  const centre = add(nudge(random, landmark, precision), scale([x, y, z], offset));
  return { centre: centre.map(precision.round), radius };
}

/** The same in world space. */
export function randomSphereNear(random: Random, camera: Camera, precision: Precision): Sphere {
  const { centre, radius } = randomViewSphere(random, camera.lens, precision);
  return { centre: viewToWorld(camera, centre).map(precision.round), radius };
}

/** With coordinates from 1e-3 to 1e7. */
export function randomPoint(random: Random, precision: Precision): Vector {
  return scale(randomDirection(random), random.magnitude(1e-3, 1e7)).map(precision.round);
}

export function randomBox(random: Random, precision: Precision): Box {
  return randomBoxAt(random, randomPoint(random, precision), random.magnitude(1e-3, 1e6), precision);
}

/** Translation * rotation * scale. It may mirror or be singular. */
export function randomPlacement(random: Random, precision: Precision): Matrix {
  const overall = random.magnitude(1e-2, 1e2);
  const factors = [0, 1, 2].map(() => (random.chance(0.05) ? 0 : random.sign() * overall * random.magnitude(0.2, 5)));
  const move = translation(random.chance(0.2) ? [0, 0, 0] : randomPoint(random, precision));
  return multiply(move, multiply(randomRotation(random), scaling(factors))).map(precision.round);
}

/** A placement, sheared half of the time. */
export function randomAffine(random: Random, precision: Precision): Matrix {
  const placement = randomPlacement(random, precision);
  return random.chance(0.5) ? placement : multiply(placement, randomRotation(random)).map(precision.round);
}
