import { afterAll, beforeAll, expect, test } from 'vitest';
import { EXAMPLES, openStill, serveExamples, untilAtRest } from '../../scripts/examples/serve.js';
import { startBrowser, type TestBrowser, type TestPage } from '../support/browser.js';

let browser: TestBrowser;
let server: Awaited<ReturnType<typeof serveExamples>>;

beforeAll(async () => {
  [browser, server] = await Promise.all([startBrowser(), serveExamples()]);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

async function expectToSurviveLoss(page: TestPage): Promise<void> {
  await page.addStyleTag({ content: '.panel, .insets { visibility: hidden }' });
  const before = await page.screenshot({ encoding: 'base64' });
  const loser = await page.evaluateHandle(() =>
    document.querySelector('canvas').getContext('webgl2').getExtension('WEBGL_lose_context'),
  );
  await loser.evaluate((extension) => extension.loseContext());
  await page.waitForSelector('.message');
  // A frame that is asked for meanwhile must wait.
  await page.evaluate('dispatchEvent(new Event("resize")), new Promise(requestAnimationFrame)');
  await loser.evaluate((extension) => extension.restoreContext());
  await page.waitForSelector('.message', { hidden: true });
  await untilAtRest(page);
  expect((await page.screenshot({ encoding: 'base64' })) === before, 'the same picture').toBe(true);
}

test.each(EXAMPLES.filter((name) => name !== 'webgpu' && name !== 'check'))(
  '%s draws the same after a lost context',
  async (name) => {
    const page = await browser.open();
    // WebGL reports its errors as warnings.
    page.on('console', (message) => /INVALID_/.test(message.text()) && page.errors.push(message.text()));
    await page.setViewport({ width: 240, height: 135 });
    await openStill(page, `${server.url}${name}/`);
    await expectToSurviveLoss(page);
    if (name === 'city' || name === 'playground') {
      await (await page.$('input[type=file]')).uploadFile('test/examples/fixtures/meshopt.glb');
      if (name === 'playground') await page.select('#device', 'cpu');
      await page.waitForSelector('.picker[aria-busy=false]');
      await untilAtRest(page);
      await expectToSurviveLoss(page);
    }
    expect(page.errors).toEqual([]);
    await page.close();
  },
);
