import type { RangeContext } from '../../codegen/ir/ranges.js';
import { isHost } from '../../codegen/source/shaderContext.js';
import { EFFORTS } from '../shared/effort.js';
import { CannotRunError, messageOf } from '../shared/errors.js';
import { APIS } from '../shared/gpu.js';
import type { Job, Progress } from '../shared/job.js';
import { encodePlan } from '../shared/plan.js';
import type { Api, Report } from '../shared/report/schema.js';
import { packageVersion } from './cli/version.js';
import { buildPlan } from './plan/buildPlan.js';
import { withoutSecrets } from './routes/address.js';
import { type Capabilities, readDevices } from './routes/capabilities.js';
import { drive } from './routes/drive.js';
import { reachGrid } from './routes/grid.js';
import type { BrowserChoice } from './routes/launch/choice.js';
import { connectPage, launchPage } from './routes/puppeteer.js';
import { type Server, type ServerOptions, serveJob } from './routes/server.js';
import { builtInScene } from './scene/builtIn.js';
import { readScene } from './scene/files.js';

/** What to run, on whatever device. */
export interface RunOptions extends RangeContext {
  /** GLSL files of your own. The catalogue, if there are none. */
  files?: string[];
  /**
   * The text of a shader, to check in place of a file. One entry in `files` may name it, such as `ripple.frag`. To run a
   * report's `repeat` command, save the text under that name.
   */
  source?: string;
  /** A `.gltf` or `.glb` file. The built-in scene, if left out. */
  scene?: string;
  /** `webgpu` runs the functions' WGSL in compute shaders. `webgl2`, if left out. */
  api?: Api;
  /** Only these functions, or `DepthPyramid` or `GpuCuller`. */
  only?: string[];
  /** Of the random cases. 1, if left out. */
  seed?: number;
  /** Cases a function. */
  cases?: number;
  /** Seconds that one function may hold the GPU or the CPU. 20, if left out. */
  timeout?: number;
  /** Whether to time the functions too. True, if left out. */
  timings?: boolean;
  /** Stops the run, which then gives a report marked incomplete. */
  signal?: AbortSignal;
}

export interface ValidateOptions extends RunOptions, BrowserChoice {
  /** The debugging address of a running browser, to use in place of starting one. */
  connect?: string;
  onProgress?: (progress: Progress) => void;
}

export interface GridOptions extends RunOptions {
  /** The URL of a Selenium Grid or a device cloud. */
  grid: string;
  /** One entry a device, or the path of a JSON file that lists them. */
  capabilities: string | Capabilities[];
  /** Devices at a time. 4, if left out. */
  parallel?: number;
  onProgress?: (progress: Progress, device: number) => void;
  onResult?: (result: GridResult, device: number) => void;
}

/** A device's report, or why it made none. */
export type GridResult = { name: string; report: Report } | { name: string; error: string };

export interface ServeOptions extends Omit<RunOptions, 'signal' | 'host'>, Omit<ServerOptions, 'host'> {
  /** The address to listen on (loopback, if left out), or the shader's host, `three` or `shadertoy`, or a list of both. */
  host?: string | string[];
}

const UNNAMED_SOURCE = 'shader.glsl';
const DEFAULT_SEED = 1;
const DEFAULT_TIMEOUT = 20;
/** A day, and well below the longest delay that a timer takes. */
const MAX_TIMEOUT = 86_400;
const DEFAULT_PARALLEL = 4;

/**
 * Runs functions on the GPU and the CPU, compares them and times them. See `ok` in the report for the outcome.
 * Rejects if the input is bad or no device could be reached.
 */
export async function validate(options: ValidateOptions = {}): Promise<Report> {
  return runInBrowser(await makeJob(options, flagsOf(options)), options);
}

/** Times functions for longer than `validate` does, and compares nothing. */
export async function bench(options: Omit<ValidateOptions, 'timings'> = {}): Promise<Report> {
  return runInBrowser({ ...(await makeJob(options, flagsOf(options), false)), timing: EFFORTS.long }, options);
}

/** Validates several devices of a Grid at a time. One that fails does not stop the others. */
export async function validateOnGrid(options: GridOptions): Promise<GridResult[]> {
  const { parallel = DEFAULT_PARALLEL, signal, onProgress, onResult } = options;
  if (!Number.isInteger(parallel) || parallel < 1) throw new CannotRunError('parallel must be a whole number from 1.');
  const devices = readDevices(options.capabilities);
  const open = await reachGrid(options.grid);
  const file = typeof options.capabilities === 'string' ? ['--capabilities', options.capabilities] : [];
  const job = await makeJob(options, ['--grid', withoutSecrets(options.grid), ...file]);

  const results: GridResult[] = [];
  const queue = devices.entries();
  async function work(): Promise<void> {
    for (const [index, { name, capabilities }] of queue) {
      const watchers = { signal, onProgress: (progress: Progress) => onProgress?.(progress, index) };
      results[index] = await drive(() => open(capabilities, signal), { ...job, deviceName: name }, watchers).then(
        (report) => ({ name, report }),
        (error: unknown) => ({ name, error: messageOf(error) }),
      );
      onResult?.(results[index], index);
    }
  }
  await Promise.all(devices.slice(0, parallel).map(work));
  return results;
}

/** Starts a server. Any device that opens one of its URLs validates itself, and its report is saved in `out`. */
export async function serve(options: ServeOptions): Promise<Server> {
  const hosts = [options.host ?? []].flat();
  const job = await makeJob({ ...options, host: hosts.findLast(isHost) }, []);
  return serveJob(job, { ...options, host: hosts.findLast((host) => !isHost(host)) });
}

function runInBrowser(job: Job, options: ValidateOptions): Promise<Report> {
  const { connect, browser, driver } = options;
  if (connect && (browser || driver)) {
    throw new CannotRunError('--connect uses a browser that is already running. Leave out --browser and --driver.');
  }
  const open = connect ? () => connectPage(connect, options) : () => launchPage(options);
  return drive(open, { ...job, deviceName: driver }, options);
}

/** The flags that reach the same device again. */
function flagsOf({ browser, driver, connect }: ValidateOptions): string[] {
  const flags = { '--browser': browser, '--driver': driver, '--connect': connect && withoutSecrets(connect) };
  return Object.entries(flags).flatMap(([flag, value]) => (value ? [flag, value] : []));
}

export async function makeJob(options: RunOptions, deviceFlags: string[], agreement = true): Promise<Job> {
  const { source, only, cases, seed = DEFAULT_SEED, timeout = DEFAULT_TIMEOUT, timings = true } = options;
  const { api = 'webgl2' } = options;
  const files = source !== undefined && !options.files?.length ? [UNNAMED_SOURCE] : options.files;
  if (source !== undefined && files?.length !== 1) {
    throw new CannotRunError(
      `source is the text of one shader, but files names ${files?.length}. Give one name, or none.`,
    );
  }
  if (!APIS.includes(api)) throw new CannotRunError(`There is no API named ${api}. Choose ${APIS.join(' or ')}.`);
  if (!Number.isSafeInteger(seed)) throw new CannotRunError(`The seed must be a whole number, not ${seed}.`);
  if (!(timeout > 0 && timeout <= MAX_TIMEOUT)) {
    throw new CannotRunError(`The time-out must be above 0 and at most ${MAX_TIMEOUT} seconds, not ${timeout}.`);
  }
  const scene = options.scene === undefined ? builtInScene() : await readScene(options.scene);
  const flags = [...(options.scene === undefined ? [] : ['--scene', options.scene]), ...deviceFlags];
  const { defines, includePaths, host, ranges } = options;
  const context = { defines, includePaths, host, ranges, source };
  return {
    plan: encodePlan(buildPlan({ scene, seed, api, files, context, only, cases, agreement, flags })),
    api,
    seed,
    agreement,
    timing: timings ? EFFORTS.quick : undefined,
    timeout,
    cullkitVersion: packageVersion,
  };
}
