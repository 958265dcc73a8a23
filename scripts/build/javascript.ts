import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path/posix';
import { type BuildOptions, build } from 'esbuild';
import { writeWhole } from '../../harness/host/files/writeWhole.js';
import manifest from '../../package.json' with { type: 'json' };
import { licencesOf } from './licences.js';
import { withoutZod } from './reportTypes.js';
import type { Step } from './step.js';

const FOLDERS = ['codegen', 'src', 'harness'];
const COMPILED = 'node_modules/.cache/cullkit/compiled';
const REPORT_TYPES = 'harness/shared/report/schema.d.ts';
const LICENCES = 'dist/THIRD_PARTY_LICENSES.md';

/** `./dist/src/index.js` is `src/index`. */
const moduleOf = (path: string): string => path.replace(/^(\.\/)?dist\/|\.js$/g, '');
const BIN = moduleOf(manifest.bin.cullkit);
const ENTRIES = Object.values(manifest.exports)
  .filter((path) => path.endsWith('.js'))
  .map(moduleOf);
const runsInNode = (entry: string): boolean => !entry.startsWith('src/') || entry === 'src/vite';

const NODE_BUNDLE = {
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  outdir: 'dist',
  outbase: '.',
  chunkNames: 'node/[name]-[hash]',
  external: Object.keys(manifest.peerDependencies),
  // A library's ES module is smaller once bundled, and some have a UMD main that cannot be bundled at all.
  mainFields: ['module', 'main'],
  // Libraries in CommonJS ask for Node's own modules with require.
  banner: {
    js: "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);",
  },
  alias: { 'proxy-agent': './scripts/build/noProxyAgent.ts' },
  legalComments: 'none',
  minifySyntax: true,
  metafile: true,
} satisfies BuildOptions;

/** Copies the compiler's output for these modules, and for all that they import, into dist/. */
function publish(modules: string[], extension: '.js' | '.d.ts'): void {
  const files = new Set(modules.map((module) => module + extension));
  for (const file of files) {
    const compiled = readFileSync(join(COMPILED, file), 'utf8');
    const text = file === REPORT_TYPES ? withoutZod(compiled) : compiled;
    writeWhole(join('dist', file), text);
    for (const [, module] of text.matchAll(/(?:\bfrom |^import |\bimport\()['"](\.\.?\/.*?)\.js['"]/gm)) {
      files.add(join(dirname(file), module + extension));
    }
  }
}

/** Browser code stays a file a module, for apps to tree-shake. Node code is bundled with its libraries. */
export const javascript: Step = {
  name: 'javascript',
  inputs: [...FOLDERS, 'tsconfig.json', 'tsconfig.build.json', 'package-lock.json'],
  outputs: ['dist/src/index.js', LICENCES],
  async run() {
    for (const folder of [COMPILED, ...[...FOLDERS, 'node'].map((name) => `dist/${name}`)]) {
      rmSync(folder, { recursive: true, force: true });
    }
    const tsc = ['node_modules/typescript/bin/tsc', '--project', 'tsconfig.build.json', '--outDir', COMPILED];
    execFileSync(process.execPath, tsc, { stdio: 'inherit' });
    publish(ENTRIES, '.d.ts');
    publish(
      ENTRIES.filter((entry) => !runsInNode(entry)),
      '.js',
    );

    const entryPoints = [BIN, ...ENTRIES.filter(runsInNode)].map((entry) => `${entry}.ts`);
    const node = await build({ ...NODE_BUNDLE, entryPoints });
    chmodSync(manifest.bin.cullkit, 0o755);
    const deviceEntries = ['harness/device/page.ts', 'harness/device/worker.ts'];
    const device = await build({ ...NODE_BUNDLE, entryPoints: deviceEntries, write: false });
    writeWhole(LICENCES, licencesOf([node.metafile, device.metafile]));
  },
};
