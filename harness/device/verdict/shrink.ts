import type { ScalarKind } from '../../../codegen/ir/types.js';
import type { Range } from '../cases/ranges.js';

const PASSES = 2;
/** Each scalar costs a draw, so a long array is left as it is from here on. */
const MAX_SCALARS = 128;

/** Simpler values than this one, the simplest first. */
function simpler(value: number, scalar: ScalarKind): number[] {
  const digits = [1, 2, 3, 4, 5].map((count) => Number(value.toPrecision(count)));
  const ladder = [0, 1, Math.sign(value), ...digits].map((step) => (scalar === 'float' ? Math.fround(step) : step));
  const fitting = [...new Set(ladder)].filter((step) => scalar === 'float' || Math.abs(step) <= Math.abs(value));
  const own = fitting.indexOf(value);
  return own < 0 ? fitting : fitting.slice(0, own);
}

/**
 * Simplifies one scalar after another, for as long as the call still fails.
 * `firstFailing` tries calls on the device, and gives the first that fails.
 */
export async function shrink(
  failing: Float64Array,
  leaves: readonly { scalar: ScalarKind; range: Range | undefined }[],
  firstFailing: (calls: Float64Array[]) => Promise<Float64Array | undefined>,
): Promise<void> {
  let simplest = failing;
  for (let pass = 0; pass < PASSES; pass++) {
    const before = simplest;
    for (const [i, { scalar, range }] of leaves.slice(0, MAX_SCALARS).entries()) {
      const calls = simpler(simplest[i], scalar)
        .filter((value) => !range || (value >= range.min && value <= range.max))
        .map((value) => simplest.map((old, at) => (at === i ? value : old)));
      simplest = (await firstFailing(calls)) ?? simplest;
    }
    if (simplest === before) return;
  }
}
