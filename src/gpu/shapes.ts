// GPUs need not handle NaN or infinity, so awkward boxes are stored as finite ones that get the same answer.
const HUGE = 1e18;
const EVERYWHERE = [-HUGE, -HUGE, -HUGE, HUGE, HUGE, HUGE];
const EMPTY = [1, 1, 1, -1, -1, -1];

/** Copies boxes into 32 bits, rounding outward. */
export function storeBoxes(source: ArrayLike<number>, target: Float32Array): void {
  for (let box = 0; box < source.length; box += 6) {
    let empty = false;
    let bounded = true;
    for (let i = box; i < box + 3; i++) {
      const min = source[i];
      const max = source[i + 3];
      empty ||= min > max;
      bounded &&= min > -HUGE && max < HUGE;
      target[i] = roundDown(min);
      target[i + 3] = -roundDown(-max);
    }
    if (empty || !bounded) target.set(empty ? EMPTY : EVERYWHERE, box);
  }
}

function roundDown(value: number): number {
  return Math.fround(value) > value ? value - Math.abs(value) * 2 ** -23 : value;
}
