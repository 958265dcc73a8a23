import { Backoff } from './Backoff.js';
import type { CulledPass } from './CulledPass.js';

/** What things take, in draw calls of three.js, which are some 3 µs each. From profiles in Chromium. */
export const COST = {
  /** Emptying a buffer and setting its camera. */
  eye: 6,
  /** Reading an object, and testing its box. */
  read: 0.03,
  test: 0.04,
  /** A connected part of an occluder, and each of its triangles. */
  occluder: 0.8,
  occluderTriangle: 0.02,
  /** A step in making an occluder is 0.013. That is done once and used often, so only an eighth of it counts. */
  work: 0.0016,
  /** On the GPU, at a billion a second, as a laptop's may draw. */
  drawnTriangle: 1 / 3000,
} as const;

const RULE = { misses: 3, firstRest: 4, longestRest: 32 };
/** What has been gained may pay for this many frames that gain nothing, as while the eye turns past a blank wall. */
const FRAMES_OF_CREDIT = 30;
/** After a rest, a try must save this many times its cost. So a view on the brink stays as it is. */
const MARGIN_TO_RESUME = 1.25;
/** Rests are made longer, by up to this factor, until the tries between them take only this share of the time. */
const MOST_STRETCH = 4;
const SHARE_FOR_TRIES = 0.015;
/** A rest ends at once if the objects in view grow by this factor and number, as the eye has turned to something else. */
const GROWTH_TO_WAKE = 1.3;
const OBJECTS_TO_WAKE = 16;

export const hasGrown = (now: number, before: number): boolean => now > GROWTH_TO_WAKE * before + OBJECTS_TO_WAKE;

/** Rests the occlusion of one view while it costs more than it saves. It counts, and reads no clock. */
export class OcclusionBackoff {
  #backoff = new Backoff(RULE);
  #credit = 0;
  #hasRested = false;
  /** How many objects were in view at the last try. */
  #objects = 0;

  get isResting(): boolean {
    return this.#backoff.isResting;
  }

  /** Call it before asking `isResting` for a pass. */
  noteObjectsInView(objects: number): void {
    if (hasGrown(objects, this.#objects)) this.#backoff.wake();
  }

  noteRest(): void {
    this.#hasRested ||= this.isResting;
    this.#backoff.noteRest();
  }

  /** @param extraCost What the counts of the pass do not tell: that of instances, and of making occluders. */
  noteTry(pass: CulledPass, extraCost: number): void {
    const { stats, tested, hiddenTriangles, hiddenCasters, records } = pass;
    const saved = stats.occluded + hiddenCasters + hiddenTriangles * COST.drawnTriangle;
    const cost = costOf(pass) + extraCost;
    const gain = saved - cost * (this.#hasRested ? MARGIN_TO_RESUME : 1);
    // A second pass from the same eye is cheap, and must not take away what the first has earned.
    this.#credit = Math.max(Math.min(this.#credit + gain, Math.max(this.#credit, FRAMES_OF_CREDIT * cost)), 0);
    this.#hasRested &&= this.#credit === 0;
    this.#objects = Math.max(records.length, this.#hasRested ? this.#objects : 0);
    const stretch = cost / (SHARE_FOR_TRIES * tested.draws * RULE.longestRest);
    this.#backoff.noteTry(this.#credit > 0, pass.isReused ? 1 : Math.min(Math.max(stretch, 1), MOST_STRETCH));
  }
}

function costOf({ view, records, stats, isReused }: CulledPass): number {
  const always = records.length * COST.read;
  if (isReused) return always;
  const drawing = stats.occluders * COST.occluder + stats.occluderTriangles * COST.occluderTriangle;
  return always + drawing + view.eyes.length * (COST.eye + records.length * COST.test);
}
