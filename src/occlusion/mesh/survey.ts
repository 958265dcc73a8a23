import type { Topology } from './topology.js';
import { inSlices, type Work } from './work.js';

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

export interface SurveyedMesh extends Topology {
  /** For each triangle: its unit normal, its area and its part. */
  normals: Float64Array;
  areas: Float32Array;
  partOf: Uint32Array;
  /** For each part: min xyz and max xyz, and the flags above. */
  bounds: Float64Array;
  shapes: Uint8Array;
}

/** Measures the triangles and the parts of a mesh. */
export function* survey(topology: Topology): Work<SurveyedMesh> {
  const { positions, corners, neighbours, order, starts } = topology;
  const mesh: SurveyedMesh = {
    ...topology,
    normals: new Float64Array(corners.length),
    areas: new Float32Array(order.length),
    partOf: new Uint32Array(order.length),
    bounds: new Float64Array(6 * (starts.length - 1)),
    shapes: new Uint8Array(starts.length - 1),
  };
  const { bounds, shapes } = mesh;
  let part = -1;
  yield* inSlices(order.length, (first, end) => {
    for (let place = first; place < end; place++) {
      if (place === starts[part + 1]) {
        shapes[++part] = CLOSED;
        emptyBounds(bounds, 6 * part);
      }
      const triangle = order[place];
      mesh.partOf[triangle] = part;
      measureTriangle(mesh, triangle);
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        if (neighbours[corner] < 0) shapes[part] = 0;
        includePoint(bounds, 6 * part, positions, 3 * corners[corner]);
      }
      if (place + 1 === starts[part + 1]) shapes[part] |= curvatureOf(mesh, part);
    }
  });
  return mesh;
}

export function emptyBounds(bounds: Float64Array, at: number): void {
  for (let i = 0; i < 6; i++) bounds[at + i] = i < 3 ? Infinity : -Infinity;
}

export function includePoint(bounds: Float64Array, at: number, points: Float64Array, from: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const value = points[from + axis];
    if (value < bounds[at + axis]) bounds[at + axis] = value;
    if (value > bounds[at + axis + 3]) bounds[at + axis + 3] = value;
  }
}

/** How far a vertex is in front of a triangle's plane. */
export function heightOver({ positions: p, corners, normals }: SurveyedMesh, triangle: number, vertex: number): number {
  const a = 3 * corners[3 * triangle];
  const v = 3 * vertex;
  const n = 3 * triangle;
  return normals[n] * (p[v] - p[a]) + normals[n + 1] * (p[v + 1] - p[a + 1]) + normals[n + 2] * (p[v + 2] - p[a + 2]);
}

/** A triangle of no area keeps the normal 0. */
function measureTriangle({ positions: p, corners, normals, areas }: SurveyedMesh, triangle: number): void {
  const a = 3 * corners[3 * triangle];
  const b = 3 * corners[3 * triangle + 1];
  const c = 3 * corners[3 * triangle + 2];
  const x = (p[b + 1] - p[a + 1]) * (p[c + 2] - p[a + 2]) - (p[b + 2] - p[a + 2]) * (p[c + 1] - p[a + 1]);
  const y = (p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2]);
  const z = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
  const length = Math.sqrt(x * x + y * y + z * z);
  if (!(length > 0 && length < Infinity)) return;
  areas[triangle] = length / 2;
  normals[3 * triangle] = x / length;
  normals[3 * triangle + 1] = y / length;
  normals[3 * triangle + 2] = z / length;
}

function curvatureOf(mesh: SurveyedMesh, part: number): number {
  const { corners, order, starts, bounds } = mesh;
  if (starts[part + 1] - starts[part] > MOST_CONVEX_TRIANGLES) return 0;
  let tolerance = 0;
  for (let i = 6 * part; i < 6 * part + 3; i++) tolerance += FLATNESS * (bounds[i + 3] - bounds[i]);
  let shape = CONVEX | CONCAVE;
  for (let place = starts[part]; place < starts[part + 1] && shape; place++) {
    for (let other = starts[part]; other < starts[part + 1]; other++) {
      for (let corner = 3 * order[other]; corner < 3 * order[other] + 3; corner++) {
        const height = heightOver(mesh, order[place], corners[corner]);
        if (height > tolerance) shape &= ~CONVEX;
        if (height < -tolerance) shape &= ~CONCAVE;
      }
    }
  }
  return shape;
}
