import { describe, expect, test } from 'vitest';
import { reportSuite } from '../../../../harness/host/report/junit.js';
import { reportText } from '../../../../harness/host/report/terminal/report.js';
import { compareReports } from '../../../../harness/shared/report/comparison.js';
import { comparisonHtml } from '../../../../harness/shared/report/html/comparison.js';
import { reportHtml } from '../../../../harness/shared/report/html/report.js';
import type { Report } from '../../../../harness/shared/report/schema.js';
import { functionVerdict, verdictOf } from '../../../../harness/shared/report/verdict.js';
import { exactDevice, halfDevice, illegalDevices } from '../../../../scripts/agreement/simulated.js';
import { check, planOf, planOfText } from '../../plans.js';
import { randomFormulas } from './formulas.js';

const MEDIUMP = 'test/harness/device/run/fixtures/mediump.glsl';
const wordsOf = ({ functions }: Pick<Report, 'functions'>) =>
  Object.fromEntries(functions.map((result) => [result.name, functionVerdict(result).word]));

describe('on a device with 16-bit mediump', () => {
  test('harmless code agrees, and code that 16 bits ruin differs', async () => {
    const plan = planOf({ files: [MEDIUMP], cases: 600 });
    expect(wordsOf(await check(plan, halfDevice(plan)))).toEqual({
      tint: 'agrees',
      vignette: 'agrees',
      highlight: 'agrees',
      stripes: 'agrees',
      ripple: 'DIFFERS',
      exactRipple: 'agrees',
      cube: 'DIFFERS',
    });
  });

  test('random formulas raise no false alarm, and most of their cases are decided', async () => {
    const plan = planOfText(`precision mediump float; precision mediump int;\n${randomFormulas(2, 100)}`, {
      cases: 60,
    });
    const { functions } = await check(plan, halfDevice(plan));
    expect(functions.filter(({ mismatches }) => mismatches > 0)).toEqual([]);
    expect(functions.reduce((sum, { undecided = 0 }) => sum + undecided, 0)).toBeLessThan((100 * 60) / 2);
  });
});

test('a device that runs highp in 16 bits has a mismatch, also beside mediump code', async () => {
  const plan = planOf({ files: [MEDIUMP], only: ['tint', 'exactRipple'] });
  const agreement = await check(plan, illegalDevices['mediump arithmetic'](plan));
  expect(wordsOf(agreement)).toEqual({ tint: 'agrees', exactRipple: 'MISMATCH' });
});

describe('a report of mediump code', () => {
  async function reportWith(more: Partial<Report>): Promise<Report> {
    const plan = planOf({ files: [MEDIUMP], only: ['ripple', 'exactRipple'], cases: 8 });
    const { functions } = await check(plan, exactDevice(plan));
    return {
      formatVersion: 1,
      ok: true,
      seed: 1,
      device: { renderer: 'r', software: false },
      functions,
      timings: [],
      ...more,
    };
  }

  test('says in every form that a device with 32 bits proves nothing about phones, and what to run', async () => {
    const report = await reportWith({ mediump: { honoured: false, floatBits: 23, intBits: 32 } });
    const compared = comparisonHtml(compareReports([{ source: 'a.json', report }]));
    expect(reportSuite(report).cases.at(-1)).toMatchObject({ name: 'mediump', outcome: { tag: 'skipped' } });
    for (const text of [reportText(report, { colour: false, columns: 400 }), reportHtml(report), compared]) {
      expect(text).toContain('not honoured: floats keep 23 bits');
      expect(text).toMatch(/for ripple this run proves nothing about phones\. Run cullkit check.*--driver llvmpipe/);
    }
  });

  test('says so of WebGPU too, but not of a device that honours mediump', async () => {
    const webgpu = await reportWith({ device: { renderer: 'r', software: false, api: 'webgpu' } });
    expect(verdictOf(webgpu).detail).toContain('WGSL has no mediump');
    const phone = await reportWith({ mediump: { honoured: true, floatBits: 10, intBits: 16 } });
    expect(verdictOf(phone).detail).not.toContain('phones');
  });
});

test.each([
  ['mod(float(i), 7.0)', /mod\(\d+, 7\) may give 7 in place of 0/],
  ['floor(float(i) / 3.0)', /so floor may jump/],
  ['float(int(float(i) / 10.0))', /so int may jump/],
  ['mod(float(i), 8.0)', undefined],
  ['mod(float(i) + 0.5, 7.0)', undefined],
  ['mod(x, 7.0)', undefined],
  ['float(i) / 7.0', undefined],
])('%s gets the note %s', async (expression, message) => {
  const plan = planOfText(`// @range i 0 100\nfloat f(int i, float x) { return ${expression}; }`);
  const [{ notes }] = (await check(plan, exactDevice(plan))).functions;
  expect(notes).toEqual(
    message && [
      expect.objectContaining({ message: expect.stringMatching(message), place: expect.stringMatching(/:2:\d+$/) }),
    ],
  );
});
