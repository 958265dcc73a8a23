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

test('the entry points for browsers import nothing from outside src', async () => {
  expect(await reachedFrom(['src/index.ts', 'src/f64.ts', 'src/chunks.ts', 'src/wgsl.ts', 'src/gpu/index.ts'])).toEqual(
    new Set(['src/']),
  );
});

test('cullkit/three adds only three.js', async () => {
  expect(await reachedFrom(['src/three/index.ts'])).toEqual(new Set(['src/', 'three']));
});
