import { DepthPlane, MARGIN } from './layout.js';
import { EDGE, Polygon } from './Polygon.js';
import type { Raster } from './Raster.js';

const { abs, max, min } = Math;

/** Later polygons of a frame are drawn too, and joined to these, but not to each other. */
const MOST_REMEMBERED = 1024;
/** In pixels: how far apart along an edge, and how far outside it, the buffer is asked what lies there. */
const PROBE_SPACING = 8;
const PROBE_DISTANCE = 3;
/** In pixels. Two polygons that overlap by more than this leave no pixel between them uncovered. */
const SEAM_WIDTH = 1 + 4 * MARGIN;
/** Two ends are one point if they differ by this share, which is the rounding of their transforms in doubles. */
const SAME_POINT = 2 ** -46;
/** A level edge is tilted by this much, so that it has a slope. Across any buffer that is far less than the margin. */
const LEAST_TILT = 2 ** -30;
/** 16 roundings of 2^-24: those of finding a plane, and of storing and evaluating it in 32 bits. */
const PLANE_ROUNDING = 2 ** -20;

/**
 * Draws convex polygons, and closes the seams between them. A polygon covers only the pixels that are wholly inside it,
 * so two that abut leave a line of pixels open. Such a pixel is covered after all if it is inside all their other edges,
 * and the two edges at the seam leave no gap in it. That holds if they overlap, or have the same two ends.
 */
export class Polygons {
  private readonly pool: Polygon[] = [];
  private count = 0;
  /** What has been staged for the kernel. */
  private lefts = 0;
  private rights = 0;
  private planes = 0;
  /** Whether a staged edge has the whole buffer outside it. */
  private isEmpty = false;
  /** The two edges that keep a seam narrow, and the one that keeps it to where its polygons overlap. */
  private readonly seamEdges = new Float64Array(9);
  /** x and y of the point on an edge that is being probed. */
  private readonly probe = new Float64Array(2);

  constructor(private readonly raster: Raster) {}

  get byteLength(): number {
    return this.pool.length * Polygon.BYTES;
  }

  clear(): void {
    this.count = 0;
  }

  /** An empty polygon, to be built and then given to `draw`. */
  next(): Polygon {
    this.pool[this.count] ??= new Polygon();
    this.pool[this.count].clear();
    return this.pool[this.count];
  }

  draw(polygon: Polygon): void {
    const owner = this.count < MOST_REMEMBERED ? this.count + 1 : 0;
    for (let edge = 0; edge < polygon.edgeCount * EDGE && this.count > 0; edge += EDGE) this.closeSeams(polygon, edge);
    this.start();
    this.stage(polygon, -1);
    if (this.fill(owner) && owner) this.count++;
  }

  /** Walks along the part of an edge that is on screen, and joins it to each earlier polygon that lies beside it. */
  private closeSeams(polygon: Polygon, edge: number): void {
    const { raster, probe } = this;
    const { edges } = polygon;
    const x = edges[edge + 3];
    const y = edges[edge + 4];
    const w = edges[edge + 5];
    const dx = edges[edge + 6] - x;
    const dy = edges[edge + 7] - y;
    const dw = edges[edge + 8] - w;
    let enter = 0;
    let leave = 1;
    for (let side = 0; side < 4; side++) {
      const size = side === 1 ? raster.width : side === 3 ? raster.height : 0;
      const sign = side & 1 ? -1 : 1;
      const inside = size * w + sign * (side < 2 ? x : y);
      const change = size * dw + sign * (side < 2 ? dx : dy);
      if (change > 0) enter = max(enter, -inside / change);
      else if (change < 0) leave = min(leave, -inside / change);
      else if (inside <= 0) return;
    }
    if (!(enter < leave)) return;

    const startX = (x + enter * dx) / (w + enter * dw);
    const startY = (y + enter * dy) / (w + enter * dw);
    const alongX = (x + leave * dx) / (w + leave * dw) - startX;
    const alongY = (y + leave * dy) / (w + leave * dw) - startY;
    const length = min(max(abs(alongX), abs(alongY)), raster.width + raster.height);
    const probes = Math.ceil(length / PROBE_SPACING) | 0;
    let last = 0;
    for (let i = 0; i < probes; i++) {
      const share = (i + 0.5) / probes;
      probe[0] = startX + share * alongX;
      probe[1] = startY + share * alongY;
      const besideX = min(max((probe[0] - PROBE_DISTANCE * edges[edge]) | 0, 0), raster.width - 1);
      const besideY = min(max((probe[1] - PROBE_DISTANCE * edges[edge + 1]) | 0, 0), raster.height - 1);
      const owner = raster.owners[raster.tileAt(besideX, besideY)];
      if (owner === 0 || owner === last) continue;
      last = owner;
      this.join(polygon, edge, owner);
    }
  }

  /** Draws the seam between an edge and the edge of an earlier polygon that faces it at the probe, if there is one. */
  private join(polygon: Polygon, edge: number, owner: number): void {
    const other = this.pool[owner - 1];
    const { probe, seamEdges } = this;
    const mine = polygon.edges;
    const theirs = other.edges;
    let facing = 0;
    for (; facing < other.edgeCount * EDGE; facing += EDGE) {
      const overlap = theirs[facing] * probe[0] + theirs[facing + 1] * probe[1] + theirs[facing + 2];
      const turn = abs(mine[edge] + theirs[facing]) + abs(mine[edge + 1] + theirs[facing + 1]);
      if (overlap > -MARGIN && overlap < 2 * SEAM_WIDTH && turn < 0.5) break;
    }
    if (facing === other.edgeCount * EDGE) return;

    this.start();
    for (let i = 0; i < 3; i++) {
      seamEdges[i] = -mine[edge + i];
      seamEdges[3 + i] = -theirs[facing + i];
      seamEdges[6 + i] = mine[edge + i] + theirs[facing + i];
    }
    seamEdges[2] += SEAM_WIDTH;
    seamEdges[5] += SEAM_WIDTH;
    // Where the two distances add up to two margins, a point is a margin inside one polygon or the other.
    seamEdges[8] -= 2 * MARGIN;
    this.stageEdge(seamEdges, 0);
    this.stageEdge(seamEdges, 3);
    if (!this.shareEnds(mine, edge, theirs, facing)) this.stageEdge(seamEdges, 6);
    this.stage(polygon, edge);
    this.stage(other, facing);
    this.fill(owner);
  }

  private shareEnds(mine: Float64Array, edge: number, theirs: Float64Array, facing: number): boolean {
    // The ends come in the same order if just one of the two meshes is mirrored, or seen from behind.
    return (
      (this.isSamePoint(mine, edge + 3, theirs, facing + 6) && this.isSamePoint(mine, edge + 6, theirs, facing + 3)) ||
      (this.isSamePoint(mine, edge + 3, theirs, facing + 3) && this.isSamePoint(mine, edge + 6, theirs, facing + 6))
    );
  }

  private isSamePoint(a: Float64Array, i: number, b: Float64Array, j: number): boolean {
    const size = this.raster.width + this.raster.height;
    const difference = abs(a[i] - b[j]) + abs(a[i + 1] - b[j + 1]) + size * abs(a[i + 2] - b[j + 2]);
    return difference < SAME_POINT * (abs(a[i]) + abs(a[i + 1]) + size * abs(a[i + 2]));
  }

  private start(): void {
    this.lefts = 0;
    this.rights = 0;
    this.planes = 0;
    this.isEmpty = false;
  }

  /** Stages a polygon's planes, and its edges but for the one that starts at `skipped`. */
  private stage(polygon: Polygon, skipped: number): void {
    const { edges, edgeCount } = polygon;
    for (let edge = 0; edge < edgeCount * EDGE; edge += EDGE) if (edge !== skipped) this.stageEdge(edges, edge);
    this.planes = this.stagePlanes(polygon, this.planes);
  }

  /** Stages a polygon's planes after `staged` others. Returns how many there are then. */
  stagePlanes({ planes, planeCount }: Polygon, staged: number): number {
    const { raster } = this;
    for (let at = 0; at < planeCount * DepthPlane.Words; at += DepthPlane.Words) {
      const a = planes[at + DepthPlane.A];
      const b = planes[at + DepthPlane.B];
      const c = planes[at + DepthPlane.C];
      const error = PLANE_ROUNDING * (4 * raster.columns * abs(a) + 4 * raster.rows * abs(b) + abs(c));
      const to = DepthPlane.Words * staged + at;
      raster.planes[to + DepthPlane.A] = 4 * a;
      raster.planes[to + DepthPlane.B] = 4 * b;
      // At the tile's farthest corner, margin included.
      raster.planes[to + DepthPlane.C] = c + 2 * (a + b) - (2 + MARGIN) * (abs(a) + abs(b)) - error;
      raster.planes[to + DepthPlane.Least] = planes[at + DepthPlane.Least];
    }
    return staged + planeCount;
  }

  private stageEdge(edges: Float64Array, at: number): void {
    const { raster } = this;
    const a = edges[at];
    const b = edges[at + 1];
    // At the pixel's worst corner, margin included.
    const c = edges[at + 2] + 0.5 * (a + b) - (0.5 + MARGIN) * (abs(a) + abs(b));
    const right = 4 * raster.columns;
    if (c + min(a, 0) * right + min(b, 0) * 4 * raster.rows >= 0) return;
    if (!(c + max(a, 0) * right + max(b, 0) * 4 * raster.rows > 0)) {
      this.isEmpty = true;
      return;
    }
    const tilt = max(abs(a), LEAST_TILT * abs(b));
    if (a >= 0) {
      raster.leftEdges[2 * this.lefts] = -b / tilt;
      raster.leftEdges[2 * this.lefts++ + 1] = -c / tilt;
    } else {
      raster.rightEdges[2 * this.rights] = b / tilt;
      raster.rightEdges[2 * this.rights++ + 1] = c / tilt + 1;
    }
  }

  /** Narrows the rows to those in which every left edge is left of every right edge, and fills them. */
  private fill(owner: number): number {
    if (this.isEmpty) return 0;
    const { lefts, rights } = this;
    const { leftEdges, rightEdges, columns, rows } = this.raster;
    let first = 0;
    let last = 4 * rows - 1;
    // The sides of the buffer are one more edge each.
    leftEdges[2 * lefts] = leftEdges[2 * lefts + 1] = rightEdges[2 * rights] = 0;
    rightEdges[2 * rights + 1] = 4 * columns;
    for (let left = 0; left <= 2 * lefts; left += 2) {
      for (let right = 0; right <= 2 * rights; right += 2) {
        const widening = rightEdges[right] - leftEdges[left];
        const width = rightEdges[right + 1] - leftEdges[left + 1];
        if (widening > 0 && first * widening < -width) first = -width / widening;
        else if (widening < 0 && last * widening < -width) last = -width / widening;
      }
    }
    if (!(first <= last)) return 0;
    return this.raster.kernels.fillPolygon(lefts, rights, this.planes, first >> 2, (last >> 2) + 1, owner);
  }
}
