import { beforeEach, expect, test, vi } from 'vitest';
import type { Clock, ClockInfo, Trial } from '../../../../harness/device/timing/clock.js';
import { timeFamily } from '../../../../harness/device/timing/family.js';
import { EFFORTS } from '../../../../harness/shared/effort.js';
import type { Batch, Kernel } from '../../../../harness/shared/gpu.js';
import { Random } from '../../../../harness/shared/random.js';

const OVERHEAD = 20;

/** A device whose true costs are known, in nanoseconds a call. */
class ModelClock implements Clock {
  method: ClockInfo['method'] = 'timer query';
  tick = 0.001;
  /** By how much the device is slower at a reading. Undefined is a disjoint event. */
  slowdown: (reading: number) => number | undefined = () => 1;
  /** Milliseconds that another process takes out of a batch of this length. */
  interruption: (milliseconds: number) => number = () => 0;
  readonly readings: { trial: Trial; time: number }[][] = [];
  private readonly loaded: number[] = [];

  constructor(private readonly costs: Record<string, number>) {}

  async info() {
    return { method: this.method, resolution: this.tick };
  }
  async load({ name }: Kernel) {
    return this.loaded.push(this.costs[name]) - 1;
  }
  async time(trials: Trial[]) {
    const slowdown = this.slowdown(this.readings.length);
    const times = trials.map(({ subject, form, calls }) => {
      const nanoseconds = calls * (OVERHEAD + (form === 'kernel' ? this.loaded[subject] : 0)) * (slowdown ?? 1);
      return Math.floor((nanoseconds / 1e6 + this.interruption(nanoseconds / 1e6)) / this.tick) * this.tick;
    });
    this.readings.push(trials.map((trial, i) => ({ trial, time: times[i] })));
    return slowdown === undefined ? undefined : times;
  }
  async unload() {}

  run(spare = 2000) {
    const variants = Object.keys(this.costs).map((name) => ({ kernel: { name } as Kernel, batch: {} as Batch }));
    return timeFamily(this, variants, { ...EFFORTS.quick, spare });
  }

  /** The kernels' batches in the rounds that count. */
  sampled() {
    return this.readings
      .slice(-EFFORTS.quick.rounds)
      .flatMap((all) => all.filter(({ trial }) => trial.form === 'kernel'));
  }
}

test('twice the work measures twice, once the overhead is taken off', async () => {
  const { variants, fastest } = await new ModelClock({ once: 10, twice: 20 }).run();
  expect(variants[0].median).toBeCloseTo(10, 1);
  expect(variants[1].median).toBeCloseTo(20, 1);
  expect(fastest).toEqual(['once']);
});

test('a device that heats up and slows down favours neither of two equal kernels', async () => {
  const clock = new ModelClock({ a: 50, b: 50 });
  clock.slowdown = (reading) => 1 + reading / 10;
  const { variants, fastest } = await clock.run();
  expect(variants[0].median).toBe(variants[1].median);
  expect(fastest).toEqual(['a', 'b']);
});

test('under a clock that ticks once a millisecond, batches dwarf the tick', async () => {
  const clock = new ModelClock({ a: 0.5 });
  clock.tick = 1;
  await clock.run();
  expect(Math.min(...clock.sampled().map(({ time }) => time))).toBeGreaterThanOrEqual(25);
});

test.each([0.001, 1, 100])('with a tick of %f ms, no batch comes near a GPU watchdog', async (tick) => {
  const clock = new ModelClock({ light: 1, heavy: 3e6 });
  clock.tick = tick;
  await clock.run();
  expect(Math.max(...clock.readings.flat().map(({ time }) => time))).toBeLessThanOrEqual(500);
});

test('a kernel that speeds up after its warm-up is timed again at its new speed', async () => {
  const clock = new ModelClock({ a: 100 });
  clock.slowdown = (reading) => (reading < 16 ? 30 : 1);
  expect((await clock.run()).variants[0].interval[1]).toBeCloseTo(100, 0);
  expect(Math.min(...clock.sampled().map(({ time }) => time))).toBeGreaterThanOrEqual(EFFORTS.quick.batch);
});

test('disjoint readings are dropped and made up for', async () => {
  const clock = new ModelClock({ a: 40 });
  clock.slowdown = (reading) => (reading % 3 === 0 ? undefined : 1);
  const [{ median, samples }] = (await clock.run()).variants;
  expect(median).toBeCloseTo(40, 1);
  expect(samples).toBe(EFFORTS.quick.rounds);
});

test('samples of two clocks are not mixed', async () => {
  const clock = new ModelClock({ a: 40 });
  clock.slowdown = (reading) => {
    if (reading === 18) clock.method = 'fenced wall clock';
    return reading < 18 ? 1 : 2;
  };
  const { method, variants } = await clock.run();
  expect(method).toBe('fenced wall clock');
  expect(variants[0].interval[0]).toBeCloseTo(80, 0);
});

/** On a machine whose other process takes over for 3 ms at a time, in two batches out of five. */
function busyClock(costs: Record<string, number>, seed: number) {
  const clock = new ModelClock(costs);
  const random = new Random(seed);
  clock.interruption = (length) => (random.chance(length / 8) ? 3 : 0) + 0.1 * length * random.next();
  return clock;
}

// The order of each round is drawn by Math.random.
beforeEach(() => {
  const random = new Random(9);
  const spy = vi.spyOn(Math, 'random').mockImplementation(() => random.next());
  return () => spy.mockRestore();
});

test('on a busy machine, 1.5 times the work is told apart and a copy ties, in each of 40 runs', async () => {
  for (let seed = 0; seed < 40; seed++) {
    const { fastest } = await busyClock({ once: 100, copy: 100, more: 150 }, seed).run(4000);
    expect(fastest, `seed ${seed}`).toEqual(['once', 'copy']);
  }
});

test('further rounds go only to what is open, and end with the spare time', async () => {
  const { variants, spent, open } = await busyClock({ once: 100, near: 108, slow: 2000 }, 1).run(300);
  const [once, near, slow] = variants.map(({ samples }) => samples);
  expect([once > 20, near, slow, open]).toEqual([true, once, EFFORTS.quick.rounds, ['near']]);
  expect(spent).toBeLessThan(330);
});

test('a device that slows down in the further rounds does not hand the lead to a variant that sat them out', async () => {
  const clock = busyClock({ once: 100, near: 106, slow: 300 }, 2);
  clock.slowdown = (reading) => (reading < 40 ? 1 : 5);
  const { variants, fastest } = await clock.run(8000);
  expect(variants[0].samples).toBeGreaterThan(3 * variants[2].samples);
  expect(fastest).not.toContain('slow');
});
