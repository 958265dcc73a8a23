import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { compareReports } from '../../../../harness/shared/report/comparison.js';
import { comparisonHtml } from '../../../../harness/shared/report/html/comparison.js';
import { reportHtml } from '../../../../harness/shared/report/html/report.js';
import { startBrowser, type TestBrowser, type TestPage } from '../../../support/browser.js';
import { differingReport, failingReport, HOSTILE, hostileReport, passingReport, variant } from './samples.js';

let browser: TestBrowser;
let page: TestPage;
const requests = [];

beforeAll(async () => {
  browser = await startBrowser();
  page = await browser.open();
  page.on('request', (request) => request.url().startsWith('data:') || requests.push(request.url()));
});
afterAll(() => browser?.close());

async function show(html, width = 1200, scheme = 'light') {
  await page.setViewport({ width, height: 800 });
  await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: scheme }]);
  await page.goto('about:blank');
  await page.setContent(html);
  // biome-ignore lint/performance/useDomNodeTextContent: the text as a reader sees it is what is tested.
  return page.evaluate(() => document.body.innerText);
}

/** The least WCAG contrast of any text against what is behind it, and how bright the page is. */
function measureColours() {
  const canvas = document.createElement('canvas').getContext('2d', { willReadFrequently: true });
  const luminance = (colour) => {
    canvas.fillStyle = colour;
    canvas.fillRect(0, 0, 1, 1);
    const [r, g, b] = [...canvas.getImageData(0, 0, 1, 1).data].map((byte) => ((byte / 255 + 0.055) / 1.055) ** 2.4);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b;
  };
  const behind = (element) => {
    const colour = getComputedStyle(element).backgroundColor;
    return colour === 'rgba(0, 0, 0, 0)' ? behind(element.parentElement) : luminance(colour);
  };
  const contrasts = [...document.querySelectorAll('main *')].map((element) => {
    const pair = [luminance(getComputedStyle(element).color) + 0.05, behind(element) + 0.05];
    return Math.max(...pair) / Math.min(...pair);
  });
  return { contrast: Math.min(...contrasts), brightness: behind(document.body) };
}

const comparisonOf = (report, source = 'b.json') =>
  comparisonHtml(
    compareReports([
      { source: 'a.json', report: passingReport() },
      { source, report },
      { source, error: `${source}: damaged` },
    ]),
  );

describe.each([
  ['report', reportHtml],
  ['comparison', comparisonOf],
])('the %s', (_, render) => {
  test('opens with its verdict and asks for nothing', async () => {
    expect(await show(render(failingReport()))).toMatch(/^Disagreed/);
    expect(requests.filter((url) => url !== 'about:blank')).toEqual([]);
    expect(page.errors).toEqual([]);
  });

  test.each(['light', 'dark'])('fits a phone and is legible in %s mode', async (scheme) => {
    await show(render(failingReport()), 340, scheme);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
    const { contrast, brightness } = await page.evaluate(measureColours);
    expect(contrast).toBeGreaterThanOrEqual(4.5);
    expect(brightness < 0.5).toBe(scheme === 'dark');
  });

  test("keeps a device's strings as text, however long", async () => {
    expect(await show(render(hostileReport(), HOSTILE), 340)).toContain('<script>window.hit=1</script>');
    expect(await page.$$eval('script, img, [onerror]', (found) => found.length)).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  });
});

test('errors come before timings, with the failing case in full', async () => {
  const text = await show(reportHtml(failingReport()));
  expect(text).toMatch(
    /vec3\(0\.1, -0, -Infinity\)[\s\S]*NaN\s+0\.5\s+0\.25 to 0\.75[\s\S]*--seed 7[\s\S]*Errors by function[\s\S]*Timings/,
  );
});

test('bars and whiskers are drawn to scale from zero', async () => {
  await show(reportHtml(passingReport()));
  const edges = await page.$$eval('figure:first-child svg', (charts) =>
    charts.map((chart) => {
      const [bar, whisker] = ['rect', 'line'].map((shape) => chart.querySelector(shape).getBBox());
      return [bar.x, bar.width, whisker.x, whisker.x + whisker.width].map((x) => x / chart.clientWidth);
    }),
  );
  const nanoseconds = edges.flat().map((share) => share * 27.5);
  expect(nanoseconds).toEqual([0, 10, 9, 11, 0, 25, 22.5, 27.5].map((time) => expect.closeTo(time, 1)));
});

test('a winner is named only where there is one', async () => {
  expect(await show(reportHtml(passingReport()))).toMatch(/GPU projectBox wins[\s\S]*CPU 2 variants tie/);
});

test('a comparison shows each device, and the reports that could not be read', async () => {
  const text = await show(comparisonOf(failingReport()));
  expect(text).toContain('b.json: damaged');
  expect(text).toMatch(/projectBoxNaive\s+agrees 25\.0 ns 2\.50x\s+MISMATCH 40 25\.0 ns\s+others/);
});

test('one slow variant is cut short, and does not flatten the others', async () => {
  const report = passingReport();
  report.timings[0].variants.push(variant('slow', 5000));
  await show(reportHtml(report));
  const bars = await page.$$eval('figure:first-child svg', (charts) =>
    charts.map((chart) => [
      chart.querySelector('rect').getBBox().width / chart.clientWidth,
      !!chart.querySelector('.cut'),
    ]),
  );
  expect(bars).toEqual([
    [expect.closeTo(10 / 75), false],
    [expect.closeTo(25 / 75), false],
    [1, true],
  ]);
});

test('on a phone, the advice for four families is on the first screen, and fifty agreeing functions fit two', async () => {
  const report = passingReport();
  report.functions = Array.from({ length: 50 }, (_, i) => ({ ...report.functions[1], name: `function${i}` }));
  report.timings = ['a', 'b', 'c', 'd'].flatMap((family) => report.timings.map((timing) => ({ ...timing, family })));
  const text = await show(reportHtml(report), 360);
  expect(text).toMatch(/^Agreed[\s\S]*Which variant to use here[\s\S]*2\.50x as fast as[\s\S]*50 functions agree/);
  expect(text).not.toContain('function7');
  expect(await page.$eval('.choices', (table) => table.getBoundingClientRect().bottom)).toBeLessThan(800);
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBeLessThan(1600);
  await page.click('.fold summary');
  expect(await page.$eval('.fold', (fold) => fold.open)).toBe(true);
});

test('a wide gap and an undefined operation are never folded away', async () => {
  expect(await show(reportHtml(differingReport()), 360)).toMatch(
    /^Differed[\s\S]*far apart in 1,800 of 2,000[\s\S]*a\.glsl:2:12 % with a negative[\s\S]*DIFFERS[\s\S]*close[\s\S]*1\.2e-7/,
  );
});
