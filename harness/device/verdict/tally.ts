import { saveNumber } from '../../shared/report/numbers.js';
import type { Failure, FunctionResult, Note, UndefinedOperation } from '../../shared/report/schema.js';
import { FAR_APART, type Judgement } from './judge.js';
import type { Seen } from './undefinedWatch.js';

/**
 * Any device takes the other side of a tie now and then. A function differs widely once more than this share of its
 * cases is far apart, leaving out the boundary cases, which are made to be ties and extremes.
 */
const CHANCE_TIES = 1 / 200;
/** The share of its size by which a result in 16 bits must be off to count as a whole case. */
const RUINED = 0.1;

/** In 16 bits, sound code moves a hard edge by a pixel and dims a highlight a little. Such cases count for less. */
function weightIn16Bits({ isTie, share }: Judgement): number {
  return Math.min(isTie ? FAR_APART : share, RUINED) / RUINED;
}

/** One judged call. Its descriptions are made only if they are kept. */
export interface Observation {
  judgement: Judgement;
  seen: Seen;
  atBoundary: boolean;
  inputs(): Failure['inputs'];
  example(): Failure;
}

/** Adds up what was seen of one function. */
export class Tally {
  private readonly counts = { identical: 0, legal: 0, undecided: 0, mismatch: 0 };
  private readonly worst = { ulps: 0, ofBound: 0, gap: 0, share: 0 };
  private readonly undefinedOperations = new Map<string, UndefinedOperation>();
  private readonly notes = new Map<string, Note>();
  private apart = 0;
  private typicalApart = 0;
  private undefinedApart = false;
  private example?: { share: number; failure: Failure };

  constructor(private readonly reducedPrecision: boolean) {}

  add({ judgement, seen: { reached, fragile }, atBoundary, inputs, example }: Observation): void {
    const { verdict, ulps, ofBound, gap, share } = judgement;
    const { worst } = this;
    this.counts[verdict]++;
    worst.ulps = Math.max(worst.ulps, ulps);
    worst.ofBound = Math.max(worst.ofBound, ofBound);
    // Of two cases that are both far apart, the greater distance says more.
    const isWorse = Math.min(share, worst.share) > FAR_APART ? gap > worst.gap : share > worst.share;
    if (isWorse) Object.assign(worst, { gap, share });

    for (const operation of reached) {
      const key = `${operation.place} ${operation.operation} ${operation.cause}`;
      const entry = this.undefinedOperations.get(key) ?? { ...operation, cases: 0, inputs: inputs() };
      entry.cases++;
      this.undefinedOperations.set(key, entry);
    }

    // Boundary cases are made to divide exactly.
    for (const step of atBoundary ? [] : fragile) {
      const note = this.notes.get(step.place) ?? { ...step, cases: 0 };
      note.cases++;
      this.notes.set(step.place, note);
    }

    if (verdict === 'mismatch' || share <= FAR_APART) return;
    this.apart++;
    if (atBoundary && reached.length === 0) return;
    this.typicalApart += this.reducedPrecision ? weightIn16Bits(judgement) : 1;
    this.undefinedApart ||= reached.length > 0;
    if (share > (this.example?.share ?? 0)) this.example = { share, failure: example() };
  }

  result(): Omit<FunctionResult, 'name'> {
    const { counts, worst, apart } = this;
    const cases = counts.identical + counts.legal + counts.undecided + counts.mismatch;
    const wide = this.undefinedApart || this.typicalApart > CHANCE_TIES * cases;
    const undefinedOperations = [...this.undefinedOperations.values()];
    return {
      cases,
      mismatches: counts.mismatch,
      bitIdentical: counts.identical,
      undecided: counts.undecided,
      worstError: { ulps: saveNumber(worst.ulps), ofBound: saveNumber(worst.ofBound) },
      gap: { worst: saveNumber(worst.gap), apart, wide, ...(wide && { example: this.example?.failure }) },
      ...(undefinedOperations.length > 0 && { undefinedOperations }),
      ...(this.notes.size > 0 && { notes: [...this.notes.values()] }),
      ...(this.reducedPrecision && { reducedPrecision: true }),
    };
  }
}
