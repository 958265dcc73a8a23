import type { Gpu } from '../shared/gpu.js';
import type { GpuClasses } from '../shared/gpuClasses.js';
import type { Job, Progress } from '../shared/job.js';
import type { Report } from '../shared/report/schema.js';
import type { Clock } from './timing/clock.js';

// A worker does all the CPU's work, so that the page can end it when a twin never returns. The page keeps WebGL,
// which older phones do not offer to workers, and serves it to the worker by these messages.

export type GpuService = Gpu & Clock & GpuClasses;

export type GpuMethod = Exclude<keyof GpuService, 'stages'>;

/** The first message to the worker. */
export type Start = Pick<Gpu, 'stages'> & { job: Job };

export type Results = Pick<Report, 'mediump' | 'functions' | 'skipped' | 'scene' | 'classes' | 'timings'>;

export type FromWorker =
  | { kind: 'call'; method: GpuMethod; args: unknown[] }
  | { kind: 'progress'; progress: Progress; results?: Partial<Results> }
  | { kind: 'done' }
  | { kind: 'failed'; message: string };

/** Answers the worker's calls, in the order in which they were made. */
export type Reply = { value: unknown } | { refusal: string };
