import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeWhole } from '../../codegen/writeWhole.js';
import { filesUnder } from './step.js';

const OPTIONS = [
  ...['-O3', '--noAssert', '--enable', 'simd', '--runtime', 'stub', '--use', 'abort=', '--disableWarning', '201'],
  // Static data starts at 1024, so a kernel may read a little before its first buffer.
  ...['--importMemory', '--noExportMemory', '--zeroFilledMemory', '--memoryBase', '1024'],
];

/** Runs in a bare Node: tsx, or the source maps that asc's own command turns on, would make it five times slower. */
const RUN_COMPILER = `
  const { main } = await import('assemblyscript/asc');
  const { error } = await main(process.argv.slice(1), { stdout: process.stdout, stderr: process.stderr });
  process.exitCode = error ? 1 : 0;`;

/**
 * Compiles AssemblyScript to a module that imports `env.memory` and nothing else.
 * @param folders Where the entry and all that it imports lie. Paths are from the project's root.
 */
export function compileAssemblyScript(entry: string, folders: string[]): Buffer {
  const copy = mkdtempSync(join(tmpdir(), 'cullkit-'));
  try {
    // A decorator on a function is not TypeScript, so the sources keep it in a comment that the linter can parse.
    for (const file of folders.flatMap(filesUnder)) {
      writeWhole(join(copy, file), readFileSync(file, 'utf8').replace(/^\/\/ @inline\r?$/gm, '@inline'));
    }
    const compiler = [entry, '--baseDir', copy, '--outFile', 'module.wasm', ...OPTIONS];
    execFileSync(process.execPath, ['--input-type=module', '--eval', RUN_COMPILER, '--', ...compiler], {
      stdio: 'inherit',
    });
    return readFileSync(join(copy, 'module.wasm'));
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}
