import { expect, test } from 'vitest';
import { functionVerdict, undecidedAdvice, verdictOf } from '../../../../harness/shared/report/verdict.js';
import { differingReport, failingReport, passingReport, WRONG_CULLER } from './samples.js';

test('a pass counts what was checked', () => {
  expect(verdictOf(passingReport())).toEqual({
    status: 'pass',
    headline: 'Agreed',
    detail: '3 functions, 22,000 cases, 0 mismatches, 12 undecided.',
  });
});

test('a mismatch fails even if the file says ok', () => {
  expect(verdictOf({ ...failingReport(), ok: true })).toMatchObject({
    status: 'fail',
    detail: '40 mismatches in projectBoxNaive.',
  });
});

test('a camera that keeps other objects fails', () => {
  const report = passingReport();
  report.scene.cameras[0].mismatches = 1;
  expect(verdictOf(report).status).toBe('fail');
});

test('a mismatch found before the run stopped still fails, and both are said', () => {
  const { status, detail } = verdictOf({ ...failingReport(), incomplete: 'The context was lost' });
  expect([status, detail]).toEqual([
    'fail',
    '40 mismatches in projectBoxNaive. The run stopped early: The context was lost.',
  ]);
});

test.each([
  ['stopped early', { incomplete: 'The context was lost.' }],
  ['stopped early for no stated reason', { incomplete: '' }],
  ['is marked not ok', { ok: false }],
  ['has a function that timed out', { functions: [{ name: 'f', cases: 9, mismatches: 0, error: 'timed out' }] }],
  ['has a function with no cases', { functions: [{ name: 'f', cases: 0, mismatches: 0 }] }],
  ['has a class that could not run', { classes: [{ name: 'GpuCuller', cases: 0, mismatches: 0, error: 'no' }] }],
  ['holds nothing', { functions: [], timings: [] }],
])('a run that %s is never a pass', (_, changes) => {
  expect(verdictOf({ ...passingReport(), ...changes }).status).toBe('incomplete');
});

test('timings alone do not claim agreement', () => {
  expect(verdictOf({ ...passingReport(), functions: [] })).toMatchObject({ status: 'pass', headline: 'Timed' });
});

test('a function whose cases are mostly undecided is not said to agree, but does not fail the run', () => {
  const [half, most] = [5, 6].map((undecided) => ({ name: `f${undecided}`, cases: 10, mismatches: 0, undecided }));
  const report = { ...passingReport(), functions: [half, most] };
  expect([half, most].map((result) => functionVerdict(result).word)).toEqual(['agrees', 'undecided']);
  expect(undecidedAdvice(report)).toMatch(/^Most cases of f6 are undecided.*@range/);
  expect(verdictOf(report).status).toBe('pass');
});

test('a wide gap passes, but is not called agreement', () => {
  expect(verdictOf(differingReport())).toEqual({
    status: 'pass',
    differs: true,
    headline: 'Differed',
    detail:
      'GPU and CPU are far apart in hash, as the language allows. 3 functions, 6,000 cases, 0 mismatches, 3,800 undecided, 1 undefined operation.',
  });
});

test('a class counts like a function, even where it is all that ran', () => {
  const alone = (result) => verdictOf({ ...passingReport(), functions: [], timings: [], classes: [result] });
  expect(alone(WRONG_CULLER)).toMatchObject({ status: 'fail', detail: '3 mismatches in GpuCuller.' });
  expect(alone({ ...WRONG_CULLER, mismatches: 0 })).toMatchObject({
    headline: 'Agreed',
    detail: '1 class, 100 cases, 0 mismatches, 0 undecided.',
  });
});
