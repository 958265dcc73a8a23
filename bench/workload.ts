import { mat4 } from 'gl-matrix';
import { DepthRange, frustumPlanes } from '../src/index.js';
import { Random } from '../test/oracle/random.js';
import { HEADINGS } from './race.js';

export interface View {
  view: Float32Array;
  projection: Float32Array;
  viewProjection: Float32Array;
  planes: Float32Array;
}

export interface Workload {
  count: number;
  /** Min xyz and max xyz of each. */
  boxes: Float32Array;
  /** Around the boxes. */
  spheres: Float32Array;
  /** One for each heading. */
  views: View[];
}

/** Any nearer, and the clip-space methods place the far plane too roughly in 32 bits to agree with the others. */
export const ZNEAR = 1;

/** The side of the cells that inSpatialOrder sorts by. Of 100,000 random boxes, each holds 100. */
const ORDERED_CELL = 100;

/** How far the camera stands back from the centre, and how far it sees, for about this percentage to be visible. */
export const SIGHTS = {
  1: { back: 0, far: 228 },
  10: { back: 0, far: 530 },
  50: { back: 480, far: 1020 },
  100: { back: 1800, far: 3000 },
};
export type Percentage = keyof typeof SIGHTS;

export function viewOf(view: ArrayLike<number>, projection: ArrayLike<number>): View {
  const matrices = { view: Float32Array.from(view), projection: Float32Array.from(projection) };
  const viewProjection = new Float32Array(16);
  const planes = new Float32Array(24);
  mat4.multiply(viewProjection, matrices.projection, matrices.view);
  frustumPlanes(viewProjection, DepthRange.NegativeOneToOne, planes);
  return { ...matrices, viewProjection, planes };
}

export function workloadOf(boxes: Float32Array, views: View[]): Workload {
  const count = boxes.length / 6;
  const spheres = new Float32Array(4 * count);
  for (let i = 0; i < count; i++) {
    const half = [0, 1, 2].map((axis) => (boxes[6 * i + 3 + axis] - boxes[6 * i + axis]) / 2);
    spheres.set([...half.map((extent, axis) => boxes[6 * i + axis] + extent), Math.hypot(...half)], 4 * i);
  }
  return { count, boxes, spheres, views };
}

/** Turns and nods a camera, in place. */
function turnTo(heading: number, view: mat4): mat4 {
  mat4.rotateX(view, view, 0.2 * Math.sin(heading + 0.5));
  return mat4.rotateY(view, view, (2 * Math.PI * (heading + 0.3)) / HEADINGS);
}

/** Boxes with sides of 1 to 5, in random order in a cube of side 1000, and a camera of 60° that turns and nods. */
export function randomWorkload(count: number, percentage: Percentage = 10, seed = 1): Workload {
  const random = new Random(seed);
  const boxes = new Float32Array(6 * count);
  for (let i = 0; i < count; i++) {
    for (let axis = 0; axis < 3; axis++) {
      const centre = random.between(-500, 500);
      const extent = random.between(0.5, 2.5);
      boxes[6 * i + axis] = centre - extent;
      boxes[6 * i + 3 + axis] = centre + extent;
    }
  }
  const { back, far } = SIGHTS[percentage];
  const projection = mat4.perspectiveNO(mat4.create(), Math.PI / 3, 16 / 9, ZNEAR, far);
  const views = Array.from({ length: HEADINGS }, (_, heading) => {
    return viewOf(turnTo(heading, mat4.fromTranslation(mat4.create(), [0, 0, -back])), projection);
  });
  return workloadOf(boxes, views);
}

/** The same boxes, stored cell by cell as a level editor or a streamer leaves them. A peer's branches then predict well. */
export function inSpatialOrder({ count, boxes, spheres, views }: Workload): Workload {
  const cellOf = (id: number, axis: number): number => Math.floor(spheres[4 * id + axis] / ORDERED_CELL);
  const order = Array.from({ length: count }, (_, id) => id).sort(
    (a, b) => cellOf(a, 2) - cellOf(b, 2) || cellOf(a, 1) - cellOf(b, 1) || cellOf(a, 0) - cellOf(b, 0),
  );
  return workloadOf(
    boxes.map((_, i) => boxes[6 * order[Math.floor(i / 6)] + (i % 6)]),
    views,
  );
}

/**
 * A flat world 8,000 wide, with 40 towns of unequal size stored one after another. Sides run from 0.1 to 100, and most
 * are small. The camera stands in a town, 2 above the ground, and sees for 3,000.
 */
export function clusteredWorkload(count: number): Workload {
  const random = new Random(3);
  const towns = Array.from({ length: 40 }, () => ({
    x: random.between(-4000, 4000),
    z: random.between(-4000, 4000),
    radius: random.between(100, 600),
  }));
  const boxes = new Float32Array(6 * count);
  for (let i = 0; i < count; i++) {
    const { x, z, radius } = towns[Math.floor((i / count) ** 2 * towns.length)];
    const [angle, distance] = [random.between(0, 2 * Math.PI), radius * random.next()];
    const [centreX, centreZ] = [x + distance * Math.cos(angle), z + distance * Math.sin(angle)];
    const side = 0.1 * 1000 ** (random.next() ** 2);
    const [halfX, height, halfZ] = [side / 2, side, side / 2].map((length) => length * random.between(0.5, 1));
    boxes.set([centreX - halfX, 0, centreZ - halfZ, centreX + halfX, height, centreZ + halfZ], 6 * i);
  }
  const projection = mat4.perspectiveNO(mat4.create(), Math.PI / 3, 16 / 9, ZNEAR, 3000);
  const views = Array.from({ length: HEADINGS }, (_, heading) => {
    const view = turnTo(heading, mat4.create());
    return viewOf(mat4.translate(view, view, [-towns[heading].x, -2, -towns[heading].z]), projection);
  });
  return workloadOf(boxes, views);
}

/** The same scene as boxes around the origin, each with a matrix that turns it and puts it in place. */
export function placedBoxes({ count, boxes, spheres }: Workload): { localBoxes: Float32Array; matrices: Float32Array } {
  const random = new Random(2);
  const localBoxes = boxes.map((bound, i) => bound - spheres[4 * Math.floor(i / 6) + (i % 3)]);
  const matrices = new Float32Array(16 * count);
  for (let i = 0; i < count; i++) {
    const matrix = matrices.subarray(16 * i, 16 * i + 16);
    mat4.fromRotation(matrix, random.between(0, 2 * Math.PI), [random.next(), 1, random.next()]);
    matrix.set(spheres.subarray(4 * i, 4 * i + 3), 12);
  }
  return { localBoxes, matrices };
}

/** Makes one object of each item of a flat array, in order, so that a peer's objects lie side by side in memory. */
export function eachItem<Item>(floats: Float32Array, size: number, make: (item: number[]) => Item): Item[] {
  const item = new Array<number>(size).fill(0.5);
  return Array.from({ length: floats.length / size }, (_, i) => {
    for (let k = 0; k < size; k++) item[k] = floats[i * size + k];
    return make(item);
  });
}

/** As literals, which is how users write them: a slice would have the slower elements of an array with holes. */
export const cornerPairs = ({ boxes }: Workload): { min: number[]; max: number[] }[] =>
  eachItem(boxes, 6, ([x0, y0, z0, x1, y1, z1]) => ({ min: [x0, y0, z0], max: [x1, y1, z1] }));
