import { Edge, Face, NEAR, Selected } from './layout.js';
import type { PartArrays } from './mesh/Mesh.js';
import type { Raster } from './Raster.js';
import { divide, hullSize, hullVertex } from './ScalarGeometry.js';

/** Vertices after the part's own, for where the near plane cuts its edges. */
const SPARE_VERTICES = 2;

/** The connected part of a mesh that is being drawn. What the camera sees of it is in the raster's arrays. */
export class Part {
  faces = 0;
  private vertices = 0;
  /** What the raster has a copy of. A row of equal walls, or a lone terrain, is copied once. */
  private staged: PartArrays | undefined = undefined;
  /** The union of the vertices' outcodes. */
  outside = 0;
  /** 1 to draw the faces that run counter-clockwise on the screen, or -1 for the others. */
  winding = 1;
  /** Four numbers for each plane that clips the mesh, in the mesh's space. What has a distance under 0 is not drawn. */
  readonly clippingPlanes: number[] = [];
  /** The GPU pushes a face back by this many times the change of its depth over a pixel, and by this depth. */
  slopeOffset = 0;
  depthOffset = 0;

  constructor(readonly raster: Raster) {}

  /** Whether the GPU draws less of its faces, or farther off, than their vertices say. */
  get isTrimmed(): boolean {
    return this.clippingPlanes.length > 0 || this.slopeOffset > 0 || this.depthOffset > 0;
  }

  /** How many of the selected faces are large or reach the near plane. The raster lists them. */
  get standouts(): number {
    return this.raster.selection[Selected.Standouts];
  }

  /** Copies a part to the kernels, and takes it to the screen by the staged matrix. */
  place(arrays: PartArrays): void {
    if (arrays !== this.staged) this.stage(arrays);
    this.outside = this.raster.geometry.placeVertices(this.vertices);
  }

  private stage(arrays: PartArrays): void {
    const { raster } = this;
    const { positions, faces, edges } = arrays;
    this.staged = undefined;
    this.vertices = positions.length / 3;
    this.faces = faces.length / Face.Words;
    raster.makeRoom(Math.max(this.vertices + SPARE_VERTICES, this.faces, Math.ceil(edges.length / (3 * Edge.Words))));
    raster.positions.set(positions);
    raster.faces.set(faces);
    raster.edges.set(edges);
    this.staged = arrays;
  }

  /** Picks the faces with this winding, and finds their depths. Returns how many there are. */
  select(winding: number, onlyInView: boolean): number {
    this.winding = winding;
    return this.raster.geometry.selectFaces(this.faces, winding, onlyInView ? 0xff : 0);
  }

  /** Where a face's edges start in the raster's `edges`, and where they end. */
  firstEdge(face: number): number {
    return Edge.Words * this.raster.faces[Face.Words * face + Face.FirstEdge];
  }

  endEdge(face: number): number {
    return Edge.Words * this.raster.faces[Face.Words * face + Face.EndEdge];
  }

  isPatch(face: number): boolean {
    return this.raster.faces[Face.Words * face + Face.Slab] >= 0;
  }

  isRough(face: number): boolean {
    return this.raster.faces[Face.Words * face + Face.IsRough] === 1;
  }

  isNear(vertex: number): boolean {
    return (this.raster.outcodes[vertex] & NEAR) !== 0;
  }

  reachesNear(face: number): boolean {
    for (let i = this.outside & NEAR ? hullSize(this.raster, face) : 0; i > 0; i--) {
      if (this.isNear(hullVertex(this.raster, face, i - 1))) return true;
    }
    return false;
  }

  /** Puts the point where the near plane cuts an edge in spare vertex 0 or 1, and returns its index. */
  cut(a: number, b: number, spare: number): number {
    const { clip, nearPlane: near } = this.raster;
    // Always from the same end, so that both faces at the edge get exactly the same point.
    const from = 4 * (this.isNear(a) ? b : a);
    const to = 4 * (a + b) - from;
    const within = near[0] * clip[from] + near[1] * clip[from + 1] + near[2] * clip[from + 3] - clip[from + 2];
    const beyond = near[0] * clip[to] + near[1] * clip[to + 1] + near[2] * clip[to + 3] - clip[to + 2];
    const share = within / (within - beyond);
    const vertex = this.vertices + spare;
    for (let i = 0; i < 4; i++) clip[4 * vertex + i] = clip[from + i] + share * (clip[to + i] - clip[from + i]);
    divide(this.raster, vertex, false);
    return vertex;
  }
}
