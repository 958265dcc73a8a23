import { shuffle } from 'simple-statistics';
import type { Effort } from '../../shared/effort.js';
import type { Batch, Kernel } from '../../shared/gpu.js';
import type { Timing } from '../../shared/report/schema.js';
import type { Clock, Trial } from './clock.js';
import { CONFIDENCE, type Samples, summarise } from './statistics.js';

/** A batch lasts at least this many ticks of its clock... */
const TICKS_A_BATCH = 25;
/** ...but is not grown past this many milliseconds. GPU watchdogs allow about 2,000. */
const LONGEST_BATCH = 100;
const MAX_GROWTH = 16;
const MAX_REGROWTHS = 2;
const MAX_CALLS = 2 ** 31;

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

/** Times variants against each other. `onStep` is told what is about to run: one variant, or all of them. */
export async function timeFamily(
  clock: Clock,
  variants: Variant[],
  effort: Effort,
  onStep: (names: string[]) => void = () => {},
): Promise<Omit<Timing, 'family' | 'processor'>> {
  try {
    const subjects: Subject[] = [];
    for (const { kernel, batch } of variants) {
      onStep([kernel.name]);
      subjects.push({ name: kernel.name, id: await clock.load(kernel, batch), calls: 1, regrown: 0 });
    }
    const time = async (trials: Trial[]): Promise<number[]> => {
      onStep(subjects.map(({ name }) => name));
      return (await clock.time(trials)) ?? time(trials);
    };
    for (;;) {
      const { method, resolution } = await clock.info();
      const target = Math.min(Math.max(effort.batch, TICKS_A_BATCH * resolution), LONGEST_BATCH);
      await grow(time, subjects, target, resolution);
      const samples = await sample(time, subjects, { rounds: effort.rounds, target, resolution });
      // A timer query that is disturbed too often gives way to the wall clock, and the two must not be mixed.
      const sameClock = (await clock.info()).method === method;
      if (samples && sameClock) return { method, confidence: CONFIDENCE, ...summarise(samples) };
    }
  } finally {
    await clock.unload();
  }
}

type Time = (trials: Trial[]) => Promise<number[]>;

/** Gives up if a kernel speeds up, as it does when an optimising compiler finishes late: its batch must grow again. */
async function sample(
  time: Time,
  subjects: Subject[],
  { rounds, target, resolution }: { rounds: number; target: number; resolution: number },
): Promise<Samples[] | undefined> {
  const perCall = (milliseconds: number, calls: number): number => (milliseconds * 1e6) / calls;
  const samples = subjects.map(
    ({ name, calls }): Samples => ({ name, kernel: [], empty: [], resolution: perCall(resolution, calls) }),
  );
  const trials = subjects.flatMap((subject) => [trialOf(subject, 'kernel'), trialOf(subject, 'empty')]);
  // Round -1 warms up the empty kernels.
  for (let round = -1; round < rounds; round++) {
    // A new order each round, so that neither drift nor a neighbour favours one variant.
    const order = shuffle(trials);
    const times = await time(order);
    for (const [i, { subject, form, calls }] of order.entries()) {
      const index = subjects.findIndex(({ id }) => id === subject);
      if (form === 'kernel' && times[i] < target / 2 && calls < MAX_CALLS && subjects[index].regrown < MAX_REGROWTHS) {
        subjects[index].regrown++;
        return undefined;
      }
      if (round >= 0) samples[index][form].push(perCall(times[i], calls));
    }
  }
  return samples;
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
        // A reading of zero may be almost a whole tick.
        const growth = times[i] > 0 ? (1.1 * target) / times[i] : Math.max(target / resolution, 2);
        subject.calls = roundUp(Math.min(subject.calls * Math.min(growth, MAX_GROWTH), MAX_CALLS));
      }
    });
    growing = growing.filter(({ longEnough }) => longEnough < 3);
  }
}

function trialOf({ id, calls }: Subject, form: Trial['form']): Trial {
  return { subject: id, form, calls };
}

/** To three significant bits. */
function roundUp(calls: number): number {
  const unit = 2 ** Math.max(0, Math.floor(Math.log2(calls)) - 2);
  return Math.ceil(calls / unit) * unit;
}
