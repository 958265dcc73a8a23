import { transformAabbAbs } from '../generated/f64.js';
import type { Rasteriser } from './backends.js';
import { Camera, mirrors } from './Camera.js';
import { STAGED_ITEMS } from './layout.js';
import { type Mesh, unitCube } from './Mesh.js';
import type { Occluder } from './Occluder.js';
import { Painter } from './Painter.js';
import type { Kernels, Raster } from './Raster.js';
import { Shortlist } from './Shortlist.js';

/** An occluder that `drawBest` may choose. */
export interface OccluderCandidate {
  occluder: Occluder;
  /** An affine matrix of 16 numbers, column-major. By default the occluder is in world space. */
  model?: ArrayLike<number>;
}

/** What has been drawn since `begin`. Parts of occluders that were off screen or already hidden do not count. */
export interface OcclusionStats {
  /** Boxes, and connected parts of meshes. */
  occluders: number;
  triangles: number;
}

export const NO_BUDGET = 2 ** 30 - 1;
/**
 * Every part is taken to cost this share of the budget on top of its triangles. So size decides among cheap parts,
 * and a crowd of small ones cannot keep out the wall in front of them.
 */
const BASE_COST = 1 / 8;
const IDENTITY = new Float64Array([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]);

/** Decides which parts of which occluders are drawn, and in what order. Its arguments have been checked. */
export class Frame {
  readonly raster: Raster;
  readonly kernels: Kernels;
  readonly camera = new Camera();
  readonly painter: Painter;
  private readonly shortlist: Shortlist;
  private readonly cube: Mesh = unitCube();
  /** What the shortlist names, during a call: the boxes if there are any, or else the candidates. */
  private boxes: ArrayLike<number> | undefined;
  private candidates: readonly OccluderCandidate[] | undefined;
  /** How many more triangles this call may draw. */
  private budget = 0;
  /** To relative positions, and to pixels. */
  private readonly model = new Float64Array(16);
  private readonly toPixels = new Float64Array(16);

  constructor(
    { raster, kernels }: Rasteriser,
    private readonly stats: OcclusionStats,
  ) {
    this.raster = raster;
    this.kernels = kernels;
    this.painter = new Painter(this.camera, raster, kernels);
    this.shortlist = new Shortlist(this.camera, raster, kernels);
  }

  get byteLength(): number {
    return this.raster.buffer.byteLength + this.painter.byteLength + this.shortlist.byteLength;
  }

  drawBoxes(boxes: ArrayLike<number>): void {
    const { shortlist } = this;
    const { low, high } = shortlist;
    const { origin } = this.camera;
    shortlist.count = 0;
    for (let box = 0; 6 * box < boxes.length; box++) {
      for (let axis = 0; axis < 3; axis++) {
        low[axis] = boxes[6 * box + axis] - origin[axis];
        high[axis] = boxes[6 * box + axis + 3] - origin[axis];
      }
      shortlist.add(box, 0);
    }
    this.boxes = boxes;
    this.budget = NO_BUDGET;
    this.drawNearFirst(0, shortlist.count);
    this.boxes = undefined;
  }

  /** Returns the number of triangles drawn. */
  drawCandidates(candidates: readonly OccluderCandidate[], budget: number): number {
    const { shortlist } = this;
    this.candidates = candidates;
    this.budget = budget;
    shortlist.count = 0;
    for (let index = 0; index < candidates.length; index++) this.listParts(index, candidates[index]);
    if (this.endOfRound(0) < shortlist.count) shortlist.sortByWorth(this.costAt);
    // What turns out to be hidden is not drawn, and leaves its share of the budget to another round.
    for (let first = 0; first < shortlist.count && this.budget > 0; ) {
      const end = this.endOfRound(first);
      this.drawNearFirst(first, end);
      first = end;
    }
    this.candidates = undefined;
    return budget - this.budget;
  }

  private readonly costAt = (place: number): number => this.trianglesAt(place) + ((BASE_COST * this.budget) | 0);

  /** The place before which the parts from `first` on fit the budget together, leaving aside any too large for it. */
  private endOfRound(first: number): number {
    let left = this.budget;
    for (let place = first; place < this.shortlist.count; place++) {
      const triangles = this.trianglesAt(place);
      if (triangles <= this.budget) left -= triangles;
      if (left < 0) return place;
    }
    return this.shortlist.count;
  }

  private listParts(index: number, { occluder, model }: OccluderCandidate): void {
    const { shapes, bounds } = occluder.mesh;
    if (!this.setModel(model ?? IDENTITY)) return;
    if (shapes.length > 1) {
      this.place(occluder.bounds, 0);
      if (!this.shortlist.reachesFrustum()) return;
    }
    for (let part = 0; part < shapes.length; part++) {
      this.place(bounds, 6 * part);
      this.shortlist.add(index, part);
    }
  }

  /** Gives the shortlist some bounds under the model matrix. */
  private place(bounds: Float64Array, at: number): void {
    const { low, high } = this.shortlist;
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = bounds[at + axis];
      high[axis] = bounds[at + axis + 3];
    }
    transformAabbAbs(low, high, this.model, low, high);
  }

  /** Returns false for a matrix that is not affine. One with a NaN gives bounds that are never listed. */
  private setModel(source: ArrayLike<number>): boolean {
    const { model } = this;
    for (let i = 0; i < 16; i++) model[i] = source[i];
    for (let axis = 0; axis < 3; axis++) model[12 + axis] -= this.camera.origin[axis];
    return model[3] === 0 && model[7] === 0 && model[11] === 0 && Math.abs(model[15] - 1) < 2 ** -48;
  }

  private candidateAt(place: number): OccluderCandidate {
    return (this.candidates as OccluderCandidate[])[this.shortlist.occluderAt(place)];
  }

  private trianglesAt(place: number): number {
    const { firstTriangles } = this.boxes ? this.cube : this.candidateAt(place).occluder.mesh;
    const part = this.shortlist.partAt(place);
    return firstTriangles[part + 1] - firstTriangles[part];
  }

  private drawNearFirst(first: number, end: number): void {
    const { shortlist, stats } = this;
    if (!this.camera.isUsable) return;
    shortlist.sortNearFirst(first, end);
    for (let place = first; place < end; place++) {
      const item = (place - first) % STAGED_ITEMS;
      if (item === 0) shortlist.project(place, end);
      if (!shortlist.areaOf(item) || !this.kernels.isVisible(item)) continue;
      const triangles = this.trianglesAt(place);
      if (triangles > this.budget) continue;
      if (this.boxes) this.drawBox(this.boxes, 6 * shortlist.occluderAt(place));
      else {
        const { occluder, model } = this.candidateAt(place);
        this.setModel(model ?? IDENTITY);
        this.drawPart(occluder.mesh, shortlist.partAt(place), occluder.doubleSided);
      }
      this.budget -= triangles;
      stats.triangles += triangles;
      stats.occluders++;
    }
  }

  private drawBox(boxes: ArrayLike<number>, at: number): void {
    const { model } = this;
    for (let i = 0; i < 16; i++) model[i] = 0;
    for (let axis = 0; axis < 3; axis++) {
      model[5 * axis] = boxes[at + axis + 3] - boxes[at + axis];
      model[12 + axis] = boxes[at + axis] - this.camera.origin[axis];
    }
    this.drawPart(this.cube, 0, false);
  }

  private drawPart(mesh: Mesh, part: number, doubleSided: boolean): void {
    const { model, toPixels, camera } = this;
    const view = camera.toPixels;
    for (let column = 0; column < 16; column += 4) {
      for (let row = 0; row < 4; row++) {
        const sum = view[row] * model[column] + view[4 + row] * model[column + 1] + view[8 + row] * model[column + 2];
        toPixels[column + row] = column === 12 ? sum + view[12 + row] : sum;
      }
    }
    this.painter.draw(mesh, part, toPixels, mirrors(model) === camera.mirrors ? 1 : -1, doubleSided);
  }
}
