import { saveNumber } from '../../shared/report/numbers.js';
import type { Failure, FunctionResult, UndefinedOperation } from '../../shared/report/schema.js';
import { FAR_APART, type Judgement } from './judge.js';
import type { Reached } from './undefinedWatch.js';

/**
 * Any device takes the other side of a tie now and then. A function differs widely once more than this share of its
 * cases is far apart, leaving out the boundary cases, which are made to be ties and extremes.
 */
const CHANCE_TIES = 1 / 200;

/** One judged call. Its descriptions are made only if they are kept. */
export interface Observation {
  judgement: Judgement;
  reached: Reached[];
  atBoundary: boolean;
  inputs(): Failure['inputs'];
  example(): Failure;
}

/** Adds up what was seen of one function. */
export class Tally {
  private readonly counts = { identical: 0, legal: 0, undecided: 0, mismatch: 0 };
  private readonly worst = { ulps: 0, ofBound: 0, gap: 0, share: 0 };
  private readonly undefinedOperations = new Map<string, UndefinedOperation>();
  private apart = 0;
  private typicalApart = 0;
  private undefinedApart = false;
  private example?: { share: number; failure: Failure };

  add({ judgement, reached, atBoundary, inputs, example }: Observation): void {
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

    if (verdict === 'mismatch' || share <= FAR_APART) return;
    this.apart++;
    if (atBoundary && reached.length === 0) return;
    this.typicalApart++;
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
    };
  }
}
