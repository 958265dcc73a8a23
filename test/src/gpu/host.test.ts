import { expect, test } from 'vitest';
import { NO_FLOAT_TARGET } from './context.js';
import { inBrowser } from './inBrowser.js';

const page = inBrowser<typeof import('./host.page.js')>('host.page.ts');

test.each([
  ['on first use', [], false],
  ['with the result bound to every target', [], true],
  ['with no float render target', NO_FLOAT_TARGET, true],
  ['with no state for each draw buffer', ['OES_draw_buffers_indexed'], true],
])('it works whatever the host left bound, and leaves that state as it was: %s', async (_, without, warm) => {
  expect(await page.amidHostState(without, warm)).toEqual({ ids: [1, 2], changed: [] });
});

test('a lost context rejects reads, and once restored everything works again with the same boxes', async () => {
  expect(await page.throughLostContext()).toEqual({
    pending: expect.stringContaining('context was lost'),
    whileLost: expect.stringContaining('context was lost'),
    resourcesWhileLost: [null, null],
    afterwards: [
      [0, 1, 2],
      [1, 2],
      [0, 1, 2],
    ],
  });
});

test('dispose frees all that was made, and ends a pending read', async () => {
  const { made, ...rest } = await page.afterDispose();
  expect(made).toBeGreaterThan(10);
  expect(rest).toEqual({ left: [], pending: 'This GpuCuller has been disposed', wallSurvives: true });
});
