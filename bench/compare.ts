import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { median } from 'simple-statistics';
import { markdownTable } from '../scripts/docs/sections.js';
import type { Duels } from './culler.js';
import { formatSpread, formatTime } from './format.js';
import { inFreshProcesses } from './freshProcess.js';
import { allScenes } from './gltfScene.js';
import type { Section, Settings } from './suite.js';

type Measures = typeof import('./measure.js');

/** The suites that can compare commits, and what each measures. */
export const COMPARABLE = { culling: 'culling', 'other-work': 'otherWork', 'hard-cases': 'hardCases' } as const;

export function isCommit(name: string): boolean {
  try {
    execFileSync('git', ['rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`], {
      stdio: 'ignore',
    });
    return true;
  } catch {
    return false;
  }
}

/** Builds a commit in a temporary folder, with the packages that are installed here. Returns the folder. */
function buildCommit(commit: string): string {
  const root = mkdtempSync(join(tmpdir(), 'cullkit-commit-'));
  process.on('exit', () => rmSync(root, { recursive: true, force: true }));
  execFileSync('git', ['archive', '--output', join(root, 'commit.tar'), commit]);
  execFileSync('tar', ['-xf', 'commit.tar'], { cwd: root });
  mkdirSync(join(root, 'node_modules'));
  // Not the cache, where the build notes what it has done.
  for (const name of readdirSync('node_modules').filter((name) => name === '.bin' || !name.startsWith('.'))) {
    symlinkSync(resolve('node_modules', name), join(root, 'node_modules', name), 'junction');
  }
  console.log(`Building ${commit}…`);
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build.ts'], { cwd: root, stdio: 'inherit' });
  return root;
}

function rowsOf(scene: string, before: Duels[], after: Duels[]): string[][] {
  return Object.keys(before[0]).map((row) => {
    const times = [before, after].map((runs) => formatTime(median(runs.map((duels) => duels[row].ours))));
    const gains = after.map((duels, i) => before[i][row].ours / duels[row].ours);
    return [row, scene, ...times, formatSpread(gains)];
  });
}

/** Runs today's benchmark on two commits in turns, or on one commit and the working tree. */
export async function* compare(commits: string[], suites: string[], settings: Settings): AsyncGenerator<Section> {
  const roots = [...commits.map(buildCommit), '.'].slice(0, 2);
  const module = new URL('./measure.ts', import.meta.url);
  const sides = await Promise.all(roots.map((root) => inFreshProcesses<Measures>(module, root)));
  const scenes = await allScenes(settings);
  for (const [suite, measure] of Object.entries(COMPARABLE).filter(([suite]) => suites.includes(suite))) {
    const rows: string[][] = [];
    for (const scene of measure === 'hardCases' ? scenes.slice(0, 1) : scenes) {
      const [before, after]: Duels[][] = [[], []];
      for (let i = 0; i < settings.processes; i++) {
        before.push(await sides[0][measure](scene));
        after.push(await sides[1][measure](scene));
      }
      rows.push(...rowsOf(scene.name, before, after));
    }
    const header = ['', 'Scene', commits[0], commits[1] ?? 'Working tree', 'Faster (least to most)'];
    yield { id: suite, title: suite, markdown: markdownTable(header, rows, [2, 3]) };
  }
}
