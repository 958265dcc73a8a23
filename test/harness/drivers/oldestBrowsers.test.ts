import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { DEVICE_TARGET } from '../../../scripts/build/device.js';
import { planOf } from '../plans.js';
import { hasNewSyntax, newApisIn, OLDEST } from './oldestBrowsers.js';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const browserEntries = (Object.values(exports) as string[]).filter((path) =>
  /^\.\/dist\/src\/(?!vite).*\.js$/.test(path),
);

/** Only `--api webgpu` reaches these, after it has found `navigator.gpu`. */
const WEBGPU = /^(navigator\.gpu|GPU[A-Z]\w+(\.\w+)?)$/;

async function bundled(contents: string, target?: string[]) {
  const stdin = { contents, resolveDir: '.' };
  const options = { bundle: true, write: false, format: 'esm', external: ['three'] } as const;
  const { outputFiles } = await build({
    ...options,
    external: [...options.external],
    stdin,
    target,
    logLevel: 'error',
  });
  return outputFiles[0].text;
}

test('the check finds new globals, static members, methods and syntax, and lets old ones and our own pass', async () => {
  const fresh = 'structuredClone([1].with(0, 2).at(0)); Object.hasOwn(a, b); AbortSignal.timeout(1).throwIfAborted();';
  expect(newApisIn(fresh)).toEqual([
    '.at()',
    '.hasOwn()',
    '.throwIfAborted()',
    '.with()',
    'AbortSignal.timeout',
    'Object.hasOwn',
    'structuredClone',
  ]);
  expect(newApisIn('const structuredClone = { at() {} }; structuredClone.at(Object.keys([].flat()));')).toEqual([]);
  const scripts = ['class A { static {} }', '/(?<=a)b/.test(c);', 'a ??= b?.c;'];
  expect(await Promise.all(scripts.map(hasNewSyntax))).toEqual([true, true, false]);
});

test('the device script is built for the browsers that the manual names', () => {
  expect([...DEVICE_TARGET].sort()).toEqual(Object.entries(OLDEST).map((pair) => pair.join('')));
});

test.each([
  [
    'the device script',
    () => bundled("import './harness/device/page.ts'; import './harness/device/worker.ts';", DEVICE_TARGET),
  ],
  [
    'the browser entry points',
    () => bundled(browserEntries.map((path, i) => `export * as entry${i} from '${path}';`).join('\n')),
  ],
  [
    "the twins of a user's shader",
    () => planOf({ files: ['test/harness/device/run/fixtures/terrain.vert'] }).modules[0].twins ?? expect.unreachable(),
  ],
])('the oldest browsers can run %s', async (_, read) => {
  const script = await read();
  expect(newApisIn(script).filter((name) => !WEBGPU.test(name))).toEqual([]);
  expect(await hasNewSyntax(script)).toBe(false);
});
