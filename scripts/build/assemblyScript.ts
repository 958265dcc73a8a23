import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeWhole } from '../../harness/host/files/writeWhole.js';
import { filesUnder } from './step.js';

const OPTIONS = [
  ...['-O3', '--noAssert', '--enable', 'simd', '--runtime', 'stub', '--use', 'abort=', '--disableWarning', '201'],
  ...['--importMemory', '--noExportMemory', '--zeroFilledMemory'],
];

/** Runs in a bare Node: tsx, or the source maps that asc's own command turns on, would make it five times slower. */
const RUN_COMPILER = `
  const { main } = await import('assemblyscript/asc');
  const { error } = await main(process.argv.slice(1), { stdout: process.stdout, stderr: process.stderr });
  process.exitCode = error ? 1 : 0;`;

const UNROLLED_LOOP = /^( *)\/\/ @unroll\n *for \(let (\w+) = 0; \2 < (\d+); \2\+\+\) \{\n([\s\S]*?)^\1\}$/gm;

/**
 * The sources stay TypeScript to the linter, so they have `import type`, and keep two hints in comments.
 * `// @inline` is AssemblyScript's decorator. `// @unroll` repeats the body of a loop from 0 to a literal, which
 * neither the compiler nor an engine does in a way that makes its addresses constant.
 */
function toAssemblyScript(source: string): string {
  return source
    .replaceAll('\r\n', '\n')
    .replace(/^import type /gm, 'import ')
    .replace(/^\/\/ @inline$/gm, '@inline')
    .replace(UNROLLED_LOOP, (_, _indent, name: string, trips: string, body: string) =>
      Array.from({ length: Number(trips) }, (_, trip) => `{ const ${name} = ${trip};\n${body}}`).join('\n'),
    );
}

/**
 * Compiles AssemblyScript to a module that imports `env.memory` and nothing else.
 * @param folders Where the entry and all that it imports lie. Paths are from the project's root.
 */
export function compileAssemblyScript(entry: string, folders: string[]): Buffer {
  const copy = mkdtempSync(join(tmpdir(), 'cullkit-'));
  try {
    for (const file of folders.flatMap(filesUnder)) {
      writeWhole(join(copy, file), toAssemblyScript(readFileSync(file, 'utf8')));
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
