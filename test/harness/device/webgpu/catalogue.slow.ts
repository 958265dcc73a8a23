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
