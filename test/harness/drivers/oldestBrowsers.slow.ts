import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

// Types see what names alone cannot, such as `map` on an iterator. All of ES2021 is in the oldest browsers.
test('no code that runs in a browser needs a library newer than ES2021', async () => {
  const entries = (Object.values(JSON.parse(readFileSync('package.json', 'utf8')).exports) as string[])
    .filter((path) => /^\.\/dist\/src\/(?!vite).*\.js$/.test(path))
    .map((path) => path.replace('./dist/', '').replace(/js$/, 'ts'));
  const entryPoints = [...entries, 'harness/device/page.ts', 'harness/device/worker.ts'];
  const { metafile } = await build({
    entryPoints,
    bundle: true,
    write: false,
    metafile: true,
    outdir: 'unused',
    packages: 'external',
    format: 'esm',
  });
  const shipped = new Set(Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs)));

  const args = [
    'node_modules/typescript/bin/tsc',
    '--project',
    'test/harness/drivers/tsconfig.json',
    '--pretty',
    'false',
  ];
  const errors = spawnSync(process.execPath, args, { encoding: 'utf8' })
    .stdout.split('\n')
    .filter((line) => /does not exist on type|Cannot find name/.test(line));
  const isShipped = (error: string) => shipped.has(error.split('(')[0]);
  expect(errors.filter(isShipped)).toEqual([]);
  // The compiler runs in Node, and does use newer methods: so the check can fail.
  expect(errors.filter((error) => !isShipped(error)).join()).toContain("changing the 'lib' compiler option");
});
