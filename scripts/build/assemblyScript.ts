import { readFileSync } from 'node:fs';
import { compileToWasm } from '../../codegen/backends/simd/compiler.js';
import { filesUnder } from './step.js';
import { unrollLoops } from './unroll.js';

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
  const written = folders.flatMap(filesUnder).map((path) => [path.replaceAll('\\', '/'), toAssemblyScript(path)]);
  const files = { ...Object.fromEntries(written), ...generated };
  return compileToWasm(entry, files, ['-O3', '--importMemory', '--noExportMemory', '--zeroFilledMemory']);
}
