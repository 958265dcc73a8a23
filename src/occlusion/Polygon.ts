import { LARGEST_SIDE, MOST_EDGES, MOST_PLANES } from './layout.js';
import { NEAR, type Part } from './Part.js';

const { abs, max, min } = Math;

/** The numbers of an edge: a, b and c, then x, y and w of each end. Inside is a x + b y + c >= 0, with |a| + |b| = 1. */
export const EDGE = 9;
/** A plane's depth is a x + b y + c, and no less than a fourth number wherever its triangle is. */
export const PLANE = 4;
/** Several roundings of a double. */
const ROUNDING = 2 ** -49;
/** When a triangle's determinant has cancelled to this, too few digits are left to tell its plane. */
const TOO_THIN = 2 ** -26;
/** Two planes that differ by this share are one. Staging a plane gives up a thousand times as much. */
const SAME_PLANE = 2 ** -30;

/**
 * A convex region of the screen in which every ray meets one of some triangles, and those triangles' planes.
 * Edges come from homogeneous coordinates, so nothing needs clipping: the near plane is one more edge.
 * See Olano and Greer, "Triangle Scan Conversion using 2D Homogeneous Coordinates", 1997.
 */
export class Polygon {
  static readonly BYTES = 8 * (MOST_EDGES * EDGE + MOST_PLANES * PLANE);
  readonly edges = new Float64Array(MOST_EDGES * EDGE);
  readonly planes = new Float64Array(MOST_PLANES * PLANE);
  edgeCount = 0;
  planeCount = 0;
  /** False once it has been given more edges or planes than it has room for, or one that cannot be computed. */
  isValid = true;

  clear(): void {
    this.edgeCount = 0;
    this.planeCount = 0;
    this.isValid = true;
  }

  /** Adds the edge from one vertex of a selected triangle to its next. */
  addEdge({ clip, winding }: Part, from: number, to: number): void {
    const at = this.newEdge();
    const { edges } = this;
    const x = clip[4 * from];
    const y = clip[4 * from + 1];
    const w = clip[4 * from + 3];
    const dx = clip[4 * to] - x;
    const dy = clip[4 * to + 1] - y;
    const dw = clip[4 * to + 3] - w;
    const a = y * dw - w * dy;
    const b = w * dx - x * dw;
    const length = abs(a) + abs(b);
    // An edge that points at the eye has a direction that is mostly rounding.
    const error =
      ROUNDING * (LARGEST_SIDE * (abs(y * dw) + abs(w * dy) + abs(w * dx) + abs(x * dw)) + abs(x * dy) + abs(y * dx));
    edges[at] = winding * a;
    edges[at + 1] = winding * b;
    edges[at + 2] = winding * (x * dy - y * dx) - error;
    edges[at + 3] = x;
    edges[at + 4] = y;
    edges[at + 5] = w;
    edges[at + 6] = clip[4 * to];
    edges[at + 7] = clip[4 * to + 1];
    edges[at + 8] = clip[4 * to + 3];
    if (length > 0) for (let i = at; i < at + 3; i++) edges[i] /= length;
    else this.settleLevelEdge(at);
  }

  /** Adds the plane of a selected triangle, and an edge where the near plane cuts it. */
  addTriangle(part: Part, triangle: number): void {
    const { clip, outcodes, near } = part;
    const { corners } = part.mesh;
    const corner = part.firstCorner + 3 * triangle;
    const p = 4 * corners[corner];
    const q = 4 * corners[corner + 1];
    const r = 4 * corners[corner + 2];
    const isCut = ((outcodes[p >> 2] | outcodes[q >> 2] | outcodes[r >> 2]) & NEAR) !== 0;
    const x = clip[p];
    const y = clip[p + 1];
    const z = clip[p + 2];
    const w = clip[p + 3];
    const qx = clip[q] - x;
    const qy = clip[q + 1] - y;
    const qz = clip[q + 2] - z;
    const qw = clip[q + 3] - w;
    const rx = clip[r] - x;
    const ry = clip[r + 1] - y;
    const rz = clip[r + 2] - z;
    const rw = clip[r + 3] - w;

    // Cramer's rule, for the a, b and c with z = a x + b y + c w at all three vertices.
    const yw = qy * rw - qw * ry;
    const wx = qw * rx - qx * rw;
    const xy = qx * ry - qy * rx;
    const zx = qz * rx - qx * rz;
    const zy = qz * ry - qy * rz;
    const zw = qz * rw - qw * rz;
    const determinant = x * yw + y * wx + w * xy;
    const terms =
      abs(x) * (abs(qy * rw) + abs(qw * ry)) +
      abs(y) * (abs(qw * rx) + abs(qx * rw)) +
      abs(w) * (abs(qx * ry) + abs(qy * rx));
    const hasPlane = abs(determinant) > TOO_THIN * terms;
    if (isCut && !hasPlane) this.isValid = false;
    const scale = hasPlane ? 1 / determinant : 0;
    const a = (z * yw - y * zw + w * zy) * scale;
    const b = (z * wx + x * zw - w * zx) * scale;
    const c = (z * xy - x * zy + y * zx) * scale;

    const { planes, edges } = this;
    let at = 0;
    const end = this.planeCount * PLANE;
    const tolerance = SAME_PLANE * (abs(a) + abs(b) + abs(c));
    while (
      at < end &&
      LARGEST_SIDE * (abs(planes[at] - a) + abs(planes[at + 1] - b)) + abs(planes[at + 2] - c) > tolerance
    ) {
      at += PLANE;
    }
    if (at === planes.length) this.isValid = false;
    if (!this.isValid) return;
    planes[at] = a;
    planes[at + 1] = b;
    planes[at + 2] = c;
    planes[at + 3] = at < end ? min(planes[at + 3], part.depths[triangle]) : part.depths[triangle];
    this.planeCount = max(this.planeCount, at / PLANE + 1);
    if (!isCut) return;

    // Inside is where the plane is beyond the near plane, by more than its error.
    const edge = this.newEdge();
    edges[edge] = near[0] - a;
    edges[edge + 1] = near[1] - b;
    edges[edge + 2] = near[2] - c - 2 ** -22 * (1 + abs(c) + LARGEST_SIDE * (abs(a) + abs(b)));
    const length = abs(edges[edge]) + abs(edges[edge + 1]);
    for (let i = edge + 3; i < edge + EDGE; i++) edges[i] = 0;
    if (length > 0) for (let i = edge; i < edge + 3; i++) edges[i] /= length;
    else this.settleLevelEdge(edge);
  }

  /** Whether no vertex of a selected triangle is outside an edge. If one is, the polygon is less than the triangles. */
  holds(part: Part): boolean {
    const { edges } = this;
    const { clip, depths, firstCorner } = part;
    for (let corner = 0; corner < 3 * part.triangles; corner++) {
      if (depths[Math.floor(corner / 3)] < 0) continue;
      const v = 4 * part.mesh.corners[firstCorner + corner];
      const tolerance = 2 ** -16 * (abs(clip[v]) + abs(clip[v + 1]) + abs(clip[v + 3]));
      for (let at = 0; at < this.edgeCount * EDGE; at += EDGE) {
        const isNearEdge = edges[at + 5] === 0 && edges[at + 8] === 0;
        const inside = edges[at] * clip[v] + edges[at + 1] * clip[v + 1] + edges[at + 2] * clip[v + 3];
        if (!isNearEdge && inside < -tolerance) return false;
      }
    }
    return true;
  }

  private newEdge(): number {
    if (this.edgeCount < MOST_EDGES) this.edgeCount++;
    else this.isValid = false;
    return (this.edgeCount - 1) * EDGE;
  }

  /** An edge in the eye's plane has the whole screen on one side. It is either not needed, or leaves nothing. */
  private settleLevelEdge(at: number): void {
    if (this.edges[at + 2] > 0) this.edgeCount--;
    else this.isValid = false;
  }
}
