import { once } from 'node:events';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { json as readJson } from 'node:stream/consumers';
import { renderUnicodeCompact } from 'uqr';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startBrowser, type TestBrowser } from '../../../support/browser.js';
import { failingReport, passingReport } from '../../shared/report/samples.js';
import { exampleIn, project } from './support.js';

let browser: TestBrowser;
beforeAll(async () => {
  browser = await startBrowser();
});
afterAll(() => browser?.close());

test('serve prints a URL and its QR code, announces each report, and stops on Ctrl-C', async () => {
  const { start, json } = project();
  const { child, until, ended } = start('serve water.glsl --cases 20 --no-timings --out inbox');
  const welcome = await until('stdout', /Ctrl-C/);
  const [url] = /http:\/\/127\.0\.0\.1:\d+\S*/.exec(welcome);
  expect(welcome).toContain(renderUnicodeCompact(url, { border: 2 }));

  await browser.open(url);
  const [, saved] = /Agreed\. 2 functions.*\n +Saved (.*)\n/.exec(await until('stdout', /Saved .*\n/));
  expect(json(saved).ok).toBe(true);

  child.kill('SIGINT');
  expect(await ended).toMatchObject({ code: 0, stdout: expect.stringContaining('Stopped after 1 report.') });
});

/** As much of WebDriver as a run needs. It has Chrome, and no other browser. */
async function startGrid() {
  const page = await browser.open();
  const server = createServer(async (request, response) => {
    const { capabilities, script = '' } = request.method === 'POST' ? await readJson(request) : {};
    const reply = (status, value = null) => response.writeHead(status).end(JSON.stringify({ value }));
    if (!capabilities) reply(200, await page.evaluate(`(() => { ${script}\n})()`));
    else if (capabilities.alwaysMatch.browserName === 'chrome') reply(200, { sessionId: 'one', capabilities: {} });
    else reply(500, { error: 'session not created', message: 'none is free' });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

test('on a grid each device gets its own report, a dead one fails alone, and all are compared', async () => {
  const { path, run, json, text } = project();
  writeFileSync(path('devices.json'), '[{ "browserName": "safari" }, { "browserName": "chrome" }]');
  const outputs = '--json report.json --out inbox --html all.html';
  const { code, stdout, stderr } = await run(
    `validate water.glsl --cases 20 --no-timings --grid ${await startGrid()} --capabilities devices.json ${outputs}`,
  );

  expect(stderr).toMatch(/safari: .*none is free/);
  expect(stdout).toMatch(/waveHeight +agrees[\s\S]*2 devices: 1 with no usable report, 1 agreed/);
  expect(code).toBe(2);
  expect(json('report-2.json')).toMatchObject({ ok: true, device: { name: 'chrome' } });
  expect(readdirSync(path('inbox'))).toHaveLength(1);
  expect(text('all.html')).toContain('none is free');
});

test('compare takes a folder, and exits as its worst report would', async () => {
  const { path, run, text } = project();
  mkdirSync(path('cullkit-reports'));
  writeFileSync(path('cullkit-reports/phone.json'), JSON.stringify(passingReport()));
  writeFileSync(path('cullkit-reports/notes.txt'), '');
  writeFileSync(path('laptop.json'), JSON.stringify(failingReport()));
  expect(await run('compare cullkit-reports')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('1 device: 1 agreed'),
  });
  expect(await run(exampleIn('docs/reports.md', 'Comparing devices'))).toMatchObject({
    code: 1,
    stderr: 'Saved devices.html\n',
  });
  expect(text('devices.html')).toContain('MISMATCH 40');
});

test('compare names a damaged report and a newer one, and still shows the others', async () => {
  const { path, run } = project();
  const good = JSON.stringify(passingReport());
  writeFileSync(path('good.json'), good);
  writeFileSync(path('cut.json'), good.slice(0, 99));
  writeFileSync(path('next.json'), good.replace('"formatVersion":1', '"formatVersion":2'));
  const { code, stdout, stderr } = await run('compare cut.json good.json next.json');
  expect(stderr).toMatch(
    /^cut\.json:1:100: the report is damaged[\s\S]*\nnext\.json: the report is from a newer version/,
  );
  expect([code, stdout]).toEqual([2, expect.stringMatching(/flipRect +agrees/)]);
});
