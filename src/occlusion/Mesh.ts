import { findNeighbours, findParts, weld } from './topology.js';

/** What is known of a part's shape. It picks the quickest way to draw the part, and the promise rests on none of it. */
export const CLOSED = 1;
/** No vertex is in front of any triangle. */
export const CONVEX = 2;
/** No vertex is behind any triangle. A flat part is both. */
export const CONCAVE = 4;
/** Larger parts have too many edges and planes for one polygon, so their shape is not examined. */
const MOST_CONVEX_TRIANGLES = 32;
/** As a share of a part's size: positions in 32 bits make a flat face this rough. */
const FLATNESS = 1e-5;

/** Triangles with their neighbours, in connected parts. A part's vertices and triangles lie together. */
export class Mesh {
  readonly positions: Float64Array;
  /** Three for each triangle, counted from the first vertex of its part. */
  readonly corners: Uint32Array;
  /** For the edge that starts at each corner: the triangle across it, counted from the first of its part, or -1. */
  readonly neighbours: Int32Array;
  /** For each part, and then one past the last. */
  readonly firstVertices: Uint32Array;
  readonly firstTriangles: Uint32Array;
  /** For each part, min xyz and max xyz. */
  readonly bounds: Float64Array;
  readonly shapes: Uint8Array;

  /** Leaves out the triangles that repeat a position, or have one that is not finite. */
  constructor(positions: Float64Array, indices: Uint32Array) {
    const corners = usableCorners(weld(positions), indices);
    const neighbours = findNeighbours(corners);
    const { order, starts } = findParts(neighbours);
    const parts = starts.length - 1;
    this.corners = new Uint32Array(corners.length);
    this.neighbours = new Int32Array(corners.length);
    this.firstTriangles = Uint32Array.from(starts);
    this.firstVertices = new Uint32Array(parts + 1);

    const newTriangles = new Uint32Array(order.length);
    for (let i = 0; i < order.length; i++) newTriangles[order[i]] = i;
    const newVertices = new Int32Array(positions.length / 3).fill(-1);
    const oldVertices = new Uint32Array(corners.length);
    let vertices = 0;
    for (let part = 0; part < parts; part++) {
      const firstVertex = vertices;
      for (let corner = 3 * starts[part]; corner < 3 * starts[part + 1]; corner++) {
        const old = 3 * order[Math.floor(corner / 3)] + (corner % 3);
        // A vertex at which two parts touch is copied to each.
        if (newVertices[corners[old]] < firstVertex) {
          oldVertices[vertices] = corners[old];
          newVertices[corners[old]] = vertices++;
        }
        this.corners[corner] = newVertices[corners[old]] - firstVertex;
        this.neighbours[corner] = neighbours[old] < 0 ? -1 : newTriangles[neighbours[old]] - starts[part];
      }
      this.firstVertices[part + 1] = vertices;
    }
    this.positions = new Float64Array(3 * vertices);
    for (let i = 0; i < 3 * vertices; i++) this.positions[i] = positions[3 * oldVertices[Math.floor(i / 3)] + (i % 3)];

    this.bounds = new Float64Array(6 * parts);
    this.shapes = new Uint8Array(parts);
    for (let part = 0; part < parts; part++) {
      boundPoints(this.positions, this.firstVertices[part], this.firstVertices[part + 1], this.bounds, 6 * part);
      this.shapes[part] = this.shapeOf(part);
    }
  }

  private shapeOf(part: number): number {
    const { positions: p, corners, bounds, firstVertices, firstTriangles } = this;
    const first = 3 * firstTriangles[part];
    const end = 3 * firstTriangles[part + 1];
    let shape = CLOSED;
    for (let edge = first; edge < end; edge++) if (this.neighbours[edge] < 0) shape = 0;
    if (end - first > 3 * MOST_CONVEX_TRIANGLES) return shape;

    shape |= CONVEX | CONCAVE;
    let size = 0;
    for (let i = 6 * part; i < 6 * part + 3; i++) size += bounds[i + 3] - bounds[i];
    for (let corner = first; corner < end; corner += 3) {
      const a = 3 * (firstVertices[part] + corners[corner]);
      const b = 3 * (firstVertices[part] + corners[corner + 1]);
      const c = 3 * (firstVertices[part] + corners[corner + 2]);
      const x = (p[b + 1] - p[a + 1]) * (p[c + 2] - p[a + 2]) - (p[b + 2] - p[a + 2]) * (p[c + 1] - p[a + 1]);
      const y = (p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2]);
      const z = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
      const tolerance = FLATNESS * size * Math.sqrt(x * x + y * y + z * z);
      for (let v = 3 * firstVertices[part]; v < 3 * firstVertices[part + 1]; v += 3) {
        const height = x * (p[v] - p[a]) + y * (p[v + 1] - p[a + 1]) + z * (p[v + 2] - p[a + 2]);
        if (height > tolerance) shape &= ~CONVEX;
        if (height < -tolerance) shape &= ~CONCAVE;
      }
    }
    return shape;
  }
}

function usableCorners(welded: Int32Array, indices: Uint32Array): Uint32Array {
  const corners = new Uint32Array(indices.length);
  let count = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const a = welded[indices[i]];
    const b = welded[indices[i + 1]];
    const c = welded[indices[i + 2]];
    if (a < 0 || b < 0 || c < 0 || a === b || b === c || c === a) continue;
    corners[count++] = a;
    corners[count++] = b;
    corners[count++] = c;
  }
  return corners.subarray(0, count);
}

/** Writes the box round the points from `first` up to `end` into `bounds`, from `at` on. */
export function boundPoints(points: Float64Array, first: number, end: number, bounds: Float64Array, at: number): void {
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity;
    let greatest = -Infinity;
    for (let i = 3 * first + axis; i < 3 * end; i += 3) {
      least = Math.min(least, points[i]);
      greatest = Math.max(greatest, points[i]);
    }
    bounds[at + axis] = least;
    bounds[at + axis + 3] = greatest;
  }
}

/** The cube from 0 to 1. Bit 0 of a vertex's index is its x, bit 1 its y and bit 2 its z. */
export function unitCube(): Mesh {
  const positions = Float64Array.from({ length: 24 }, (_, i) => (Math.floor(i / 3) >> (i % 3)) & 1);
  const faces = [
    [0, 4, 6, 2],
    [1, 3, 7, 5],
    [0, 1, 5, 4],
    [2, 6, 7, 3],
    [0, 2, 3, 1],
    [4, 5, 7, 6],
  ];
  return new Mesh(positions, Uint32Array.from(faces.flatMap(([a, b, c, d]) => [a, b, c, a, c, d])));
}
