import { expect, test } from 'vitest';
import type { Driver } from '../../../harness/host/index.js';
import { encodePlan } from '../../../harness/shared/plan.js';
import { planOf } from '../../harness/plans.js';
import { loadModule, startBrowser } from '../../support/browser.js';
import { LIBRARIES } from './corpus.js';

/** `OUTSIDE_SHADERS=1` runs them all. */
const EVERY = Number(process.env.OUTSIDE_SHADERS ?? 5);
/** three.js itself cannot compile it in WebGL 2. */
const BROKEN = /FreiChen/;

test.each<Driver>(['swiftshader', 'llvmpipe'])(
  "the fragment shaders of three.js's examples and of MapLibre have no mismatch on %s",
  async (driver) => {
    const shaders = [...(await LIBRARIES.threeExamples()), ...LIBRARIES.maplibre()].filter(
      ({ path }, i) => i % EVERY === 0 && !BROKEN.test(path),
    );
    const browser = await startBrowser({ driver, browser: undefined });
    try {
      const page = await loadModule<typeof import('../../harness/device/run/webgl.page.js')>(
        await browser.open(),
        'test/harness/device/run/webgl.page.ts',
      );
      for (const { path, source, context } of shaders) {
        const plan = planOf({ files: [path], context: { ...context, source }, only: ['main'], cases: 80 });
        const [{ cases, mismatches, error }] = (await page.check(encodePlan(plan))).functions;
        expect({ path, ran: cases > 0, mismatches, error }).toEqual({ path, ran: true, mismatches: 0 });
      }
    } finally {
      await browser.close();
    }
    expect(shaders.length).toBeGreaterThan(15);
  },
);
