import type { Effort } from './effort.js';
import type { Api } from './gpu.js';
import type { Report } from './report/schema.js';

/** What a route delivers to a device, as JSON. */
export interface Job {
  /** As `encodePlan` gives it. */
  plan: string;
  api: Api;
  seed: number;
  agreement: boolean;
  /** Nothing is timed if this is left out. */
  timing?: Effort;
  /** Seconds that one function may hold the GPU or the CPU. */
  timeout: number;
  cullkitVersion: string;
  deviceName?: string;
}

export interface Progress {
  done: number;
  total: number;
  /** What is being done now, such as `checking projectBox`. */
  label: string;
}

/** What a route collects from a device, as JSON. */
export type RunStatus =
  | { state: 'refused'; reason: string }
  /** While it runs, `report` holds the results so far, and is marked incomplete. */
  | { state: 'running' | 'finished'; progress: Progress; report: Report };

/** The bundle's global, which routes call by script. */
export interface DeviceApi {
  /** Takes the next piece of a job's JSON: device clouds limit the size of one script. */
  receive(piece: string): void;
  /** Starts the job that was received. */
  start(): void;
  /** A `RunStatus`. */
  status(): string;
  /** Fetches a job from the server of this page, runs it, and sends the report back. */
  runFromServer(): Promise<void>;
}

/** The results so far, as the report of a run that could not go on. */
export function interrupted(report: Report, cause: string, { label }: Progress, more = ''): Report {
  return { ...report, ok: false, incomplete: `${cause} while ${label}. ${more}`.trim() };
}

/** The report of a run that has no device yet. */
export function neverBegun({ seed, cullkitVersion, deviceName }: Job, incomplete: string): Report {
  const device = { renderer: 'unknown', software: false, name: deviceName };
  return { formatVersion: 1, ok: false, incomplete, seed, cullkitVersion, device, functions: [], timings: [] };
}

/** Seconds past its own time-out that a page may stay silent before it counts as hung. */
export const GRACE_SECONDS = 5;
