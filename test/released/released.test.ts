import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packageRoot } from '../../codegen/source/packageRoot.js';
import { readReport, saveHtml, saveReport } from '../../harness/host/index.js';
import { verdictOf } from '../../harness/shared/report/verdict.js';
import { scratchFolder } from '../support/scratch.js';
import { surfaceOf } from './surface.js';

// The fixtures were made by the release, commit b13eb71. A later release adds lines and reports; none is ever changed.
const fixture = (name: string) => join(import.meta.dirname, 'fixtures', name);

test('every released export, method, chunk signature, file and flag is still there', async () => {
  const released = readFileSync(fixture('surface.txt'), 'utf8').trim().split(/\r?\n/);
  const now = new Set(await surfaceOf(packageRoot));
  expect(released.filter((line) => !now.has(line))).toEqual([]);
});

test.each([
  ['validate.json', 'Agreed'],
  ['bench.json', 'Timed'],
])('%s, saved by the release, opens whole and keeps its verdict', (name, headline) => {
  const report = readReport(fixture(name));
  const folder = scratchFolder();
  saveReport(join(folder, 'again.json'), report);
  saveHtml(join(folder, 'page.html'), report);
  const parsed = (path) => JSON.parse(readFileSync(path, 'utf8'));
  expect(parsed(join(folder, 'again.json'))).toEqual(parsed(fixture(name)));
  expect(verdictOf(report).headline).toBe(headline);
  expect(readFileSync(join(folder, 'page.html'), 'utf8')).toContain('projectBoxApprox');
});
