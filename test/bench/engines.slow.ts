import { afterAll, beforeAll, expect, test } from 'vitest';
import { loadModule, startBrowser, type TestBrowser } from '../support/browser.js';

let browser: TestBrowser;
beforeAll(async () => {
  browser = await startBrowser({ driver: 'llvmpipe', browser: undefined });
});
afterAll(() => browser?.close());

test.each([
  ['babylon', {}, 0.3],
  ['babylon', { rightHanded: true }, 0.3],
  ['babylon', { shadows: true }, 0.95],
  ['playCanvas', {}, 0.3],
  ['playCanvas', { shadows: true }, 0.8],
])("the manual's recipe for %s, with %o, draws the same pixels with fewer calls", async (engine, setting, share) => {
  const page = await browser.open();
  const { measure } = await loadModule(page, `bench/engines/${engine}.ts`);
  const { differingPixels, colors, draws } = await measure({ blocks: 12, ...setting }, false);
  expect(page.errors).toEqual([]);
  expect(colors).toBeGreaterThan(10);
  expect(differingPixels).toBe(0);
  expect(draws[1] / draws[0]).toBeLessThan(share);
  await page.close();
});
