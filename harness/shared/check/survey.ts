import type { Desktop, Fault } from './desktop.js';
import type { Phone } from './phone.js';
import type { Frame, Sample } from './samples.js';
import type { Subject } from './subject.js';

/** A change that one sees: over 3 whole steps in 255 of a colour, or of how far another output varies in a frame. */
export const TOLERANCE = 4 / 255;
/** Of a vertex's position in clip space, relative to its w: about two pixels. */
const POSITION_TOLERANCE = 0.004;
/** The share of all samples that must change, leaving out edges that move: by rounding, and where a value overflows. */
const SEEN_SHARE = { rounding: 0.01, overflow: 0.001 };
/** A picture in which this share changes is not made of edges that move. */
const MORE_THAN_EDGES = 0.2;
const MOST_WITNESSES = 24;

/** The pixels around one, out to the two that make a CSS pixel on a phone. */
const AROUND = [1, 2].flatMap((far) =>
  [far, -far, 0].flatMap((dx) => [far, -far, 0].map((dy) => [dx, dy])).slice(0, -1),
);

/** A sample, and how it looks on a desktop. */
export interface Case {
  sample: Sample;
  frame: number;
  expected: number[];
  /** The least and the greatest look among the first few pixels around it. */
  around?: { count: number; low: number[]; high: number[] };
}

export interface Damage {
  /** The share of the samples that change, in the frame where most do. */
  changed: number;
  frame: number;
  /** Some cases that show it, those of that frame first. */
  witnesses: Case[];
  /** Whether a case still shows it on another device. */
  shows(phone: Phone, witness: Case): boolean;
}

/** The outputs as they would be seen: a colour is clamped, and a discarded pixel has none. */
export function lookOf({ stage, outputs, discardSlot }: Subject, values: number[]): number[] {
  if (stage !== 'fragment') return values;
  if (values[discardSlot] === 1) return values.map(() => 0);
  return values.map((value, i) => (outputs[i].scalar === 'float' ? Math.min(Math.max(value, 0), 1) : value));
}

/** Some frames as a desktop draws them, to hold other devices to. */
export class Survey {
  /** By frame, the cases whose results are numbers. */
  readonly cases: Case[][];
  /** By site, with the samples that reach it in each frame. */
  readonly faults = new Map<string, { fault: Fault; samples: Sample[][] }>();
  /** By site, the sample that came nearest to the edge of an operation's domain, and how many were right on it. */
  readonly closest = new Map<string, { margin: number; sample: Sample; zeros: number }>();
  /** By frame, how many samples were run. */
  readonly counts: number[];
  steps = 0;
  mostSteps = 0;
  private rounds = 0;
  private spreads: number[][] | undefined;

  constructor(
    readonly subject: Subject,
    readonly desktop: Desktop,
    readonly frames: Frame[],
  ) {
    this.cases = frames.map(() => []);
    this.counts = frames.map(() => 0);
  }

  get samples(): number {
    return this.counts.reduce((sum, count) => sum + count, 0);
  }

  /** Takes one more sample of each frame, for as long as it is told to. */
  grow(goesOn: (rounds: number) => boolean): this {
    for (; goesOn(this.rounds); this.rounds++) {
      for (const [index, frame] of this.frames.entries()) {
        const sample = frame.sample(this.rounds);
        if (sample) this.add(sample, index);
      }
    }
    return this;
  }

  private add(sample: Sample, frame: number): void {
    const { outputs, faults } = this.desktop.run(sample);
    this.counts[frame]++;
    this.steps += this.desktop.steps;
    this.mostSteps = Math.max(this.mostSteps, this.desktop.steps);
    for (const [site, { least: margin }] of this.desktop.margins) {
      const known = this.closest.get(site) ?? { margin: Infinity, sample, zeros: 0 };
      if (margin === 0) known.zeros++;
      else if (margin < known.margin) Object.assign(known, { margin, sample });
      this.closest.set(site, known);
    }
    for (const [site, fault] of faults) {
      if (!this.faults.has(site)) this.faults.set(site, { fault, samples: this.frames.map(() => []) });
      this.faults.get(site)?.samples[frame].push(sample);
    }
    const expected = lookOf(this.subject, outputs);
    if (expected.every(Number.isFinite)) this.cases[frame].push({ sample, frame, expected });
  }

  private toleranceOf({ frame, expected }: Case, slot: number): number {
    const { stage, outputs } = this.subject;
    if (stage === 'fragment') return TOLERANCE;
    this.spreads ??= this.cases.map((cases) =>
      outputs.map((_, i) => {
        const values = cases.map((each) => each.expected[i]);
        return Math.max(...values) - Math.min(...values);
      }),
    );
    const [size, spreads] = [Math.abs(expected[slot]), this.spreads[frame]];
    if (!outputs[slot].name.startsWith('gl_Position')) return TOLERANCE * Math.max(1, spreads[slot] || size);
    const w = outputs.findIndex(({ name }) => name === 'gl_Position.w');
    return POSITION_TOLERANCE * Math.max(size, Math.abs(expected[w]), spreads[w] / 2);
  }

  private isWithin(each: Case, look: number[], low: number[], high: number[]): boolean {
    return look.every((value, i) => {
      const tolerance = value === low[i] ? 0 : this.toleranceOf(each, i);
      return value >= low[i] - tolerance && value <= high[i] + tolerance;
    });
  }

  /** How a case looks on a device, if that is another look. */
  changeOn(phone: Phone, each: Case): number[] | undefined {
    const look = lookOf(this.subject, phone.run(each.sample));
    return this.isWithin(each, look, each.expected, each.expected) ? undefined : look;
  }

  /** Whether a desktop shows that look within a pixel or two, so that an edge has only moved. */
  private isNearby(each: Case, look: number[]): boolean {
    if (this.subject.stage !== 'fragment' || look.some(Number.isNaN)) return false;
    each.around ??= { count: 0, low: each.expected, high: each.expected };
    const { around } = each;
    while (!this.isWithin(each, look, around.low, around.high)) {
      if (around.count === AROUND.length) return false;
      const [dx, dy] = AROUND[around.count++];
      const other = lookOf(this.subject, this.desktop.run(each.sample, dx, dy).outputs);
      around.low = around.low.map((value, i) => (other[i] < value ? other[i] : value));
      around.high = around.high.map((value, i) => (other[i] > value ? other[i] : value));
    }
    return true;
  }

  /** What a device does to the frames, if one would see it. */
  damageOn(phone: Phone): Damage | undefined {
    const changes = this.cases.map(() => [] as { each: Case; look: number[]; leftRange: boolean }[]);
    const hangs: Case[] = [];
    for (const each of this.cases.flat()) {
      const look = this.changeOn(phone, each);
      const leftRange = phone.overflowed || (phone.underflowed && phone.zeroDivisor !== undefined);
      if (look) changes[each.frame].push({ each, look, leftRange });
      // Such a run is long, and one is enough to stall a GPU.
      if (phone.endlessLoop && hangs.push(each) === 2) break;
    }
    if (hangs.length > 0) {
      const shows = (other: Phone, { sample }: Case): boolean => other.run(sample) && other.endlessLoop !== undefined;
      return { changed: 1, frame: hangs[0].frame, witnesses: hangs, shows };
    }
    const shares = changes.map(({ length }, frame) => length / (this.counts[frame] || 1));
    const changed = Math.max(...shares);
    const frame = shares.indexOf(changed);
    if (changed > MORE_THAN_EDGES && changes[frame].length >= 6) {
      const witnesses = changes[frame].slice(0, MOST_WITNESSES).map(({ each }) => each);
      return { changed, frame, witnesses, shows: (other, each) => this.changeOn(other, each) !== undefined };
    }
    const shows = (other: Phone, each: Case): boolean => {
      const look = this.changeOn(other, each);
      return look !== undefined && !this.isNearby(each, look);
    };
    const all = [changes[frame], ...changes.filter((_, index) => index !== frame)].flat();
    for (const [suspects, share] of [
      [all.filter(({ leftRange }) => leftRange), SEEN_SHARE.overflow],
      [all, SEEN_SHARE.rounding],
    ] as const) {
      const needed = Math.max(2, share * this.samples);
      const seen = suspects.length < needed ? [] : suspects.filter(({ each, look }) => !this.isNearby(each, look));
      if (seen.length >= needed)
        return { changed, frame, witnesses: seen.slice(0, MOST_WITNESSES).map(({ each }) => each), shows };
    }
    return undefined;
  }
}
