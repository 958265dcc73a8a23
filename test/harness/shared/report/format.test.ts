import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { readReport } from '../../../../harness/host/report/files.js';
import { reportText } from '../../../../harness/host/report/terminal/report.js';
import { reportHtml } from '../../../../harness/shared/report/html/report.js';
import { reportFormatTable } from '../../../../scripts/docs/reportFormat.js';
import { replaceSections } from '../../../../scripts/docs/sections.js';
import { codeBlocks } from '../../../support/docs.js';
import { scratchFolder } from '../../../support/scratch.js';

// Saved by a real run. It stands for the files that users have kept, so it is never regenerated.
const VERSION_1 = 'test/harness/shared/report/fixtures/version1.json';

test('a report saved by the first release is read with no field lost, and can still be shown', () => {
  const report = readReport(VERSION_1);
  expect(report).toEqual(JSON.parse(readFileSync(VERSION_1, 'utf8')));
  expect(reportText(report, { colour: false, columns: 120 })).toMatch(/SwiftShader[\s\S]*\nAgreed\. 3 functions/);
  expect(reportHtml(report)).toContain('<h1>Agreed</h1>');
});

test('so is one that holds a mismatch', () => {
  const path = VERSION_1.replace('.json', '-mismatch.json');
  const report = readReport(path);
  expect(report).toEqual(JSON.parse(readFileSync(path, 'utf8')));
  expect(reportText(report, { colour: false, columns: 120 })).toMatch(/return +-0\.25 +0\.25 +only 0\.25/);
});

test('the manual lists every field of the schema (`npx vitest run -u` rewrites it)', async () => {
  const page = replaceSections(readFileSync('docs/reports.md', 'utf8'), { fields: reportFormatTable() });
  await expect(page).toMatchFileSnapshot(resolve('docs/reports.md'));
});

test("the manual's example reads that report", () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve(), join(folder, 'node_modules', 'cullkit'), 'junction');
  copyFileSync(VERSION_1, join(folder, 'report.json'));
  const { code } = codeBlocks('docs/reports.md').find(({ language }) => language === 'js');
  const printed = execFileSync(process.execPath, ['--input-type=module'], {
    cwd: folder,
    input: code,
    encoding: 'utf8',
  });
  expect(printed).toMatch(/^projectBox: projectBox\w*/m);
});
