import { Random } from '../random.js';
import type { Desktop, Fault } from './desktop.js';
import { lineOf, type Observation, shareOf } from './observation.js';
import { type Inputs, normalizeDirections, type Sample } from './samples.js';
import { Survey } from './survey.js';

/** A fault is a finding only if it is there for each of this many guesses at the ranges that nobody gave. */
const GUESSES = 16;
/** How many operations are searched for an operand just outside their domain, and with how many steps each. */
const SEARCHES = { sites: 6, steps: 400 };
/** A margin no further below 0 than this comes from rounding. */
const ROUNDING = 1e-5;

const OPERATORS: Record<string, string> = {
  '/': 'A division',
  '%': 'A remainder',
  '<<': 'A shift',
  '>>': 'A shift',
  '[]': 'An element',
};

function describe({ origin: { what, unwritten }, cause, use }: Fault): string {
  if (unwritten)
    return use
      ? `${what} has no value yet when ${lineOf(use.place)} uses it.`
      : `${what}, or a part of it, is not always given a value.`;
  if (what === 'return') return 'This function can end with no return, and its result is then undefined.';
  return `${OPERATORS[what] ?? what} ${what === 'sqrt' ? 'of a negative number' : cause} is undefined.`;
}

/** Whether some sample reaches the fault whatever is guessed, starting with the frame where it was seen. */
function holdsForEveryGuess(site: string, seenIn: number, { desktop, counts }: Survey, inputs: Inputs): boolean {
  const reaches = (index: number, guess: number, count: number): boolean => {
    const frame = inputs.frame(index, { guess });
    return Array.from({ length: count }).some((_, i) => {
      const sample = frame.sample(i);
      return sample && desktop.run(sample).faults.has(site);
    });
  };
  const count = Math.max(...counts);
  return Array.from({ length: inputs.hasGuesses ? GUESSES : 0 }).every(
    (_, guess) => reaches(seenIn, guess, count) || counts.some((_, index) => reaches(index, guess, count / 4)),
  );
}

function faultsOf(survey: Survey, firstFrame: number, known: Survey | undefined, inputs: Inputs): Observation[] {
  return [...survey.faults].flatMap(([site, { fault, samples }]): Observation[] => {
    if (known?.faults.has(site)) return [];
    const shares = samples.map(({ length }, frame) => length / (survey.counts[frame] || 1));
    const changed = Math.max(...shares);
    const frame = shares.indexOf(changed);
    const { place } = fault.origin;
    if (!holdsForEveryGuess(site, firstFrame + frame, known ?? survey, inputs)) {
      const advice = 'That happens only for some of the values that were guessed. Give the real ranges to be sure.';
      return [{ place, message: `${describe(fault)} ${advice}` }];
    }
    const message = `${describe(fault)} ${shareOf(changed, survey.subject)} depend on it.`;
    return [{ place, message, evidence: { kind: 'undefined', sample: samples[frame][0], changed } }];
  });
}

/**
 * Looks for inputs that take an operand out of its domain, which samples miss where they are rare: the dot product of two
 * unit vectors passes 1 only if they are nearly parallel. It takes random steps, and keeps those that shrink the margin.
 */
function searchEdge(site: string, start: Sample, desktop: Desktop, inputs: Inputs, steps: number): Observation[] {
  const random = new Random(steps);
  const attempt = (from: Sample, reach: number): { sample: Sample; margin: number; fault?: Fault } => {
    const values = from.at(0, 0);
    for (const { slot, min, max } of inputs.movable) {
      // No pixel's centre is at the very end of a range.
      const inset = (max - min) / 4000;
      const moved = values[slot] + reach * (max - min) * random.between(-1, 1);
      values[slot] = Math.min(Math.max(moved, min + inset), max - inset);
    }
    normalizeDirections(values, inputs.directions);
    const sample = { textures: from.textures, at: () => values.slice() };
    const fault = desktop.run(sample).faults.get(site);
    return { sample, margin: desktop.margins.get(site)?.least ?? Infinity, fault };
  };
  let [best, reach] = [attempt(start, 0), 0.05];
  for (let step = 0, earlier = Infinity; step < steps && !(best.margin < 0); step++) {
    if (step % 80 === 0 && best.margin > Math.max(earlier / 2, ROUNDING)) return [];
    if (step % 80 === 0) earlier = best.margin;
    const next = attempt(best.sample, reach);
    reach = Math.min(Math.max(reach * (next.margin < best.margin ? 1.5 : 0.9), 5e-5), 0.2);
    if (next.margin <= best.margin) best = next;
  }
  if (!best.fault || best.margin >= 0) return [];

  const around = Array.from({ length: 24 }, () => attempt(best.sample, 0.01));
  const isRounding = [best, ...around].every(({ margin }) => margin > -ROUNDING);
  const isGuarded = around.some(({ margin, fault }) => margin === Infinity || (margin < 0 && !fault));
  // At the edge of a guard, rounding lets through a sliver far thinner than a pixel.
  if (isGuarded && around.every(({ margin, fault }) => !fault || margin > -ROUNDING)) return [];
  if (!isRounding && !inputs.movable.every(({ isCertain }) => isCertain)) return [];
  const how = isRounding ? 'Rounding takes its argument just past the limit, so clamp it.' : 'It is rare.';
  const message = `${describe(best.fault)} ${how} A single NaN can spread through a blur or a bloom.`;
  return [
    { place: best.fault.origin.place, message, evidence: { kind: 'undefined', sample: best.sample, changed: 0 } },
  ];
}

/** The results that GLSL leaves undefined, and that reach an output or decide a branch. */
export function findUndefined(survey: Survey, inputs: Inputs): Observation[] {
  const { subject, desktop, samples } = survey;
  // A few frames show few combinations of the uniforms, so many more get a few samples each.
  const frames = Array.from({ length: Math.ceil(samples / 32) }, (_, i) => inputs.frame(inputs.frameCount + i));
  const more = new Survey(subject, desktop, frames).grow((rounds) => rounds < 8);
  // An operand that is often right on the edge is clamped to it.
  const nearEdges = [...survey.closest]
    .filter(([, { margin, zeros }]) => margin > 0 && margin < Infinity && zeros <= samples / 100)
    .filter(([site]) => !survey.faults.has(site) && !more.faults.has(site))
    .sort(([, a], [, b]) => a.margin - b.margin)
    .slice(0, SEARCHES.sites);
  const steps = Math.min(SEARCHES.steps, Math.floor((3 * samples) / nearEdges.length));
  return [
    ...faultsOf(survey, 0, undefined, inputs),
    ...faultsOf(more, inputs.frameCount, survey, inputs),
    ...nearEdges.flatMap(([site, { sample }]) => searchEdge(site, sample, desktop, inputs, steps)),
  ];
}
