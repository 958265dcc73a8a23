/** Tells whether what some result follows from has changed, and allocates nothing when it has not. */
export class Inputs {
  readonly #values: unknown[] = [];
  #next = 0;
  #differs = false;

  /** Give the same things in the same order each time. */
  note(value: unknown): this {
    if (this.#values[this.#next] !== value || this.#next === this.#values.length) {
      this.#values[this.#next] = value;
      this.#differs = true;
    }
    this.#next++;
    return this;
  }

  noteAll(values: readonly unknown[]): this {
    for (let i = 0; i < values.length; i++) this.note(values[i]);
    return this;
  }

  /** Ends a round of notes, and returns whether they differ from those of the round before. */
  end(): boolean {
    const differs = this.#differs || this.#next < this.#values.length;
    if (differs) this.#values.length = this.#next;
    this.#next = 0;
    this.#differs = false;
    return differs;
  }
}
