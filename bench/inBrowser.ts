import { fileURLToPath } from 'node:url';
import { type InPage, loadModule, startBrowser } from '../test/support/browser.js';

/** Bundles a module into a page of Chromium, and lets `use` call its exports. Arguments and results cross as JSON. */
export async function inChromium<Module, Result>(
  module: URL,
  use: (inPage: InPage<Module>, browserVersion: string) => Promise<Result>,
): Promise<Result> {
  const { browser, open, close } = await startBrowser();
  try {
    return await use(await loadModule<Module>(await open(), fileURLToPath(module)), await browser.version());
  } finally {
    await close();
  }
}
