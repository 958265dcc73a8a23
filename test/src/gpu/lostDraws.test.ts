import { describe, expect, test } from 'vitest';
import type { Plant } from '../../harness/drivers/quirks.page.js';
import { NO_FLOAT_TARGET } from './context.js';
import { inBrowser } from './inBrowser.js';

const page = inBrowser<typeof import('./lostDraws.page.js')>('lostDraws.page.ts');

describe.each([
  ['with', 0, []],
  ['without', 2, NO_FLOAT_TARGET],
])('%s a float render target, a pyramid hides nothing', (_, depthRange, without) => {
  test.each<Plant>(['losesDraws', 'losesUpperDraws'])('of the last frame, once the driver %s', async (fault) => {
    expect(await page.keptThrough([fault], depthRange, true, without)).toEqual([0, 100]);
  });

  test.each<Plant[]>([['losesDraws', 'losesClears'], ['hasNoMemory']])(
    'if the driver %s from the start',
    async (...faults) => {
      expect(await page.keptThrough(faults, depthRange, false, without)).toEqual([100]);
    },
  );
});
