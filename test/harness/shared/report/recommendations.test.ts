import { expect, test } from 'vitest';
import { recommendationsOf } from '../../../../harness/shared/report/recommendations.js';
import { passingReport, variant } from './samples.js';

function advice(changes, wrong = []) {
  const report = passingReport();
  report.functions = wrong.map((name) => ({ name, cases: 1, mismatches: 1 }));
  report.timings = [
    { ...report.timings[0], variants: [variant('a', 10), variant('b', 11), variant('c', 30)], ...changes },
  ];
  const { name, reason } = recommendationsOf(report)[0].gpu;
  return `${name}: ${reason}`;
}

test.each([
  ['the winner', { fastest: ['a'] }, 'a: 1.10x as fast as b'],
  ['the winner, against the usual variant', { fastest: ['a'], preferred: 'c' }, 'a: 3.00x as fast as c'],
  ['the least time of a tie', { fastest: ['b', 'a'] }, 'a: ties with b'],
  ['the usual variant where it ties', { fastest: ['a', 'b'], preferred: 'b' }, 'b: ties with a'],
  ['one of an open contest, with the doubt', { fastest: ['a', 'b'], open: ['b'] }, 'a: too close to tell from b'],
])('advises %s', (_, timing, expected) => {
  expect(advice(timing)).toBe(expected);
});

test('never advises a variant that is wrong on this device', () => {
  expect(advice({ fastest: ['a'], preferred: 'a' }, ['a'])).toBe('b: the fastest that agrees');
});
