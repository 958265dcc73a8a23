import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll } from 'vitest';
import type { RunOptions } from '../../../harness/host/index.js';
import { drive } from '../../../harness/host/routes/drive.js';
import { makeJob } from '../../../harness/host/validate.js';
import type { Report } from '../../../harness/shared/report/schema.js';
import { loadModule, startBrowser, type TestBrowser } from '../../support/browser.js';
import type { Plant } from './quirks.page.js';

const QUIRKS = fileURLToPath(new URL('quirks.page.ts', import.meta.url));

/** Gives a `validate` whose driver has the named faults. All its runs share one browser. */
export function plantedDriver() {
  let browser: TestBrowser;
  beforeAll(async () => {
    browser = await startBrowser();
  });
  afterAll(() => browser.close());
  return async (plants: Plant[], options: RunOptions) => {
    const page = await browser.open();
    await (await loadModule<typeof import('./quirks.page.js')>(page, QUIRKS)).plant(...plants);
    const execute = (script: string) => page.evaluate(`(() => {\n${script}\n})()`);
    const job = await makeJob({ timings: false, timeout: 120, ...options }, []);
    return drive(async () => ({ execute, pollInterval: 50, close: () => page.close() }), job, {});
  };
}

/** The functions and classes that did not pass. */
export function failedIn({ functions, classes = [] }: Report): string[] {
  return [...functions, ...classes].filter(({ mismatches, error }) => mismatches > 0 || error).map(({ name }) => name);
}
