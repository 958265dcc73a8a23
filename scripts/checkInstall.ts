// Installs the package as a user would, from a tarball and from a git URL, with its dependencies from the registry.
// The git install takes the last commit, not the working tree.
import { ok, strictEqual } from 'node:assert/strict';
import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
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
console.log(visible.join(), all);
`;

function run(cwd: string, command: string, ...args: string[]): SpawnSyncReturns<string> {
  return spawnSync(command, args, { cwd, encoding: 'utf8' });
}

function mustRun(cwd: string, command: string, ...args: string[]): string {
  const { status, stdout, stderr } = run(cwd, command, ...args);
  strictEqual(status, 0, `${command} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** @returns The files that were installed. */
function checkInstall(app: string, source: string): string[] {
  console.log(`Installing ${source}`);
  mkdirSync(app);
  writeFileSync(join(app, 'package.json'), '{ "type": "module" }\n');
  mustRun(app, 'npm', 'install', '--prefer-offline', '--no-audit', source);
  for (const peer of ['@sparticuz/chromium', 'selenium-webdriver', 'three', 'vite']) {
    ok(!existsSync(join(app, 'node_modules', peer)), `${peer} was installed without being asked for`);
  }

  writeFileSync(join(app, 'main.ts'), USE_IN_TYPESCRIPT);
  mustRun(app, join(packageRoot, 'node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', 'main.ts');
  strictEqual(mustRun(app, process.execPath, 'main.js'), '1 true\n');

  const validate = ['cullkit', 'validate', '--only', 'projectBox', '--no-timings'];
  const first = run(app, 'npx', ...validate);
  if (first.status !== 0) {
    const [, advice] = /`npm (install [^`]+)`/.exec(first.stderr) ?? [];
    ok(first.status === 2 && advice, `cullkit validate neither ran nor named what to install:\n${first.stderr}`);
    mustRun(app, 'npm', ...advice.split(' '));
    mustRun(app, 'npx', ...validate);
  }
  return readdirSync(join(app, 'node_modules/cullkit'), { recursive: true, encoding: 'utf8' }).sort();
}

const folder = mkdtempSync(join(tmpdir(), 'cullkit-install-'));
try {
  mustRun(packageRoot, 'npm', 'pack', '--pack-destination', folder);
  const [tarball] = readdirSync(folder);
  const packed = checkInstall(join(folder, 'packed'), join(folder, tarball));
  const cloned = checkInstall(join(folder, 'cloned'), `git+${pathToFileURL(packageRoot)}`);
  strictEqual(cloned.join('\n'), packed.join('\n'));
  console.log(`Both installs have the same ${packed.length} files and folders, resolve their types and validate.`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
