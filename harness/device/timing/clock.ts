import type { Batch, Kernel } from '../../shared/gpu.js';

/** One timed batch: so many calls of a loaded kernel, or of the empty kernel that has the same overhead. */
export interface Trial {
  subject: number;
  form: 'kernel' | 'empty';
  /** At most three significant bits, so that it divides evenly into vertices and repeats. */
  calls: number;
}

export interface ClockInfo {
  method: 'timer query' | 'timestamp query' | 'fenced wall clock' | 'wall clock';
  /** The shortest time that it can tell from nothing, in milliseconds. */
  resolution: number;
}

/** Times kernels on one processor. */
export interface Clock {
  info(): Promise<ClockInfo>;
  /** Compiles the kernel, runs it once on every call of the batch, and returns its subject number. */
  load(kernel: Kernel, batch: Batch): Promise<number>;
  /** Milliseconds for each trial, or undefined if something disturbed the clock meanwhile. */
  time(trials: Trial[]): Promise<number[] | undefined>;
  /** Frees all that was loaded. */
  unload(): Promise<void>;
}

/** The step of `performance.now()`, which browsers coarsen to between 5 µs and 100 ms. */
export function wallClockTick(): number {
  let tick = Number.POSITIVE_INFINITY;
  for (let i = 0; i < 5; i++) {
    const start = performance.now();
    let now = start;
    while (now === start) now = performance.now();
    tick = Math.min(tick, now - start);
  }
  return tick;
}
