import { expect, test } from 'vitest';
import { medianInterval, type Samples, summarise } from '../../../../harness/device/timing/statistics.js';

const ranks = (count: number) => Array.from({ length: count }, (_, i) => count - i);

// The ranks of the sign test's 95% interval, as statistical tables give them.
test.each([
  [6, 1, 6],
  [9, 2, 8],
  [12, 3, 10],
  [20, 6, 15],
  [40, 14, 27],
  [100, 40, 61],
])('of %i samples, the median lies between ranks %i and %i', (count, low, high) => {
  expect(medianInterval(ranks(count))).toEqual([low, high]);
});

function samples(name: string, time: number, { spread = 0, overhead = 10 } = {}): Samples {
  const kernel = ranks(12).map((rank) => overhead + time + ((rank - 6.5) / 5.5) * spread);
  return {
    name,
    readings: new Map(kernel.map((kernel, round) => [round, { kernel, empty: overhead }])),
    resolution: 0.01,
  };
}

test('the empty kernel is subtracted', () => {
  expect(summarise([samples('a', 30)]).variants).toEqual([{ name: 'a', median: 30, interval: [30, 30], samples: 12 }]);
});

test('two wild rounds move neither the median nor its interval', () => {
  const disturbed = samples('a', 30);
  for (const round of [3, 7]) disturbed.readings.get(round).kernel = 5000;
  expect(summarise([disturbed]).variants[0]).toMatchObject({ median: 30, interval: [30, 30] });
});

test('a clear lead is a win', () => {
  expect(summarise([samples('a', 60, { spread: 5 }), samples('b', 30, { spread: 5 })]).fastest).toEqual(['b']);
});

test('a lead within each round is a win, though the intervals overlap', () => {
  expect(summarise([samples('a', 30, { spread: 12 }), samples('b', 40, { spread: 12 })]).fastest).toEqual(['a']);
});

test('a lead that comes and goes is open, and not a win', () => {
  const family = [samples('a', 30, { spread: 12 }), samples('b', 40, { spread: -12 }), samples('c', 90)];
  expect(summarise(family)).toMatchObject({ fastest: ['a', 'b'], open: ['b'] });
});

test('a variant that measures more than a beaten one is no tie, however noisy', () => {
  const family = [samples('a', 10), samples('steady', 50), samples('noisy', 60, { spread: 60 })];
  expect(summarise(family)).toMatchObject({ fastest: ['a'], open: ['noisy'] });
});

test('a lead that is small beside the overhead is a tie, however steady', () => {
  const family = [samples('a', 2, { overhead: 100 }), samples('b', 6, { overhead: 100 })];
  expect(summarise(family).fastest).toEqual(['a', 'b']);
});

test('a kernel that measures less than the empty one gets neither zero nor a negative time', () => {
  const [{ median, interval }] = summarise([samples('a', -1)]).variants;
  expect(median).toBeGreaterThan(0);
  expect(interval).toEqual([0, median]);
});
