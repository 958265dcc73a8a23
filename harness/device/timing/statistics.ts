import { median } from 'simple-statistics';
import type { VariantTiming } from '../../shared/report/schema.js';

export const CONFIDENCE = 0.95;

/**
 * Two copies of one kernel differ by a few percent from where their code and data happen to lie, and more samples
 * do not average that out. So a variant must lead by this share of the time measured, overhead included.
 */
const LEAST_LEAD = 0.05;

/** Nanoseconds a call, one entry for each round. */
export interface Samples {
  name: string;
  kernel: number[];
  empty: number[];
  /** The least time a call that its batches can show. */
  resolution: number;
}

/** The interval between two order statistics that holds the true median, whatever the distribution. */
export function medianInterval(values: number[]): [number, number] {
  const sorted = [...values].sort((a, b) => a - b);
  const count = sorted.length;
  // The number of samples below the true median is binomial. Drop ranks for as long as both tails stay small enough.
  let dropped = 0;
  let term = 0.5 ** count;
  let tail = term;
  for (; ; dropped++) {
    term *= (count - dropped) / (dropped + 1);
    tail += term;
    if (2 * tail > 1 - CONFIDENCE) break;
  }
  return [sorted[dropped], sorted[count - 1 - dropped]];
}

/** Each variant's time less its empty kernel's, and the variants that no other beats. */
export function summarise(family: Samples[]): { variants: VariantTiming[]; fastest: string[] } {
  const variants = family.map(({ name, kernel, empty, resolution }): VariantTiming => {
    const net = kernel.map((time, round) => time - empty[round]);
    const [low, high] = medianInterval(net);
    // Work too slight to tell from the overhead still takes time.
    const least = Math.max(resolution, LEAST_LEAD * median(empty));
    const interval: [number, number] = [rounded(Math.max(low, 0)), rounded(Math.max(high, least))];
    return { name, median: rounded(Math.max(median(net), least)), interval, samples: net.length };
  });
  const isBeaten = (slower: VariantTiming, i: number): boolean => {
    const lead = LEAST_LEAD * median(family[i].kernel);
    return variants.some((other) => other.interval[1] < slower.interval[0] && slower.median - other.median > lead);
  };
  return { variants, fastest: variants.filter((variant, i) => !isBeaten(variant, i)).map(({ name }) => name) };
}

function rounded(value: number): number {
  return Number(value.toPrecision(4));
}
