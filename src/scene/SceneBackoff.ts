import { Backoff } from './Backoff.js';
import type { CulledPass } from './CulledPass.js';
import { hasGrown } from './OcclusionBackoff.js';
import { BACKING_OFF, type PassCuller } from './PassCuller.js';

const RULE = { misses: 3, firstRest: 15, longestRest: 15 };
/** Following objects only costs if over this share of them moves, and over the next is drawn. */
const MOST_MOVED = 0.5;
const MOST_KEPT = 0.9;
/** In a smaller scene, the frustum test alone does not repay the fixed cost of a pass. */
const FEWEST_OBJECTS = 250;
/** A small scene rests for as long as its occlusion does, as one culled frame there costs several plain ones. */
const STRETCH_IF_SMALL = 8;

const MEANWHILE =
  'Meanwhile the whole scene is left to three.js, and the counts are those of the last frame that was culled.';
const ALL_MOVING = `The culler is backing off for a few frames, as most objects move and nearly all are in view. Pass { backOff: false } to keep it on. ${MEANWHILE}`;
const SMALL = `${BACKING_OFF} ${MEANWHILE}`;

/** Leaves a whole scene to the engine for a while, when even following it costs more than it saves. */
export class SceneBackoff {
  readonly #backoff = new Backoff(RULE);
  readonly #core: PassCuller;
  #reason: string | undefined;
  /** Of the first frame of this rest. */
  #draws: number | undefined;

  constructor(core: PassCuller) {
    this.#core = core;
  }

  get isResting(): boolean {
    return this.#backoff.isResting;
  }

  /** @param hasInstances Culling instances pays whatever the objects do. */
  noteTry({ stats: { objects, kept }, whyNoOcclusion }: CulledPass, moved: number, hasInstances: boolean): void {
    const isAllMoving = moved > MOST_MOVED * objects && kept > MOST_KEPT * objects;
    const isSmall = objects < FEWEST_OBJECTS && whyNoOcclusion === BACKING_OFF;
    this.#reason = isAllMoving ? ALL_MOVING : isSmall ? SMALL : undefined;
    this.#draws = undefined;
    this.#backoff.noteTry(hasInstances || !this.#reason, this.#reason === SMALL ? STRETCH_IF_SMALL : 1);
  }

  /** Ends a rest when the engine draws much more than at its start, as a model has loaded or come into view. */
  noteDraws(draws: number): void {
    this.#draws ??= draws;
    if (hasGrown(draws, this.#draws)) this.#backoff.wake();
  }

  /** @param last The main pass of the last frame that was culled. It stands for this one. */
  noteRest(camera: object, last: CulledPass | undefined): void {
    this.#backoff.noteRest();
    const isOcclusionResting = this.#core.skipPass(camera);
    if (this.#reason === SMALL && !isOcclusionResting) this.#backoff.wake();
    if (last && last.whyNoOcclusion !== this.#reason) last.takeBackOcclusion(this.#reason);
  }
}
