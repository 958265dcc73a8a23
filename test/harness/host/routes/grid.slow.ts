import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { type Progress, readReport, validateOnGrid } from '../../../../harness/host/index.js';
import { guard } from '../../../../harness/host/routes/launch/cleanup.js';
import { findOnPath } from '../../../../harness/host/routes/launch/find.js';
import { runningProcesses } from '../../../support/runs.js';
import { sharedScratchFolder } from '../../../support/scratch.js';

const JAR: string = createRequire(import.meta.url)('selenium-server').path;
const folder = sharedScratchFolder();
const stops: (() => Promise<void>)[] = [];
const only = ['boxInFrustum', 'projectBox', 'projectBoxNaive'];
let hub: string;

async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

function startSelenium(port: number, ...args: string[]): void {
  const chromedriver = findOnPath('chromedriver') ?? expect.unreachable('Run apt install chromium-driver.');
  const java = [`-Dwebdriver.chrome.driver=${chromedriver}`, '-jar', JAR, '-host', '127.0.0.1', '-port', String(port)];
  const env = { ...process.env, TMPDIR: folder };
  stops.push(guard(spawn('java', [...java, ...args], { detached: true, stdio: 'ignore', env }), 'KILL'));
}

async function freeSlots(): Promise<number | undefined> {
  const response = await fetch(`${hub}/grid/api/hub`).catch(() => undefined);
  return (await response?.json())?.slotCounts.free;
}

function chromium(name: string, ...args: string[]) {
  const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const quiet = ['--disable-background-networking', '--disable-component-update', '--disable-quic'];
  const software = ['--headless', '--use-angle=swiftshader', '--enable-unsafe-swiftshader'];
  // A device of a cloud cannot reach this machine. These can reach nothing at all.
  const isolated = '--host-resolver-rules=MAP * ~NOTFOUND';
  return {
    'cullkit:name': name,
    browserName: 'chrome',
    'goog:chromeOptions': {
      binary: findOnPath('chromium'),
      args: [...sandbox, ...quiet, ...software, isolated, ...args],
    },
  };
}

beforeAll(async () => {
  const port = await freePort();
  hub = `http://127.0.0.1:${port}`;
  startSelenium(port, '-role', 'hub');
  const slots = ['-browser', 'browserName=chrome,maxInstances=3', '-registerCycle', '1000'];
  startSelenium(await freePort(), '-role', 'node', '-hub', `${hub}/grid/register`, ...slots);
  await vi.waitUntil(async () => (await freeSlots()) === 3, { timeout: 120_000, interval: 500 });
});
afterAll(() => Promise.all(stops.map((stop) => stop())));

test('devices run side by side, one report each, and each dead one fails alone', async () => {
  const doomed = `--cullkit-test=${folder}`;
  const capabilities = [
    chromium('first'),
    chromium('dies half way', doomed),
    chromium('second'),
    chromium('no WebGL', '--disable-3d-apis'),
    { browserName: 'safari' },
  ];
  const running = new Set<number>();
  let mostAtOnce = 0;
  const onProgress = ({ done }: Progress, device: number) => {
    mostAtOnce = Math.max(mostAtOnce, running.add(device).size);
    if (device !== 1 || done === 0) return;
    const browser = runningProcesses().find(({ command }) => command.includes(doomed));
    if (browser) process.kill(browser.pid, 'SIGKILL');
  };
  const onResult = (_: unknown, device: number) => running.delete(device);
  const results = await validateOnGrid({
    grid: `${hub}/wd/hub`,
    capabilities,
    only,
    parallel: 3,
    onProgress,
    onResult,
  });

  const passed = (name: string) => ({ name, report: { ok: true, device: { name }, functions: only.map(() => ({})) } });
  expect(results).toMatchObject([
    passed('first'),
    { name: 'dies half way', report: { ok: false, incomplete: expect.stringContaining('crashed or was closed') } },
    passed('second'),
    { name: 'no WebGL', error: expect.stringContaining('no WebGL2') },
    { name: 'safari', error: expect.stringContaining('gave no browser') },
  ]);
  expect(mostAtOnce).toBeGreaterThan(1);
  await expect.poll(freeSlots, { timeout: 30_000 }).toBe(3);
});

test('the command saves a passing report for each device', () => {
  const [devices, out] = [join(folder, 'devices.json'), join(folder, 'reports')];
  writeFileSync(devices, JSON.stringify([chromium('one'), chromium('two')]));
  const args = ['validate', '--grid', `${hub}/wd/hub`, '--capabilities', devices, '--out', out, '--only', ...only];
  const { status, stderr } = spawnSync(process.execPath, ['dist/harness/host/cli/main.js', ...args], {
    encoding: 'utf8',
  });

  expect(status, stderr).toBe(0);
  const reports = readdirSync(out).map((name) => readReport(join(out, name)));
  expect(reports.map(({ ok, device }) => [device.name, ok]).sort()).toEqual([
    ['one', true],
    ['two', true],
  ]);
});

test('WebGPU runs on a device that can reach no server, and one with no secure page is told what to do', async () => {
  const device = chromium('WebGPU', '--enable-unsafe-webgpu');
  const capabilities = [device, { ...device, 'cullkit:name': 'blank', 'cullkit:page': 'about:blank' }];
  const results = await validateOnGrid({ grid: `${hub}/wd/hub`, capabilities, only, api: 'webgpu', timings: false });
  expect(results).toMatchObject([
    { report: { ok: true, device: { api: 'webgpu' }, functions: only.map(() => ({ mismatches: 0 })) } },
    { error: expect.stringContaining('set "cullkit:page" to any https page') },
  ]);
});
