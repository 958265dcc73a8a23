const DIGIT_BITS = 10;
const DIGITS = 1 << DIGIT_BITS;
const LARGEST_KEY = DIGITS * DIGITS - 1;
/** A longer run of equal keys is left to the engine's sort. */
const LONGEST_INSERTION = 24;

/**
 * A stable sort by depth that gives exactly the order of `Array.prototype.sort`: where surfaces meet, the order shows.
 * It is a radix sort on the depths rounded to 20 bits, after which the few that rounded alike are put right.
 */
export class DepthSort {
  /** The caller fills this. */
  depths = new Float64Array(0);
  #keys = new Int32Array(0);
  #order = new Int32Array(0);
  #spare = new Int32Array(0);
  readonly #starts = new Int32Array(2 * DIGITS);

  reserve(count: number): void {
    if (this.depths.length >= count) return;
    const capacity = Math.ceil(1.5 * count);
    this.depths = new Float64Array(capacity);
    this.#keys = new Int32Array(capacity);
    this.#order = new Int32Array(capacity);
    this.#spare = new Int32Array(capacity);
  }

  /** Returns the indices of the first `count` depths, from the least to the greatest. */
  sort(count: number): Int32Array {
    const { depths } = this;
    const [keys, order, spare, starts] = [this.#keys, this.#order, this.#spare, this.#starts.fill(0)];
    let least = Infinity;
    let most = -Infinity;
    let sum = 0;
    for (let i = 0; i < count; i++) {
      const depth = depths[i];
      if (depth < least) least = depth;
      if (depth > most) most = depth;
      sum += depth;
    }
    // With NaN or infinity among them, all get one key.
    const scale = Number.isFinite(sum) && most - least > 1e-300 ? LARGEST_KEY / (most - least) : 0;

    for (let i = 0; i < count; i++) {
      const key = ((depths[i] - least) * scale) | 0;
      keys[i] = key;
      starts[key & (DIGITS - 1)]++;
      starts[DIGITS + (key >> DIGIT_BITS)]++;
    }
    for (let digit = 0, low = 0, high = 0; digit < DIGITS; digit++) {
      low += starts[digit];
      high += starts[DIGITS + digit];
      starts[digit] = low - starts[digit];
      starts[DIGITS + digit] = high - starts[DIGITS + digit];
    }
    for (let i = 0; i < count; i++) spare[starts[keys[i] & (DIGITS - 1)]++] = i;
    for (let i = 0; i < count; i++) order[starts[DIGITS + (keys[spare[i]] >> DIGIT_BITS)]++] = spare[i];

    for (let start = 0, end = 1; start < count; start = end++) {
      const key = keys[order[start]];
      while (end < count && keys[order[end]] === key) end++;
      if (end - start > 1) this.#sortRun(start, end, scale > 0);
    }
    return order;
  }

  #sortRun(start: number, end: number, areNumbers: boolean): void {
    const { depths } = this;
    const order = this.#order;
    if (end - start > LONGEST_INSERTION || !areNumbers) {
      order.set(
        [...order.subarray(start, end)].sort((a, b) => depths[a] - depths[b]),
        start,
      );
      return;
    }
    for (let i = start + 1; i < end; i++) {
      const index = order[i];
      let to = i;
      for (; to > start && depths[order[to - 1]] > depths[index]; to--) order[to] = order[to - 1];
      order[to] = index;
    }
  }
}
