import { CannotRunError, messageOf } from '../../shared/errors.js';
import { GRACE_SECONDS, interrupted, type Job, neverBegun, type Progress, type RunStatus } from '../../shared/job.js';
import type { Report } from '../../shared/report/schema.js';
import { sleep, TimeoutError, within } from '../../shared/waiting.js';
import { parseReport } from '../report/parse.js';
import { readDeviceBundle } from './bundle.js';

/** A blank page on some device, which needs no route back to this host. */
export interface RemotePage {
  /** Runs the body of a function there. */
  execute(script: string): Promise<unknown>;
  /** Moves to a secure context, which WebGPU needs and a blank page is not. */
  makeSecure(): Promise<void>;
  /** Milliseconds between two looks at its progress. */
  pollInterval: number;
  /** Why it renders in software, if a GPU was tried first. */
  fallback?: string;
  /** Never rejects or hangs. */
  close(): Promise<void>;
}

export interface Watchers {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

type Started = Exclude<RunStatus, { state: 'refused' }>;

const PIECE_LENGTH = 1 << 19;
const DELIVERY_TIMEOUT = 90_000;

/**
 * Opens a page, runs the job there and closes it. Rejects only if the run never began: whatever goes wrong after
 * that gives a report marked incomplete.
 */
export async function drive(open: () => Promise<RemotePage>, job: Job, watchers: Watchers): Promise<Report> {
  const bundle = readDeviceBundle();
  let page: RemotePage | undefined;
  try {
    watchers.signal?.throwIfAborted();
    page = await open();
    const report = await follow(page, await deliver(page, bundle, job, watchers.signal), job, watchers);
    return page.fallback ? { ...report, device: { ...report.device, fallback: page.fallback } } : report;
  } catch (error) {
    if (watchers.signal?.aborted) return neverBegun(job, 'It was interrupted before the browser was ready.');
    throw error;
  } finally {
    await page?.close();
  }
}

async function deliver(page: RemotePage, bundle: string, job: Job, signal?: AbortSignal): Promise<Started> {
  const text = JSON.stringify(job);
  const scripts = [bundle];
  for (let at = 0; at < text.length; at += PIECE_LENGTH) {
    scripts.push(`window.cullkitDevice.receive(${JSON.stringify(text.slice(at, at + PIECE_LENGTH))});`);
  }
  try {
    if (job.api === 'webgpu') await within(page.makeSecure(), DELIVERY_TIMEOUT, signal);
    for (const script of [...scripts, 'window.cullkitDevice.start();']) {
      await within(page.execute(script), DELIVERY_TIMEOUT, signal);
    }
    return await within(readStatus(page), DELIVERY_TIMEOUT, signal);
  } catch (error) {
    if (error instanceof CannotRunError) throw error;
    throw new CannotRunError(`The browser did not start the run: ${firstLine(error)}`);
  }
}

async function follow(page: RemotePage, first: Started, job: Job, { signal, onProgress }: Watchers): Promise<Report> {
  const patience = (job.timeout + GRACE_SECONDS) * 1000;
  let status = first;
  let told = '';
  for (;;) {
    const progress = JSON.stringify(status.progress);
    if (progress !== told) onProgress?.(status.progress);
    told = progress;
    if (status.state === 'finished') return status.report;
    try {
      const next = sleep(page.pollInterval).then(() => readStatus(page));
      status = await within(next, patience, signal);
    } catch (error) {
      if (error instanceof CannotRunError) throw error;
      return interrupted(status.report, causeOf(error, signal), status.progress);
    }
  }
}

async function readStatus(page: RemotePage): Promise<Started> {
  const status: RunStatus = JSON.parse(String(await page.execute('return window.cullkitDevice.status();')));
  if (status.state === 'refused') throw new CannotRunError(status.reason);
  if (status.state === 'running') return status;
  return { ...status, report: parseReport(JSON.stringify(status.report), "The device's report") };
}

function causeOf(error: unknown, signal?: AbortSignal): string {
  if (signal?.aborted) return 'It was interrupted';
  if (error instanceof TimeoutError) return `The browser hung (${error.message})`;
  return `The browser crashed or was closed (${firstLine(error)})`;
}

export function firstLine(error: unknown): string {
  return messageOf(error).trim().split('\n')[0];
}
