import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { REVISION } from 'three';
import { type InPage, loadModule, serveFolder, startBrowser } from '../../test/support/browser.js';

/** An isolated page has a timer fine enough for one short frame. */
const ISOLATION = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

/** Runs one measurement in a page of its own, so that none inherits the heap or the compiled code of another. */
export type Measure<Module> = <Result>(use: (inPage: InPage<Module>) => Promise<Result>) => Promise<Result>;

/** @param use Is also given a line that names the browser, the machine and the versions of `peers`. */
export async function inFreshPages<Module, Result>(
  module: URL,
  peers: string[],
  use: (measure: Measure<Module>, setting: string) => Promise<Result>,
): Promise<Result> {
  const { browser, open, close } = await startBrowser({
    browserArgs: ['--js-flags=--expose-gc', '--enable-precise-memory-info'],
  });
  const site = await serveFolder(fileURLToPath(new URL('.', module)), {
    files: { 'index.html': '<!doctype html>' },
    headers: ISOLATION,
  });
  const measure: Measure<Module> = async (inPage) => {
    const page = await open(site.url);
    try {
      return await inPage(await loadModule<Module>(page, fileURLToPath(module)));
    } finally {
      await page.close();
    }
  };
  try {
    const versions = peers.map(
      (name) => `${name} ${JSON.parse(readFileSync(`bench/node_modules/${name}/package.json`, 'utf8')).version}`,
    );
    const machine = `${cpus()[0].model.trim()}, ${cpus().length} cores`;
    return await use(
      measure,
      `${await browser.version()} on ${machine}; ${[`three.js r${REVISION}`, ...versions].join(', ')}.`,
    );
  } finally {
    await Promise.all([close(), site.close()]);
  }
}
