import { messageOf } from '../shared/errors.js';
import { interrupted, type Job, type Progress, type RunStatus } from '../shared/job.js';
import type { Report } from '../shared/report/schema.js';
import { verdictOf } from '../shared/report/verdict.js';
import { KernelError } from './kernelError.js';
import type { FromWorker, GpuMethod, Reply, Start } from './messages.js';
import { DeviceLostError, type Runner } from './runner.js';

/** The bundled text of worker.ts, filled in by the build. */
declare const WORKER_SOURCE: string;

const WATCHDOG_TICK = 100;
/** Milliseconds that the worker gets, beyond the time-out, to read a large scene. */
const START_ALLOWANCE = 120_000;

/** One run in a page: it serves the worker's calls to the GPU, stops what takes too long, and keeps the report. */
export class Session {
  private report: Report;
  private progress: Progress = { done: 0, total: 1, label: 'starting' };
  private finished = false;
  private readonly started = performance.now();
  private readonly worker = new Worker(URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' })));
  private calls = Promise.resolve();
  private busy: 'GPU' | 'CPU' = 'CPU';
  /** Counted in ticks, not read from a clock, so that a phone that slept does not wake up to a time-out. */
  private silentTicks = -START_ALLOWANCE / WATCHDOG_TICK;
  private readonly watchdog = setInterval(() => this.watch(), WATCHDOG_TICK);

  constructor(
    private readonly job: Job,
    private readonly runner: Runner,
    private readonly onChange: (status: RunStatus) => void,
  ) {
    this.report = {
      formatVersion: 1,
      ok: false,
      incomplete: undefined,
      seed: job.seed,
      cullkitVersion: job.cullkitVersion,
      startedAt: new Date().toISOString(),
      seconds: 0,
      device: { ...runner.device, name: job.deviceName },
      functions: [],
      timings: [],
    };
    runner.lost.then((error) => this.fail(error));
    this.worker.addEventListener('message', ({ data }: MessageEvent<FromWorker>) => this.receive(data));
    this.worker.addEventListener('error', (event) => this.fail(event.message || 'The worker did not start'));
    this.worker.postMessage({ job, stages: runner.stages } satisfies Start);
  }

  status(): RunStatus {
    const { progress } = this;
    if (this.finished) return { state: 'finished', progress, report: this.report };
    return { state: 'running', progress, report: interrupted(this.reportNow(), 'It was cut off', progress) };
  }

  private reportNow(): Report {
    return { ...this.report, seconds: Math.round(performance.now() - this.started) / 1000 };
  }

  private receive(message: FromWorker): void {
    if (this.finished) return;
    this.silentTicks = 0;
    if (message.kind === 'call') this.calls = this.calls.then(() => this.answer(message.method, message.args));
    else if (message.kind === 'failed') this.fail(message.message);
    else if (message.kind === 'done') this.succeed();
    else {
      this.progress = message.progress;
      Object.assign(this.report, message.results);
      this.onChange(this.status());
    }
  }

  private async answer(method: GpuMethod, args: unknown[]): Promise<void> {
    this.busy = 'GPU';
    try {
      const service = this.runner[method];
      if (!service) throw new KernelError(`${this.job.api} has no ${method}.`);
      const value: unknown = await Reflect.apply(service, this.runner, args);
      this.worker.postMessage({ value } satisfies Reply);
    } catch (error) {
      if (error instanceof KernelError) this.worker.postMessage({ refusal: error.message } satisfies Reply);
      else this.fail(error);
    }
    this.busy = 'CPU';
    this.silentTicks = 0;
  }

  private watch(): void {
    const { timeout } = this.job;
    if (++this.silentTicks * WATCHDOG_TICK < timeout * 1000) return;
    const advice = 'Look for a loop that never ends, narrow its inputs with @range, or raise --timeout.';
    // The device is left alone: any call to a hung GPU could block the page.
    this.stop(`The ${this.busy} timed out after ${timeout} s`, advice);
  }

  private fail(error: unknown): void {
    if (error instanceof DeviceLostError) this.stop(error.message, 'The GPU was reset, or ran out of memory.');
    else this.stop('It failed', messageOf(error));
  }

  private stop(cause: string, more: string): void {
    this.finish(interrupted(this.reportNow(), cause, this.progress, more));
  }

  private succeed(): void {
    const report = this.reportNow();
    this.finish({ ...report, ok: verdictOf({ ...report, ok: true }).status === 'pass' });
    this.runner.dispose();
  }

  private finish(report: Report): void {
    if (this.finished) return;
    this.finished = true;
    this.report = report;
    clearInterval(this.watchdog);
    this.worker.terminate();
    this.onChange(this.status());
  }
}
