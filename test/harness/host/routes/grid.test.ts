import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { validateOnGrid } from '../../../../harness/host/index.js';
import { readDevices } from '../../../../harness/host/routes/capabilities.js';
import { smallRun } from '../../../support/runs.js';
import { sharedScratchFolder } from '../../../support/scratch.js';

// A real Grid needs Java and chromedriver: see test/harness/host/routes/grid.slow.ts.

const small = smallRun();
const folder = sharedScratchFolder();

function file(content: string | Buffer): string {
  const path = join(folder, 'devices.json');
  writeFileSync(path, content);
  return path;
}

test('devices are named by their model, browser and platform, or as the file says, and never alike', () => {
  const devices = readDevices([
    { browserName: 'chrome', platformName: 'android', 'cloud:options': { deviceName: 'Pixel 8' } },
    { browserName: 'safari', 'cullkit:name': 'Old iPad' },
    { browserName: 'firefox' },
    { browserName: 'firefox' },
  ]);
  expect(devices.map(({ name }) => name)).toEqual(['Pixel 8 chrome android', 'Old iPad', 'firefox', 'firefox (2)']);
  expect(devices[1].capabilities).toEqual({ browserName: 'safari' });
});

test('a file may hold one device, and be saved as UTF-16', () => {
  const path = file(Buffer.from('\ufeff{ "browserName": "chrome" }\r\n', 'utf16le'));
  expect(readDevices(path)).toEqual([{ name: 'chrome', capabilities: { browserName: 'chrome' } }]);
});

test.each([
  ['[{ "browserName": "chrome" },]', /devices\.json:1:30: the capabilities are not valid JSON/],
  ['[]', /there is no device in the list/],
  ['[{ "browserName": "chrome" }, "firefox"]', /entry 2 has no "browserName"/],
  ['{ "browserName": "chrome", "deviceName": "Pixel 8" }', /entry 1 has "deviceName", .* "appium:deviceName"/],
])('the file %s is refused with its fault', (content, message) => {
  expect(() => readDevices(file(content))).toThrow(message);
});

test('a cloud that refuses is asked for two devices at a time, and its key appears in no message', async () => {
  const held: (() => void)[] = [];
  const logins = new Set<string | undefined>();
  let mostHeld = 0;
  const cloud = createServer(async (request, response) => {
    const { capabilities } = (await json(request)) as { capabilities: { alwaysMatch: { browserName: string } } };
    const value = { error: 'session not created', message: `no ${capabilities.alwaysMatch.browserName} is free` };
    logins.add(request.headers.authorization);
    held.push(() => response.writeHead(500).end(JSON.stringify({ value })));
    mostHeld = Math.max(mostHeld, held.length);
    if (held.length === 2) setTimeout(() => held.splice(0).map((refuse) => refuse()), 100);
  });
  await once(cloud.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void cloud.close());
  const host = `127.0.0.1:${(cloud.address() as AddressInfo).port}`;

  const names = ['a', 'b', 'c', 'd'];
  const capabilities = names.map((browserName) => ({ browserName }));
  const results = await validateOnGrid({ ...small, grid: `http://me:key@${host}/wd/hub`, capabilities, parallel: 2 });

  const refusal = (name: string) => ({ name, error: `http://${host}/wd/hub gave no browser: no ${name} is free` });
  expect(results).toEqual(names.map(refusal));
  expect(mostHeld).toBe(2);
  expect([...logins]).toEqual([`Basic ${btoa('me:key')}`]);
});
