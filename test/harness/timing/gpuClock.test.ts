import { afterAll, beforeAll, expect, test } from 'vitest';
import { type InPage, loadModule, startBrowser, type TestBrowser } from '../../support/browser.js';
import type * as Page from './gpuClock.page.js';

let browser: TestBrowser;
let page: InPage<typeof Page>;

beforeAll(async () => {
  browser = await startBrowser();
  page = await loadModule<typeof Page>(await browser.open(), 'test/harness/timing/gpuClock.page.ts');
});
afterAll(() => browser.close());

test.each(['is missing', 'reads zero', 'stays disjoint'])(
  'where the timer query %s, the time is a fenced wall clock, labelled so, and never zero',
  async (fault) => {
    const { method, variants } = await page.timeWith(fault);
    expect(method).toBe('fenced wall clock');
    expect(variants[0].median).toBeGreaterThan(0);
  },
);
