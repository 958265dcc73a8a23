// Ray casting in doubles, which shares no mathematics with the rasteriser.
import { dot, type Matrix, subtract, transform, type Vector } from '../../oracle/index.js';
import type { Shape } from './shapes.js';

/** A ray that passes this close to a triangle, as a share of its distance, is taken to meet it. */
const GRAZING = 1e-12;

const cross = (a: Vector, b: Vector): Vector =>
  [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);

export class Triangles {
  /** For each triangle, three corners from its front and then 1 if it is double-sided. */
  readonly numbers: number[] = [];

  /** For each triangle, the planes that clip it. */
  private readonly planes: Vector[][] = [];

  /** Positions are kept relative to `origin`. */
  constructor(private readonly origin: Vector) {}

  add({ positions, indices }: Shape, model: Matrix, doubleSided: boolean, planes: Vector[] = []): this {
    const [x, y, z] = [0, 4, 8].map((at) => model.slice(at, at + 3));
    const mirrors = cross(x, y).reduce((sum, value, i) => sum + value * z[i], 0) < 0;
    const relative = [...model.slice(0, 12), ...subtract(model.slice(12, 15), this.origin), 1];
    const points = [];
    for (let at = 0; at < positions.length; at += 3) points.push(transform(relative, positions.slice(at, at + 3)));
    for (let first = 0; first < indices.length; first += 3) {
      for (const corner of mirrors ? [0, 2, 1] : [0, 1, 2]) {
        const point = points[indices[first + corner]];
        this.numbers.push(point[0], point[1], point[2]);
      }
      this.numbers.push(+doubleSided);
      this.planes.push(planes);
    }
    return this;
  }

  /** The least t from `least` on at which start + t * direction meets a triangle that stops it, or Infinity. */
  firstHit(start: Vector, direction: Vector, least: number): number {
    const n = this.numbers;
    const [dx, dy, dz] = direction;
    const [sx, sy, sz] = start;
    let first = Infinity;
    for (let at = 0; at < n.length; at += 10) {
      // Möller and Trumbore, "Fast, Minimum Storage Ray/Triangle Intersection", 1997.
      const ux = n[at + 3] - n[at];
      const uy = n[at + 4] - n[at + 1];
      const uz = n[at + 5] - n[at + 2];
      const vx = n[at + 6] - n[at];
      const vy = n[at + 7] - n[at + 1];
      const vz = n[at + 8] - n[at + 2];
      const px = dy * vz - dz * vy;
      const py = dz * vx - dx * vz;
      const pz = dx * vy - dy * vx;
      const facing = ux * px + uy * py + uz * pz;
      if (facing === 0 || (facing < 0 && !n[at + 9])) continue;
      const tx = sx - n[at];
      const ty = sy - n[at + 1];
      const tz = sz - n[at + 2];
      const u = (tx * px + ty * py + tz * pz) / facing;
      if (u < -GRAZING || u > 1 + GRAZING) continue;
      const qx = ty * uz - tz * uy;
      const qy = tz * ux - tx * uz;
      const qz = tx * uy - ty * ux;
      const v = (dx * qx + dy * qy + dz * qz) / facing;
      const t = (vx * qx + vy * qy + vz * qz) / facing;
      if (!(v >= -GRAZING && u + v <= 1 + GRAZING && t >= least && t < first)) continue;
      const point = this.origin.map((at, axis) => at + start[axis] + t * direction[axis]);
      if (this.planes[at / 10].every((plane) => dot(plane.slice(0, 3), point) + plane[3] >= 0)) first = t;
    }
    return first;
  }
}
