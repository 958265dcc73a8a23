import { createRequire } from 'node:module';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openStill, serveExamples, untilAtRest } from '../../scripts/examples/serve.js';
import { WITH_CANVAS } from '../harness/device/webgpu/support.js';
import { startBrowser, type TestBrowser } from '../support/browser.js';

// Node finds its exports under `default`.
const { decode, toRGBA8 } = createRequire(import.meta.url)('@pdf-lib/upng').default;
const pixelsOf = (png: Uint8Array) => new Uint32Array(toRGBA8(decode(new Uint8Array(png).buffer))[0]);

let browser: TestBrowser;
let server: Awaited<ReturnType<typeof serveExamples>>;
beforeAll(async () => {
  [browser, server] = await Promise.all([startBrowser(WITH_CANVAS), serveExamples()]);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

test('the WebGPU example draws the same picture from fewer boxes, also after its device is lost', async () => {
  const page = await browser.open();
  page.on('console', (message) => message.type() === 'warn' && page.errors.push(message.text()));
  await page.setViewport({ width: 320, height: 180 });
  await page.evaluateOnNewDocument(`window.devices = [];
    const { requestDevice } = GPUAdapter.prototype;
    GPUAdapter.prototype.requestDevice = async function () {
      devices.push(await requestDevice.call(this));
      return devices.at(-1);
    };`);
  await openStill(page, `${server.url}webgpu/`);
  await page.addStyleTag({ content: '.panel { visibility: hidden }' });
  const count = async (id: string) => Number((await page.$eval(id, (dd) => dd.textContent)).replace(',', ''));
  async function after(toggled: string) {
    await page.$eval(toggled, (input) => (input as HTMLInputElement).click());
    await untilAtRest(page);
    return { drawn: await count('#drawn'), picture: pixelsOf(await page.screenshot()) };
  }

  await page.evaluate('devices[0].destroy()');
  await page.waitForFunction('devices.length === 2');
  const [culled, whole, overview] = [await after('#through'), await after('#culling'), await after('#through')];
  expect(page.errors).toEqual([]);
  expect(whole.drawn).toBe(await count('#boxes'));
  expect(culled.drawn).toBeGreaterThan(100);
  expect(culled.drawn).toBeLessThan(whole.drawn / 4);
  const changed = ({ picture }) => picture.filter((pixel, i) => pixel !== whole.picture[i]).length;
  // The list is in no fixed order, so where two boxes meet at exactly one depth, either may show.
  expect(changed(culled)).toBeLessThanOrEqual(4);
  expect(changed(overview)).toBeGreaterThan(10_000);
});
