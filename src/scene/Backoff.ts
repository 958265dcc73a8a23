export interface BackoffRule {
  /** How many tries in a row must fail to pay. */
  misses: number;
  /** How many turns it then rests for. Each further miss doubles that, up to `longestRest`. */
  firstRest: number;
  longestRest: number;
}

/** Rests some work while it does not pay. It counts turns and reads no clock, so a frame is repeatable. */
export class Backoff {
  readonly #rule: BackoffRule;
  #misses = 0;
  #rest = 0;

  constructor(rule: BackoffRule) {
    this.#rule = rule;
  }

  get isResting(): boolean {
    return this.#rest > 0;
  }

  /** Ends a turn in which the work was left out. */
  noteRest(): void {
    this.#rest = Math.max(this.#rest - 1, 0);
  }

  /** Ends a rest early. */
  wake(): void {
    this.#rest = 0;
  }

  /**
   * Ends a turn in which the work was done.
   * @param stretch How many times the rule's longest rest is allowed, for work that is costly to try.
   */
  noteTry(paid: boolean, stretch = 1): void {
    const { misses, firstRest, longestRest } = this.#rule;
    this.#misses = paid ? 0 : this.#misses + 1;
    if (this.#misses >= misses)
      this.#rest = Math.min(firstRest * 2 ** (this.#misses - misses), Math.ceil(stretch * longestRest));
  }
}
