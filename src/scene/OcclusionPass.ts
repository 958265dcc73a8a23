import type { Candidate } from '../occlusion/Frame.js';
import { OcclusionBuffer } from '../occlusion/index.js';
import type { BoxTest } from './BoxTest.js';
import type { DrawRecord, Surface } from './DrawRecord.js';
import { hasOccluder, occluderOf } from './occluderCache.js';
import type { Eye } from './View.js';
import { isAffine, placeBox, worldBox } from './worldBox.js';

/** What occlusion is run on. */
export interface OcclusionInput {
  records: readonly DrawRecord[];
  /** Their boxes, at the same places. */
  boxes: BoxTest;
  /** Those that may hide. Each has a `surface`, or `instances`. The user's stand-ins are here, and not in `records`. */
  occluders: readonly DrawRecord[];
  /** Whether an instance with this box in the world is under `minPixels`. It is then not drawn, and hides nothing. */
  isTooSmall(box: ArrayLike<number>): boolean;
}

/** The buffer is no larger than this, nor than the picture: its margin for the GPU's rounding is in its own pixels. */
const LARGEST_BUFFER = [256, 128];
/** A draw call costs about as much as rasterising 30 triangles, so this leaves most of the saving. */
const TRIANGLES_FOR_A_DRAW = 2;
const FEWEST_TRIANGLES = 4096;
/** A mesh whose middle side is under this share of the picture's height hides too little. */
const LEAST_SIZE = 0.04;
/** Making an occluder of more triangles would stall a frame. */
const MOST_TRIANGLES = 65_536;
/** Making an occluder takes about half a microsecond a triangle, so a new view spreads that over frames. */
const TRIANGLES_BUILT_A_PASS = 16_384;
/** Looking through more instances than this each frame costs more than their hiding saves. */
const MOST_INSTANCES = 20_000;

/** Chooses occluders for one eye, draws them, and tests boxes against them. It is kept from frame to frame. */
export class OcclusionPass {
  /** As the last `run` left it. */
  buffer: OcclusionBuffer | undefined;
  /** False if another run on the same input could hide more. */
  isSettled = true;
  #candidates: Candidate[] = [];
  #buildBudget = 0;

  /** Returns the places of the boxes that may be seen. */
  run(eye: Eye, { records, boxes, occluders, isTooSmall }: OcclusionInput): Uint32Array {
    const buffer = this.#bufferFor(eye);
    buffer.begin(eye.viewProjection, eye.depthRange);
    this.isSettled = true;
    this.#buildBudget = TRIANGLES_BUILT_A_PASS;
    for (const record of occluders) {
      const { surface, instances, model, box, isUserOccluder } = record;
      if (surface && (isUserOccluder || isLarge(box, eye))) this.#offer(record, surface, model);
      if (!instances || (instances.count > MOST_INSTANCES && !isUserOccluder)) continue;
      for (let id = 0; id < instances.count; id++) {
        const own = instances.surfaceOf(id);
        if (!own) continue;
        placeBox(own.box, instances.matrices, 16 * id, model);
        if (!(isUserOccluder || isLarge(worldBox, eye)) || !keepsWinding(instances.matrices, 16 * id)) continue;
        if (!isTooSmall(worldBox)) this.#offer(record, own, product(model, instances.matrices, 16 * id));
      }
    }
    buffer.drawCandidates(this.#candidates, Math.max(TRIANGLES_FOR_A_DRAW * records.length, FEWEST_TRIANGLES));
    this.#candidates = [];
    return boxes.unhidden(eye, buffer);
  }

  dispose(): void {
    this.buffer?.dispose();
  }

  #offer(
    { isUserOccluder, clippingPlanes, polygonOffset }: DrawRecord,
    surface: Surface,
    model: ArrayLike<number>,
  ): void {
    if (!isUserOccluder && !hasOccluder(surface)) {
      if (surface.triangles > MOST_TRIANGLES) return;
      this.isSettled &&= this.#buildBudget > 0;
      if (!this.isSettled) return;
      this.#buildBudget -= surface.triangles;
    }
    const occluder = occluderOf(surface);
    if (!occluder) return;
    const candidate = { occluder, model, clippingPlanes, polygonOffset };
    if (isUserOccluder) this.buffer?.drawCandidates([candidate], Infinity);
    else this.#candidates.push(candidate);
  }

  #bufferFor({ screen: { viewport } }: Eye): OcclusionBuffer {
    // Powers of two, so that a window being resized needs few.
    const [width, height] = LARGEST_BUFFER.map((largest, axis) =>
      Math.min(2 ** Math.floor(Math.log2(viewport[axis] > 1 ? viewport[axis] : 1)), largest),
    );
    if (this.buffer?.width !== width || this.buffer.height !== height) {
      this.dispose();
      this.buffer = new OcclusionBuffer(width, height);
    }
    return this.buffer;
  }
}

function isLarge(box: ArrayLike<number>, { position, height, isPerspective }: Eye): boolean {
  const x = box[3] - box[0];
  const y = box[4] - box[1];
  const z = box[5] - box[2];
  const middle = Math.max(Math.min(x, y), Math.min(Math.max(x, y), z));
  const squaredDistance =
    (box[0] + x / 2 - position[0]) ** 2 + (box[1] + y / 2 - position[1]) ** 2 + (box[2] + z / 2 - position[2]) ** 2;
  return middle ** 2 > (LEAST_SIZE * height) ** 2 * (isPerspective ? squaredDistance : 1);
}

/** A mirrored instance is drawn inside out. */
function keepsWinding(m: ArrayLike<number>, at: number): boolean {
  const x = m[at + 5] * m[at + 10] - m[at + 6] * m[at + 9];
  const y = m[at + 6] * m[at + 8] - m[at + 4] * m[at + 10];
  const z = m[at + 4] * m[at + 9] - m[at + 5] * m[at + 8];
  return isAffine(m, at) && m[at] * x + m[at + 1] * y + m[at + 2] * z > 0;
}

function product(a: ArrayLike<number>, b: ArrayLike<number>, offset: number): number[] {
  const result: number[] = [];
  for (let i = 0; i < 16; i++) {
    const [row, at] = [i & 3, offset + (i & 12)];
    result.push(a[row] * b[at] + a[row + 4] * b[at + 1] + a[row + 8] * b[at + 2] + a[row + 12] * b[at + 3]);
  }
  return result;
}
