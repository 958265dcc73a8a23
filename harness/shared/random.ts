function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
  return (twice ^ (twice >>> 15)) >>> 0;
}

/** Seeded numbers. Each case has a stream of its own, so it does not depend on which others are run. */
export class Random {
  private state = 0;

  /** Any whole numbers: a seed, and what tells this stream from the others. */
  constructor(...keys: number[]) {
    for (const key of keys) this.state = scramble(scramble(this.state + key + 1) + Math.floor(key / 2 ** 32));
  }

  /** From 0 up to 1. */
  next(): number {
    this.state = (this.state + 0x9e3779b9) >>> 0;
    return scramble(this.state) / 2 ** 32;
  }

  between(min: number, max: number): number {
    return min + (max - min) * this.next();
  }

  /** Evenly spread over the orders of magnitude between two positive numbers. */
  scale(min: number, max: number): number {
    return min * (max / min) ** this.next();
  }

  /** Both ends included. */
  integer(min: number, max: number): number {
    return Math.floor(this.between(min, max + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  sign(): number {
    return this.chance(0.5) ? 1 : -1;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.integer(0, items.length - 1)];
  }
}
