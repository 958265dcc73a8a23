// How fast an engine makes a loop depends on what it compiled first and on where memory fell, and both stay fixed for
// the life of a process. So a figure is taken in several.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type Plugin } from 'esbuild';
import type { InPage } from '../test/support/browser.js';

const folder = mkdtempSync(join(tmpdir(), 'cullkit-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
let bundles = 0;

/** Makes the benchmark measure the package as it was built in `root`. */
function builtIn(root: string): Plugin {
  return {
    name: 'built package',
    setup({ onResolve }) {
      onResolve({ filter: /^(\.\.\/)+src\/(index|f64)\.js$/ }, ({ path }) => ({
        path: resolve(root, 'dist/src', basename(path)),
      }));
    },
  };
}

/** Bundles a module, and gives its exports. Each call runs in a new Node. Arguments and results cross as JSON. */
export async function inFreshProcesses<Module>(module: URL, root = '.'): Promise<InPage<Module>> {
  const outfile = join(folder, `${bundles++}.mjs`);
  const contents = `
    import { readFileSync, writeFileSync } from 'node:fs';
    import * as exported from ${JSON.stringify(fileURLToPath(module))};
    const [name, args] = JSON.parse(readFileSync(0, 'utf8'));
    writeFileSync(1, JSON.stringify(exported[name](...args)));`;
  const stdin = { contents, resolveDir: '.' };
  await build({ stdin, outfile, bundle: true, format: 'esm', platform: 'node', plugins: [builtIn(root)] });
  const call = (name: string, args: unknown[]): unknown =>
    JSON.parse(String(execFileSync(process.execPath, [outfile], { input: JSON.stringify([name, args]) })));
  // Every name but `then`, which `await` asks for.
  const get = (_: object, name: string): unknown =>
    name === 'then' ? undefined : async (...args: unknown[]) => call(name, args);
  return new Proxy({}, { get }) as InPage<Module>;
}
