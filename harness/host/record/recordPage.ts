import type { Page } from 'puppeteer-core';
import { CannotRunError } from '../../shared/errors.js';
import type { RecorderApi, Recording } from '../../shared/recording.js';
import { sleep, TimeoutError, within } from '../../shared/waiting.js';
import { withoutSecrets } from '../routes/address.js';
import { readRecorderBundle } from '../routes/bundle.js';
import { firstLine } from '../routes/drive.js';
import type { BrowserChoice } from '../routes/launch/choice.js';
import { launchBrowser } from '../routes/launch/launch.js';

export interface RecordOptions extends BrowserChoice {
  /** How long to watch the page, once it draws. */
  seconds?: number;
}

const DEFAULT_SECONDS = 3;
/** The longest wait for a page to load, to answer, or to stop fetching. */
const PATIENCE = 60_000;
/** A page that has fetched nothing for this long after the time to watch it, and has not drawn, never will. */
const IDLE_TIME = 5000;
/** What has just arrived, or was just compiled, needs this long to be drawn. */
const SETTLING_TIME = 1000;
const POLL_INTERVAL = 200;
const VIEWPORT = { width: 800, height: 600 };

/** Calls the recorder in every frame. One that goes away meanwhile is left out. */
async function askFrames<Name extends keyof RecorderApi>(
  page: Page,
  name: Name,
  signal?: AbortSignal,
): Promise<Awaited<ReturnType<RecorderApi[Name]>>[]> {
  const asked = page.frames().map((frame) =>
    // A lazy iframe has no document yet, and would never answer.
    frame.url() === '' ? undefined : frame.evaluate(`window.cullkitRecorder?.${name}()`).catch(() => undefined),
  );
  const answers = await within(Promise.all(asked), PATIENCE, signal);
  return answers.filter(Boolean) as Awaited<ReturnType<RecorderApi[Name]>>[];
}

/** Keeps the page's errors, and the time at which it last got something. */
function follow(page: Page): { errors: string[]; busyAt(): number } {
  const errors: string[] = [];
  const pending = new Set<unknown>();
  let lastAt = Date.now();
  const settle = (request: unknown): void => {
    if (pending.delete(request)) lastAt = Date.now();
  };
  page.on('request', (request) => pending.add(request));
  page.on('requestfinished', settle).on('requestfailed', settle);
  page.on('pageerror', (error) => errors.push(firstLine(error)));
  page.on('response', (response) => {
    // A stream stays open for good.
    if (/^(text\/event-stream|video|audio)/.test(response.headers()['content-type'] ?? '')) settle(response.request());
    const url = withoutSecrets(response.url());
    if (response.status() >= 400 && !url.endsWith('/favicon.ico')) errors.push(`${url} answered ${response.status()}`);
  });
  page.on('dialog', (dialog) => dialog.dismiss().catch(() => {}));
  return { errors, busyAt: () => (pending.size > 0 ? Date.now() : lastAt) };
}

/** Waits for the first draw, then for `seconds`, and longer while the page still fetches or starts new programs. */
async function watch(page: Page, busyAt: () => number, seconds: number, signal?: AbortSignal): Promise<void> {
  const loadedAt = Date.now();
  let [programs, firstAt, latestAt] = [0, 0, 0];
  for (; ; await sleep(POLL_INTERVAL)) {
    const count = (await askFrames(page, 'status', signal)).reduce((sum, status) => sum + status.programs, 0);
    const now = Date.now();
    if (count > programs) [programs, firstAt, latestAt] = [count, firstAt || now, now];
    const quiet = now - Math.max(busyAt(), latestAt, loadedAt);
    if (programs === 0) {
      if (quiet > 1000 * seconds + IDLE_TIME || now - loadedAt > 1000 * seconds + PATIENCE) return;
      continue;
    }
    const overtime = now - firstAt - 1000 * seconds;
    if (overtime > 0 && (quiet > SETTLING_TIME || overtime > 3 * IDLE_TIME)) return;
  }
}

async function record(
  page: Page,
  url: string,
  { seconds = DEFAULT_SECONDS, signal }: RecordOptions,
): Promise<Recording> {
  const shown = withoutSecrets(url);
  const { errors, busyAt } = follow(page);
  await page.setViewport(VIEWPORT);
  await page.evaluateOnNewDocument(readRecorderBundle());
  const response = await within(page.goto(url, { waitUntil: 'domcontentloaded', timeout: 0 }), PATIENCE, signal).catch(
    (error: unknown) => {
      signal?.throwIfAborted();
      throw new CannotRunError(`${shown} did not load: ${withoutSecrets(firstLine(error))}. Is its server running?`);
    },
  );
  if (response && response.status() >= 400) {
    throw new CannotRunError(`${shown} did not load: its server answered ${response.status()}. Check the address.`);
  }
  await watch(page, busyAt, seconds, signal);
  const frames = (await askFrames(page, 'finish', signal)).map((text): Recording => JSON.parse(text));
  const programs = frames.flatMap((frame) => frame.programs);
  const unseen = [...new Set(frames.flatMap((frame) => frame.unseen))];
  if (programs.length > 0) return { programs, unseen };
  const causes = [...unseen, ...errors.slice(0, 3).map((error) => `The page had an error: ${error}`)];
  const advice = 'If it draws only after a click or a login, give the address of a page that draws at once.';
  throw new CannotRunError(
    [`${shown} drew nothing with WebGL.`, ...(causes.length > 0 ? causes : [advice])].join('\n'),
  );
}

/** Opens a page in a browser, and records what it draws with. Rejects if it does not load, or draws nothing. */
export async function recordPage(url: string, options: RecordOptions = {}): Promise<Recording> {
  const { seconds = DEFAULT_SECONDS } = options;
  if (!URL.canParse(url) || !/^(https?|file):$/.test(new URL(url).protocol)) {
    throw new CannotRunError(
      `--url takes a whole address, such as http://localhost:5173, and got ${withoutSecrets(url)}.`,
    );
  }
  if (!(seconds > 0 && seconds < Infinity)) throw new CannotRunError('seconds must be a number above 0.');
  const { page, close } = await launchBrowser(options);
  const crashed = new Promise<never>((_, reject) =>
    page.once('error', () => reject(new CannotRunError(`${withoutSecrets(url)} crashed the browser's tab.`))),
  );
  try {
    return await Promise.race([record(page, url, options), crashed]);
  } catch (error) {
    if (!(error instanceof TimeoutError)) throw error;
    throw new CannotRunError(
      `${withoutSecrets(url)} stopped answering (${error.message}). Look for a loop that never ends.`,
    );
  } finally {
    await close();
  }
}
