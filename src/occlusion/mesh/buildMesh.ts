import { Edge, Face, SLAB_CORNERS } from '../layout.js';
import { Mesh, PART_WORDS } from './Mesh.js';
import { FLAT, type Merging, Patches } from './Patches.js';
import { emptyBounds, includePoint, type SurveyedMesh, survey } from './survey.js';
import { findTopology, nextCorner } from './topology.js';
import { finish, inSlices, SLICE, type Work } from './work.js';

/**
 * @param positions Is changed, but not kept.
 * @param indices By default each three vertices make a triangle.
 */
export function* buildMesh(positions: Float64Array, indices: Uint32Array | undefined, merging: Merging): Work<Mesh> {
  const mesh = yield* survey(yield* findTopology(positions, indices));
  const patches = new Patches(mesh, merging);
  yield* patches.find();

  const { order, starts, partOf } = mesh;
  const faceOf = new Int32Array(order.length);
  let [face, faces, slabs, edges] = [0, 0, 0, 0];
  yield* inSlices(order.length, (first, end) => {
    const { seeds, links } = patches;
    for (let place = first; place < end; place++) {
      const triangle = order[place];
      if (place === starts[partOf[triangle]]) face = 0;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) if (isRim(mesh, seeds, edge)) edges++;
      if (seeds[triangle] !== triangle + 1) continue;
      faceOf[triangle] = face++;
      faces++;
      if (links[triangle]) slabs++;
    }
  });
  return yield* new MeshWriter(mesh, patches.seeds, faceOf, faces, slabs, edges).write(
    patches.links,
    merging !== 'none',
  );
}

function isRim({ neighbours }: SurveyedMesh, seeds: Uint32Array, edge: number): boolean {
  return neighbours[edge] < 0 || seeds[neighbours[edge]] !== seeds[Math.floor(edge / 3)];
}

/** Writes the faces in the form that the kernels read. */
class MeshWriter {
  private readonly positions: Float64Array;
  private readonly faces: Int32Array;
  private readonly edges: Int32Array;
  private vertexCount = 0;
  private edgeCount = 0;
  private firstVertex = 0;
  /** For each old vertex, the latest new one, counted from 1. */
  private readonly newVertices: Uint32Array;
  /** Of the patch that is being written: two directions in its plane and its normal, and its bounds along them. */
  private readonly axes = new Float64Array(9);
  private readonly slab = new Float64Array(6);
  private readonly point = new Float64Array(3);

  constructor(
    private readonly mesh: SurveyedMesh,
    private readonly seeds: Uint32Array,
    private readonly faceOf: Int32Array,
    faces: number,
    slabs: number,
    edges: number,
  ) {
    this.positions = new Float64Array(3 * (edges + SLAB_CORNERS * slabs));
    this.faces = new Int32Array(Face.Words * faces);
    this.edges = new Int32Array(Edge.Words * edges);
    this.newVertices = new Uint32Array(mesh.positions.length / 3);
  }

  *write(links: Uint32Array, isSimplified: boolean): Work<Mesh> {
    const { faces, edges, mesh } = this;
    const { order, starts, bounds: partBounds, shapes } = mesh;
    const firsts = new Uint32Array(PART_WORDS * starts.length);
    const bounds = new Float64Array(6);
    emptyBounds(bounds, 0);
    let [at, visited] = [0, 0];
    for (let part = 0; part < shapes.length; part++) {
      const firstEdge = this.edgeCount;
      this.firstVertex = this.vertexCount;
      for (let place = starts[part]; place < starts[part + 1]; place++) {
        const seed = order[place];
        if (this.seeds[seed] !== seed + 1) continue;
        const isPatch = links[seed] > 0;
        if (isPatch) this.startSlab(seed);
        faces[at + Face.FirstEdge] = this.edgeCount - firstEdge;
        for (let triangle = seed; triangle >= 0; triangle = links[triangle] - 1) {
          this.addRim(triangle);
          if (isPatch) this.growSlab(triangle, seed);
          if (++visited % SLICE === 0) yield SLICE;
        }
        faces[at + Face.EndEdge] = this.edgeCount - firstEdge;
        faces[at + Face.Slab] = isPatch ? this.addSlab(seed) : -1;
        faces[at + Face.IsRough] = +(isPatch && this.isRough(part));
        at += Face.Words;
      }
      firsts.set([this.vertexCount, at / Face.Words, this.edgeCount], PART_WORDS * (part + 1));
      for (let side = 0; side < 6; side += 3) includePoint(bounds, 0, partBounds, 6 * part + side);
    }
    const positions = this.positions.slice(0, 3 * this.vertexCount);
    return new Mesh({ positions, faces, edges }, firsts, bounds, partBounds, shapes, isSimplified);
  }

  private addRim(triangle: number): void {
    const { mesh, seeds, edges } = this;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (!isRim(mesh, seeds, edge)) continue;
      const at = Edge.Words * this.edgeCount++;
      const neighbour = mesh.neighbours[edge];
      edges[at + Edge.From] = this.vertexFor(mesh.corners[edge]);
      edges[at + Edge.To] = this.vertexFor(mesh.corners[nextCorner(edge)]);
      edges[at + Edge.Across] = neighbour < 0 ? -1 : this.faceOf[seeds[neighbour] - 1];
    }
  }

  /** A vertex at which two parts touch is copied to each. */
  private vertexFor(old: number): number {
    if (this.newVertices[old] <= this.firstVertex) {
      for (let axis = 0; axis < 3; axis++)
        this.positions[3 * this.vertexCount + axis] = this.mesh.positions[3 * old + axis];
      this.newVertices[old] = ++this.vertexCount;
    }
    return this.newVertices[old] - 1 - this.firstVertex;
  }

  /** The first direction follows the mesh's axis that is nearest to the plane, as the edges of a wall mostly do. */
  private startSlab(seed: number): void {
    const { axes } = this;
    let along = 0;
    for (let axis = 0; axis < 3; axis++) {
      axes[6 + axis] = this.mesh.normals[3 * seed + axis];
      if (Math.abs(axes[6 + axis]) < Math.abs(axes[6 + along])) along = axis;
    }
    const length = Math.sqrt(1 - axes[6 + along] ** 2);
    for (let axis = 0; axis < 3; axis++) axes[axis] = (+(axis === along) - axes[6 + along] * axes[6 + axis]) / length;
    for (let axis = 0; axis < 3; axis++) {
      axes[3 + axis] =
        axes[6 + ((axis + 1) % 3)] * axes[(axis + 2) % 3] - axes[6 + ((axis + 2) % 3)] * axes[(axis + 1) % 3];
    }
    this.slab.fill(0);
  }

  /** The slab is measured from the seed's first corner. */
  private growSlab(triangle: number, seed: number): void {
    const { axes, point } = this;
    const { positions, corners } = this.mesh;
    const origin = 3 * corners[3 * seed];
    for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
      const x = positions[3 * corners[corner]] - positions[origin];
      const y = positions[3 * corners[corner] + 1] - positions[origin + 1];
      const z = positions[3 * corners[corner] + 2] - positions[origin + 2];
      for (let i = 0; i < 3; i++) point[i] = axes[3 * i] * x + axes[3 * i + 1] * y + axes[3 * i + 2] * z;
      includePoint(this.slab, 0, point, 0);
    }
  }

  /** Returns the index of its first corner. */
  private addSlab(seed: number): number {
    const { axes, slab, mesh } = this;
    for (let corner = 0; corner < SLAB_CORNERS; corner++, this.vertexCount++) {
      for (let axis = 0; axis < 3; axis++) {
        let position = mesh.positions[3 * mesh.corners[3 * seed] + axis];
        for (let i = 0; i < 3; i++) position += axes[3 * i + axis] * slab[i + 3 * ((corner >> i) & 1)];
        this.positions[3 * this.vertexCount + axis] = position;
      }
    }
    return this.vertexCount - SLAB_CORNERS - this.firstVertex;
  }

  private isRough(part: number): boolean {
    const { bounds } = this.mesh;
    let longest = 0;
    for (let i = 6 * part; i < 6 * part + 3; i++) longest = Math.max(longest, bounds[i + 3] - bounds[i]);
    return this.slab[5] - this.slab[2] > FLAT * longest;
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
  return finish(buildMesh(positions, Uint32Array.from(faces.flatMap(([a, b, c, d]) => [a, b, c, a, c, d])), 'none'));
}
