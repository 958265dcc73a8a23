import { median, shuffle, sum } from 'simple-statistics';
import type { Effort } from '../../shared/effort.js';
import type { Batch, Kernel } from '../../shared/gpu.js';
import type { Timing } from '../../shared/report/schema.js';
import type { Clock, Trial } from './clock.js';
import { CONFIDENCE, type Reading, type Samples, summarise } from './statistics.js';

/** A batch lasts at least this many ticks of its clock... */
const TICKS_A_BATCH = 25;
/** ...but is not grown past this many milliseconds. GPU watchdogs allow about 2,000. */
const LONGEST_BATCH = 100;
const MAX_GROWTH = 16;
const MAX_REGROWTHS = 4;
const MAX_CALLS = 2 ** 31;
/** Further rounds between two looks at what is still open. */
const ROUNDS_A_LOOK = 4;
const MAX_ROUNDS = 400;
/** How far a family's progress is once its kernels are loaded, and after the rounds that all variants run. */
const LOADED = 0.25;
const SAMPLED = 0.8;

export interface Variant {
  kernel: Kernel;
  batch: Batch;
}

interface Subject {
  name: string;
  id: number;
  calls: number;
  regrown: number;
}

export type FamilyTiming = Omit<Timing, 'family' | 'processor'> & {
  /** Milliseconds of the spare time. */
  spent: number;
};

type Time = (trials: Trial[]) => Promise<number[]>;

/** Times variants against each other. `onStep` is told what is about to run, and the share of the work that is done. */
export async function timeFamily(
  clock: Clock,
  variants: Variant[],
  effort: Effort,
  onStep: (names: string[], share: number) => void = () => {},
): Promise<FamilyTiming> {
  try {
    const subjects: Subject[] = [];
    for (const { kernel, batch } of variants) {
      onStep([kernel.name], (LOADED * subjects.length) / variants.length);
      subjects.push({ name: kernel.name, id: await clock.load(kernel, batch), calls: 1, regrown: 0 });
    }
    const progress = { share: LOADED, spent: 0 };
    const time: Time = async (trials) => {
      onStep(
        subjects.map(({ name }) => name),
        progress.share,
      );
      return (await clock.time(trials)) ?? time(trials);
    };
    for (;;) {
      const { method, resolution } = await clock.info();
      const target = Math.min(Math.max(effort.batch, TICKS_A_BATCH * resolution), LONGEST_BATCH);
      await grow(time, subjects, target, resolution);
      const samples = await sample(new Rounds(time, subjects, target, resolution), effort, progress);
      // A timer query that is disturbed too often gives way to the wall clock, and the two must not be mixed.
      if (!samples || (await clock.info()).method !== method) continue;
      const { variants, fastest, open } = summarise(samples);
      return {
        method,
        confidence: CONFIDENCE,
        variants,
        fastest,
        ...(open.length > 0 && { open }),
        spent: progress.spent,
      };
    }
  } finally {
    await clock.unload();
  }
}

/** The samples of a family, taken round by round. */
class Rounds {
  readonly samples: Samples[];
  count = 0;

  constructor(
    private readonly time: Time,
    private readonly subjects: Subject[],
    private readonly target: number,
    private readonly resolution: number,
  ) {
    this.samples = subjects.map(({ name, calls }) => ({
      name,
      readings: new Map(),
      resolution: perCall(resolution, calls),
    }));
  }

  /** Gives up if a kernel speeds up, as it does when an optimising compiler finishes late: its batch must grow again. */
  async run(names: string[]): Promise<{ readings: Map<Samples, Reading>; milliseconds: number } | undefined> {
    const subjects = this.subjects.filter(({ name }) => names.includes(name));
    // A new order each round, so that neither drift nor a neighbour favours one variant.
    const order = shuffle(subjects.flatMap((subject) => [trialOf(subject, 'kernel'), trialOf(subject, 'empty')]));
    const times = await this.time(order);
    const readings = new Map<Samples, Reading>();
    let isShort = false;
    for (const subject of subjects) {
      const [kernel, empty] = ['kernel', 'empty'].map(
        (form) => times[order.findIndex((trial) => trial.subject === subject.id && trial.form === form)],
      );
      if (kernel < this.target / 2 && subject.calls < MAX_CALLS && subject.regrown < MAX_REGROWTHS) {
        // On a busy machine the next readings may all be long again, so it is this one that counts.
        subject.calls = grown(subject.calls, kernel, this.target, this.resolution);
        subject.regrown++;
        isShort = true;
      }
      const reading = { kernel: perCall(kernel, subject.calls), empty: perCall(empty, subject.calls) };
      readings.set(this.samples[this.subjects.indexOf(subject)], reading);
    }
    return isShort ? undefined : { readings, milliseconds: sum(times) };
  }

  keep(readings: Map<Samples, Reading>, slowdown = 1): void {
    for (const [samples, { kernel, empty }] of readings) {
      samples.readings.set(this.count, { kernel: kernel / slowdown, empty: empty / slowdown });
    }
    this.count++;
  }
}

/** Runs every variant for the first rounds, and then the leader and its open rivals while the spare time lasts. */
async function sample(
  rounds: Rounds,
  effort: Effort,
  progress: { share: number; spent: number },
): Promise<Samples[] | undefined> {
  const { samples } = rounds;
  // Round -1 warms up the empty kernels.
  for (let round = -1; round < effort.rounds; round++) {
    const result = await rounds.run(samples.map(({ name }) => name));
    if (!result) return undefined;
    if (round >= 0) rounds.keep(result.readings);
    progress.share = LOADED + ((SAMPLED - LOADED) * (round + 1)) / effort.rounds;
  }

  const usual = new Map(samples.map((one) => [one, median([...one.readings.values()].map(({ kernel }) => kernel))]));
  while (progress.spent < effort.spare && rounds.count < MAX_ROUNDS) {
    const { leader, open } = summarise(samples);
    if (open.length === 0) break;
    for (let round = 0; round < ROUNDS_A_LOOK && progress.spent < effort.spare; round++) {
      const result = await rounds.run([leader, ...open]);
      if (!result) return undefined;
      // The others sit these rounds out, so their times are scaled to the speed that the device had for all.
      const slowdown = median([...result.readings].map(([one, { kernel }]) => kernel / (usual.get(one) as number)));
      rounds.keep(result.readings, slowdown > 0 && slowdown < Infinity ? slowdown : 1);
      progress.spent += result.milliseconds;
      progress.share = SAMPLED + (1 - SAMPLED) * Math.min(progress.spent / effort.spare, 1);
    }
  }
  return samples;
}

function perCall(milliseconds: number, calls: number): number {
  return (milliseconds * 1e6) / calls;
}

/**
 * Grows each batch until it lasts `target` three times running, which also warms it up: one long time alone may be
 * a compiler at work, or a processor still asleep.
 */
async function grow(time: Time, subjects: Subject[], target: number, resolution: number): Promise<void> {
  let growing = subjects.map((subject) => ({ subject, longEnough: 0 }));
  while (growing.length > 0) {
    const times = await time(growing.map(({ subject }) => trialOf(subject, 'kernel')));
    growing.forEach((entry, i) => {
      const { subject } = entry;
      if (times[i] >= target || subject.calls >= MAX_CALLS) {
        entry.longEnough++;
      } else {
        entry.longEnough = 0;
        subject.calls = grown(subject.calls, times[i], target, resolution);
      }
    });
    growing = growing.filter(({ longEnough }) => longEnough < 3);
  }
}

function grown(calls: number, milliseconds: number, target: number, resolution: number): number {
  // A reading of zero may be almost a whole tick.
  const growth = milliseconds > 0 ? (1.1 * target) / milliseconds : Math.max(target / resolution, 2);
  return roundUp(Math.min(calls * Math.min(growth, MAX_GROWTH), MAX_CALLS));
}

function trialOf({ id, calls }: Subject, form: Trial['form']): Trial {
  return { subject: id, form, calls };
}

/** To three significant bits. */
function roundUp(calls: number): number {
  const unit = 2 ** Math.max(0, Math.floor(Math.log2(calls)) - 2);
  return Math.ceil(calls / unit) * unit;
}
