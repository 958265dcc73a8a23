import { type Random, randomDirection, type Vector } from '../../oracle/index.js';

/** A mesh of about the size 1, round the origin. */
export interface Shape {
  positions: number[];
  indices: number[];
  /** Points in its slits, at which rays should be aimed. */
  gaps?: Vector[];
}

/** A grid of quads over u and v from 0 to 1. It faces +z where `point` keeps x and y. */
export function surface(columns: number, rows: number, point: (u: number, v: number) => Vector): Shape {
  const shape: Shape = { positions: [], indices: [] };
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      shape.positions.push(...point(column / columns, row / rows));
      const a = row * (columns + 1) + column;
      if (row < rows && column < columns)
        shape.indices.push(a, a + 1, a + columns + 2, a, a + columns + 2, a + columns + 1);
    }
  }
  return shape;
}

export const rectangle = (left: number, bottom: number, right: number, top: number, z = 0, cells = 1): Shape =>
  surface(cells, cells, (u, v) => [
    u === 1 ? right : left + u * (right - left),
    v === 1 ? top : bottom + v * (top - bottom),
    z,
  ]);

export function merge(shapes: Shape[]): Shape {
  const merged: Required<Shape> = { positions: [], indices: [], gaps: [] };
  for (const { positions, indices, gaps = [] } of shapes) {
    for (const index of indices) merged.indices.push(index + merged.positions.length / 3);
    for (const number of positions) merged.positions.push(number);
    merged.gaps.push(...gaps);
  }
  return merged;
}

/** Each face has vertices of its own, as in most files. */
export function boxShape(box: ArrayLike<number>, cells = 1): Shape {
  const along = (axis: number, share: number) =>
    share === 1 ? box[axis + 3] : box[axis] + share * (box[axis + 3] - box[axis]);
  const face = (axis: number, side: number) =>
    surface(cells, cells, (u, v) => {
      const shares = side ? [side, u, v] : [side, v, u];
      return [0, 1, 2].map((i) => along(i, shares[(i - axis + 3) % 3]));
    });
  return merge([0, 1, 2].flatMap((axis) => [face(axis, 0), face(axis, 1)]));
}

const turn = (share: number) => 2 * Math.PI * (share % 1);

export const torus = (around: number, across: number, thickness = 0.35): Shape =>
  surface(around, across, (u, v) => {
    const radius = 1 + thickness * Math.cos(turn(v));
    return [radius * Math.cos(turn(u)), radius * Math.sin(turn(u)), thickness * Math.sin(turn(v))];
  });

export const globe = (around: number, across: number): Shape =>
  surface(around, across, (u, v) => {
    const radius = v % 1 ? Math.sin(Math.PI * v) : 0;
    return [radius * Math.cos(turn(u)), radius * Math.sin(turn(u)), -Math.cos(Math.PI * v)];
  });

export const insideOut = (shape: Shape): Shape => ({ ...shape, indices: [...shape.indices].reverse() });

/** Two pieces with a slit between them, or none, or an overlap. Where their heights differ they form T-junctions. */
export function halves(random: Random): { pieces: number[][]; gaps: Vector[] } {
  const middle = random.between(-0.5, 0.5);
  const width = random.pick([0, 0, 1, 1, -1]) * random.magnitude(1e-7, 0.05);
  const thickness = random.pick([0, 0, random.magnitude(1e-4, 1)]);
  const top = random.pick([1, 1, random.between(0, 1)]);
  const pieces = [
    [-1, -1, -thickness, middle, 1, 0],
    [middle + width, -1, -thickness, 1, top, 0],
  ];
  const gaps = Array.from({ length: 8 }, () => [middle + width * random.next(), random.between(-1, 1), -thickness / 2]);
  return { pieces, gaps };
}

export const pieceShape = (box: number[], cells = 1): Shape =>
  box[2] === box[5] ? rectangle(box[0], box[1], box[3], box[4], box[2], cells) : boxShape(box, cells);

/** A fan of slivers round a point. One of them may be missing. */
function fan(random: Random): Shape {
  const angles = Array.from({ length: random.integer(3, 12) }, () => random.next())
    .flatMap((angle) => [angle, angle + random.magnitude(1e-8, 1e-2)])
    .sort((a, b) => a - b);
  const rim = angles.map((angle) => [Math.cos(turn(angle)), Math.sin(turn(angle)), 0]);
  const missing = random.integer(0, 2 * rim.length);
  const indices = rim.flatMap((_, i) => (i === missing ? [] : [0, i + 1, ((i + 1) % rim.length) + 1]));
  const gap = rim[missing]?.map((start, axis) => (start + rim[(missing + 1) % rim.length][axis]) / 4);
  return { positions: [0, 0, random.pick([0, 0.3, -0.3]), ...rim.flat()], indices, gaps: gap && [gap] };
}

/** Triangles between a few points, with repeats, edges of many triangles, and points in one line. */
function tangle(random: Random): Shape {
  const points = Array.from({ length: random.integer(3, 7) }, () => randomDirection(random));
  points.push(points[0].map((start, axis) => (start + points[1][axis]) / 2));
  const indices = Array.from({ length: 3 * random.integer(1, 20) }, () => random.integer(0, points.length - 1));
  return { positions: points.flat(), indices };
}

function hills(random: Random): Shape {
  const height = random.magnitude(1e-4, 1);
  const cells = random.integer(1, 7);
  return surface(cells, cells, (u, v) => [2 * u - 1, 2 * v - 1, height * random.between(-1, 1)]);
}

/** A wall with small bumps, some of which overhang or lean past its rim, so that they merge into patches. */
function bumps(random: Random): Shape {
  const cells = random.integer(3, 8);
  const [height, lean] = [random.magnitude(1e-3, 0.1), random.pick([0, 1, 4]) / cells];
  const bend = random.pick([0, 0, 1]);
  return surface(cells, cells, (u, v) => {
    const moves = +random.chance(0.4);
    const [x, y] = [u, v].map((share) => 2 * share - 1 + moves * lean * random.between(-1, 1));
    return [x, y, moves * height * random.between(-1, 1) - bend * Math.max(2 * u - 1.5, 0)];
  });
}

function withHoles(random: Random, shape: Shape): Shape {
  const indices = [...shape.indices];
  for (let holes = random.integer(1, 3); holes > 0; holes--)
    indices.splice(3 * random.integer(0, indices.length / 3), 3);
  return { ...shape, indices };
}

const CUBE = [-1, -1, -1, 1, 1, 1];

export function randomShape(random: Random): Shape {
  const shape = random.pick([
    () => rectangle(-1, -1, 1, 1, 0, random.pick([1, 1, 2, 6])),
    () => boxShape(CUBE, random.pick([1, 1, 2])),
    () => insideOut(boxShape(CUBE)),
    () => torus(random.integer(3, 10), random.integer(3, 6)),
    () => globe(random.integer(3, 10), random.integer(2, 6)),
    () => hills(random),
    () => bumps(random),
    () => bumps(random),
    () => rectangle(-1, -1, 1, 1, 0, 5),
    () => fan(random),
    () => tangle(random),
    () => {
      const { pieces, gaps } = halves(random);
      return { ...merge(pieces.map((piece) => pieceShape(piece, random.pick([1, 3])))), gaps };
    },
  ])();
  return random.chance(0.2) ? withHoles(random, shape) : shape;
}
