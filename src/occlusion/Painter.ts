import type { Camera } from './Camera.js';
import { CLOSED, CONCAVE, CONVEX, type Mesh } from './Mesh.js';
import { Outlines } from './Outlines.js';
import { NEAR, Part } from './Part.js';
import { Polygons } from './Polygons.js';
import type { Kernels, Raster } from './Raster.js';

/** In pixels. A smaller triangle gains too little from a polygon of its own. */
const LARGE_AREA = 256;

/** Draws the connected parts of meshes, each in the way that suits its shape. */
export class Painter {
  private readonly part: Part;
  private readonly polygons: Polygons;
  private readonly outlines: Outlines;

  constructor(camera: Camera, raster: Raster, kernels: Kernels) {
    this.part = new Part(raster, camera.near);
    this.polygons = new Polygons(raster, kernels);
    this.outlines = new Outlines(raster, kernels);
  }

  get byteLength(): number {
    return this.part.byteLength + this.polygons.byteLength + this.outlines.byteLength;
  }

  clear(): void {
    this.polygons.clear();
  }

  /**
   * @param toPixels From the mesh's space, as Camera.toPixels.
   * @param winding 1 if the front of a triangle runs counter-clockwise on the screen, else -1.
   */
  draw(mesh: Mesh, index: number, toPixels: Float64Array, winding: number, doubleSided: boolean): void {
    const { part } = this;
    const shape = mesh.shapes[index];
    const isClosed = (shape & CLOSED) !== 0;
    part.project(mesh, index, toPixels);
    this.drawSide(winding, (shape & CONVEX) !== 0, isClosed);
    const backIsHidden = isClosed && shape & CONVEX && !(part.outside & NEAR);
    if (doubleSided && !backIsHidden) this.drawSide(-winding, (shape & CONCAVE) !== 0, isClosed);
  }

  private drawSide(winding: number, isConvex: boolean, isClosed: boolean): void {
    const { part } = this;
    // Without its triangles that are off screen, a convex part could have an outline that is not.
    if (isConvex && (!part.select(winding, false) || this.drawAsPolygon(isClosed))) return;
    if (!part.select(winding, true)) return;
    this.outlines.draw(part);
    this.drawLargeTriangles();
  }

  /**
   * A ray that is inside every edge of the triangles' outline meets one of them, and so is stopped by the farthest of
   * their planes. That is true of any shape. For a convex one, nothing is lost by it.
   */
  private drawAsPolygon(isClosed: boolean): boolean {
    const { part } = this;
    const { depths, firstCorner } = part;
    const { corners, neighbours } = part.mesh;
    const polygon = this.polygons.next();
    let outline = 0;
    for (let triangle = 0; triangle < part.triangles; triangle++) {
      if (depths[triangle] < 0) continue;
      polygon.addTriangle(part, triangle);
      const corner = firstCorner + 3 * triangle;
      for (let i = 0; i < 3; i++) {
        const neighbour = neighbours[corner + i];
        if (neighbour >= 0 && depths[neighbour] >= 0) continue;
        polygon.addEdge(part, corners[corner + i], corners[corner + (i === 2 ? 0 : i + 1)]);
        outline++;
      }
    }
    if (!outline || !polygon.isValid || !(isClosed || polygon.holds(part))) return false;
    this.polygons.draw(polygon);
    return true;
  }

  /** Draws again, one by one, the large triangles that are much nearer than their layer, or may abut another mesh. */
  private drawLargeTriangles(): void {
    const { part } = this;
    const { depths, screen, firstCorner } = part;
    const { corners, neighbours } = part.mesh;
    const muchNearer = 1 + 2 * this.outlines.thickness;
    for (let triangle = 0; triangle < part.triangles; triangle++) {
      const depth = depths[triangle];
      if (depth < 0) continue;
      const corner = firstCorner + 3 * triangle;
      const a = 3 * corners[corner];
      const b = 3 * corners[corner + 1];
      const c = 3 * corners[corner + 2];
      const twiceArea =
        (screen[b] - screen[a]) * (screen[c + 1] - screen[a + 1]) -
        (screen[b + 1] - screen[a + 1]) * (screen[c] - screen[a]);
      if (Math.abs(twiceArea) < 2 * LARGE_AREA && !(part.outside & NEAR && this.isCut(corner))) continue;
      const isOpen = (neighbours[corner] | neighbours[corner + 1] | neighbours[corner + 2]) < 0;
      if (!isOpen && Math.max(screen[a + 2], screen[b + 2], screen[c + 2]) < muchNearer * depth) continue;

      const polygon = this.polygons.next();
      polygon.addTriangle(part, triangle);
      for (let i = 0; i < 3; i++) polygon.addEdge(part, corners[corner + i], corners[corner + ((i + 1) % 3)]);
      if (polygon.isValid) this.polygons.draw(polygon);
    }
  }

  private isCut(corner: number): boolean {
    const { outcodes, mesh } = this.part;
    const { corners } = mesh;
    return ((outcodes[corners[corner]] | outcodes[corners[corner + 1]] | outcodes[corners[corner + 2]]) & NEAR) !== 0;
  }
}
