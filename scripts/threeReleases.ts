// Runs the picture tests on releases of three.js, which it fetches from npm into node_modules/three-rNNN.
// Usage: npm run test:releases -- [170 181 latest …] [vitest's options, such as -t WebGLRenderer]
// With no release named, it runs every one from the oldest that we support to the newest on npm.
import { execSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const manifestOf = (folder: string) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const releaseOf = (version: string): number => Number(version.split('.')[1]);

/** The last patch of each release that the package takes as a peer. */
function publishedReleases(): Map<number, string> {
  const oldest = releaseOf(manifestOf('.').peerDependencies.three);
  const versions: string[] = JSON.parse(execSync('npm view three versions --json', { encoding: 'utf8' }));
  const stable = versions.filter((version) => /^0\.\d+\.\d+$/.test(version) && releaseOf(version) >= oldest);
  stable.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  return new Map(stable.map((version) => [releaseOf(version), version]));
}

/** Returns the name that it can be imported by. */
function fetchRelease(version: string): string {
  const name = `three-r${releaseOf(version)}`;
  const folder = join('node_modules', name);
  if (existsSync(folder) && manifestOf(folder).version === version) return name;
  const prefix = mkdtempSync(join('node_modules', '.three-'));
  try {
    execSync(`npm install three@${version} --prefix ${prefix} --ignore-scripts --no-audit --no-fund --no-save`);
    rmSync(folder, { recursive: true, force: true });
    renameSync(join(prefix, 'node_modules', 'three'), folder);
  } finally {
    rmSync(prefix, { recursive: true, force: true });
  }
  return name;
}

const args = process.argv.slice(2);
const firstOption = args.findIndex((arg) => arg.startsWith('-'));
const options = firstOption < 0 ? [] : args.splice(firstOption);
const published = publishedReleases();
const newest = Math.max(...published.keys());
const versions = (args.length > 0 ? args : [...published.keys()].map(String)).map((name) => {
  const version = published.get(name === 'latest' ? newest : Number(name.replace(/^r/, '')));
  if (version) return version;
  console.error(`${name} is not a release of three.js from r${Math.min(...published.keys())} to r${newest}.`);
  return process.exit(2);
});

const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--config', 'test/releases.config.ts', ...options];
const failed = versions.filter((version) => {
  console.log(`\nthree.js ${version}`);
  const env = { ...process.env, CULLKIT_THREE: fetchRelease(version) };
  return spawnSync(process.execPath, vitest, { env, stdio: 'inherit' }).status !== 0;
});
console.log(failed.length > 0 ? `\nFailed on ${failed.join(', ')}.` : `\nPassed on ${versions.join(', ')}.`);
process.exitCode = failed.length > 0 ? 1 : 0;
