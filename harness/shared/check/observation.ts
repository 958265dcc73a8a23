import type { Declaration } from '../../../codegen/ir/program.js';
import type { FindingKind } from './findings.js';
import type { Sample } from './samples.js';
import type { Subject } from './subject.js';

/** What a search found at a `file:line:column`. With no sample that shows it, it is only a note. */
export interface Observation {
  place: string;
  message: string;
  evidence?: { kind: FindingKind; sample: Sample; changed: number; highp?: Declaration[] };
}

export const lineOf = (place: string): string => `line ${place.split(':').at(-2)}`;

/** As in `89% of pixels`. */
export function shareOf(share: number, { stage }: Subject): string {
  const things = { fragment: 'pixels', vertex: 'vertices', library: 'calls' }[stage];
  return `${share < 0.01 ? 'Under 1' : Math.round(100 * share)}% of ${things}`;
}
