import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../source/errors.js';
import { packageFolders } from '../../source/files.js';
import { packageRoot } from '../../source/packageRoot.js';

const FLAGS = ['--noAssert', '--enable', 'simd', '--runtime', 'stub', '--use', 'abort=', '--disableWarning', '201'];

/** Half of what systems give a process, and four times Node's own limit, which the optimiser passes on long functions. */
const STACK_KILOBYTES = 4000;

/**
 * Runs in a bare Node of its own. The compiler's API is asynchronous and ours is not; and tsx, or the source maps that
 * its own command turns on, would make it five times slower.
 */
const RUN_COMPILER = `
  import { json } from 'node:stream/consumers';
  import { main } from 'assemblyscript/asc';
  const { files, args } = await json(process.stdin);
  const { error } = await main([...args, '--outFile', 'module.wasm'], {
    stderr: process.stderr,
    readFile: (path) => files[path.replaceAll('\\\\', '/')] ?? null,
    listFiles: () => [],
    writeFile: (_, bytes) => process.stdout.write(bytes),
  });
  process.exitCode = error ? 1 : 0;`;

/** A folder from which `import 'assemblyscript'` works: cullkit's own, where it is a peer, or the user's project. */
function folderWithCompiler(): string {
  const modules = packageFolders(join(packageRoot, 'package.json')).find((folder) =>
    existsSync(join(folder, 'assemblyscript')),
  );
  if (modules) return resolve(modules, '..');
  throw new InputError(
    '--simd compiles with AssemblyScript, which is not installed. Run: npm install --save-dev assemblyscript',
  );
}

/**
 * Compiles AssemblyScript to WebAssembly with SIMD.
 * @param files The entry and all that it imports, by their paths.
 */
export function compileToWasm(entry: string, files: Record<string, string>, flags: string[]): Buffer {
  const { status, stdout, stderr, error } = spawnSync(
    process.execPath,
    [`--stack-size=${STACK_KILOBYTES}`, '--input-type=module', '--eval', RUN_COMPILER],
    {
      cwd: folderWithCompiler(),
      env: { ...process.env, NODE_OPTIONS: '' },
      input: JSON.stringify({ files, args: [entry, ...FLAGS, ...flags] }),
      maxBuffer: Number.POSITIVE_INFINITY,
    },
  );
  if (status !== 0) throw new Error(`AssemblyScript could not compile ${entry}:\n${error?.message ?? stderr}`);
  return stdout;
}
