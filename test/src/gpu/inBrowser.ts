import { fileURLToPath } from 'node:url';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { type InPage, loadModule, startBrowser, type TestBrowser, type TestPage } from '../../support/browser.js';

/** The exports of a module beside this one, called in a browser that lives as long as the test file. */
export function inBrowser<Module>(name: string): InPage<Module> {
  const module = {} as InPage<Module>;
  let browser: TestBrowser;
  let page: TestPage;
  beforeAll(async () => {
    browser = await startBrowser();
    page = await browser.open();
    Object.assign(module, await loadModule(page, fileURLToPath(new URL(name, import.meta.url))));
  });
  afterEach(() => expect(page.errors).toEqual([]));
  afterAll(() => browser?.close());
  return module;
}
