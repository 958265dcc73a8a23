import { transformAabbAbs } from '../generated/f64.js';
import { Camera, mirrors } from './Camera.js';
import { ITEM_SECOND, STAGED_ITEMS } from './layout.js';
import { unitCube } from './mesh/buildMesh.js';
import type { Mesh } from './mesh/Mesh.js';
import type { Occluder } from './Occluder.js';
import { Painter } from './Painter.js';
import type { Raster } from './Raster.js';
import { Shortlist } from './Shortlist.js';
import { Thrift } from './Thrift.js';

/** An occluder that `drawBest` may choose. */
export interface OccluderCandidate {
  occluder: Occluder;
  /** An affine matrix of 16 numbers, column-major. By default the occluder is in world space. */
  model?: ArrayLike<number>;
}

/** A candidate as the scene culler gives it. Its trimming assumes a picture with no fewer pixels than the buffer. */
export interface Candidate {
  occluder: Pick<Occluder, 'mesh' | 'doubleSided'>;
  model?: ArrayLike<number>;
  /** In world space, four numbers each. Only what has no negative distance to any of them is drawn. */
  clippingPlanes?: ArrayLike<number>;
  /** The factor and the units, as for `gl.polygonOffset`. What would bring the occluder nearer counts as 0. */
  polygonOffset?: ArrayLike<number>;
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
/** What `drawUseful` takes a part to cost on top of its triangles. */
export const TRIANGLES_FOR_A_PART = 40;
/** It leaves out a part if what has been drawn behind all of it has this share of its depth: in perspective, is twice as far. */
const CLOSE_BEHIND = 0.5;
/** A unit of polygon offset is a step of the depth buffer, or a few on some GPUs. */
const DEPTH_OF_A_UNIT = 2 ** -22;
/** Several roundings of the 32-bit floats in which a GPU finds the distance to a clipping plane. */
const CLIP_ROUNDING = 2 ** -20;
const IDENTITY = new Float64Array([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]);

/** Decides which parts of which occluders are drawn, and in what order. Its arguments have been checked. */
export class Frame {
  readonly camera = new Camera();
  readonly painter: Painter;
  private readonly shortlist: Shortlist;
  private readonly cube: Mesh = unitCube();
  /** What the shortlist names, during a call: the boxes if there are any, or else the candidates. */
  private boxes: ArrayLike<number> | undefined;
  private candidates: readonly Candidate[] | undefined;
  /** How many more triangles this call may draw. */
  private budget = 0;
  /** To relative positions. */
  private readonly model = new Float64Array(16);
  private readonly thrift = new Thrift(this.camera);

  constructor(
    readonly raster: Raster,
    private readonly stats: OcclusionStats,
  ) {
    this.painter = new Painter(raster);
    this.shortlist = new Shortlist(this.camera, raster);
  }

  get byteLength(): number {
    return this.raster.buffer.byteLength + this.painter.byteLength + this.shortlist.byteLength;
  }

  /** Finds the footprint of a box, as item 0. Returns false if the box is empty. */
  projectBox(bmin: ArrayLike<number>, bmax: ArrayLike<number>): boolean {
    const { raster, camera } = this;
    for (let axis = 0; axis < 3; axis++) {
      if (bmin[axis] > bmax[axis]) return false;
      raster.items[4 * axis] = bmin[axis] - camera.origin[axis];
      raster.items[4 * axis + ITEM_SECOND] = bmax[axis] - camera.origin[axis];
    }
    camera.measureFrom(camera.origin, raster);
    raster.kernels.project(6, 1);
    return true;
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
  drawCandidates(candidates: readonly Candidate[], budget: number): number {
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

  /** Draws the parts that are large for their cost first, and then only those that add something to them. */
  drawUseful(candidates: readonly Candidate[], budget: number, extremes: Float64Array): void {
    const { shortlist } = this;
    this.candidates = candidates;
    this.budget = budget;
    shortlist.count = 0;
    for (let index = 0; index < candidates.length; index++) this.listParts(index, candidates[index], extremes);
    shortlist.sortByWorth(this.timeAt);
    this.drawListed(0, shortlist.count, this.camera.isOrthographic ? 1 : CLOSE_BEHIND);
    this.candidates = undefined;
  }

  private readonly timeAt = (place: number): number => this.trianglesAt(place) + TRIANGLES_FOR_A_PART;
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

  private listParts(index: number, { occluder: { mesh }, model }: Candidate, extremes?: Float64Array): void {
    const { shortlist, thrift } = this;
    const { shapes, isSimplified } = mesh;
    if (!this.setModel(model ?? IDENTITY)) return;
    if (shapes.length > 1 && !extremes) {
      this.place(mesh.bounds, 0);
      if (!shortlist.reachesFrustum()) return;
    }
    const skipsSmall = isSimplified && shapes.length > 1;
    if (skipsSmall) thrift.setMesh(mesh, this.model);
    for (let part = 0; part < shapes.length; part++) {
      if (skipsSmall) part = thrift.nextLarge(mesh, part);
      if (part === shapes.length) break;
      this.place(mesh.partBounds, 6 * part);
      if (!extremes || !thrift.hasNothingBehind(shortlist.low, shortlist.high, extremes)) shortlist.add(index, part);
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

  private candidateAt(place: number): Candidate {
    return (this.candidates as Candidate[])[this.shortlist.occluderAt(place)];
  }

  private trianglesAt(place: number): number {
    return (this.boxes ? this.cube : this.candidateAt(place).occluder.mesh).trianglesOf(this.shortlist.partAt(place));
  }

  private drawNearFirst(first: number, end: number): void {
    this.shortlist.sortNearFirst(first, end);
    this.drawListed(first, end, 1);
  }

  /** @param depthShare A part is left out if it would be hidden at this share of its depth. */
  private drawListed(first: number, end: number, depthShare: number): void {
    const { shortlist, stats } = this;
    if (!this.camera.isUsable) return;
    for (let place = first; place < end; place++) {
      const item = (place - first) % STAGED_ITEMS;
      if (item === 0) shortlist.project(place, end);
      if (!shortlist.areaOf(item) || !shortlist.isVisible(item, depthShare)) continue;
      const triangles = this.trianglesAt(place);
      if (triangles > this.budget) continue;
      if (this.boxes) this.drawBox(this.boxes, 6 * shortlist.occluderAt(place));
      else {
        const { occluder, model, clippingPlanes, polygonOffset } = this.candidateAt(place);
        this.setModel(model ?? IDENTITY);
        this.setTrim(occluder.mesh, clippingPlanes, polygonOffset);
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
    this.setTrim(this.cube);
    this.drawPart(this.cube, 0, false);
  }

  /** Takes the clipping planes to the mesh's space. */
  private setTrim({ bounds }: Mesh, planes?: ArrayLike<number>, polygonOffset?: ArrayLike<number>): void {
    const { model: m, camera, painter } = this;
    const { part } = painter;
    part.slopeOffset = polygonOffset ? Math.max(polygonOffset[0], 0) : 0;
    part.depthOffset = polygonOffset ? Math.max(polygonOffset[1], 0) * DEPTH_OF_A_UNIT : 0;
    if (part.clippingPlanes.length > 0) part.clippingPlanes.length = 0;
    for (let at = 0; planes && at < planes.length; at += 4) {
      let atEye = planes[at + 3];
      for (let axis = 0; axis < 3; axis++) atEye += planes[at + axis] * camera.origin[axis];
      let terms = Math.abs(atEye);
      for (let axis = 0; axis < 4; axis++) {
        const reach = axis < 3 ? Math.max(-bounds[axis], bounds[axis + 3]) : 1;
        let sum = 0;
        for (let i = 0; i < 3; i++) {
          sum += planes[at + i] * m[4 * axis + i];
          terms += reach * Math.abs(m[4 * axis + i]);
        }
        part.clippingPlanes.push(axis < 3 ? sum : sum + atEye - CLIP_ROUNDING * terms);
      }
    }
  }

  private drawPart(mesh: Mesh, part: number, doubleSided: boolean): void {
    const { model, camera } = this;
    const { toPixels } = this.raster;
    const view = camera.toPixels;
    for (let column = 0; column < 16; column += 4) {
      for (let row = 0; row < 4; row++) {
        const sum = view[row] * model[column] + view[4 + row] * model[column + 1] + view[8 + row] * model[column + 2];
        toPixels[column + row] = column === 12 ? sum + view[12 + row] : sum;
      }
    }
    this.painter.draw(mesh, part, mirrors(model) === camera.mirrors ? 1 : -1, doubleSided);
  }
}
