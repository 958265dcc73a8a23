import UPNG from '@pdf-lib/upng';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openStill, serveExamples, untilAtRest } from '../../scripts/examples/serve.js';
import { startBrowser, type TestBrowser, type TestPage } from '../support/browser.js';

const DESKTOP = { width: 320, height: 200 };
const PHONE = { width: 360, height: 640, isMobile: true, hasTouch: true, deviceScaleFactor: 0.5 };

let browser: TestBrowser;
let server: Awaited<ReturnType<typeof serveExamples>>;

beforeAll(async () => {
  [browser, server] = await Promise.all([startBrowser(), serveExamples()]);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

async function open(name: string, viewport = DESKTOP): Promise<TestPage> {
  const page = await browser.open();
  await page.setViewport(viewport);
  await openStill(page, `${server.url}${name}/`);
  return page;
}

async function openModel(page: TestPage, name: string): Promise<void> {
  await page.$eval('.picker', (picker) => picker.removeAttribute('aria-busy'));
  await (await page.$('input[type=file]')).uploadFile(`test/examples/fixtures/${name}`);
  await page.waitForSelector('.picker[aria-busy=false]');
  await untilAtRest(page);
}

const hidePanels = (page: TestPage) => page.addStyleTag({ content: '.panel, .insets { visibility: hidden }' });
const count = (page: TestPage, selector: string) => page.$eval(selector, (cell) => Number(cell.textContent));
const reset = (page: TestPage) => page.$eval('.rig button', (button) => button.click());

async function picture(page: TestPage): Promise<string> {
  await untilAtRest(page);
  return page.screenshot({ encoding: 'base64' });
}

function redShare(png: string): number {
  const { decode, toRGBA8 } = UPNG.default ?? UPNG;
  const bytes = new Uint8Array(toRGBA8(decode(new Uint8Array(Buffer.from(png, 'base64')).buffer))[0]);
  const red = bytes.filter((value, at) => at % 4 === 0 && value > 150 && bytes[at + 1] < 90 && bytes[at + 2] < 90);
  return (4 * red.length) / bytes.length;
}

test("the city's camera scrolls 190 m to a tower and on through it, and the button takes it back", async () => {
  const page = await open('city');
  await openModel(page, 'town-cam.glb');
  await hidePanels(page);
  const start = await picture(page);
  await page.mouse.move(DESKTOP.width / 2, DESKTOP.height / 2);
  const shares = [];
  for (let step = 0; step < 16; step++) {
    await page.mouse.wheel({ deltaY: -200 });
    shares.push(redShare(await picture(page)));
  }
  expect(redShare(start)).toBeLessThan(0.01);
  expect(Math.max(...shares)).toBeGreaterThan(0.2);
  expect(shares.at(-1)).toBe(0);
  await reset(page);
  expect((await picture(page)) === start).toBe(true);

  // A box of 1 m, 2.5 m ahead, on a ground of 5 km.
  await openModel(page, 'table-cam.glb');
  expect(redShare(await picture(page))).toBeGreaterThan(0.05);
  await page.close();
});

test("the playground frames a model that has no camera, and shows what a model's own camera sees", async () => {
  const page = await open('playground', { width: 480, height: 270 });
  await openModel(page, 'town.glb');
  expect(await count(page, '#outside')).toBe(0);
  expect(await count(page, '#kept')).toBeGreaterThan(10);
  expect(await count(page, '#occluded')).toBeGreaterThan(10);
  await openModel(page, 'table-cam.glb');
  expect(await count(page, '#kept')).toBe(3);
  await page.close();
});

test.each(['playground', 'spheres', 'tiled-lighting'])('on a phone, two fingers zoom and move %s', async (name) => {
  const page = await open(name, PHONE);
  expect(await page.$eval('.rig p', (hint) => hint.textContent)).toMatch(/two fingers.*pinch/);
  const outOfSight = await page.$$eval('.panel label', (labels) =>
    labels.filter((label) => label.getBoundingClientRect().bottom > innerHeight).map((label) => label.textContent),
  );
  expect(outOfSight).toEqual([]);

  await hidePanels(page);
  const start = await picture(page);
  const session = await page.createCDPSession();
  const touch = (type, xs) =>
    session.send('Input.dispatchTouchEvent', { type, touchPoints: xs.map((x, id) => ({ x, y: 280, id })) });
  for (const end of [
    [100, 260] /* pinch */,
    [210, 270] /* move */,
  ]) {
    await touch('touchStart', [150, 210]);
    await touch('touchMove', end);
    await touch('touchEnd', []);
    expect((await picture(page)) === start).toBe(false);
    await reset(page);
    expect((await picture(page)) === start).toBe(true);
  }
  expect(await page.evaluate('visualViewport.scale')).toBe(1);
  await page.close();
});

test.each(['city', 'playground', 'three'])('%s says that it needs WebGL2 where there is none', async (name) => {
  const page = await browser.open();
  await page.evaluateOnNewDocument('HTMLCanvasElement.prototype.getContext = () => null');
  await page.goto(`${server.url}${name}/`);
  const message = await page.waitForSelector('.error[role=alert]');
  expect(await message.evaluate((element) => element.textContent)).toMatch(/^This example needs WebGL2/);
  await page.close();
});
