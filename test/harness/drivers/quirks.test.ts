import { expect, test } from 'vitest';
import { loadCatalogue } from '../../../codegen/backends/catalogue.js';
import { failedIn, plantedDriver } from './planted.js';

const validateWith = plantedDriver();
const CLASSES = ['DepthPyramid', 'GpuCuller'];

test('no chunk selects with mix, or indexes by a variable', () => {
  const offenders = loadCatalogue().entries.filter(
    ({ name, chunk }) => !name.startsWith('ck_') && /\bmix\s*\(|\[(?!\d+\])/.test(chunk),
  );
  expect(offenders.map(({ name }) => name)).toEqual([]);
});

test('both classes agree with the CPU on a driver that has every known quirk', async () => {
  const report = await validateWith(['everyQuirk'], { only: CLASSES });
  expect(report).toMatchObject({ ok: true, classes: CLASSES.map((name) => ({ name, mismatches: 0 })) });
  for (const { cases, undecided } of report.classes ?? []) expect(undecided).toBeLessThan(cases / 100);
});

test('selecting by mix again fails the run where mix blends, for a huge box that vanishes', async () => {
  const report = await validateWith(['blendsMix', 'selectsByMix'], { only: ['GpuCuller'] });
  expect(report.ok).toBe(false);
  expect(report.classes?.[0]).toMatchObject({
    failures: expect.arrayContaining([expect.stringContaining('the device culls it, but the CPU keeps it')]),
    repeat: 'npx cullkit validate --seed 1 --only GpuCuller',
  });
});

test('sampling the target again fails the run where that is refused', async () => {
  const report = await validateWith(['refusesSampledTarget', 'samplesItsTarget'], { only: ['DepthPyramid'] });
  expect([report.ok, failedIn(report)]).toEqual([false, ['DepthPyramid']]);
});
