import type { SetOptions } from '../batch/BoundsSet.js';
import { countOf, requireLength } from '../batch/checks.js';
import type { Occlusion } from '../batch/occlusion.js';
import type { Backend } from '../batch/Store.js';
import { DepthRange } from '../depthRange.js';
import { createRaster } from './backends.js';
import { type Candidate, Frame, NO_BUDGET, type OccluderCandidate, type OcclusionStats } from './Frame.js';
import { ITEM_SECOND, LARGEST_SIDE } from './layout.js';
import { Occluder } from './Occluder.js';
import { paintDepths } from './picture.js';

const NAME = 'OcclusionBuffer';

/**
 * A small depth buffer on the CPU. Draw occluders into it, then ask what they hide. Something is called hidden only if
 * every ray from the near plane to it meets an occluder first, so culling by it changes no picture at any resolution.
 */
export class OcclusionBuffer implements Occlusion {
  /** `'simd'`, or `'js'` where WebAssembly is missing or forbidden. Both give the same results. */
  readonly backend: Backend;
  readonly stats: Readonly<OcclusionStats>;
  private readonly counts: OcclusionStats = { occluders: 0, triangles: 0 };
  private current: Frame | undefined;
  private hasBegun = false;
  /** The argument of `draw`, as a list of candidates. */
  private readonly single: [Partial<OccluderCandidate>] = [{ occluder: undefined, model: undefined }];

  /** The size is in pixels, and need not be that of the picture, nor have its shape. */
  constructor(
    readonly width: number,
    readonly height: number,
    { backend }: SetOptions = {},
  ) {
    if (![width, height].every((side) => Number.isInteger(side) && side >= 1 && side <= LARGEST_SIDE)) {
      const problem = `width and height must be whole numbers from 1 to ${LARGEST_SIDE}, but are ${width} and ${height}`;
      throw new RangeError(`${NAME}: ${problem}.`);
    }
    const [raster, chosen] = createRaster(width, height, backend);
    this.backend = chosen;
    this.stats = this.counts;
    this.current = new Frame(raster, this.counts);
  }

  /** The memory held. */
  get byteLength(): number {
    return this.current?.byteLength ?? 0;
  }

  /**
   * Empties the buffer, and sets its camera. Under a matrix that is singular or has a NaN, nothing is hidden.
   * @param viewProjection 16 numbers, column-major. Far from the origin, give them as doubles.
   */
  begin(viewProjection: ArrayLike<number>, depthRange: DepthRange = DepthRange.NegativeOneToOne): void {
    // So that after an error here, nothing is tested against the last frame.
    this.hasBegun = false;
    const { camera, raster, painter } = this.frame('begin', false);
    requireLength(viewProjection, 16, NAME, 'begin: viewProjection');
    if (depthRange !== 0 && depthRange !== 1 && depthRange !== 2) {
      throw new RangeError(`${NAME}.begin: depthRange must be a value of DepthRange, but is ${String(depthRange)}.`);
    }
    camera.set(viewProjection, depthRange, raster);
    raster.kernels.clear();
    painter.clear();
    this.counts.occluders = this.counts.triangles = 0;
    this.hasBegun = true;
  }

  /**
   * Draws a mesh. Draw near ones first: what is already hidden is skipped.
   * @param model An affine matrix, column-major. One that mirrors keeps the outside in front. Any other hides nothing.
   */
  draw(occluder: Occluder, model?: ArrayLike<number>): void {
    const frame = this.frame('draw');
    if (!(occluder instanceof Occluder)) throw new TypeError(`${NAME}.draw: occluder must be an Occluder.`);
    if (model != null) requireLength(model, 16, NAME, 'draw: model');
    const candidate = this.single[0];
    candidate.occluder = occluder;
    candidate.model = model;
    frame.drawCandidates(this.single as OccluderCandidate[], NO_BUDGET);
    candidate.occluder = candidate.model = undefined;
  }

  /**
   * Draws solid boxes, given in any order. One that is empty or not finite hides nothing.
   * @param floats Min xyz, then max xyz, for each box.
   */
  drawBoxes(floats: ArrayLike<number>): void {
    const frame = this.frame('drawBoxes');
    countOf(floats, 6, 'box', NAME, 'drawBoxes: floats');
    frame.drawBoxes(floats);
  }

  /**
   * Draws those of many occluders that are likely to hide most, near ones first. Each connected part of a mesh is
   * chosen by itself, and one that is off screen or already hidden costs none of the budget.
   * @returns How many triangles were drawn.
   */
  drawBest(candidates: readonly OccluderCandidate[], maxTriangles: number): number {
    this.frame('drawBest');
    if (!Array.isArray(candidates)) throw new TypeError(`${NAME}.drawBest: candidates must be an array.`);
    if (typeof maxTriangles !== 'number' || !(maxTriangles >= 0)) {
      throw new RangeError(`${NAME}.drawBest: maxTriangles must be 0 or more, but is ${String(maxTriangles)}.`);
    }
    for (let i = 0; i < candidates.length; i++) {
      if (!(candidates[i]?.occluder instanceof Occluder)) {
        throw new TypeError(`${NAME}.drawBest: candidates[${i}] must be { occluder, model }, with an Occluder.`);
      }
      const { model } = candidates[i];
      if (model != null && model.length !== 16) requireLength(model, 16, NAME, `drawBest: candidates[${i}].model`);
    }
    return this.drawCandidates(candidates, maxTriangles);
  }

  /**
   * As `drawBest`, with no checks, and with occluders that may be clipped or offset.
   * @internal
   */
  drawCandidates(candidates: readonly Candidate[], maxTriangles: number): number {
    return this.frame('drawBest').drawCandidates(candidates, Math.min(maxTriangles, NO_BUDGET) | 0);
  }

  /**
   * As `drawCandidates`, but it also leaves out the parts that seem to add little, such as a box in front of a wall.
   * @param extremes Of the boxes that will be tested: the least max xyz, then the greatest min xyz.
   * @internal
   */
  drawUseful(candidates: readonly Candidate[], maxTriangles: number, extremes: Float64Array): void {
    this.frame('drawBest').drawUseful(candidates, Math.min(maxTriangles, NO_BUDGET) | 0, extremes);
  }

  /**
   * Takes back all that has been drawn in the rect of the screen that a box covers.
   * @internal
   */
  reveal(bmin: ArrayLike<number>, bmax: ArrayLike<number>): void {
    const frame = this.frame('reveal');
    if (frame.projectBox(bmin, bmax)) frame.raster.reveal(0);
  }

  /**
   * False if a box is hidden or empty. This is no frustum test: what is off screen is held against the border's pixels,
   * and what reaches the near plane is visible. So is a box that is not finite.
   */
  boxVisible(bmin: ArrayLike<number>, bmax: ArrayLike<number>): boolean {
    const frame = this.frame('boxVisible');
    requireLength(bmin, 3, NAME, 'boxVisible: bmin');
    requireLength(bmax, 3, NAME, 'boxVisible: bmax');
    return frame.projectBox(bmin, bmax) && frame.raster.kernels.isVisible(0) === 1;
  }

  /** As boxVisible, for a sphere. */
  sphereVisible(centre: ArrayLike<number>, radius: number): boolean {
    const { raster, camera } = this.frame('sphereVisible');
    requireLength(centre, 3, NAME, 'sphereVisible: centre');
    if (typeof radius !== 'number') throw new TypeError(`${NAME}.sphereVisible: radius must be a number.`);
    if (radius < 0) return false;
    for (let axis = 0; axis < 3; axis++) raster.items[4 * axis] = centre[axis] - camera.origin[axis];
    raster.items[ITEM_SECOND] = radius;
    camera.measureFrom(camera.origin, raster);
    raster.kernels.project(4, 1);
    return raster.kernels.isVisible(0) === 1;
  }

  /**
   * This is how the batch classes ask about many items at once.
   * @internal
   */
  testQuads(quads: Float32Array, floats: number, count: number, origin: Float64Array): Uint8Array {
    const { raster, camera } = this.frame('cull');
    raster.items.set(quads);
    camera.measureFrom(origin, raster);
    raster.kernels.project(floats, count);
    raster.kernels.test(count);
    return raster.verdicts;
  }

  /**
   * The buffer as RGBA bytes, top row first, as for `new ImageData(bytes, width, height)`. Nearer is lighter, and
   * black is where nothing is hidden.
   */
  readImage(): Uint8ClampedArray<ArrayBuffer>;
  readImage<Bytes extends Uint8ClampedArray | Uint8Array>(dst: Bytes): Bytes;
  readImage(dst: Uint8ClampedArray | Uint8Array = new Uint8ClampedArray(4 * this.width * this.height)): typeof dst {
    const { raster } = this.frame('readImage');
    requireLength(dst, 4 * this.width * this.height, NAME, 'readImage: dst');
    paintDepths(raster, dst);
    return dst;
  }

  /** Lets go of the memory. */
  dispose(): void {
    this.current = undefined;
  }

  private frame(method: string, needsCamera = true): Frame {
    if (!this.current) throw new Error(`${NAME}.${method}: this ${NAME} has been disposed.`);
    if (needsCamera && !this.hasBegun) throw new Error(`${NAME}.${method}: call begin first, to give it a camera.`);
    return this.current;
  }
}
