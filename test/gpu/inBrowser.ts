import { fileURLToPath } from 'node:url';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import type { Driver } from '../../harness/routes/launch/drivers.js';
import { type InPage, loadModule, startBrowser, type TestBrowser, type TestPage } from '../support/browser.js';

/** `CULLKIT_TEST_DRIVER=firefox npx vitest run test/gpu` runs these tests on another driver. */
const driver = process.env.CULLKIT_TEST_DRIVER as Driver | undefined;

/** The exports of a module beside this one, called in a browser that lives as long as the test file. */
export function inBrowser<Module>(name: string): InPage<Module> {
  const module = {} as InPage<Module>;
  let browser: TestBrowser;
  let page: TestPage;
  beforeAll(async () => {
    browser = await startBrowser(driver && { driver, browser: undefined });
    page = await browser.open();
    Object.assign(module, await loadModule(page, fileURLToPath(new URL(name, import.meta.url))));
  });
  afterEach(() => expect(page.errors).toEqual([]));
  afterAll(() => browser?.close());
  return module;
}
