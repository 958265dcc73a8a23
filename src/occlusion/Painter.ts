import { Edge, MOST_EDGES, NEAR } from './layout.js';
import type { Mesh } from './mesh/Mesh.js';
import { CLOSED, CONCAVE, CONVEX } from './mesh/survey.js';
import { Outlines } from './Outlines.js';
import { Part } from './Part.js';
import type { Polygon } from './Polygon.js';
import { Polygons } from './Polygons.js';
import type { Raster } from './Raster.js';
import { hullSize, hullVertex } from './ScalarGeometry.js';

/** Draws the connected parts of meshes, each in the way that suits its shape. */
export class Painter {
  readonly part: Part;
  private readonly polygons: Polygons;
  private readonly outlines: Outlines;

  constructor(private readonly raster: Raster) {
    this.part = new Part(raster);
    this.polygons = new Polygons(raster);
    this.outlines = new Outlines(this.part);
  }

  get byteLength(): number {
    return this.polygons.byteLength;
  }

  clear(): void {
    this.polygons.clear();
  }

  /**
   * Draws a part by the staged matrix.
   * @param winding 1 if the front of a face runs counter-clockwise on the screen, else -1.
   */
  draw(mesh: Mesh, index: number, winding: number, doubleSided: boolean): void {
    const { part } = this;
    const shape = mesh.shapes[index];
    const isClosed = (shape & CLOSED) !== 0;
    part.place(mesh.arraysOf(index));
    this.drawSide(winding, (shape & CONVEX) !== 0, isClosed);
    const backIsHidden = isClosed && shape & CONVEX && !(part.outside & NEAR) && part.clippingPlanes.length === 0;
    if (doubleSided && !backIsHidden) this.drawSide(-winding, (shape & CONCAVE) !== 0, isClosed);
  }

  private drawSide(winding: number, isConvex: boolean, isClosed: boolean): void {
    const { part, raster } = this;
    // Without its faces that are off screen, a convex part could have an outline that is not.
    if (isConvex && (!part.select(winding, false) || this.drawAsPolygon(isClosed))) return;
    if (!part.select(winding, true)) return;
    if (part.isTrimmed) for (let face = 0; face < part.faces; face++) this.trim(face);
    else if (part.outside & NEAR) for (let i = 0; i < part.standouts; i++) this.trim(raster.standouts[i]);
    this.outlines.drawLayers();
    for (let i = 0; i < part.standouts; i++) {
      const face = raster.standouts[i];
      if (raster.faceDepths[face] >= 0 && this.gainsAlone(face)) this.drawAlone(face, this.polygonOf(face));
    }
  }

  /**
   * A ray that is inside every edge of the faces' outline meets one of them, and so is stopped by the farthest of
   * their planes. That is true of any shape. For a convex one, nothing is lost by it.
   */
  private drawAsPolygon(isClosed: boolean): boolean {
    const { part } = this;
    const { faceDepths, edges } = this.raster;
    const polygon = this.polygons.next();
    let outline = 0;
    for (let face = 0; face < part.faces; face++) {
      if (faceDepths[face] < 0) continue;
      polygon.addFace(part, face);
      for (let edge = part.firstEdge(face), end = part.endEdge(face); edge < end; edge += Edge.Words) {
        const neighbour = edges[edge + Edge.Across];
        if (neighbour >= 0 && faceDepths[neighbour] >= 0) continue;
        polygon.addEdge(part, edge);
        outline++;
      }
    }
    if (!outline || !polygon.isValid || polygon.isLimited) return false;
    for (let face = 0; face < part.faces && !isClosed; face++) {
      if (faceDepths[face] >= 0 && !polygon.holds(part, face)) return false;
    }
    this.polygons.draw(polygon);
    return true;
  }

  /** Lowers a face's depth to where the GPU draws it. If its rim would claim too much, it is drawn now, and in no layer. */
  private trim(face: number): void {
    const { part } = this;
    const { faceDepths } = this.raster;
    if (faceDepths[face] < 0) return;
    const reachesNear = part.reachesNear(face);
    if (reachesNear && !this.outlines.canTrace(face)) faceDepths[face] = 0;
    if (!part.isTrimmed && !(reachesNear && part.isPatch(face))) return;
    const polygon = this.polygonOf(face);
    const isWhole = polygon.isValid && !polygon.isLimited;
    if (!isWhole) this.drawAlone(face, polygon);
    faceDepths[face] = isWhole ? polygon.least : -1;
  }

  /** Whether a face is much nearer in places than its layer, or may abut another mesh. */
  private gainsAlone(face: number): boolean {
    const { part, raster } = this;
    const muchNearer = (1 + 2 * this.outlines.thickness) * raster.faceDepths[face];
    for (let i = hullSize(raster, face) - 1; i >= 0; i--) {
      if (raster.vertexDepths[hullVertex(raster, face, i)] >= muchNearer) return true;
    }
    if (!this.mayBePolygon(face)) return false;
    for (let edge = part.firstEdge(face), end = part.endEdge(face); edge < end; edge += Edge.Words) {
      if (raster.edges[edge + Edge.Across] < 0) return true;
    }
    return false;
  }

  private mayBePolygon(face: number): boolean {
    const { part } = this;
    return part.endEdge(face) - part.firstEdge(face) <= Edge.Words * MOST_EDGES && !part.isRough(face);
  }

  /** It has no edges yet. */
  private polygonOf(face: number): Polygon {
    const polygon = this.polygons.next();
    polygon.addFace(this.part, face);
    return polygon;
  }

  /** Draws a face at the depth of its own plane: as a polygon if it is convex, so that its seams are closed. */
  private drawAlone(face: number, polygon: Polygon): void {
    const { part } = this;
    if (!polygon.isValid) return;
    if (this.mayBePolygon(face)) {
      for (let edge = part.firstEdge(face), end = part.endEdge(face); edge < end; edge += Edge.Words)
        polygon.addEdge(part, edge);
      if (polygon.isValid && polygon.edgeCount > 0 && (!part.isPatch(face) || polygon.holds(part, face))) {
        this.polygons.draw(polygon);
        return;
      }
    }
    if (part.isPatch(face) && this.raster.faceDepths[face] > 0) {
      this.outlines.drawFace(face, this.polygons.stagePlanes(polygon, 0));
    }
  }
}
