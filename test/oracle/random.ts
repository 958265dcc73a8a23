/** A seeded source of numbers: a counter through the 32-bit finaliser of MurmurHash3. */
export class Random {
  private counter = 0;
  private readonly key: number;

  /** Each pair of seed and stream gives its own sequence, so that one case can be drawn again alone. */
  constructor(seed: number, stream = 0) {
    this.counter = scramble(seed + 1);
    this.key = scramble(stream + 0x51ed270b);
  }

  /** From 0 up to, but not including, 1. */
  next(): number {
    return (this.word() * 2 ** 21 + (this.word() >>> 11)) / 2 ** 53;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  /** Each order of magnitude is as likely as any other. */
  magnitude(low: number, high: number): number {
    return low * (high / low) ** this.next();
  }

  /** Both ends included. */
  integer(low: number, high: number): number {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  sign(): number {
    return this.chance(0.5) ? 1 : -1;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.integer(0, choices.length - 1)];
  }

  private word(): number {
    this.counter = (this.counter + 0x9e3779b9) | 0;
    return scramble(scramble(this.counter) ^ this.key);
  }
}

function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}
