import { describe, expect, test } from 'vitest';
import { loadCatalogue } from '../../codegen/backends/catalogue.js';
import { runCheck } from './check.js';
import { loadChecks, PRECISIONS } from './checks.js';

const checks = await loadChecks();

describe.each(PRECISIONS)('$precision.bits-bit twins', ({ twins, precision }) => {
  for (const check of checks) {
    test(`${check.subjects.length > 3 ? 'every variant' : check.subjects.join(', ')}: ${check.title}`, () => {
      runCheck(check, twins, precision);
    });
  }
});

test('every public function is the subject of a property in test/glsl/<group>/*.checks.ts', () => {
  const tested = new Set(checks.filter(({ outcomes }) => outcomes).flatMap(({ subjects }) => subjects));
  const names = loadCatalogue().entries.flatMap((entry) => (entry.function ? [entry.name] : []));
  expect(names.filter((name) => !name.startsWith('ck_') && !tested.has(name))).toEqual([]);
});

test('every check fails when one of its subjects does', () => {
  const { twins, precision } = PRECISIONS[0];
  const broken = () => {
    throw new Error('broken');
  };
  for (const check of checks) {
    for (const subject of check.subjects) {
      expect(() => runCheck(check, { ...twins, [subject]: broken }, precision), check.title).toThrow('broken');
    }
  }
});
