import { afterAll, beforeAll, expect, test } from 'vitest';
import { compile } from '../../../../codegen/lower/compile.js';
import { type InPage, loadModule, startBrowser, type TestBrowser } from '../../../support/browser.js';
import type * as Page from './gpuClock.page.js';

let browser: TestBrowser;
let page: InPage<typeof Page>;

beforeAll(async () => {
  browser = await startBrowser();
  page = await loadModule<typeof Page>(await browser.open(), 'test/harness/device/webgl/gpuClock.page.ts');
});
afterAll(() => browser.close());

test.each(['is missing', 'reads zero', 'stays disjoint'])(
  'where the timer query %s, the time is a fenced wall clock, labelled so, and never zero',
  async (fault) => {
    const { method, variants } = await page.timeWith(fault);
    expect(method).toBe('fenced wall clock');
    expect(variants[0].median).toBeGreaterThan(0);
  },
);

test('each repeat depends on uniforms and reaches the output, so a driver can neither hoist nor remove it', async () => {
  const glsl = 'int f(float x, int i, out int twice) { twice = 2 * i; return int(x); }';
  const [{ name, glslName, signature }] = compile({ path: 'f.glsl', text: glsl }).functions;
  const bits = (x: number) => new Uint32Array(Float32Array.of(x).buffer)[0];
  const captured = await page.captureWith({ name, glslName, signature, glsl }, [bits(1), 100], {
    repeats: 3,
    one: 10,
    zero: 0xff,
  });
  // x runs through 10, 100 and 1000; i is XORed with 0, 1 and 2. Both are folded in at the end.
  expect(captured).toBe((10 + 100 + 1000 + 2 * (100 + 101 + 103)) ^ bits(1000) ^ 103);
});
