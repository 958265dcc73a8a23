import { median } from 'simple-statistics';
import type { Timing, VariantTiming } from '../../shared/report/schema.js';

export const CONFIDENCE = 0.95;
/** A lead is looked for again after each few rounds, and each look is a chance to be wrong, so each asks for more. */
const CONFIDENCE_OF_A_LEAD = 0.996;

/**
 * Two copies of one kernel differ by a few percent from where their code and data happen to lie, and more samples
 * do not average that out. So a variant must lead by this share of the time measured, overhead included.
 */
const LEAST_LEAD = 0.05;
/** A tie may be declared up to twice that lead, but not where the second half is more than this share of a call. */
const NEGLIGIBLE = 0.2;

/** Nanoseconds a call, in one round. */
export interface Reading {
  kernel: number;
  empty: number;
}

export interface Samples {
  name: string;
  /** By round. A variant that is settled sits out the later ones. */
  readings: Map<number, Reading>;
  /** The least time a call that its batches can show. */
  resolution: number;
}

export type Summary = Pick<Timing, 'variants' | 'fastest'> & {
  /** The variants that are shown neither to be slower than the leader, nor to tie with it. */
  open: string[];
  leader: string;
};

/** The interval between two order statistics that holds the true median, whatever the distribution. */
export function medianInterval(values: number[], confidence = CONFIDENCE): [number, number] {
  const sorted = [...values].sort((a, b) => a - b);
  const count = sorted.length;
  // The number of samples below the true median is binomial. Drop ranks for as long as both tails stay small enough.
  let dropped = 0;
  let term = 0.5 ** count;
  let tail = term;
  for (; ; dropped++) {
    term *= (count - dropped) / (dropped + 1);
    tail += term;
    if (2 * tail > 1 - confidence) break;
  }
  return [sorted[dropped], sorted[count - 1 - dropped]];
}

const netOf = ({ kernel, empty }: Reading): number => kernel - empty;

function medianOf({ readings }: Samples, part: (reading: Reading) => number): number {
  return median([...readings.values()].map(part));
}

function timingOf(samples: Samples): VariantTiming {
  const net = [...samples.readings.values()].map(netOf);
  const [low, high] = medianInterval(net);
  // Work too slight to tell from the overhead still takes time.
  const least = Math.max(samples.resolution, LEAST_LEAD * medianOf(samples, ({ empty }) => empty));
  const interval: [number, number] = [rounded(Math.max(low, 0)), rounded(Math.max(high, least))];
  return { name: samples.name, median: rounded(Math.max(median(net), least)), interval, samples: net.length };
}

/** Within each round that both ran, so that whatever slows a whole round drops out. */
function standingAgainst(leader: Samples, rival: Samples): 'slower' | 'tie' | 'open' {
  const differences = [...rival.readings].flatMap(([round, reading]) => {
    const leading = leader.readings.get(round);
    return leading ? [netOf(reading) - netOf(leading)] : [];
  });
  const lead = Math.max(LEAST_LEAD * medianOf(rival, ({ kernel }) => kernel), rival.resolution);
  if (medianInterval(differences, CONFIDENCE_OF_A_LEAD)[0] > lead) return 'slower';
  const negligible = lead + Math.min(lead, NEGLIGIBLE * Math.max(medianOf(leader, netOf), 0));
  return medianInterval(differences)[1] <= negligible ? 'tie' : 'open';
}

/** Each variant's time less its empty kernel's, and how it stands against the one with the least. */
export function summarise(family: Samples[]): Summary {
  const variants = family.map(timingOf);
  const order = [...family.keys()].sort((a, b) => variants[a].median - variants[b].median);
  const leader = family[order[0]];
  const standings = family.map((rival) => (rival === leader ? 'tie' : standingAgainst(leader, rival)));
  // A variant that measures more than a beaten one is no tie, however noisy it is.
  const beaten = Math.min(...variants.map(({ median }, i) => (standings[i] === 'slower' ? median : Infinity)));
  const isFastest = ({ name, median }: VariantTiming): boolean => name === leader.name || median < beaten;
  return {
    variants,
    fastest: variants.filter(isFastest).map(({ name }) => name),
    open: family.filter((_, i) => standings[i] === 'open').map(({ name }) => name),
    leader: leader.name,
  };
}

function rounded(value: number): number {
  return Number(value.toPrecision(4));
}
