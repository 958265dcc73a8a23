import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { validate } from '../../../../harness/host/index.js';
import * as chunks from '../../../../src/wgsl.js';
import { TEST_BROWSER } from '../../../support/browser.js';

test('the whole catalogue agrees on WebGPU, and is timed', async () => {
  const report = await validate({ api: 'webgpu', browser: TEST_BROWSER, timeout: 120 });
  const names = Object.entries(chunks).flatMap(([name, text]) => (String(text).includes(`fn ${name}(`) ? name : []));
  expect(report).toMatchObject({ ok: true, device: { api: 'webgpu' } });
  expect(report.functions.map(({ name }) => name).sort()).toEqual(names.sort());
  const timed = report.timings.filter(({ processor }) => processor === 'gpu');
  expect(timed.flatMap(({ variants }) => variants.map(({ name }) => name)).sort()).toEqual(names);
});

test("a user's shader agrees with its uniforms, blocks, textures and globals, and what has no WGSL is named", async () => {
  const files = [fileURLToPath(new URL('fixtures/whole.vert', import.meta.url))];
  const report = await validate({ api: 'webgpu', browser: TEST_BROWSER, files, cases: 300, timings: false });
  expect(report.ok).toBe(true);
  expect(report.functions.map(({ name }) => name).join(' ')).toBe(
    'next twice height tap ground second lit shadow fogged emit main',
  );
  expect(report.skipped).toContainEqual({
    name: 'unfit',
    reason: expect.stringContaining('NaN'),
    place: expect.stringMatching(/whole\.vert:28:\d+$/),
  });
});
