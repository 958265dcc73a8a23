import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { encodePlan, type Plan } from '../../../../harness/shared/plan.js';
import { functionVerdict } from '../../../../harness/shared/report/verdict.js';
import { type InPage, loadModule, startBrowser, type TestBrowser } from '../../../support/browser.js';
import { planOf, planOfText } from '../../plans.js';
import { randomFormulas } from '../verdict/formulas.js';

// Mesa's llvmpipe really computes mediump in 16 bits.

let browser: TestBrowser;
let page: InPage<typeof import('./webgl.page.js')>;
beforeAll(async () => {
  browser = await startBrowser({ driver: 'llvmpipe', browser: undefined });
  page = await loadModule(await browser.open(), 'test/harness/device/run/webgl.page.ts');
});
afterAll(() => browser.close());

const FIXTURES = 'test/harness/device/run/fixtures';

async function wordsOf(plan: Plan) {
  const { functions } = await page.check(encodePlan(plan));
  return Object.fromEntries(functions.map((result) => [result.name, functionVerdict(result).word]));
}

test('it is measured to honour mediump', async () => {
  expect(await page.mediump()).toEqual({ honoured: true, floatBits: 10, intBits: 16 });
});

test('harmless code agrees, and code that 16 bits ruin differs', async () => {
  const words = await wordsOf(planOf({ files: [`${FIXTURES}/mediump.glsl`], cases: 600 }));
  expect(Object.entries(words).filter(([, word]) => word !== 'agrees')).toEqual([
    ['ripple', 'DIFFERS'],
    ['cube', 'DIFFERS'],
  ]);
});

test('highp code that the device runs in 16 bits is a mismatch', async () => {
  const plan = planOf({ files: [`${FIXTURES}/mediump.glsl`], only: ['exactRipple'] });
  plan.functions[0].kernel.glsl = plan.functions[0].kernel.glsl.replaceAll('highp float', 'mediump float');
  expect(await wordsOf(plan)).toEqual({ exactRipple: 'MISMATCH' });
});

test('no built-in and no random formula raises a false alarm in mediump', async () => {
  const text = [
    'precision mediump float; precision mediump int;',
    readFileSync(`${FIXTURES}/builtIns.glsl`, 'utf8'),
    randomFormulas(1, 30),
  ];
  const words = await wordsOf(planOfText(text.join('\n'), { cases: 300 }));
  expect(Object.entries(words).filter(([, word]) => word === 'MISMATCH' || word === 'unfinished')).toEqual([]);
});
