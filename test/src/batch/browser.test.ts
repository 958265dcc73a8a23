import { afterAll, beforeAll, expect, test } from 'vitest';
import { Random } from '../../oracle/index.js';
import { serveFolder, startBrowser, type TestBrowser } from '../../support/browser.js';
import { expectCulled, KINDS, PLAIN_PLANES, scatter } from './support.js';

const scenes = Object.fromEntries(KINDS.map((kind) => [kind.name, scatter(kind, new Random(1), 1000)]));

// A script of the page's own, as code that the debugger evaluates is exempt from the policy.
const SCRIPT = `
  import * as cullkit from './src/index.js';
  let violations = 0;
  addEventListener('securitypolicyviolation', () => violations++);
  const results = Object.entries(${JSON.stringify(scenes)}).map(([name, items]) => {
    const set = cullkit[name].from(items.flat());
    return { name, backend: set.backend, ids: [...set.cull(${JSON.stringify([...PLAIN_PLANES])})] };
  });
  const many = Array.from({ length: 1000 }, () => new cullkit.BoxSet());
  let refusal = '';
  try {
    new cullkit.BoxSet({ backend: 'simd' });
  } catch (error) {
    refusal = error.message;
  }
  setTimeout(() => (window.outcome = { results, violations, refusal, lastBackend: many.at(-1).backend }));`;

let browser: TestBrowser;
beforeAll(async () => {
  browser = await startBrowser();
});
afterAll(() => browser.close());

async function outcomeUnder(policy: string) {
  const files = { 'index.html': '<script type="module" src="main.js"></script>', 'main.js': SCRIPT };
  const server = await serveFolder('dist', { files, headers: { 'content-security-policy': policy } });
  try {
    const page = await browser.open(server.url);
    await expect.poll(() => page.evaluate('window.outcome'), { timeout: 60_000 }).toBeDefined();
    const outcome = await page.evaluate('window.outcome');
    for (const { name, ids } of outcome.results) expectCulled(Uint32Array.from(ids), scenes[name], PLAIN_PLANES);
    return { ...outcome, backends: [...outcome.results.map(({ backend }) => backend), outcome.lastBackend] };
  } finally {
    await server.close();
  }
}

test("a thousand sets are made synchronously, with SIMD, on a page's main thread", async () => {
  const { backends, violations } = await outcomeUnder("script-src 'self' 'wasm-unsafe-eval'");
  expect([...backends, violations]).toEqual(['simd', 'simd', 'simd', 'simd', 0]);
});

test('under a policy that forbids WebAssembly the fallback takes over, after one attempt', async () => {
  const { backends, violations, refusal } = await outcomeUnder("script-src 'self'");
  expect(backends).toEqual(['js', 'js', 'js', 'js']);
  expect(violations).toBeLessThanOrEqual(1);
  expect(refusal).toMatch(/^BoxSet: the 'simd' back end is not available here: CompileError/);
});
