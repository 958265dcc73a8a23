import { once } from 'node:events';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { type Report, readReport, type ServeOptions, serve } from '../../../../harness/host/index.js';
import { MAX_REPORTS, MAX_UPLOAD_BYTES } from '../../../../harness/host/routes/server.js';
import { UnfinishedRuns } from '../../../../harness/host/routes/unfinishedRuns.js';
import { startBrowser, type TestBrowser } from '../../../support/browser.js';
import { smallRun } from '../../../support/runs.js';
import { sharedScratchFolder } from '../../../support/scratch.js';

const small = smallRun();
const root = sharedScratchFolder();
let servers = 0;

const REPORT: Report = {
  formatVersion: 1,
  ok: true,
  seed: 1,
  device: { renderer: 'Test GPU', software: false },
  functions: [{ name: 'first', cases: 10, mismatches: 0 }],
  timings: [],
};

async function start(options: Partial<ServeOptions> = {}) {
  const out = join(root, String(servers++));
  const server = await serve({ ...small, out, ...options });
  onTestFinished(server.close);
  const url = new URL(server.urls[0]);
  const names = () => (existsSync(out) ? readdirSync(out) : []);
  const post = (path: string, body: unknown, type = 'application/json') =>
    fetch(new URL(path, url), {
      method: 'POST',
      headers: { 'content-type': type },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
  return { ...server, url, out, names, post, saved: () => names().map((name) => readReport(join(out, name))) };
}

describe('a device that opens the URL', () => {
  let browser: TestBrowser;
  beforeAll(async () => {
    // Browsers treat loopback as secure. Under another name it is plain HTTP, as a phone sees it.
    browser = await startBrowser({ browserArgs: ['--host-resolver-rules=MAP laptop.test 127.0.0.1'] });
  });
  afterAll(() => browser.close());

  test('validates itself over plain HTTP, shows its verdict on a narrow screen, and has its report saved', async () => {
    const server = await start({ host: '127.0.0.1', timings: true, only: ['first'] });
    const page = await browser.open();
    await page.setViewport({ width: 360, height: 740, isMobile: true });
    await page.goto(server.urls[0].replace('127.0.0.1', 'laptop.test'));
    await page.waitForSelector('body[data-state=saved]');

    expect(await page.evaluate('isSecureContext')).toBe(false);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
    expect(await page.evaluate('document.querySelector("h1").textContent')).toBe('Agreed');
    expect(await page.evaluate('document.body.innerText')).toContain(`Saved on the server as ${server.names()[0]}`);
    expect(server.saved()).toMatchObject([{ ok: true, functions: [{ name: 'first' }], timings: [{}, {}] }]);
    expect(page.errors).toEqual([]);
  });

  test('can be named, before or after its run, and keeps one report', async () => {
    const server = await start({ only: ['first'] });
    const page = await browser.open();
    await page.goto(`${server.urls[0]}?name=Pixel`);
    await page.waitForSelector('body[data-state=saved]');
    expect(server.saved()).toMatchObject([{ device: { name: 'Pixel' } }]);

    await page.focus('#device-name');
    await page.keyboard.press('End');
    await page.keyboard.type(' 8 <b>\n');
    await page.waitForFunction('document.querySelector(".delivery").textContent.includes("pixel-8")');
    expect(server.saved()).toMatchObject([{ device: { name: 'Pixel 8 <b>' } }]);
  });

  test('keeps its typed name and leaves one report, though it reloads half way', async () => {
    const server = await start({ only: ['first'] });
    const page = await browser.open();
    const stall = await page.evaluateOnNewDocument('Worker.prototype.postMessage = () => {}');
    await Promise.all([
      page.waitForResponse((response) => response.url().includes('progress')),
      page.goto(server.urls[0]),
    ]);
    await page.type('#device-name', 'Old iPad\n');
    expect(await page.evaluate('document.body.innerText')).toContain('This device is named “Old iPad”.');

    await page.removeScriptToEvaluateOnNewDocument(stall.identifier);
    await page.reload();
    await page.waitForSelector('body[data-state=saved]');
    await server.close();
    expect(server.saved()).toMatchObject([{ ok: true, device: { name: 'Old iPad' } }]);
  });

  test("shows the driver's name as text, and can send again a report that was not saved", async () => {
    const errors: unknown[] = [];
    const server = await start({ onError: (error) => errors.push(error) });
    writeFileSync(server.out, 'in the way');
    const page = await browser.open();
    await page.evaluateOnNewDocument(`const { getParameter } = WebGL2RenderingContext.prototype;
      WebGL2RenderingContext.prototype.getParameter = function (name) {
        return name === 0x9246 ? '<img src=x>' : getParameter.call(this, name);
      };`);
    await page.goto(server.urls[0]);
    await page.waitForSelector('body[data-state=unsaved]');
    expect(errors).toHaveLength(1);
    expect(await page.evaluate('[document.images.length, document.body.innerText.includes("<img")]')).toEqual([
      0,
      true,
    ]);

    rmSync(server.out);
    await page.click('button');
    await page.waitForSelector('body[data-state=saved]');
    expect(server.saved()).toMatchObject([{ ok: true }]);
  });

  test('is told what to do if it has no WebGL2, and so is the terminal', async () => {
    const onRefused = vi.fn();
    const server = await start({ onRefused });
    const page = await browser.open();
    await page.evaluateOnNewDocument('HTMLCanvasElement.prototype.getContext = () => null');
    await page.goto(server.urls[0]);
    await page.waitForSelector('body[data-state=refused]');
    expect(await page.evaluate('document.body.innerText')).toMatch(/no WebGL2\. Turn on hardware acceleration/);
    await expect
      .poll(() => onRefused.mock.calls, { timeout: 60_000 })
      .toEqual([[expect.stringContaining('no WebGL2'), expect.stringContaining('Chrome')]]);
    expect(server.saved()).toEqual([]);
  });
});

test('with no host it listens on loopback, and answers to no other name', async () => {
  const { url } = await start();
  expect(url.href).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect((await fetch(url)).status).toBe(200);
  const [response] = await once(get(url, { headers: { host: 'elsewhere.test' } }), 'response');
  expect(response.resume().statusCode).toBe(403);
});

test('with a host every request needs the token', async () => {
  const { url, post, names } = await start({ host: '127.0.0.1' });
  const wrong = url.search.replace(/.$/, '!');
  for (const path of ['/', '/job', `/${wrong}`, '/?token=']) expect((await fetch(new URL(path, url))).status).toBe(403);
  expect((await post('/report', REPORT)).status).toBe(403);
  expect(names()).toEqual([]);
  expect((await post(`/report${url.search}`, REPORT)).status).toBe(200);
});

test('20 reports that arrive at once from equal devices are all kept', async () => {
  const { post, saved } = await start();
  const times = Array.from({ length: 20 }, (_, i) => i);
  await Promise.all(times.map((seconds) => post('/report', { ...REPORT, seconds })));
  expect(new Set(saved().map(({ seconds }) => seconds))).toEqual(new Set(times));
});

test.each([
  [{ seed: 2 }, 'its seed is 2, not 1'],
  [{ functions: [{ name: 'other', cases: 1, mismatches: 0 }] }, '1 result for other functions'],
  [{ cullkitVersion: '0.0.0' }, 'another version'],
  [{ scene: { name: 'other.glb', objects: 1, cameras: [] } }, 'its scene differs'],
])('a report of another job is refused, finished or not: %j', async (change, reason) => {
  const { post, names, close } = await start();
  for (const path of ['/report', '/progress?run=a']) {
    const response = await post(path, { ...REPORT, ...change });
    expect([response.status, await response.text()]).toEqual([409, expect.stringContaining(reason)]);
  }
  await close();
  expect(names()).toEqual([]);
});

test('one server saves only so many reports, unfinished ones included, and says so', async () => {
  const errors = [];
  const { post, names, close } = await start({ onError: (error) => errors.push(error.message) });
  await post('/progress?run=going', REPORT);
  for (let i = 0; i < MAX_REPORTS; i++) await post('/report', REPORT);
  expect((await post('/report', REPORT)).status).toBe(429);
  await close();
  expect(names()).toHaveLength(MAX_REPORTS);
  expect(errors).toContainEqual(expect.stringContaining('saved already'));
});

test('a run that is sent again, under a name, replaces its report', async () => {
  const { post, saved, names } = await start();
  await post('/report?run=a', REPORT);
  await post('/report?run=a', { ...REPORT, device: { ...REPORT.device, name: 'Old iPad' } });
  expect(saved()).toMatchObject([{ device: { name: 'Old iPad' } }]);
  expect(names()[0]).toContain('old-ipad');
});

test('the server chooses the file name, whatever the device calls itself', async () => {
  const { post, names } = await start();
  await post('/report', { ...REPORT, device: { renderer: `../../.x\u001b[2J${'y'.repeat(500)}`, software: false } });
  expect(names()).toEqual([expect.stringMatching(/^\d{8}T\d{6}-[a-z0-9-]{1,60}\.json$/)]);
});

test('what is not a whole report is refused, and nothing is saved', async () => {
  const { post, names } = await start();
  const status = async (...args: [unknown, string?]) => (await post('/report', ...args)).status;
  expect(await status(JSON.stringify(REPORT).slice(0, -9))).toBe(400);
  expect(await status({ ...REPORT, functions: 'none' })).toBe(400);
  expect(await status({ ...REPORT, formatVersion: 2 })).toBe(400);
  expect(await status(REPORT, 'text/plain')).toBe(415);
  expect(await status({ ...REPORT, incomplete: 'x'.repeat(MAX_UPLOAD_BYTES) })).toBe(413);
  expect(names()).toEqual([]);
  expect(await status(REPORT)).toBe(200);
});

test('a report with a mismatch is not saved as a pass, whatever it claims', async () => {
  const { post, saved } = await start();
  await post('/report', { ...REPORT, functions: [{ name: 'first', cases: 10, mismatches: 1 }] });
  expect(saved()).toMatchObject([{ ok: false }]);
});

test('stopping the server saves the runs still going as incomplete, and no others twice', async () => {
  const { post, saved, close } = await start();
  await post('/progress?run=going', { ...REPORT, seconds: 1 });
  await post('/progress?run=done', { ...REPORT, seconds: 2 });
  await post('/report?run=done', { ...REPORT, seconds: 2 });
  await close();
  expect(saved().sort((a, b) => a.seconds - b.seconds)).toMatchObject([
    { ok: false, incomplete: 'The server was stopped.' },
    { ok: true },
  ]);
});

test('a device that falls silent leaves its last results', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const saved: Report[] = [];
  const runs = new UnfinishedRuns(1000, (report) => saved.push(report));
  for (const seed of [1, 2, 3]) {
    runs.update('phone', { ...REPORT, seed });
    vi.advanceTimersByTime(900);
  }
  expect(saved).toEqual([]);
  vi.advanceTimersByTime(200);
  expect(saved).toMatchObject([{ seed: 3, ok: false, incomplete: 'The device fell silent.' }]);
});

test('a device that wakes up and finishes replaces the report that it left', async () => {
  const { post, saved } = await start({ timeout: 1 });
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  for (const seconds of [1, 2]) {
    await post('/progress?run=phone', { ...REPORT, seconds });
    vi.advanceTimersByTime(6001);
    expect(saved()).toMatchObject([{ seconds, incomplete: 'The device fell silent.' }]);
  }
  await post('/report?run=phone', REPORT);
  expect(saved()).toMatchObject([{ ok: true }]);
});

test('a port in use is an error that says what to do', async () => {
  const { url } = await start();
  await expect(start({ port: Number(url.port) })).rejects.toThrow('the port is in use. Choose another with --port');
});
