import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { brotliCompressSync } from 'node:zlib';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { findBrowsers } from '../../../../harness/host/routes/launch/find.js';
import { unpackChromium } from '../../../../harness/host/routes/launch/packaged.js';
import { isSoftwareRenderer } from '../../../../harness/shared/renderer.js';
import { TEST_BROWSER } from '../../../support/browser.js';
import { runningProcesses } from '../../../support/runs.js';
import { sharedScratchFolder } from '../../../support/scratch.js';

afterEach(() => vi.unstubAllEnvs());

describe('the browser to use', () => {
  const bin = sharedScratchFolder();
  const [chromium, firefox, mine] = ['chromium', 'firefox', 'my browser'].map((name) => join(bin, name));
  for (const path of [chromium, firefox, mine]) writeFileSync(path, '', { mode: 0o755 });
  const find = (variable: string, ...args: Parameters<typeof findBrowsers>) => {
    vi.stubEnv('PATH', bin).stubEnv('CULLKIT_BROWSER', variable);
    return findBrowsers(...args).map(({ path }) => path);
  };

  test('is the flag first, then the variable, then the usual places', () => {
    expect(find(firefox, mine, undefined)).toEqual([mine]);
    expect(find(mine, undefined, undefined)).toEqual([mine]);
    expect(find('', undefined, undefined)[0]).toBe(chromium);
  });

  test('may be named by its command', () => {
    expect(find('', 'firefox', undefined)).toEqual([firefox]);
  });

  test('is found by its .exe on Windows, also in a folder that PATH quotes', () => {
    const program = join(bin, 'msedge.exe');
    writeFileSync(program, '', { mode: 0o755 });
    const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
    onTestFinished(() => platform.mockRestore());
    expect([find('', undefined, undefined), find('', 'msedge', undefined)]).toEqual([[program], [program]]);
    vi.stubEnv('PATH', `"${bin}"`);
    expect(findBrowsers('msedge.exe', undefined)).toMatchObject([{ path: program }]);
  });

  test('suits the driver: a variable that does not is passed over, a flag is an error', () => {
    expect(find(mine, undefined, 'firefox')[0]).toBe(firefox);
    expect(() => find('', chromium, 'firefox')).toThrow('This driver needs firefox');
  });

  test('is never replaced in silence when the one named is missing, or is a folder', () => {
    expect(() => find(join(bin, 'gone'), undefined, undefined)).toThrow('(from CULLKIT_BROWSER)');
    expect(() => find('', bin, undefined)).toThrow('(from --browser)');
  });
});

describe('unpacking Chromium', () => {
  const [archives, cache] = [sharedScratchFolder(), sharedScratchFolder()];
  const program = Buffer.alloc(3_000_000, 'chromium');
  writeFileSync(join(archives, 'chromium.br'), brotliCompressSync(program));
  const emptyTar = brotliCompressSync(Buffer.alloc(10240));
  for (const name of ['swiftshader', 'al2023', 'fonts']) writeFileSync(join(archives, `${name}.tar.br`), emptyTar);

  test('gives each of several first launches a whole program, and keeps one copy', async () => {
    vi.stubEnv('XDG_CACHE_HOME', cache);
    const launch = async () => statSync((await unpackChromium(archives)).path).size;
    expect(await Promise.all([launch(), launch(), launch(), launch()])).toEqual(Array(4).fill(program.length));
    expect(readdirSync(join(cache, 'cullkit'))).toHaveLength(1);
  });

  test('uses the temporary folder when there can be no cache folder', async () => {
    vi.stubEnv('XDG_CACHE_HOME', join(archives, 'chromium.br')).stubEnv('TMPDIR', cache);
    expect((await unpackChromium(archives)).path).toContain(join(cache, 'cullkit-'));
  });
});

describe('no browser process or profile is left behind when Node is killed', () => {
  const root = sharedScratchFolder();
  const launcher = pathToFileURL('harness/host/routes/launch/launch.ts');
  const script = `await (await import('${launcher}')).launchBrowser(${JSON.stringify({ browser: TEST_BROWSER })});
    console.log('up');`;

  test.each(['starting', 'up'])('while the browser is %s', async (moment) => {
    const temporary = join(root, moment);
    mkdirSync(temporary);
    const node = spawn(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script], {
      env: { ...process.env, TMPDIR: temporary, TSX_DISABLE_CACHE: '1' },
    });
    const started = () => runningProcesses().filter(({ command }) => command.includes(temporary));
    if (moment === 'up') await once(node.stdout, 'data');
    await expect.poll(() => started().length, { timeout: 100_000, interval: 20 }).toBeGreaterThan(1);
    const groups = started().map(({ group }) => group);

    node.kill('SIGKILL');
    const left = () => [...runningProcesses().filter(({ group }) => groups.includes(group)), ...readdirSync(temporary)];
    await expect.poll(left, { timeout: 20_000 }).toEqual([]);
  });
});

test.each([
  ['ANGLE (Google, Vulkan 1.3.0 (SwiftShader Device (Subzero) (0x0000C0DE)), SwiftShader driver)', true],
  ['llvmpipe (LLVM 15.0.6, 256 bits)', true],
  ['ANGLE (Microsoft, Microsoft Basic Render Driver Direct3D11 vs_5_0 ps_5_0, D3D11)', true],
  ['ANGLE (NVIDIA, NVIDIA GeForce RTX 3060 Direct3D11 vs_5_0 ps_5_0, D3D11)', false],
  ['AMD Radeon RX 6600 (radeonsi, navi23, LLVM 15.0.7, DRM 3.49)', false],
  ['Apple GPU', false],
])('%s is software: %s', (renderer, software) => {
  expect(isSoftwareRenderer(renderer)).toBe(software);
});
