import {
  DepthPlane,
  EDGE_ON,
  Edge,
  Extent,
  FAR,
  FARTHEST_OFF_SCREEN,
  Face,
  LARGE_AREA,
  MARGIN,
  NEAR,
  ROUND_DOWN,
  Selected,
  SLAB_CORNERS,
} from './layout.js';
import type { GeometryKernels, Raster } from './Raster.js';

const { abs, max, min } = Math;

/** How many vertices a face lies between: the three of a triangle, or the corners of a patch's slab. */
export const hullSize = ({ faces }: Raster, face: number): number =>
  faces[Face.Words * face + Face.Slab] < 0 ? 3 : SLAB_CORNERS;

export function hullVertex({ faces, edges }: Raster, face: number, index: number): number {
  const slab = faces[Face.Words * face + Face.Slab];
  return slab < 0 ? edges[Edge.Words * (faces[Face.Words * face + Face.FirstEdge] + index) + Edge.From] : slab + index;
}

/** Finds a vertex's place on the screen and its depth. The depth of a NEAR one still bounds those of its faces. */
export function divide({ clip, screen, vertexDepths }: Raster, vertex: number, isNear: boolean): void {
  const z = clip[4 * vertex + 2];
  const w = clip[4 * vertex + 3];
  const scale = 1 / w;
  screen[2 * vertex] = clip[4 * vertex] * scale;
  screen[2 * vertex + 1] = clip[4 * vertex + 1] * scale;
  const isWithinReach = max(abs(screen[2 * vertex]), abs(screen[2 * vertex + 1])) < FARTHEST_OFF_SCREEN;
  vertexDepths[vertex] = (z > 0 && w > 0 && (isNear || isWithinReach) ? min(z * scale, 1) : +isNear) * ROUND_DOWN;
}

/** The JavaScript back end's geometry, and the reference for the SIMD one. Both round alike, and give the same bits. */
export class ScalarGeometry implements GeometryKernels {
  constructor(private readonly raster: Raster) {}

  placeVertices(count: number): number {
    const { positions, clip, outcodes, toPixels: m, nearPlane: near, columns, rows } = this.raster;
    let outside = 0;
    for (let vertex = 0; vertex < count; vertex++) {
      for (let i = 0, at = 3 * vertex; i < 4; i++) {
        clip[4 * vertex + i] =
          m[i] * positions[at] + m[4 + i] * positions[at + 1] + (m[8 + i] * positions[at + 2] + m[12 + i]);
      }
      const x = clip[4 * vertex];
      const y = clip[4 * vertex + 1];
      const z = clip[4 * vertex + 2];
      const w = clip[4 * vertex + 3];
      // A pixel wider all round, so that leaving out a face opens no edge within the margin of the screen.
      const sides =
        +(x < -w) | (+(y < -w) << 1) | (+(x > (4 * columns + 1) * w) << 2) | (+(y > (4 * rows + 1) * w) << 3);
      const isNear = z > near[0] * x + near[1] * y + near[2] * w;
      outcodes[vertex] = sides | (isNear ? NEAR : 0) | (z < 0 ? FAR : 0);
      outside |= outcodes[vertex];
      divide(this.raster, vertex, isNear);
    }
    return outside;
  }

  selectFaces(count: number, winding: number, outside: number): number {
    const { raster } = this;
    const { clip, outcodes, vertexDepths, faceDepths, faceDepthBits, standouts, selection } = raster;
    let selected = 0;
    selection[Selected.Nearest] = selection[Selected.Standouts] = 0;
    selection[Selected.Farthest] = 2 ** 30;
    for (let face = 0; face < count; face++) {
      faceDepths[face] = -1;
      const a = 4 * hullVertex(raster, face, 0);
      const b = 4 * hullVertex(raster, face, 1);
      const c = 4 * hullVertex(raster, face, 2);
      // The determinant of x, y and w at three corners has the sign of their winding, even if one is behind the eye.
      const bx = clip[b] - clip[a];
      const by = clip[b + 1] - clip[a + 1];
      const bw = clip[b + 3] - clip[a + 3];
      const cx = clip[c] - clip[a];
      const cy = clip[c + 1] - clip[a + 1];
      const cw = clip[c + 3] - clip[a + 3];
      const byX = clip[a] * (by * cw - bw * cy);
      const byY = clip[a + 1] * (bw * cx - bx * cw);
      const byW = clip[a + 3] * (bx * cy - by * cx);
      const determinant = winding * (byX + byY + byW);
      // The steps between the corners are only as exact as the corners, which matters where w is the same for all.
      const steps = abs(clip[a + 3]) * (abs(clip[a]) + abs(clip[a + 1])) * (abs(bx) + abs(cy) + (abs(by) + abs(cx)));
      if (!(determinant > EDGE_ON * (abs(byX) + abs(byY) + abs(byW) + steps))) continue;

      let inAll = outside;
      let inAny = 0;
      let depth = 1;
      for (let i = hullSize(raster, face) - 1; i >= 0; i--) {
        const vertex = hullVertex(raster, face, i);
        inAll &= outcodes[vertex];
        inAny |= outcodes[vertex];
        depth = min(depth, vertexDepths[vertex]);
      }
      if (inAll) continue;
      selected++;
      faceDepths[face] = depth;
      selection[Selected.Nearest] = max(selection[Selected.Nearest], faceDepthBits[face]);
      if (depth > 0) selection[Selected.Farthest] = min(selection[Selected.Farthest], faceDepthBits[face]);
      // The determinant is twice the area on the screen, times the three w.
      const isLarge = determinant >= 2 * LARGE_AREA * clip[a + 3] * clip[b + 3] * clip[c + 3];
      if (isLarge || inAny & NEAR) standouts[selection[Selected.Standouts]++] = face;
    }
    return selected;
  }

  sortFaces(count: number, bitsInLayer: number, last: number): void {
    const { faceDepthBits, layers, links, layerHeads, selection } = this.raster;
    const perBit = 1 / bitsInLayer;
    layerHeads.fill(-1, 0, last + 1);
    for (let face = 0; face < count; face++) {
      const bits = faceDepthBits[face];
      const layer = bits > 0 ? min((((selection[Selected.Nearest] - bits) * perBit) | 0) + 1, last) : 0;
      layers[face] = layer;
      links[face] = layerHeads[layer];
      layerHeads[layer] = face;
    }
  }

  traceLayer(layer: number, winding: number): void {
    const { faces, edges, outcodes, faceDepths, layers, links, layerHeads, planes } = this.raster;
    let depth = 1;
    for (let face = layerHeads[layer]; face >= 0; face = links[face]) {
      depth = min(depth, faceDepths[face]);
      const end = Edge.Words * faces[Face.Words * face + Face.EndEdge];
      for (let edge = Edge.Words * faces[Face.Words * face + Face.FirstEdge]; edge < end; edge += Edge.Words) {
        const across = edges[edge + Edge.Across] < 0 ? 0 : layers[edges[edge + Edge.Across]];
        const from = edges[edge + Edge.From];
        const to = edges[edge + Edge.To];
        if (across === layer || (outcodes[from] | outcodes[to]) & NEAR) continue;
        // An earlier layer had this edge in its rim, the other way round. Taking that back exactly leaves no trace.
        const weight = across > 0 && across < layer ? -1 : 1;
        if (weight === winding) this.traceEdge(from, to, weight);
        else this.traceEdge(to, from, weight);
      }
    }
    planes.fill(0, 0, DepthPlane.Least);
    planes[DepthPlane.Least] = depth;
  }

  /**
   * Adds steps such that their sum from the left is no more than the winding number anywhere in a pixel or its margin.
   * On the line through the middle of a row, the number rises at an edge that runs down and falls at one that runs up.
   * Away from that line it falls on passing an edge that has its inside toward the line, so that stretch of the edge
   * takes 1 from the pixels that it spans.
   */
  traceEdge(from: number, to: number, weight: number): void {
    const { screen, extent, rows } = this.raster;
    const runsUp = screen[2 * to + 1] > screen[2 * from + 1];
    const lowX = screen[2 * (runsUp ? from : to)];
    const lowY = screen[2 * (runsUp ? from : to) + 1];
    const highX = screen[2 * (runsUp ? to : from)];
    const highY = screen[2 * (runsUp ? to : from) + 1];
    extent[Extent.Left] = min(extent[Extent.Left], lowX, highX);
    extent[Extent.Bottom] = min(extent[Extent.Bottom], lowY);
    extent[Extent.Right] = max(extent[Extent.Right], lowX, highX);
    extent[Extent.Top] = max(extent[Extent.Top], highY);

    // The half of a row in which the edge has its inside toward the middle, from the row's bottom.
    const runsLeft = screen[2 * to] < screen[2 * from];
    const halfBottom = runsLeft ? 0.5 : -MARGIN;
    const halfTop = runsLeft ? 1 + MARGIN : 0.5;
    const slope = (highX - lowX) / (highY - lowY);
    const firstRow = min(max(Math.ceil(lowY - halfTop), 0), 4 * rows) | 0;
    const endRow = min(max(Math.floor(highY - halfBottom) + 1, 0), 4 * rows) | 0;
    for (let y = firstRow; y < endRow; y++) {
      if (y + halfBottom > highY || y + halfTop < lowY) continue;
      const bottomX = y + halfBottom > lowY ? lowX + (y + halfBottom - lowY) * slope : lowX;
      const topX = y + halfTop < highY ? lowX + (y + halfTop - lowY) * slope : highX;
      const crosses = lowY <= y + 0.5 && y + 0.5 < highY;
      if (!crosses || runsUp) this.addStep(this.columnAt(min(bottomX, topX) - MARGIN), y, -weight);
      if (!crosses || !runsUp) this.addStep(this.columnAt(max(bottomX, topX) + (1 + MARGIN)), y, weight);
    }
  }

  private columnAt(x: number): number {
    return min(max(x, 0), 4 * this.raster.columns) | 0;
  }

  private addStep(x: number, y: number, step: number): void {
    const { raster } = this;
    if (x === 4 * raster.columns) return;
    raster.steps[raster.pixelAt(x, y)] += step;
    raster.hasSteps[raster.tileAt(x, y)] = 1;
  }
}
