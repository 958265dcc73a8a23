import { fileURLToPath } from 'node:url';
import { type InPage, loadModule, serveFolder, startBrowser } from '../test/support/browser.js';

/** An isolated page has a clock of 5 µs, where others have one of 100. */
const ISOLATED = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

/** Bundles a module into a page of Chromium, and lets `use` call its exports. Arguments and results cross as JSON. */
export async function inChromium<Module, Result>(
  module: URL,
  use: (inPage: InPage<Module>, browserVersion: string) => Promise<Result>,
): Promise<Result> {
  const { browser, open, close } = await startBrowser();
  const server = await serveFolder('docs/images', { files: { 'index.html': '' }, headers: ISOLATED });
  try {
    return await use(await loadModule<Module>(await open(server.url), fileURLToPath(module)), await browser.version());
  } finally {
    await close();
    await server.close();
  }
}
