import { alternate, type Contender, type Duel, HEADINGS, type RaceOptions, race, type Timing } from './race.js';

/** A contender whose frame lists the visible ids. */
export interface Culler extends Contender {
  frame(heading: number): Uint32Array;
}

export interface Streamer extends Culler {
  remove(id: number): void;
  /** `id` is the last that was removed, and has not been added again. */
  add(id: number, min: number[], max: number[]): void;
}

/**
 * Libraries round differently, so they may disagree about a box that all but touches a plane. In these scenes that
 * is a few in a million: this many, and this share of those visible, are let through.
 */
const BORDERLINE = { count: 2, share: 2e-4 };

/** Throws unless all list the ids that the first lists, at every heading. */
export function requireAgreement([reference, ...others]: Culler[]): void {
  for (let heading = 0; heading < HEADINGS; heading++) {
    const expected = reference.frame(heading).slice().sort();
    const isExpected = new Uint8Array((expected.at(-1) ?? 0) + 1);
    for (const id of expected) isExpected[id] = 1;
    for (const { name, frame } of others) {
      const ids = frame(heading);
      const shared = ids.reduce((sum, id) => sum + (isExpected[id] ?? 0), 0);
      const differing = ids.length + expected.length - 2 * shared;
      if (Math.abs(differing) > BORDERLINE.count + BORDERLINE.share * expected.length) {
        throw new Error(`${name} and ${reference.name} disagree about ${differing} items at heading ${heading}.`);
      }
    }
  }
}

/** By the row's name. */
export type Duels = Record<string, Duel>;

export function duel(ours: Culler, peer: Culler): Duel {
  requireAgreement([ours, peer]);
  return alternate(ours, peer);
}

export function raceCullers(cullers: Culler[], options?: RaceOptions): Timing[] {
  requireAgreement(cullers);
  return race(cullers, options);
}
