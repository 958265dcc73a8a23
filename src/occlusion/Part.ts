import type { Mesh } from './Mesh.js';
import type { Raster } from './Raster.js';

/** The bit of an outcode for a vertex nearer than the near plane. The others are for the sides and the far plane. */
export const NEAR = 16;
/** A triangle counts as edge-on when the terms of its determinant cancel to this, as rounding could give either sign. */
const EDGE_ON = 2 ** -46;
/** In pixels. Nearer to the eye's plane than this, doubles could not place an edge to within the margin. */
const FARTHEST_OFF_SCREEN = 2 ** 40;
/** Takes off one rounding, so that storing a depth in 32 bits cannot bring it nearer. */
const ROUND_DOWN = 1 - 2 ** -23;

/** The connected part of a mesh that is being drawn, as the camera sees it, in doubles. */
export class Part {
  mesh!: Mesh;
  /** Where the part starts in the mesh's corners and neighbours. */
  firstCorner = 0;
  triangles = 0;
  vertices = 0;
  /** The union of the vertices' outcodes. */
  outside = 0;
  /** 1 to draw the triangles that run counter-clockwise on the screen, or -1 for the others. */
  winding = 1;
  /** For each vertex, as from Camera.toPixels. Two more follow, for where the near plane cuts a triangle. */
  clip = new Float64Array(0);
  /** For each vertex, x and y in pixels and the depth. The depth is 0 where there is no such place, and 1 if NEAR. */
  screen = new Float64Array(0);
  outcodes = new Uint8Array(0);
  /** For each triangle, the depth of its farthest point within the near plane, or -1 if it is not to be drawn. */
  depths = new Float32Array(0);

  /** @param near As Camera.near. */
  constructor(
    private readonly raster: Raster,
    readonly near: Float64Array,
  ) {}

  get byteLength(): number {
    return this.clip.byteLength + this.screen.byteLength + this.outcodes.byteLength + this.depths.byteLength;
  }

  /** @param m From the mesh's space to pixels. */
  project(mesh: Mesh, index: number, m: Float64Array): void {
    const { positions, firstVertices, firstTriangles } = mesh;
    this.mesh = mesh;
    this.firstCorner = 3 * firstTriangles[index];
    this.triangles = firstTriangles[index + 1] - firstTriangles[index];
    this.vertices = firstVertices[index + 1] - firstVertices[index];
    this.makeRoom();

    const { clip, outcodes, vertices, near } = this;
    // A pixel wider all round, so that leaving out a triangle opens no edge within the margin of the screen.
    const right = 4 * this.raster.columns + 1;
    const top = 4 * this.raster.rows + 1;
    let outside = 0;
    for (let vertex = 0, from = 3 * firstVertices[index]; vertex < vertices; vertex++, from += 3) {
      const px = positions[from];
      const py = positions[from + 1];
      const pz = positions[from + 2];
      const x = m[0] * px + m[4] * py + m[8] * pz + m[12];
      const y = m[1] * px + m[5] * py + m[9] * pz + m[13];
      const z = m[2] * px + m[6] * py + m[10] * pz + m[14];
      const w = m[3] * px + m[7] * py + m[11] * pz + m[15];
      clip[4 * vertex] = x;
      clip[4 * vertex + 1] = y;
      clip[4 * vertex + 2] = z;
      clip[4 * vertex + 3] = w;
      const sides = +(x < -w) | (+(x > right * w) << 1) | (+(y < -w) << 2) | (+(y > top * w) << 3);
      outcodes[vertex] = sides | (+(z > near[0] * x + near[1] * y + near[2] * w) << 4) | (+(z < 0) << 5);
      outside |= outcodes[vertex];
      this.divide(vertex);
      if (outcodes[vertex] & NEAR) this.screen[3 * vertex + 2] = 1;
    }
    this.outside = outside;
  }

  /** Picks the triangles with this winding, and finds their depths. Returns how many there are. */
  select(winding: number, onlyInView: boolean): number {
    const { clip, screen, outcodes, depths, triangles } = this;
    const { corners } = this.mesh;
    this.winding = winding;
    let selected = 0;
    for (let triangle = 0, corner = this.firstCorner; triangle < triangles; triangle++, corner += 3) {
      const a = corners[corner];
      const b = corners[corner + 1];
      const c = corners[corner + 2];
      depths[triangle] = -1;
      if (onlyInView && outcodes[a] & outcodes[b] & outcodes[c]) continue;

      const x = clip[4 * a];
      const y = clip[4 * a + 1];
      const w = clip[4 * a + 3];
      const bx = clip[4 * b] - x;
      const by = clip[4 * b + 1] - y;
      const bw = clip[4 * b + 3] - w;
      const cx = clip[4 * c] - x;
      const cy = clip[4 * c + 1] - y;
      const cw = clip[4 * c + 3] - w;
      const byX = x * (by * cw - bw * cy);
      const byY = y * (bw * cx - bx * cw);
      const byW = w * (bx * cy - by * cx);
      if (!(winding * (byX + byY + byW) > EDGE_ON * (Math.abs(byX) + Math.abs(byY) + Math.abs(byW)))) continue;

      selected++;
      const depthA = screen[3 * a + 2];
      const depthB = screen[3 * b + 2];
      const depthC = screen[3 * c + 2];
      const least = depthA < depthB ? depthA : depthB;
      depths[triangle] = (least < depthC ? least : depthC) * ROUND_DOWN;
      if (!((outcodes[a] | outcodes[b] | outcodes[c]) & NEAR)) continue;
      this.includeCut(triangle, a, b);
      this.includeCut(triangle, b, c);
      this.includeCut(triangle, c, a);
    }
    return selected;
  }

  /** Whether the near plane cuts the edge between two vertices. */
  isCut(a: number, b: number): boolean {
    return ((this.outcodes[a] ^ this.outcodes[b]) & NEAR) !== 0;
  }

  /** Puts the point where the near plane cuts an edge in spare vertex 0 or 1, and returns its index. */
  cut(a: number, b: number, spare: number): number {
    const { clip, near } = this;
    // Always from the same end, so that both triangles at the edge get exactly the same point.
    const from = 4 * (this.outcodes[a] & NEAR ? b : a);
    const to = 4 * (a + b) - from;
    const within = near[0] * clip[from] + near[1] * clip[from + 1] + near[2] * clip[from + 3] - clip[from + 2];
    const beyond = near[0] * clip[to] + near[1] * clip[to + 1] + near[2] * clip[to + 3] - clip[to + 2];
    const share = within / (within - beyond);
    const vertex = this.vertices + spare;
    for (let i = 0; i < 4; i++) clip[4 * vertex + i] = clip[from + i] + share * (clip[to + i] - clip[from + i]);
    this.divide(vertex);
    return vertex;
  }

  /** Where an oblique near plane cuts an edge may be a triangle's farthest point, or be behind the eye. */
  private includeCut(triangle: number, a: number, b: number): void {
    if (!this.isCut(a, b)) return;
    this.depths[triangle] = Math.min(this.depths[triangle], this.screen[3 * this.cut(a, b, 0) + 2] * ROUND_DOWN);
  }

  private divide(vertex: number): void {
    const { clip, screen } = this;
    const z = clip[4 * vertex + 2];
    const w = clip[4 * vertex + 3];
    const scale = 1 / w;
    const x = clip[4 * vertex] * scale;
    const y = clip[4 * vertex + 1] * scale;
    screen[3 * vertex] = x;
    screen[3 * vertex + 1] = y;
    const hasPlace = z > 0 && w > 0 && Math.abs(x) + Math.abs(y) < FARTHEST_OFF_SCREEN;
    screen[3 * vertex + 2] = hasPlace ? (z < w ? z * scale : 1) : 0;
  }

  private makeRoom(): void {
    if (this.depths.length < this.triangles) this.depths = new Float32Array(Math.ceil(1.5 * this.triangles));
    if (this.outcodes.length >= this.vertices + 2) return;
    const room = Math.ceil(1.5 * this.vertices) + 2;
    this.clip = new Float64Array(4 * room);
    this.screen = new Float64Array(3 * room);
    this.outcodes = new Uint8Array(room);
  }
}
