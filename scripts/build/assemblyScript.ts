import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeWhole } from '../../harness/host/files/writeWhole.js';
import { filesUnder } from './step.js';
import { unrollLoops } from './unroll.js';

const OPTIONS = [
  ...['-O3', '--noAssert', '--enable', 'simd', '--runtime', 'stub', '--use', 'abort=', '--disableWarning', '201'],
  ...['--importMemory', '--noExportMemory', '--zeroFilledMemory'],
];

/** Runs in a bare Node: tsx, or the source maps that asc's own command turns on, would make it five times slower. */
const RUN_COMPILER = `
  const { main } = await import('assemblyscript/asc');
  const { error } = await main(process.argv.slice(1), { stdout: process.stdout, stderr: process.stderr });
  process.exitCode = error ? 1 : 0;`;

/** The sources stay TypeScript to the linter, so they have `import type`, and keep `@inline` and `@unroll` in comments. */
function toAssemblyScript(path: string): string {
  return unrollLoops(path, readFileSync(path, 'utf8').replaceAll('\r\n', '\n'))
    .replace(/^import type /gm, 'import ')
    .replace(/^\/\/ @inline$/gm, '@inline');
}

/**
 * Compiles AssemblyScript to a module that imports `env.memory` and nothing else.
 * @param folders Where the entry and all that it imports lie. Paths are from the project's root.
 * @param generated More files that it imports, by their paths.
 */
export function compileAssemblyScript(
  entry: string,
  folders: string[],
  generated: Record<string, string> = {},
): Buffer {
  const copy = mkdtempSync(join(tmpdir(), 'cullkit-'));
  try {
    for (const file of folders.flatMap(filesUnder)) writeWhole(join(copy, file), toAssemblyScript(file));
    for (const [file, text] of Object.entries(generated)) writeWhole(join(copy, file), text);
    const compiler = [entry, '--baseDir', copy, '--outFile', 'module.wasm', ...OPTIONS];
    execFileSync(process.execPath, ['--input-type=module', '--eval', RUN_COMPILER, '--', ...compiler], {
      stdio: 'inherit',
    });
    return readFileSync(join(copy, 'module.wasm'));
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}
