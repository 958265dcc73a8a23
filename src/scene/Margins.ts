import type { DrawRecord } from './DrawRecord.js';
import type { View } from './View.js';

/** A matrix times a vertex takes five roundings to 32 bits: of the entries, the products, two sums and the translation. */
export const ROUNDING = 5 * 2 ** -24;
/** The occlusion buffer itself allows for depth of this step. */
export const FINE_DEPTH_STEP = 2 ** -24;
/** Two surfaces are each rounded to a step, and each interpolated no better. */
const STEPS_OF_DOUBT = 4;
/** A GPU's logarithm may be off by this much, whatever its argument. */
const LOGARITHM_ERROR = 2 ** -20;
/** An occluder that rounding may shift by more than this share of the picture's height is not used. */
const LARGEST_SHIFT = 1 / 64;

/** How much a box must grow before it is tested, to allow for all that a GPU does differently from exact geometry. */
export class Margins {
  readonly #view: View;
  readonly #isPerspective: boolean;
  readonly #position: readonly number[];
  readonly #largestShift: number = 0.5;
  readonly #nearDistance: number = 0.5;
  // Each of these is the worst of any eye.
  readonly #apart: number = 0;
  readonly #pixelSize: number = 0;
  readonly #depthLength: number = 0;
  /** The most that rounding moves any occluder: as a length, and as a share of its distance. */
  #occluderShift = 0;
  #occluderAngle = 0;

  constructor(view: View) {
    const [{ isPerspective, position, height, nearDistance }] = view.eyes;
    this.#largestShift = LARGEST_SHIFT * height;
    this.#nearDistance = nearDistance;
    this.#view = view;
    this.#isPerspective = isPerspective;
    this.#position = position;
    for (const eye of view.eyes) {
      const [x, y, z] = eye.position;
      this.#apart = Math.max(
        this.#apart,
        Math.abs(x - position[0]) + Math.abs(y - position[1]) + Math.abs(z - position[2]),
      );
      this.#pixelSize = Math.max(this.#pixelSize, eye.pixelSize);
      this.#depthLength = Math.max(this.#depthLength, eye.depthLength);
    }
  }

  /** Whether the GPU draws a record near enough to its exact place for it to hide. */
  isSteady(record: DrawRecord): boolean {
    return this.#shiftOf(record) / this.#scaleOf(record) <= this.#largestShift;
  }

  /** Widens all margins by as much as an occluder may be out of place. Returns false instead if it is not steady. */
  allowFor(occluder: DrawRecord): boolean {
    const shift = this.#shiftOf(occluder);
    const onScreen = shift / this.#scaleOf(occluder);
    if (!(onScreen <= this.#largestShift)) return false;
    if (shift > this.#occluderShift) this.#occluderShift = shift;
    if (this.#isPerspective && onScreen > this.#occluderAngle) this.#occluderAngle = onScreen;
    return true;
  }

  /** @param box The record's, or that of one of its instances. */
  of(record: DrawRecord, box: ArrayLike<number>): number {
    const { depthStep, logDepthRange } = this.#view;
    const eye = this.#position;
    const x = Math.max(eye[0] - box[0], box[3] - eye[0]);
    const y = Math.max(eye[1] - box[1], box[4] - eye[1]);
    const z = Math.max(eye[2] - box[2], box[5] - eye[2]);
    const farthest = Math.sqrt(x * x + y * y + z * z) + this.#apart;
    const scale = this.#isPerspective ? farthest : 1;

    const { overhang } = record;
    let margin = this.#shiftOf(record) + this.#occluderShift + scale * this.#occluderAngle;
    if (overhang) margin += overhang.length + scale * (overhang.spread + overhang.pixels * this.#pixelSize);
    const steps = (overhang?.depthSteps ?? 0) + (depthStep > FINE_DEPTH_STEP ? STEPS_OF_DOUBT : 0);
    if (steps > 0) margin += steps * depthStep * this.#depthLength * scale * scale;
    if (logDepthRange > 0) margin += (1 + farthest) * (STEPS_OF_DOUBT * depthStep * logDepthRange + LOGARITHM_ERROR);
    // An empty box has no distance, and must stay empty.
    return box[0] > box[3] ? 0 : margin;
  }

  #shiftOf(record: DrawRecord): number {
    return ROUNDING * (record.reach + this.#view.eyeReach + (record.hasInstances ? this.#instanceReach(record) : 0));
  }

  /** Instances near the eye are this far from the origin of their mesh. Farther ones also look smaller. */
  #instanceReach({ model }: DrawRecord): number {
    const eye = this.#position;
    return Math.hypot(eye[0] - model[12], eye[1] - model[13], eye[2] - model[14]);
  }

  /** In perspective, a distance that no part of a record is nearer than. Otherwise 1. */
  #scaleOf({ box, hasBox }: DrawRecord): number {
    if (!this.#isPerspective) return 1;
    const eye = this.#position;
    const x = Math.max(box[0] - eye[0], eye[0] - box[3]);
    const y = Math.max(box[1] - eye[1], eye[1] - box[4]);
    const z = Math.max(box[2] - eye[2], eye[2] - box[5]);
    const nearest = hasBox ? Math.max(x, y, z) - this.#apart : 0;
    return Math.max(nearest, this.#nearDistance);
  }
}
