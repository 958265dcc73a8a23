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

test('selecting by mix again fails the run where mix blends', async () => {
  const only = ['aabbCorner'];
  expect(failedIn(await validateWith(['blendsMix'], { only }))).toEqual([]);
  expect(failedIn(await validateWith(['blendsMix', 'selectsByMix'], { only }))).toEqual(only);
});

test('sampling the target again fails the run where that is refused', async () => {
  const report = await validateWith(['refusesSampledTarget', 'samplesItsTarget'], { only: ['DepthPyramid'] });
  expect([report.ok, failedIn(report)]).toEqual([false, ['DepthPyramid']]);
});
