import { expect, test } from 'vitest';
import { loadCatalogue } from '../../codegen/files.js';
import { validate } from '../../harness/index.js';

const catalogue = loadCatalogue()
  .entries.filter((entry) => entry.function && !entry.name.startsWith('ck_'))
  .map(({ name }) => name)
  .sort();

test.each([
  ['swiftshader', /SwiftShader/, /Chrome/, 'timer query'],
  // Its timer queries miss all vertex work.
  ['llvmpipe', /llvmpipe/, /Chrome/, 'fenced wall clock'],
  ['firefox', /llvmpipe/, /Firefox/, 'fenced wall clock'],
] as const)('the whole catalogue agrees and is timed on %s', async (driver, renderer, userAgent, method) => {
  const report = await validate({ driver });

  expect(report.incomplete).toBeUndefined();
  expect(report.functions.filter(({ mismatches, error }) => mismatches > 0 || error)).toEqual([]);
  expect(report.ok).toBe(true);
  expect(report.functions.map(({ name }) => name).sort()).toEqual(catalogue);
  expect(report.device).toMatchObject({
    software: true,
    renderer: expect.stringMatching(renderer),
    userAgent: expect.stringMatching(userAgent),
  });
  const onGpu = report.timings.filter(({ processor }) => processor === 'gpu');
  expect(onGpu.flatMap(({ variants }) => variants.map(({ name }) => name)).sort()).toEqual(catalogue);
  expect(new Set(onGpu.map((timing) => timing.method))).toEqual(new Set([method]));
});
