import { indexOfSlot } from '../shapes.js';

const SAMPLES = 512;
/** Beyond this a stored item is unbounded or empty. */
const FINITE = 2e38;

/**
 * Chooses the grid of a set's coarse copy, as its centre and half extent. It covers the bulk of a sample, so that
 * a few far or huge items cost the others no precision. Those off the grid get the full test.
 */
export function fitGrid(items: Float32Array, floats: number, count: number, grid: Float32Array): void {
  const samples = Math.min(count, SAMPLES);
  const values = new Float32Array(2 * samples);
  for (let axis = 0; axis < 3; axis++) {
    let length = 0;
    for (let i = 0; i < samples; i++) {
      // Steps of the golden ratio fall in with no pattern of rows and columns.
      const at = indexOfSlot(Math.floor(((i * 0.618033988749895) % 1) * count), floats);
      if (Math.abs(items[at + 12]) > FINITE) continue;
      values[length++] = items[at + 4 * axis];
      if (floats === 6) values[length++] = items[at + 4 * axis + 12];
    }
    const [low, high] = bulkOf(values.subarray(0, length).sort());
    grid[axis] = (low + high) / 2;
    // A sample's ends fall a little short of the scene's. A flat scene still needs a thickness to divide by.
    grid[3 + axis] = Math.max((high - low) * 0.52, Math.abs(grid[axis]) * 1e-6, 1e-30);
  }
}

/** The least and greatest of sorted values, leaving out those far from the middle nine tenths. */
function bulkOf(sorted: Float32Array): [number, number] {
  if (sorted.length === 0) return [0, 0];
  const tail = Math.floor(sorted.length / 20);
  const [low, high] = [sorted[tail], sorted[sorted.length - 1 - tail]];
  const near = sorted.filter((value) => value >= low - (high - low) && value <= high + (high - low));
  return [near[0], near[near.length - 1]];
}
