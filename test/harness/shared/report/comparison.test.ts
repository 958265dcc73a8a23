import { expect, test } from 'vitest';
import { compareReports } from '../../../../harness/shared/report/comparison.js';
import type { Report } from '../../../../harness/shared/report/schema.js';
import { passingReport } from './samples.js';

/** What is said of projectBox and of projectBoxNaive, which takes 2.5 times as long, and then of their family. */
function saidOf(change: (report: Report) => void) {
  const report = passingReport();
  change(report);
  const { groups, fastest } = compareReports([{ source: 'a.json', report }]);
  const rows = groups.flatMap(({ members }) => members).filter(({ name }) => name.startsWith('projectBox'));
  return [...rows.map(({ cells }) => cells[0].standing), fastest[0].cells[0]];
}

test('the fastest variant is named with its lead', () => {
  expect(saidOf(() => {})).toEqual(['best', '2.50x', 'projectBox: 2.50x as fast as projectBoxNaive']);
});

test('a variant with mismatches is never the fastest', () => {
  const spoil = ({ functions }: Report) =>
    Object.assign(
      functions.find(({ name }) => name === 'projectBox'),
      { mismatches: 3 },
    );
  expect(saidOf(spoil)).toEqual(['', '', 'projectBoxNaive: the fastest that agrees']);
});

test('a contest that the rounds did not settle is no tie', () => {
  const open = { fastest: ['projectBox', 'projectBoxNaive'], open: ['projectBoxNaive'] };
  expect(saidOf(({ timings }) => Object.assign(timings[0], open))).toEqual([
    'too close to tell',
    'too close to tell',
    'projectBox: too close to tell from projectBoxNaive',
  ]);
});
