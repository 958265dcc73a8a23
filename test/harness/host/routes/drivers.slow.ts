import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { loadCatalogue } from '../../../../codegen/backends/catalogue.js';
import { readReport, validate } from '../../../../harness/host/index.js';
import { DRIVERS } from '../../../../harness/host/routes/launch/choice.js';
import { launchBrowser } from '../../../../harness/host/routes/launch/launch.js';
import { runningProcesses } from '../../../support/runs.js';
import { sharedScratchFolder } from '../../../support/scratch.js';

const root = sharedScratchFolder();
const catalogue = loadCatalogue()
  .entries.filter((entry) => entry.function && !entry.name.startsWith('ck_'))
  .map(({ name }) => name)
  .sort();

test.each([
  ['swiftshader', /SwiftShader/, /Chrome/, 'timer query'],
  // Its timer queries miss all vertex work.
  ['llvmpipe', /llvmpipe/, /Chrome/, 'fenced wall clock'],
  ['firefox', /llvmpipe/, /Firefox/, 'fenced wall clock'],
] as const)('the whole catalogue agrees and is timed on %s', async (driver, renderer, userAgent, method) => {
  const report = await validate({ driver });

  expect(report.incomplete).toBeUndefined();
  expect(report.functions.filter(({ mismatches, error }) => mismatches > 0 || error)).toEqual([]);
  expect(report.ok).toBe(true);
  expect(report.functions.map(({ name }) => name).sort()).toEqual(catalogue);
  expect(report.device).toMatchObject({
    software: true,
    renderer: expect.stringMatching(renderer),
    userAgent: expect.stringMatching(userAgent),
  });
  const onGpu = report.timings.filter(({ processor }) => processor === 'gpu');
  expect(onGpu.flatMap(({ variants }) => variants.map(({ name }) => name)).sort()).toEqual(catalogue);
  expect(new Set(onGpu.map((timing) => timing.method))).toEqual(new Set([method]));
});

test('a running Firefox validates by --connect', async () => {
  const { browser, close } = await launchBrowser({ driver: 'firefox' });
  onTestFinished(close);
  const connect = browser.wsEndpoint();
  // Firefox allows one session at a time.
  await browser.disconnect();
  const report = await validate({ connect, only: ['projectBox'], timings: false });
  expect(report).toMatchObject({ ok: true, device: { userAgent: expect.stringContaining('Firefox') } });
});

test.each(DRIVERS)('Ctrl-C on %s leaves an incomplete report, and no process or file', async (driver) => {
  const [temporary, json] = [mkdtempSync(join(root, 'tmp-')), join(root, `${driver}.json`)];
  const args = ['dist/harness/host/cli/main.js', 'validate', '--driver', driver, '--json', json];
  const command = spawn(process.execPath, args, { env: { ...process.env, TMPDIR: temporary } });
  const exited = once(command, 'exit');
  let progress = '';
  command.stderr.on('data', (text) => {
    progress += text;
  });
  await expect.poll(() => progress, { timeout: 300_000 }).toContain('checking');
  const groups = runningProcesses()
    .filter(({ parent }) => parent === command.pid)
    .map(({ group }) => group);
  expect(groups.length).toBeGreaterThan(1);

  command.kill('SIGINT');
  expect(await exited).toEqual([2, null]);
  expect(readReport(json)).toMatchObject({ ok: false, incomplete: expect.stringContaining('interrupted') });
  const left = () =>
    runningProcesses().filter(({ group, command }) => groups.includes(group) || command.includes(temporary));
  await expect.poll(left, { timeout: 20_000 }).toEqual([]);
  expect(readdirSync(temporary)).toEqual([]);
});
