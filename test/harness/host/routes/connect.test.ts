import { expect, onTestFinished, test } from 'vitest';
import { validate } from '../../../../harness/host/index.js';
import { serveFolder, startBrowser } from '../../../support/browser.js';
import { smallRun } from '../../../support/runs.js';
import { sharedScratchFolder } from '../../../support/scratch.js';

const small = smallRun();
const empty = sharedScratchFolder();

test('a running browser validates by either of its addresses, and is left as it was', async () => {
  const { browser, open, close } = await startBrowser();
  onTestFinished(close);
  await open('data:text/html,mine');
  const tabs = async () => (await browser.pages()).map((page) => page.url());
  const before = await tabs();

  for (const connect of [`http://${new URL(browser.wsEndpoint()).host}`, browser.wsEndpoint()]) {
    expect(await validate({ ...small, connect })).toMatchObject({ ok: true, functions: [{}, {}] });
  }
  await expect.poll(tabs, { timeout: 20_000 }).toEqual(before);
});

test('an address with no browser behind it says how to get one there', async () => {
  const server = await serveFolder(empty);
  onTestFinished(server.close);
  await expect(validate({ ...small, connect: server.url })).rejects.toThrow(/^Cannot connect to .*adb forward/s);
});
