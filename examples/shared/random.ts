/** A seeded source of numbers from `min` to `max`, so that every run shows the same scene. */
export function createRandom(seed: number): (min?: number, max?: number) => number {
  let state = seed;
  return (min = 0, max = 1) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return min + (max - min) * (state / 2 ** 32);
  };
}
