import { existsSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Page } from 'puppeteer-core';
import { createServer } from 'vite';

const root = fileURLToPath(new URL('../../examples/', import.meta.url));

export const EXAMPLES = readdirSync(root).filter((name) => existsSync(`${root}${name}/index.html`));

/** The server of `npm run examples`, on a free port. The URL ends in a slash. */
export async function serveExamples(): Promise<{ url: string; close(): Promise<void> }> {
  const server = await createServer({ root, logLevel: 'error', server: { port: 0, watch: null } });
  await server.listen();
  const url = server.resolvedUrls?.local[0];
  if (!url) throw new Error('Vite is not listening on loopback');
  return { url, close: () => server.close() };
}

/** Opens an example with its animation off, and waits until it is at rest. */
export async function openStill(page: Page, url: string): Promise<void> {
  await page.emulateMediaFeatures([{ name: 'prefers-reduced-motion', value: 'reduce' }]);
  const failed = new Promise((_, reject) => page.once('pageerror', reject));
  await Promise.race([failed, page.goto(url).then(() => untilAtRest(page))]);
}

/** Waits until an example has drawn, and has no frame or count still to come. */
export async function untilAtRest(page: Page): Promise<void> {
  const atRest = (): boolean => 'ready' in document.body.dataset && !document.querySelector('[aria-busy="true"]');
  await page.waitForFunction(atRest, { polling: 50, timeout: 120_000 });
}
