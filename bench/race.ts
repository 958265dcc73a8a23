import { median, quantile } from 'simple-statistics';

/** The camera's headings. A still camera would let the branch predictor learn the scene. */
export const HEADINGS = 16;

export interface Contender {
  name: string;
  /** Does one frame's work, for a heading under HEADINGS. */
  frame(heading: number): unknown;
  /** Frames in one turn, if a whole circle of headings would take too long. */
  frames?: number;
}

export interface Timing {
  name: string;
  /** The median time of a frame. */
  ms: number;
  /** The time of a frame in each round. */
  samples: number[];
}

export interface RaceOptions {
  rounds?: number;
  /** Runs before each frame, off the clock. Each frame is then timed alone, which needs a fine timer. */
  between?: () => void;
}

/** Long enough to dwarf a browser's coarse timer, and short enough that most turns are not interrupted. */
const LEAST_TURN_MS = 4;
const WARM_UP_MS = 100;

function turn({ frame, frames = HEADINGS }: Contender, laps: number, between?: () => void): number {
  let ms = 0;
  let start = performance.now();
  for (let i = 0; i < laps * frames; i++) {
    if (between) {
      ms += performance.now() - start;
      between();
      start = performance.now();
    }
    frame(i % HEADINGS);
  }
  return (ms + performance.now() - start) / (laps * frames);
}

/** Warms a contender up, and returns how many laps make a turn. */
function warmUp(contender: Contender): number {
  let ms = Infinity;
  for (let laps = 1, start = performance.now(); performance.now() - start < WARM_UP_MS; laps *= 2) {
    ms = turn(contender, laps);
  }
  return Math.ceil(LEAST_TURN_MS / (ms * (contender.frames ?? HEADINGS)));
}

/** Times contenders in turns, so that whatever else the machine does falls on all alike. */
export function race(contenders: Contender[], { rounds = 11, between }: RaceOptions = {}): Timing[] {
  const laps = contenders.map(warmUp);
  const samples = contenders.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, contender] of contenders.entries()) samples[i].push(turn(contender, between ? 1 : laps[i], between));
  }
  return contenders.map(({ name }, i) => ({ name, ms: median(samples[i]), samples: samples[i] }));
}

/** How many times faster `ours` is than `peer`: the median of the rounds, and their quartiles. */
export function speedUp(ours: Timing, peer: Timing): { ratio: number; low: number; high: number } {
  const ratios = ours.samples.map((ms, round) => peer.samples[round] / ms);
  return { ratio: median(ratios), low: quantile(ratios, 0.25), high: quantile(ratios, 0.75) };
}
