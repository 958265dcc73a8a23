import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { readReport } from '../../../harness/host/index.js';
import { readDevices } from '../../../harness/host/routes/capabilities.js';
import { startBrowser, TEST_BROWSER } from '../../support/browser.js';
import { codeBlocks } from '../../support/docs.js';
import { sharedScratchFolder } from '../../support/scratch.js';

const project = sharedScratchFolder();
mkdirSync(join(project, 'node_modules'));
symlinkSync(resolve('.'), join(project, 'node_modules/cullkit'));
symlinkSync(resolve('node_modules/vitest'), join(project, 'node_modules/vitest'));
writeFileSync(join(project, 'water.glsl'), 'float height(vec2 p, float t) { return p.x * t + p.y; }\n');

function example(heading: string, language: string): string {
  const blocks = codeBlocks('docs/devices.md');
  return blocks.find((block) => block.heading === heading && block.language === language)?.code ?? expect.unreachable();
}

function node(...args: string[]) {
  const env = { ...process.env, CULLKIT_BROWSER: TEST_BROWSER, NO_COLOR: '1' };
  return promisify(execFile)(process.execPath, args, { cwd: project, env });
}

function cullkit(commands: string, ...more: string[]) {
  const args = commands.match(/^npx cullkit (.*)$/m)?.[1].split(' ') ?? expect.unreachable();
  return node(resolve('dist/harness/host/cli/main.js'), ...args, ...more);
}

test('the CI step passes and writes its page', async () => {
  await cullkit(example('Your own CI', 'sh'));
  expect(readFileSync(join(project, 'report.html'), 'utf8')).toContain('<h1>Agreed</h1>');
});

test("the example test passes in a user's own vitest suite", async () => {
  writeFileSync(join(project, 'water.test.ts'), example('Your own CI', 'ts'));
  const { stdout } = await node(resolve('node_modules/vitest/vitest.mjs'), 'run');
  expect(stdout).toMatch(/Tests +1 passed/);
});

test('the command for a running browser saves a passing report', async () => {
  const { browser, close } = await startBrowser();
  onTestFinished(close);
  const commands = example('A running browser', 'sh').replace('127.0.0.1:9222', new URL(browser.wsEndpoint()).host);
  await cullkit(commands, '--no-timings', '--only', 'flipRect');
  expect(readReport(join(project, 'phone.json'))).toMatchObject({ ok: true, functions: [{ name: 'flipRect' }] });
});

test('the capabilities are a valid list of devices', () => {
  const devices = readDevices(JSON.parse(example('A Selenium Grid or a device cloud', 'json')));
  expect(devices.map(({ name }) => name)).toEqual(['Pixel 8 chrome android', 'The oldest iPad']);
});
