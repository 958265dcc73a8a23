import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { median } from 'simple-statistics';
import { REVISION } from 'three';
import type { Driver } from '../../harness/host/routes/launch/choice.js';
import { type InPage, loadModule, serveFolder, startBrowser } from '../../test/support/browser.js';
import { formatSpread } from '../format.js';
import { speedUp, type Timing } from '../race.js';

/** An isolated page has a timer fine enough for one short frame. */
const ISOLATION = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

/** Runs a measurement several times, each in a new page, so that none inherits the heap or the compiled code of another. */
export type Measure<Module> = <Result>(use: (inPage: InPage<Module>) => Promise<Result>) => Promise<Result[]>;

/** The median time of one entrant over the runs. */
export const timeOf = (runs: Timing[][], entrant: number): number => median(runs.map((run) => run[entrant].ms));

/** How many times as fast one entrant is as another, with the spread of the runs. */
export const spreadOf = (runs: Timing[][], entrant: number, peer: number): string =>
  formatSpread(runs.map((run) => speedUp(run[entrant], run[peer]).ratio));

/** @param use Is also given a line that names the browser, the machine and the versions of `peers`. */
export async function inFreshPages<Module, Result>(
  module: URL,
  peers: string[],
  pages: number,
  use: (measure: Measure<Module>, setting: string) => Promise<Result>,
  driver?: Driver,
): Promise<Result> {
  const { browser, open, close } = await startBrowser({
    ...(driver && { driver, browser: undefined }),
    browserArgs: ['--js-flags=--expose-gc', '--enable-precise-memory-info'],
  });
  const site = await serveFolder(fileURLToPath(new URL('.', module)), {
    files: { 'index.html': '<!doctype html>' },
    headers: ISOLATION,
  });
  const measure: Measure<Module> = async (inPage) => {
    const runs = [];
    while (runs.length < pages) {
      const page = await open(site.url);
      try {
        runs.push(await inPage(await loadModule<Module>(page, fileURLToPath(module))));
      } finally {
        await page.close();
      }
    }
    return runs;
  };
  try {
    const versions = peers.map(
      (name) => `${name} ${JSON.parse(readFileSync(`bench/node_modules/${name}/package.json`, 'utf8')).version}`,
    );
    const machine = `${cpus()[0].model.trim()}, ${cpus().length} cores`;
    return await use(
      measure,
      `${pages} ${pages === 1 ? 'page' : 'pages'} for each row. ${await browser.version()} on ${machine}; ${[`three.js r${REVISION}`, ...versions].join(', ')}.`,
    );
  } finally {
    await Promise.all([close(), site.close()]);
  }
}
