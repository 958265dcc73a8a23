import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { packageRoot } from '../codegen/source/packageRoot.js';

/** The project's folders and the packages that these files import when they run, however indirectly. */
async function reachedFrom(entryPoints: string[]) {
  const { metafile } = await build({
    absWorkingDir: packageRoot,
    entryPoints,
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    outdir: 'unwritten',
    write: false,
    metafile: true,
    logLevel: 'silent',
  });
  const imports = Object.values(metafile.inputs).flatMap((file) => file.imports);
  return new Set(imports.map(({ path, external }) => (external ? path : `${path.split('/')[0]}/`)));
}

function sourcesIn(folder: string) {
  const files = readdirSync(join(packageRoot, folder), { recursive: true, encoding: 'utf8' });
  return files.filter((path) => path.endsWith('.ts') && !path.includes('assembly')).map((path) => join(folder, path));
}

test.each([
  ['codegen', ['codegen/']],
  // The Vite plugin, which runs in Node, reads files as the compiler does.
  ['src', ['codegen/', 'src/']],
  ['harness', ['codegen/', 'harness/', 'src/']],
])('%s imports only from %j', async (folder, allowed) => {
  const folders = [...(await reachedFrom(sourcesIn(folder)))].filter((name) => name.endsWith('/'));
  expect(folders.sort()).toEqual(allowed);
});

test('the entry points for browsers import nothing from outside src', async () => {
  expect(await reachedFrom(['src/index.ts', 'src/f64.ts', 'src/chunks.ts', 'src/gpu/index.ts'])).toEqual(
    new Set(['src/']),
  );
});

test('cullkit/three adds only three.js', async () => {
  expect(await reachedFrom(['src/three/index.ts'])).toEqual(new Set(['src/', 'three']));
});
