export type Vector = number[];
/** Sixteen numbers, column by column. */
export type Matrix = number[];

export interface Box {
  min: Vector;
  max: Vector;
}

export interface Sphere {
  centre: Vector;
  radius: number;
}

export const IDENTITY: Matrix = scaling([1, 1, 1]);

export function add(a: Vector, b: Vector): Vector {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vector, b: Vector): Vector {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vector, factor: number): Vector {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function length(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

/** The four coordinates of `m * (p, w)`. */
export function transform(m: ArrayLike<number>, p: Vector, w = 1): Vector {
  const result = [0, 0, 0, 0];
  for (let row = 0; row < 4; row++)
    result[row] = m[12 + row] * w + m[8 + row] * p[2] + m[4 + row] * p[1] + m[row] * p[0];
  return result;
}

/** For each coordinate of `m * (p, 1)`, the sum of its terms' magnitudes. */
export function termsOf(m: ArrayLike<number>, p: Vector): Vector {
  const terms = [0, 0, 0, 0];
  for (let i = 0; i < 16; i++) terms[i & 3] += Math.abs(i < 12 ? m[i] * p[i >> 2] : m[i]);
  return terms;
}

export function multiply(a: Matrix, b: Matrix): Matrix {
  const product: Matrix = [];
  for (let i = 0; i < 16; i += 4) product.push(...transform(a, [b[i], b[i + 1], b[i + 2]], b[i + 3]));
  return product;
}

export function scaling([x, y, z]: Vector): Matrix {
  return [x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0, 0, 0, 0, 1];
}

export function translation([x, y, z]: Vector): Matrix {
  return [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1];
}

/** About x, y or z (0, 1 or 2), counter-clockwise. */
export function rotation(axis: number, radians: number): Matrix {
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const m = [...IDENTITY];
  m[u * 5] = m[v * 5] = Math.cos(radians);
  m[u * 4 + v] = Math.sin(radians);
  m[v * 4 + u] = -Math.sin(radians);
  return m;
}

export function transpose(m: Matrix): Matrix {
  return m.map((_, i) => m[(i % 4) * 4 + (i >> 2)]);
}

/** With x changing fastest, then y. */
export function cornersOf({ min, max }: Box): Vector[] {
  const corners: Vector[] = [];
  for (const z of [min[2], max[2]]) {
    for (const y of [min[1], max[1]]) corners.push([min[0], y, z], [max[0], y, z]);
  }
  return corners;
}

export function boxAround(points: Vector[]): Box {
  const box = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
  for (const point of points) {
    for (let k = 0; k < 3; k++) {
      box.min[k] = Math.min(box.min[k], point[k]);
      box.max[k] = Math.max(box.max[k], point[k]);
    }
  }
  return box;
}

/** The greatest magnitude on each axis. */
export function reachOf(points: Vector[]): Vector {
  const { min, max } = boxAround(points);
  return max.map((high, k) => Math.max(high, -min[k]));
}
