// Installs the package as a user would, with npm and with pnpm, from a tarball and from a git URL.
// The git install takes the last commit, not the working tree.
import { ok, strictEqual } from 'node:assert/strict';
import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageRoot } from '../codegen/source/packageRoot.js';

const USE_IN_TYPESCRIPT = `
import { BoxSet, DepthRange, frustumPlanes } from 'cullkit';
import { resolveIncludes } from 'cullkit/chunks';
import { generateTwin } from 'cullkit/codegen';
import { projectBox } from 'cullkit/f64';
import { GpuCuller } from 'cullkit/gpu';
import { validate } from 'cullkit/harness';

const planes = new Float32Array(24);
frustumPlanes([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1], DepthRange.NegativeOneToOne, planes);
const visible: Uint32Array = BoxSet.from([5, 5, 5, 6, 6, 6, 0, 0, 0, 1, 1, 1]).cull(planes);
const all = [resolveIncludes, generateTwin, projectBox, GpuCuller, validate].every((item) => typeof item === 'function');
// With Node's types in the project, this would be a Timeout.
const timer: number = setTimeout(() => console.log(visible.join(), all));
`;

const tool = (name: string): string => join(packageRoot, 'node_modules/.bin', name);

const MANAGERS = {
  npm: { command: 'npm', install: ['install', '--prefer-offline', '--no-audit'], store: 'node_modules' },
  pnpm: { command: tool('pnpm'), install: ['add', '--prefer-offline'], store: 'node_modules/.pnpm' },
};

/** What the manual tells users of pnpm to add, so that it builds a package from git. */
function pnpmFlags(url: string): string[] {
  const [, flag] =
    /pnpm add (--allow-build=\S+)/.exec(readFileSync(join(packageRoot, 'docs/getting-started.md'), 'utf8')) ?? [];
  ok(flag, 'the manual does not say how to let pnpm build the package');
  return [flag.replaceAll('"', '').replace('$URL', url)];
}

function run(cwd: string, command: string, ...args: string[]): SpawnSyncReturns<string> {
  return spawnSync(command, args, { cwd, encoding: 'utf8' });
}

function mustRun(cwd: string, command: string, ...args: string[]): string {
  const { status, stdout, stderr } = run(cwd, command, ...args);
  strictEqual(status, 0, `${command} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** @returns The files that were installed. */
function checkInstall(app: string, manager: keyof typeof MANAGERS, source: string): string[] {
  console.log(`Installing ${source} with ${manager}`);
  const { command, install, store } = MANAGERS[manager];
  mkdirSync(app);
  writeFileSync(join(app, 'package.json'), '{ "type": "module" }\n');
  mustRun(
    app,
    command,
    ...install,
    ...(manager === 'pnpm' && source.startsWith('git') ? pnpmFlags(source) : []),
    source,
  );
  const packages = readdirSync(join(app, store)).filter((name) => !/^(\.|lock\.yaml$|node_modules$)/.test(name));
  strictEqual(packages.length, 1, `more than one package was installed: ${packages}`);

  writeFileSync(join(app, 'main.ts'), USE_IN_TYPESCRIPT);
  mustRun(app, tool('tsc'), '--strict', '--module', 'nodenext', '--types', '*', 'main.ts');
  strictEqual(mustRun(app, process.execPath, 'main.js'), '1 true\n');

  const validate = ['cullkit', 'validate', '--only', 'projectBox', '--no-timings'];
  const first = run(app, 'npx', ...validate);
  if (first.status !== 0) {
    const [, advice] = /`npm install ([^`]+)`/.exec(first.stderr) ?? [];
    ok(first.status === 2 && advice, `cullkit validate neither ran nor named what to install:\n${first.stderr}`);
    mustRun(app, command, ...install, ...advice.split(' '));
    mustRun(app, 'npx', ...validate);
  }
  const files = readdirSync(realpathSync(join(app, 'node_modules/cullkit')), { recursive: true, encoding: 'utf8' });
  return files.filter((path) => !path.startsWith('node_modules')).sort();
}

const folder = mkdtempSync(join(tmpdir(), 'cullkit-install-'));
try {
  mustRun(packageRoot, 'npm', 'pack', '--pack-destination', folder);
  const commit = mustRun(packageRoot, 'git', 'rev-parse', 'HEAD').trim();
  const sources = [join(folder, readdirSync(folder)[0]), `git+${pathToFileURL(packageRoot)}#${commit}`];
  const [first, ...others] = (['npm', 'pnpm'] as const).flatMap((manager) =>
    sources.map((source, i) => checkInstall(join(folder, `${manager}${i}`), manager, source)),
  );
  for (const files of others) strictEqual(files.join('\n'), first.join('\n'));
  console.log(`Each install is one package of the same ${first.length} files and folders, has types, and validates.`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
