import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { validate } from '../../../harness/host/index.js';
import { reportText } from '../../../harness/host/report/terminal/report.js';
import { TEST_BROWSER as browser } from '../../support/browser.js';

// This machine seems to have a GPU.
vi.mock('node:fs', async (original) => {
  const fs = await original<typeof import('node:fs')>();
  return { ...fs, existsSync: (path: string) => path === '/dev/dri' || fs.existsSync(path) };
});

test('when the GPU does not start and SwiftShader takes over, the cause is printed', async () => {
  const options = { browser, only: ['flipRect'], timings: false, cases: 10 };
  const report = await validate({
    ...options,
    browserArgs: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'],
  });
  expect(report.ok).toBe(true);
  expect(report.device.fallback).toMatch(/with --use-angle=gl-egl started, but renders with .*SwiftShader/);
  expect(reportText(report, { columns: 1000, colour: false })).toContain('--use-angle=gl-egl started, but');
});

test.each([0, 50, 150, 300, 600])('one Ctrl-C %d ms after validate starts its work ends it, with 2', async (delay) => {
  const command = spawn(process.execPath, ['dist/harness/host/cli/main.js', 'validate'], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const exited = once(command, 'exit');
  // Node alone does not catch SIGHUP, so this shows that the handlers are in. The test then holds under load.
  const catchesInterrupt = async () => {
    const status = await readFile(`/proc/${command.pid}/status`, 'utf8');
    const SIGHUP_BIT = 1n;
    return (BigInt(`0x${/SigCgt:\s*(\w+)/.exec(status)?.[1]}`) & SIGHUP_BIT) > 0n;
  };
  await expect.poll(catchesInterrupt, { interval: 5, timeout: 60_000 }).toBe(true);
  await sleep(delay);
  command.kill('SIGINT');
  const hung = setTimeout(() => command.kill('SIGKILL'), 60_000);
  expect(await exited.finally(() => clearTimeout(hung))).toEqual([2, null]);
});
