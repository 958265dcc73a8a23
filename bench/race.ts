import { mean, median, quantile } from 'simple-statistics';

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

/** The time of a frame, in milliseconds. */
export interface Duel {
  ours: number;
  peer: number;
}

/** A frame shorter than this is repeated between readings of the clock, which would otherwise outweigh it. */
const LEAST_TIMED_MS = 0.0005;
const REPEATS = 1000;
/** A duel runs whole circles of headings until it has run this many, and for this long. */
const LEAST_LAPS = 3;
const LEAST_DUEL_MS = 250;

/** The mean of the middle half, which neither an interruption nor a browser's coarse clock can bias. */
function middleMean(times: number[]): number {
  const quarter = Math.round(times.length / 4);
  return mean(times.toSorted((a, b) => a - b).slice(quarter, times.length - quarter));
}

function time({ frame }: Contender, heading: number, repeats: number): number {
  const start = performance.now();
  for (let i = 0; i < repeats; i++) frame((heading + i) % HEADINGS);
  return (performance.now() - start) / repeats;
}

/**
 * Times two contenders frame about, so that each finds the caches and the branch predictor as the other left them,
 * as it would after the rest of an application's frame.
 */
export function alternate(ours: Contender, peer: Contender): Duel {
  const contenders = [ours, peer];
  const warm = contenders.map((contender) => {
    let frames = 0;
    for (const start = performance.now(); performance.now() - start < WARM_UP_MS; )
      contender.frame(frames++ % HEADINGS);
    return WARM_UP_MS / frames;
  });
  const repeats = Math.min(...warm) < LEAST_TIMED_MS ? REPEATS : 1;
  const frames = ours.frames ?? HEADINGS;
  const samples = contenders.map(() => Array.from({ length: frames }, (): number[] => []));
  for (
    let laps = 0, start = performance.now();
    laps < LEAST_LAPS || performance.now() - start < LEAST_DUEL_MS;
    laps++
  ) {
    for (let heading = 0; heading < frames; heading++) {
      for (let i = 0; i < 2; i++) samples[i][heading].push(time(contenders[i], heading, repeats));
    }
  }
  const [ourTime, peerTime] = samples.map((byHeading) => mean(byHeading.map(middleMean)));
  return { ours: ourTime, peer: peerTime };
}
