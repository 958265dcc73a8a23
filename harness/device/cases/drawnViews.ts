import { mat4, quat, vec3 } from 'gl-matrix';
import { transformAabb } from '../../../src/generated/f64.js';
import { aimCamera } from '../../shared/cameras.js';
import type { Contract } from '../../shared/plan.js';
import type { Random } from '../../shared/random.js';
import type { Lens, SceneCamera, SceneObject, Vec3 } from '../../shared/scene.js';
import { DEPTH_RANGES, fitCamera, type ObjectView, viewpointOf } from './views.js';

type Needs = Contract['camera'];

const IDENTITY = mat4.identity([]) as number[];

function triple(draw: (axis: number) => number): Vec3 {
  return [draw(0), draw(1), draw(2)];
}

function drawLens(random: Random, size: number): Lens {
  const znear = size * random.scale(0.01, 1);
  const zfar = size * random.scale(30, 1000);
  const aspect = random.scale(0.4, 2.5);
  if (random.chance(0.8)) {
    return { type: 'perspective', yfov: random.between(0.2, 2), aspect, znear, zfar: random.chance(0.2) ? null : zfar };
  }
  const ymag = size * random.scale(2, 20);
  return { type: 'orthographic', xmag: ymag * aspect, ymag, znear, zfar };
}

/** A camera for objects of about `size`, up to `reach` from the origin. */
function drawCamera(random: Random, needs: Needs, size: number, reach: number): SceneCamera {
  const eye = triple(() => random.between(-reach, reach));
  const heading = random.between(0, 2 * Math.PI);
  const forward: Vec3 = [Math.cos(heading), random.between(-2, 2), Math.sin(heading)];
  const up: Vec3 = [-forward[2] * random.between(-1, 1), 1, 0];
  const camera = fitCamera(aimCamera('', drawLens(random, size), eye, forward, up), needs);
  const { projection, lens } = camera;
  if (needs !== 'symmetric' && random.chance(0.3)) {
    const shift = lens.type === 'perspective' ? 8 : 12;
    projection[shift] = random.between(-1, 1);
    projection[shift + 1] = random.between(-1, 1);
  }
  if (needs === 'any' && random.chance(0.1)) {
    // An oblique near plane.
    projection[2] = random.between(-0.2, 0.2) * projection[10];
    projection[6] = random.between(-0.2, 0.2) * projection[10];
  }
  return camera;
}

/** A world-space point at some depth, on the screen or a little beside it. */
function pointInView(random: Random, { projection, view, lens }: SceneCamera, depth: number): Vec3 {
  const spread = lens.type === 'perspective' ? depth : 1;
  const [x, y] = [0, 5].map((i) => (random.between(-1.6, 1.6) * spread) / projection[i]);
  return vec3.transformMat4([], [x, y, -depth], mat4.invert([], view) as mat4) as Vec3;
}

/** Rotated and scaled; now and then mirrored or sheared. */
function drawObject(random: Random, size: number, position: Vec3): SceneObject {
  const turn = quat.fromEuler([], ...triple(() => random.between(-180, 180)));
  const scale = triple(() => random.scale(0.5, 2) * (random.chance(0.1) ? -1 : 1));
  const world = mat4.fromRotationTranslationScale([], turn, position, scale) as number[];
  if (random.chance(0.2)) world[4] += random.between(-1, 1);
  const min = triple(() => -size * random.scale(0.05, 1));
  return { min, max: triple(() => size * random.scale(0.05, 1)), world };
}

function viewOfSize(random: Random, needs: Needs, size: number, reach: number): ObjectView {
  const camera = drawCamera(random, needs, size, reach);
  const depth = random.scale(size, 1.5 * (camera.lens.zfar ?? 1000 * size)) * (random.chance(0.1) ? -1 : 1);
  const object = drawObject(random, size * random.scale(0.2, 3), pointInView(random, camera, depth));
  return { viewpoint: viewpointOf(camera, random.pick(DEPTH_RANGES)), object };
}

export function randomView(random: Random, needs: Needs): ObjectView {
  const size = random.scale(0.01, 100);
  return viewOfSize(random, needs, size, size * random.scale(1, 100));
}

function moveTo({ object }: ObjectView, position: ArrayLike<number>): void {
  for (let axis = 0; axis < 3; axis++) object.world[12 + axis] = position[axis];
}

/** Moves the object until its box or its sphere touches a plane from outside, or misses by a hair either way. */
function touch(random: Random, view: ObjectView): void {
  const { object, viewpoint } = view;
  const [min, max] = [vec3.create(), vec3.create()].map((corner) => Array.from(corner));
  transformAabb(object.min, object.max, object.world, min, max);
  const start = 4 * random.integer(0, 5);
  const normal = viewpoint.planes.subarray(start, start + 3);
  const centre = vec3.lerp([], min, max, 0.5);
  const extent = vec3.subtract([], max, centre);
  const reach = random.chance(0.5) ? vec3.length(extent) : vec3.dot(extent, normal.map(Math.abs));
  const hair = random.chance(0.3) ? 0 : random.sign() * random.scale(1e-8, 1e-3) * vec3.length(centre);
  const gap = vec3.dot(normal, centre) + viewpoint.planes[start + 3] + reach + hair;
  moveTo(view, vec3.scaleAndAdd([], object.world.slice(12, 15), normal, -gap));
}

/** Small whole numbers and powers of two, in which arithmetic is exact: `<` and `<=` differ only here. */
function onLattice(random: Random, needs: Needs): ObjectView {
  const lens: Lens =
    needs === 'any' && random.chance(0.5)
      ? { type: 'orthographic', xmag: 4, ymag: 4, znear: 1, zfar: 9 }
      : { type: 'perspective', yfov: Math.PI / 2, aspect: 1, znear: 1, zfar: 9 };
  const camera = aimCamera('', lens, [random.integer(-1, 1), random.integer(-1, 1), 0], [0, 0, -1]);
  const min: Vec3 = [random.integer(-7, 5), random.integer(-7, 5), random.integer(-12, 0)];
  const object = { min, max: triple((axis) => min[axis] + 2 * random.integer(0, 2)), world: IDENTITY };
  return { viewpoint: viewpointOf(camera, random.pick(DEPTH_RANGES)), object, radius: random.integer(0, 3) };
}

type Draw = (random: Random, needs: Needs) => ObjectView;

function changed(change: (random: Random, view: ObjectView) => void): Draw {
  return (random, needs) => {
    const view = randomView(random, needs);
    change(random, view);
    return view;
  };
}

/** Where faults live, by what a report calls each kind. */
export const BOUNDARY_VIEWS: readonly [string, Draw][] = Object.entries<Draw>({
  'on whole numbers': onLattice,
  'touching a plane': changed(touch),
  'across the near plane': changed((random, view) => {
    const { camera } = view.viewpoint;
    moveTo(view, pointInView(random, camera, camera.lens.znear));
  }),
  'around the eye': changed((_, view) => moveTo(view, view.viewpoint.camera.eye)),
  'flat or a point': changed((random, { object }) => {
    object.max = triple((axis) => (random.chance(0.6) ? object.min : object.max)[axis]);
    if (random.chance(0.5)) mat4.fromTranslation(object.world, object.world.slice(12, 15));
  }),
  'flattened by its matrix': changed((random, { object }) => {
    const column = 4 * random.integer(0, 2);
    object.world.fill(0, column, column + 3);
  }),
  'empty or of radius 0': changed((_, view) => Object.assign(view, { empty: true, radius: 0 })),
  'larger than the frustum': changed((random, { object }) => {
    const growth = random.scale(100, 1e5);
    object.min = triple((axis) => object.min[axis] * growth);
    object.max = triple((axis) => object.max[axis] * (random.chance(0.5) ? growth : 1));
  }),
  'with a huge bound': changed((random, view) => {
    const reach = random.pick([1e9, 3e38]);
    const everywhere = random.chance(0.2);
    view.stretch = Array.from({ length: 6 }, () => (everywhere || random.chance(0.3) ? reach : 0));
  }),
  tiny: (random, needs) => viewOfSize(random, needs, 1e-3, 1e-3),
  'far from the origin': (random, needs) => viewOfSize(random, needs, random.scale(1, 1e4), random.scale(1e5, 1e7)),
});
