/** Occlusion pays when it hides this share of the draws, or of the triangles, that it was asked about. */
const LEAST_SHARE = 0.1;
/** They must also outweigh the occluders, as drawing one of those costs several draw calls. */
const DRAWS_FOR_AN_OCCLUDER = 8;
const TRIANGLES_FOR_ONE_OF_AN_OCCLUDER = 50;
const MISSES_BEFORE_REST = 3;
const FIRST_REST = 4;
const LONGEST_REST = 32;

/** What occlusion was asked about in one pass, and what it hid. */
export class Tally {
  draws = 0;
  hiddenDraws = 0;
  triangles = 0;
  hiddenTriangles = 0;
  occluders = 0;
  occluderTriangles = 0;

  get pays(): boolean {
    const leastDraws = Math.max(LEAST_SHARE * this.draws, DRAWS_FOR_AN_OCCLUDER * this.occluders);
    const leastTriangles = Math.max(
      LEAST_SHARE * this.triangles,
      TRIANGLES_FOR_ONE_OF_AN_OCCLUDER * this.occluderTriangles,
    );
    return this.hiddenDraws > leastDraws || this.hiddenTriangles > leastTriangles;
  }
}

/** Rests occlusion, for longer each time, for a camera from which little is hidden. It counts, and reads no clock. */
export class Backoff {
  #misses = 0;
  #rest = 0;

  /** Call it once a pass. */
  isResting(): boolean {
    if (this.#rest === 0) return false;
    this.#rest--;
    return true;
  }

  note({ pays }: Tally): void {
    this.#misses = pays ? 0 : this.#misses + 1;
    if (this.#misses < MISSES_BEFORE_REST) return;
    this.#rest = Math.min(FIRST_REST * 2 ** (this.#misses - MISSES_BEFORE_REST), LONGEST_REST);
  }
}
