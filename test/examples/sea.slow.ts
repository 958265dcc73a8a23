import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openStill, serveExamples, untilAtRest } from '../../scripts/examples/serve.js';
import { startBrowser, type TestBrowser } from '../support/browser.js';

let browser: TestBrowser;
let server: Awaited<ReturnType<typeof serveExamples>>;

beforeAll(async () => {
  [browser, server] = await Promise.all([startBrowser(), serveExamples()]);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

async function run(name: string) {
  const page = await browser.open(server.url);
  const module = `/@fs/${fileURLToPath(new URL('sea.page.ts', import.meta.url))}`;
  const result = await page.evaluate(`import(${JSON.stringify(module)}).then((m) => m.${name}())`);
  await page.close();
  return result;
}

test('the buoys and the pointer are on the water that the GPU draws', async () => {
  const { pointer, buoys } = await run('gaps');
  // The GPU's water is flat between vertices 0.83 m apart, which puts it up to some centimetres off the curve.
  expect(Math.max(...pointer)).toBeLessThan(0.1);
  expect(Math.max(...buoys.map(({ gap }) => gap))).toBeLessThan(0.05);
  expect(Math.max(...buoys.map(({ height }) => Math.abs(height)))).toBeGreaterThan(0.5);
});

test("culling by the shader's bounds changes no pixel, where the flat tiles' own bounds lose waves", async () => {
  const frames = await run('culling');
  for (const { tiles, changed, outside } of frames) {
    expect([changed, outside]).toEqual([0, 0]);
    expect(tiles).toBeLessThan(50);
  }
  expect(frames.some(({ lostWithNoBounds }) => lostWithNoBounds > 0)).toBe(true);
});

test('the page answers the pointer, and a calm sea is level', async () => {
  const page = await browser.open();
  await page.setViewport({ width: 800, height: 240 });
  await openStill(page, `${server.url}sea/`);
  const height = async () => {
    await untilAtRest(page);
    return page.$eval('#height', (element) => element.textContent);
  };
  expect(await height()).toBe('none');
  await page.mouse.move(600, 200);
  await page.waitForFunction(() => document.querySelector('#height').textContent !== 'none', { polling: 20 });
  expect(await height()).toMatch(/^-?(?!0\.00)\d\.\d\d m$/);
  await page.$eval('#swell', (input: HTMLInputElement) => {
    input.value = '0';
    input.dispatchEvent(new Event('input', { bubbles: true }));
  });
  expect(await height()).toBe('0.00 m');
  expect(page.errors).toEqual([]);
});
