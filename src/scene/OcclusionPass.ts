import type { Candidate } from '../occlusion/Frame.js';
import { OcclusionBuffer } from '../occlusion/index.js';
import { LEAST_SPAN } from '../occlusion/Thrift.js';
import type { BoxTest } from './BoxTest.js';
import type { DrawRecord, Surface } from './DrawRecord.js';
import { LargeInstances, squaredSpanOf } from './LargeInstances.js';
import { COST } from './OcclusionBackoff.js';
import { OccluderEntry, WORK_FOR_A_TRIANGLE } from './occluderCache.js';
import type { Eye } from './View.js';
import { withRoomFor } from './withRoomFor.js';
import { worldBox } from './worldBox.js';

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

/** A surface that could hide, once its occluder has been made. */
interface Wish {
  record: DrawRecord;
  entry: OccluderEntry;
  model: ArrayLike<number>;
  size: number;
}

/** The buffer is no larger than the picture: its margin for the GPU's rounding is in its own pixels. */
const BUFFER_SIDE = 256;
/** With fewer draws at stake it has half the rows. Finer ones hide what is near the horizon, a sixth of what is left. */
const DRAWS_FOR_A_FINE_BUFFER = 1200;
/** Occluders may cost this share of what hiding everything would save, or this many triangles if that is more. */
const SHARE_FOR_OCCLUDERS = 0.2;
const FEWEST_TRIANGLES = 4096;
/** Making an occluder of more triangles would take too much memory, unless the user asks for it. */
export const MOST_TRIANGLES = 2 ** 18;
/** The triangles made into occluders in the first run; and in each later one, plus so many for each draw in view. */
const BUILT_AT_FIRST = 4096;
const BUILT_IN_A_RUN = 1024;
const BUILT_FOR_A_DRAW = 1.5;
/** Occluders that have just come out from behind others are drawn at once only if this share of all boxes did. */
const SHARE_FOR_A_SECOND_TEST = 0.02;

/** With no more occluders than this, it is not worth finding those that have nothing behind them. */
const FEW_OCCLUDERS = 16;

/**
 * Chooses occluders for one eye, draws them, and tests boxes against them. It is kept from frame to frame, and leaves
 * out the occluders that were hidden in the last one, so that its work grows with what is seen.
 */
export class OcclusionPass {
  /** As the last `run` left it. */
  buffer: OcclusionBuffer | undefined;
  /** False while occluders are still to be made, so that another run on the same input could hide more. */
  isSettled = true;
  /** In draw calls: what the last run spent on making occluders, and what testing its instances takes. */
  extraCost = 0;
  /** Whether it left an occluder half made. */
  isBuilding = false;

  #run = 1;
  /** For each record's id, the last run in which it was found hidden. */
  #hiddenIn = new Float64Array(0);
  #isFine = false;
  /** The occluders to draw next: those that were chosen, and those that the user listed. */
  readonly #chosen: Candidate[] = [];
  readonly #listed: Candidate[] = [];
  readonly #wishes: Wish[] = [];
  readonly #instances = new WeakMap<DrawRecord, LargeInstances>();
  /** What the run is on: what hiding all of it would save, in draw calls, and how many instances may hide. */
  #stake = 0;
  #instanceCount = 0;
  /** As for OcclusionBuffer.drawUseful. */
  readonly #extremes = new Float64Array(6);

  /** Returns the places of the boxes that may be seen. */
  run(eye: Eye, input: OcclusionInput): Uint32Array {
    const { records, boxes, occluders } = input;
    const lastRun = this.#run++;
    // A run that threw may have left some.
    this.#chosen.length = this.#listed.length = this.#wishes.length = 0;
    this.#survey(input);
    const buffer = this.#bufferFor(eye);
    buffer.begin(eye.viewProjection, eye.depthRange);
    const hiddenIn = this.#hiddenIn;
    for (const record of occluders) {
      if (hiddenIn[record.id] !== lastRun || record.isUserOccluder) this.#offer(record, eye, input);
    }
    this.#draw(buffer);
    let unhidden = boxes.unhidden(eye, buffer);

    if (this.#noteHidden(records, unhidden) > SHARE_FOR_A_SECOND_TEST * records.length) {
      for (const record of occluders) {
        if (hiddenIn[record.id] === lastRun && !record.isUserOccluder) this.#offer(record, eye, input);
      }
    }
    this.#build(lastRun === 1 ? BUILT_AT_FIRST : 0, records.length);
    if (this.#draw(buffer)) {
      unhidden = boxes.unhidden(eye, buffer);
      this.#noteHidden(records, unhidden);
    }
    return unhidden;
  }

  dispose(): void {
    this.buffer?.dispose();
  }

  #survey({ records, occluders }: OcclusionInput): void {
    const extremes = this.#extremes;
    let [triangles, lastId] = [0, 0];
    let isKnown = occluders.length > FEW_OCCLUDERS;
    extremes.fill(Infinity, 0, 3).fill(-Infinity, 3);
    this.#instanceCount = 0;
    for (const record of records) {
      const { box, id, instances } = record;
      if (id > lastId) lastId = id;
      if (record.hasInstances) isKnown = false;
      if (instances) this.#instanceCount += instances.count;
      triangles += record.triangles * (instances?.count ?? 1);
      for (let axis = 0; axis < 3 && isKnown && record.hasBox; axis++) {
        if (box[axis + 3] < extremes[axis]) extremes[axis] = box[axis + 3];
        if (box[axis] > extremes[axis + 3]) extremes[axis + 3] = box[axis];
      }
    }
    if (!isKnown) extremes.fill(-Infinity, 0, 3).fill(Infinity, 3);
    this.#stake = records.length + triangles * COST.drawnTriangle;
    this.extraCost = this.#instanceCount * COST.test;
    this.#hiddenIn = withRoomFor(this.#hiddenIn, lastId + 1);
  }

  #offer(record: DrawRecord, eye: Eye, { isTooSmall }: OcclusionInput): void {
    if (record.surface) this.#offerSurface(record, record.surface, record.model, squaredSpanOf(record.box, eye));
    if (!record.instances) return;
    const instances = this.#instances.get(record) ?? new LargeInstances();
    this.#instances.set(record, instances);
    instances.forEach(record, eye, this.#instanceCount, (surface, model) => {
      const size = squaredSpanOf(worldBox, eye);
      if (!isTooSmall(worldBox)) this.#offerSurface(record, surface, model, size);
    });
  }

  #offerSurface(record: DrawRecord, surface: Surface, model: ArrayLike<number>, size: number): void {
    if (!record.isUserOccluder && !(size >= LEAST_SPAN ** 2 && surface.triangles <= MOST_TRIANGLES)) return;
    const entry = OccluderEntry.of(surface, record);
    if (entry.isDone) this.#choose(record, entry, model);
    else this.#wishes.push({ record, entry, model, size: record.isUserOccluder ? Number.MAX_VALUE : size });
  }

  #choose(record: DrawRecord, { occluder }: OccluderEntry, model: ArrayLike<number>): void {
    const { isUserOccluder, clippingPlanes, polygonOffset } = record;
    if (occluder)
      (isUserOccluder ? this.#listed : this.#chosen).push({ occluder, model, clippingPlanes, polygonOffset });
  }

  /** Spends this run's share of work on the occluders that are missing and not hidden, the largest first. */
  #build(extraTriangles: number, draws: number): void {
    const budget = WORK_FOR_A_TRIANGLE * (extraTriangles + BUILT_IN_A_RUN + BUILT_FOR_A_DRAW * draws);
    let work = 0;
    this.isSettled = true;
    this.isBuilding = false;
    if (this.#wishes.length === 0) return;
    const wishes = this.#wishes.splice(0).filter(({ record }) => this.#hiddenIn[record.id] !== this.#run);
    const advanced = new Set<OccluderEntry>();
    for (const { record, entry, model } of wishes.sort((a, b) => b.size - a.size)) {
      if (!advanced.has(entry) && work < budget) {
        advanced.add(entry);
        work += entry.advance(budget - work);
        this.isBuilding ||= entry.isUnderWay;
      }
      if (entry.isDone) this.#choose(record, entry, model);
      else this.isSettled = false;
    }
    this.extraCost += work * COST.work;
  }

  /** Returns whether anything was drawn. */
  #draw(buffer: OcclusionBuffer): boolean {
    const { stats } = buffer;
    const before = stats.occluders;
    if (this.#listed.length > 0) buffer.drawCandidates(this.#listed.splice(0), Infinity);
    const budget = Math.max((SHARE_FOR_OCCLUDERS * this.#stake) / COST.occluderTriangle, FEWEST_TRIANGLES);
    if (this.#chosen.length > 0) buffer.drawUseful(this.#chosen.splice(0), budget, this.#extremes);
    return stats.occluders > before;
  }

  /** Returns how many of the boxes that may be seen were hidden in the last run. */
  #noteHidden(records: readonly DrawRecord[], unhidden: Uint32Array): number {
    const hiddenIn = this.#hiddenIn;
    let [next, cameOut] = [0, 0];
    for (let place = 0; place < records.length; place++) {
      const { id, hasBox } = records[place];
      if (next < unhidden.length && unhidden[next] === place) {
        next++;
        if (hiddenIn[id] === this.#run - 1) cameOut++;
      } else if (hasBox) hiddenIn[id] = this.#run;
    }
    return cameOut;
  }

  #bufferFor({ screen: { viewport } }: Eye): OcclusionBuffer {
    this.#isFine = this.#stake > DRAWS_FOR_A_FINE_BUFFER / (this.#isFine ? 4 : 1);
    // Powers of two, so that a window being resized needs few.
    const [width, height] = [BUFFER_SIDE, this.#isFine ? BUFFER_SIDE : BUFFER_SIDE / 2].map((size, axis) =>
      Math.min(2 ** Math.floor(Math.log2(viewport[axis] > 1 ? viewport[axis] : 1)), size),
    );
    if (this.buffer?.width !== width || this.buffer.height !== height) {
      this.dispose();
      this.buffer = new OcclusionBuffer(width, height);
    }
    return this.buffer;
  }
}
