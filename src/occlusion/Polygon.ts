import {
  DepthPlane,
  Edge,
  FARTHEST_OFF_SCREEN,
  LARGEST_SIDE,
  MOST_EDGES,
  MOST_PLANES,
  ROUND_DOWN,
  SLAB_FRONT,
} from './layout.js';
import type { Part } from './Part.js';
import { Plane } from './Plane.js';
import { hullSize, hullVertex } from './ScalarGeometry.js';

const { abs, max, min } = Math;

/** The numbers of an edge: a, b and c, then x, y and w of each end. Inside is a x + b y + c >= 0, with |a| + |b| = 1. */
export const EDGE = 9;
/** Several roundings of a double. */
const ROUNDING = 2 ** -49;
/** Two planes that differ by this share are one. Staging a plane gives up a thousand times as much. */
const SAME_PLANE = 2 ** -30;

const plane = /* @__PURE__ */ new Plane();

/**
 * A convex region of the screen in which every ray meets one of some faces, and those faces' planes.
 * Edges come from homogeneous coordinates, so nothing needs clipping: the near plane is one more edge.
 * See Olano and Greer, "Triangle Scan Conversion using 2D Homogeneous Coordinates", 1997.
 */
export class Polygon {
  static readonly BYTES = 8 * (MOST_EDGES * EDGE + MOST_PLANES * DepthPlane.Words);
  readonly edges = new Float64Array(MOST_EDGES * EDGE);
  /** A plane's depth is a x + b y + c in pixels, and no less than its least wherever its face is. */
  readonly planes = new Float64Array(MOST_PLANES * DepthPlane.Words);
  edgeCount = 0;
  planeCount = 0;
  /** False once it has been given more edges or planes than it has room for, or one that cannot be computed. */
  isValid = true;
  /** Whether some of a face is left out by a plane, so that its rim alone would claim too much. */
  isLimited = false;
  /** A depth that none of its faces is beyond. */
  least = 0.5;

  clear(): void {
    this.isLimited = false;
    this.least = 1;
    this.edgeCount = 0;
    this.planeCount = 0;
    this.isValid = true;
  }

  /** Adds an edge of a selected face, by its place in the raster's `edges`. */
  addEdge({ raster: { clip, edges: rim }, winding }: Part, edge: number): void {
    const from = rim[edge + Edge.From];
    const to = rim[edge + Edge.To];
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

  /** Adds the planes of a selected face, and what keeps it to where the GPU draws it. */
  addFace(part: Part, face: number): void {
    const { raster } = part;
    const isPatch = part.isPatch(face);
    const isCut = part.reachesNear(face);
    // A patch is somewhere between the back and the front of its slab.
    for (let side = 0; side <= (isPatch ? SLAB_FRONT : 0); side += SLAB_FRONT) {
      const p = hullVertex(raster, face, side);
      const hasPlane = plane.set(part, p, hullVertex(raster, face, side + 1), hullVertex(raster, face, side + 2));
      if ((!hasPlane && (isCut || part.isTrimmed)) || (part.isRough(face) && part.isTrimmed)) this.isValid = false;
      if (!this.isValid) return;
      this.addDepthPlane(part, face);
      if (isCut) this.addNearPlane(part, isPatch);
      for (let at = 0; at < part.clippingPlanes.length; at += 4) this.addClippingPlane(part, face, side, at);
    }
  }

  private addDepthPlane({ raster, slopeOffset, depthOffset }: Part, face: number): void {
    const { planes } = this;
    const { a, b } = plane;
    // The GPU's own depth is measured from the near plane.
    const offset = slopeOffset * (abs(a - raster.nearPlane[0]) + abs(b - raster.nearPlane[1])) + depthOffset;
    const c = plane.c - offset;
    const least = offset > 0 ? max(raster.faceDepths[face] - offset, 0) * ROUND_DOWN : raster.faceDepths[face];
    this.least = min(this.least, least);
    const tolerance = SAME_PLANE * (abs(a) + abs(b) + abs(c));
    for (let at = 0; at < this.planeCount * DepthPlane.Words; at += DepthPlane.Words) {
      const tilt = abs(planes[at + DepthPlane.A] - a) + abs(planes[at + DepthPlane.B] - b);
      if (!(LARGEST_SIDE * tilt + abs(planes[at + DepthPlane.C] - c) <= tolerance)) continue;
      planes[at + DepthPlane.Least] = min(planes[at + DepthPlane.Least], least);
      return;
    }
    const at = this.newPlane();
    planes[at + DepthPlane.A] = a;
    planes[at + DepthPlane.B] = b;
    planes[at + DepthPlane.C] = c;
    planes[at + DepthPlane.Least] = least;
  }

  /** Inside is where the plane is beyond the near plane, by more than its error. */
  private addNearPlane({ raster }: Part, isPatch: boolean): void {
    const { nearPlane: near, columns, rows } = raster;
    plane.c = near[2] - plane.c - 2 ** -22 * (1 + abs(plane.c) + LARGEST_SIDE * (abs(plane.a) + abs(plane.b)));
    plane.a = near[0] - plane.a;
    plane.b = near[1] - plane.b;
    const { a, b, c } = plane;
    const length = abs(a) + abs(b);
    if (c - length + 4 * columns * min(a, 0) + 4 * rows * min(b, 0) > 0) return;
    if (isPatch) {
      this.addLimit();
      return;
    }
    const { edges } = this;
    const edge = this.newEdge();
    edges.fill(0, edge, edge + EDGE);
    edges[edge] = a / length;
    edges[edge + 1] = b / length;
    edges[edge + 2] = c / length;
    if (!(length > 0)) this.isValid = false;
  }

  private addClippingPlane({ raster, clippingPlanes: n }: Part, face: number, side: number, at: number): void {
    const { positions, clip } = raster;
    for (let i = 0; i < 3; i++) {
      const v = 3 * hullVertex(raster, face, side + i);
      plane.values[i] = n[at] * positions[v] + n[at + 1] * positions[v + 1] + n[at + 2] * positions[v + 2] + n[at + 3];
    }
    plane.solve();
    // With MSAA, a pixel's samples are all discarded if its centre is clipped, even where that is off the face.
    plane.c -= 0.5 * (abs(plane.a) + abs(plane.b));
    let kept = 0;
    const corners = min(hullSize(raster, face), SLAB_FRONT);
    for (let i = 0; i < corners; i++) {
      const v = 4 * hullVertex(raster, face, side + i);
      if (plane.a * clip[v] + plane.b * clip[v + 1] + plane.c * clip[v + 3] > 0) kept++;
    }
    if (kept === 0) this.isValid = false;
    else if (kept < corners) this.addLimit();
  }

  /** Keeps the polygon to the tiles in which the last plane is over 0. As a depth, it hides nothing elsewhere. */
  private addLimit(): void {
    const { planes } = this;
    const length = abs(plane.a) + abs(plane.b);
    const at = this.newPlane();
    planes[at + DepthPlane.A] = plane.a / length;
    planes[at + DepthPlane.B] = plane.b / length;
    planes[at + DepthPlane.C] = plane.c / length;
    planes[at + DepthPlane.Least] = 0;
    this.isLimited = true;
    if (!(abs(plane.c) < FARTHEST_OFF_SCREEN * length)) this.isValid = false;
  }

  /** Whether no vertex on a face's rim is outside an edge. If one is, the polygon is less than the face. */
  holds(part: Part, face: number): boolean {
    const { edges } = this;
    const { clip, edges: rim } = part.raster;
    for (let edge = part.firstEdge(face), end = part.endEdge(face); edge < end; edge += Edge.Words) {
      const v = 4 * rim[edge + Edge.From];
      const tolerance = 2 ** -16 * (abs(clip[v]) + abs(clip[v + 1]) + abs(clip[v + 3]));
      for (let at = 0; at < this.edgeCount * EDGE; at += EDGE) {
        const isNearEdge = edges[at + 5] === 0 && edges[at + 8] === 0;
        const inside = edges[at] * clip[v] + edges[at + 1] * clip[v + 1] + edges[at + 2] * clip[v + 3];
        if (!isNearEdge && inside < -tolerance) return false;
      }
    }
    return true;
  }

  private newPlane(): number {
    if (this.planeCount < MOST_PLANES) this.planeCount++;
    else this.isValid = false;
    return (this.planeCount - 1) * DepthPlane.Words;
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
