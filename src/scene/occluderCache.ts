import type { Candidate } from '../occlusion/Frame.js';
import { buildMesh } from '../occlusion/mesh/buildMesh.js';
import type { Merging } from '../occlusion/mesh/Patches.js';
import { SLICE, type Work } from '../occlusion/mesh/work.js';
import type { DrawRecord, Surface } from './DrawRecord.js';

type Occluder = Candidate['occluder'];

/** Work is counted in the items that its steps visit. Each takes some 40 ns, and a triangle has about 16. */
export const WORK_FOR_A_TRIANGLE = 16;
const WORK_TO_START = 400;
/** An edited surface may soon be edited again, so it waits one turn for each so many triangles, up to a few. */
const TRIANGLES_FOR_A_WAIT = 512;
const MOST_WAITS = 6;
/** A new one waits one turn if it has more than this, as some apps make a new geometry in each frame. */
const MOST_TRIANGLES_AT_ONCE = 4096;
/** One that is still wanted after this many turns is likely to last. */
const TURNS_TO_LAST = 2;

const entries = {
  flat: /* @__PURE__ */ new WeakMap<Surface, OccluderEntry>(),
  rough: /* @__PURE__ */ new WeakMap<Surface, OccluderEntry>(),
};

/** The simplified occluder of one surface, which is made when it is first wanted, a little in each frame. */
export class OccluderEntry {
  /** Stays undefined if the surface cannot be read. */
  occluder: Occluder | undefined = undefined;
  #work: Work<Occluder | undefined> | undefined;
  readonly #waits: number;
  #turns = 0;

  /** Bumps cannot be merged where the GPU clips or offsets them, as that depends on their slopes. */
  static of(surface: Surface, { clippingPlanes, polygonOffset }: DrawRecord): OccluderEntry {
    const merging = clippingPlanes?.length || polygonOffset ? 'flat' : 'rough';
    let entry = entries[merging].get(surface);
    if (!entry) {
      entry = new OccluderEntry(surface, merging);
      entries[merging].set(surface, entry);
    }
    return entry;
  }

  private constructor(surface: Surface, merging: Merging) {
    const { triangles, isEdited } = surface;
    const waits = Math.min(Math.floor(triangles / TRIANGLES_FOR_A_WAIT), MOST_WAITS);
    this.#waits = isEdited ? waits : +(triangles > MOST_TRIANGLES_AT_ONCE);
    this.#work = makeOccluder(surface, merging);
  }

  get isDone(): boolean {
    return !this.#work;
  }

  get isUnderWay(): boolean {
    return !this.isDone && this.#turns > Math.min(this.#waits, TURNS_TO_LAST);
  }

  /** Takes one turn, in which it does about this much work at most. Returns how much it did. */
  advance(budget: number): number {
    if (this.#turns++ < this.#waits) return 0;
    let spent = 0;
    while (this.#work && spent < budget) {
      const step = this.#work.next();
      if (step.done) [this.occluder, this.#work] = [step.value, undefined];
      else spent += step.value;
    }
    return spent;
  }
}

function* makeOccluder(surface: Surface, merging: Merging): Work<Occluder | undefined> {
  const { triangles, doubleSided } = surface;
  const positions = new Float64Array(9 * triangles);
  yield WORK_TO_START;
  for (let first = 0; first < triangles; first += SLICE) {
    const count = Math.min(triangles - first, SLICE);
    if (!surface.read(first, count, positions.subarray(9 * first))) return undefined;
    yield 2 * count;
  }
  return { mesh: yield* buildMesh(positions, undefined, merging), doubleSided };
}
