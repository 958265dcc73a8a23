import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { type InPage, loadModule, startBrowser, type TestBrowser } from '../../support/browser.js';
import type * as Town from './detailedTown.page.js';

let browser: TestBrowser;
let page: InPage<typeof Town>;

beforeAll(async () => {
  // SwiftShader draws stray pixels through walls.
  browser = await startBrowser({ driver: 'llvmpipe', browser: undefined });
  page = await loadModule(await browser.open(), fileURLToPath(new URL('detailedTown.page.ts', import.meta.url)));
});
afterAll(() => browser.close());

test.each(['plain', 'sectioned', 'offset'] as const)(
  '%s: a town of detailed meshes has the same pixels with MSAA, and under half of the draws from the street',
  async (variant) => {
    const { differing, drawCalls } = await page.walk(variant);
    expect(differing).toBe(0);
    for (const [stock, culled] of drawCalls.slice(0, 2)) expect(culled).toBeLessThan(stock / 2);
  },
);
