import { describe, expect, test } from 'vitest';
import { BoxSet, SphereSet } from '../../../src/index.js';
import { IDENTITY, multiply, plainProjection, Random, rotation, scaling, translation } from '../../oracle/index.js';
import { PLAIN_SCREEN } from './screen.checks.js';
import { BEHIND, expectCulled, IN_VIEW, KINDS, PLAIN_PLANES, planesOf, scatter, sorted, VARIANTS } from './support.js';

const turned = (radians: number) => planesOf(multiply(plainProjection(), rotation(1, radians)));

test('sets use SIMD unless told otherwise', () => {
  expect(KINDS.map(({ type }) => new type().backend)).toEqual(['simd', 'simd', 'simd']);
});

describe.each(VARIANTS)('$name on $backend', (kind) => {
  const { type, name, backend, around, isSphere, floats } = kind;
  const from = (items) => type.from(Float32Array.from(items.flat()), { backend });
  const [seen, unseen] = [around(IN_VIEW), around(BEHIND)];

  test('ids are positions, and stay so when others are removed', () => {
    const set = from([seen, unseen, seen, seen]);
    set.remove(0);
    expect(sorted(set.cull(PLAIN_PLANES))).toEqual([2, 3]);
    expect([set.size, set.has(0), set.has(1), set.has(4)]).toEqual([3, false, true, false]);
    expect([kind.add(set, seen), kind.add(set, seen)]).toEqual([0, 4]);
    expect(set.backend).toBe(backend);
  });

  test('empty items are culled, and NaN, infinite and huge ones kept without hiding others', () => {
    const items = scatter(kind, new Random(1), 1000);
    const awkward = isSphere
      ? [
          [NaN, 0, 500, 1],
          [0, 0, 500, NaN],
          [Infinity, 0, 0, 1],
          [0, 0, 500, Infinity],
          [0, 0, 500, 3e38],
        ]
      : [
          [NaN, 0, 500, 1, 1, 501],
          [0, 0, 500, 1, NaN, 501],
          [0, 0, 500, 1, 1, Infinity],
          around([0, 0, 0], Infinity),
          around([0, 0, 0], 3e38),
        ];
    items.splice(100, 0, ...awkward, around(IN_VIEW, -1), around(IN_VIEW, -Infinity));
    const ids = from(items).cull(PLAIN_PLANES);
    expect(sorted(ids).filter((id) => id >= 100 && id < 107)).toEqual([100, 101, 102, 103, 104]);
    expectCulled(
      ids,
      items.map((item) => item.map(Math.fround)),
      PLAIN_PLANES,
    );
  });

  test.each([
    ['no normal', [0, 0, 0, 1], [0, 1]],
    ['all zeros', [0, 0, 0, 0], [0, 1]],
    ['NaN', [NaN, NaN, NaN, NaN], [0, 1]],
    ['an infinite offset', [0, 0, 1, Infinity], [0, 1]],
    ['a normal that is not a unit', [0, 0, 1000, 100_000], [0]],
    ['nothing inside', [0, 0, 0, -1], []],
  ])('a far plane with %s', (_, far, expected) => {
    const set = from([seen, around([0, 0, -1e6]), ...Array(300).fill(unseen)]);
    expect(sorted(set.cull([...PLAIN_PLANES.subarray(0, 20), ...far]))).toEqual(expected);
  });

  test('several frusta give a list each, or their union', () => {
    const items = scatter(kind, new Random(2), 700);
    const set = type.from(items.flat(), { backend });
    const frusta = [0, 0.5, 3].map(turned);
    const lists = set.cullMany(frusta);
    for (const [i, planes] of frusta.entries()) expectCulled(lists[i], items, planes);
    const union = new Set(lists.flatMap((ids) => [...ids]));
    expect(sorted(set.cullUnion(frusta))).toEqual([...union].sort((a, b) => a - b));
    expect([set.cullMany([]), [...set.cullUnion([])]]).toEqual([[], []]);
  });

  test.each([Float32Array, Float64Array, Array])('matrices in a %o place one shared item, or one each', (array) => {
    const random = new Random(3);
    const places = Array.from({ length: 601 }, () => [0, 1, 2].map(() => random.integer(-120, 120) + 0.25));
    const matrices = places.map((place) =>
      multiply(translation(place), multiply(rotation(2, Math.PI / 2), scaling([2, -2, 2]))),
    );
    // The matrix takes (x, y, z) to (2y, 2x, 2z).
    const placed = (i, x) => around([places[i][0], places[i][1] + 2 * x, places[i][2]], 2);
    const set = type.fromTransformed(array.from(around([3, 0, 0])), array.from(matrices.flat()), { backend });
    const items = places.map((_, i) => placed(i, 3));
    expectCulled(set.cull(PLAIN_PLANES), items, PLAIN_PLANES);

    set.remove(9);
    const locals = places.slice(7).flatMap((_, i) => around([i % 40, 0, 0]));
    set.setTransformed(array.from(locals), array.from(matrices.slice(7).flat()), 7);
    for (let id = 7; id < items.length; id++) items[id] = id === 9 ? undefined : placed(id, (id - 7) % 40);
    expectCulled(set.cull(PLAIN_PLANES), items, PLAIN_PLANES);
    expect(set.cull(new Float32Array(24))).toHaveLength(600);
  });

  test('under a matrix an empty item stays empty and an infinite one infinite, and a NaN matrix keeps its item', () => {
    const locals = [around(IN_VIEW, -1), around([0, 0, 0], Infinity), unseen, unseen].flat();
    const matrices = [rotation(0, 0.3), rotation(0, 0.3), translation([NaN, 0, 0]), IDENTITY].flat();
    expect(sorted(type.fromTransformed(locals, matrices, { backend }).cull(PLAIN_PLANES))).toEqual([1, 2]);
  });

  test('a bulk update that overtakes a single one is padded only once', () => {
    const [set, fresh] = [from([unseen, unseen]), from([seen, seen])];
    kind.set(set, 1, unseen);
    set.setMany(Float32Array.from([...seen, ...seen]));
    const [rects, expected] = [set, fresh].map((each) => each.cullToScreen(PLAIN_PLANES, PLAIN_SCREEN).rects);
    expect(rects).toEqual(expected);
  });

  test('one array may be written, shortened and lengthened between bulk updates', () => {
    const source = Float32Array.from(Array(900).fill(unseen).flat());
    const set = type.from(source, { backend });
    for (const [first, count] of [
      [0, 600],
      [0, 300],
      [0, 900],
      [100, 700],
    ]) {
      for (let id = 0; id < 900; id++) source.set(unseen, id * floats);
      set.setMany(source.subarray(0, count * floats));
      set.setMany(source);
      for (let id = first; id < 900; id++) source.set(seen, id * floats);
      set.setMany(source.subarray(first * floats, (first + count) * floats));
      expect(sorted(set.cull(PLAIN_PLANES))).toEqual(Array.from({ length: count }, (_, id) => id));
    }
  });

  test('a scene that drifts away, scatters and grows is right in every frame', () => {
    const random = new Random(4);
    let items = scatter(kind, random, 300).map((item) =>
      item.map((value, i) => (isSphere && i === 3 ? value : value / 50)),
    );
    const set = type.from(items.flat(), { backend });
    for (let frame = 0; frame < 80; frame++) {
      if (frame % 20 === 5) {
        items = scatter(kind, random, items.length + 100);
        set.addMany(Array(100).fill(unseen).flat());
        set.setMany(items.flat());
      }
      const ids = set.cull(turned(frame));
      if (frame % 5 < 2) expectCulled(ids, items, turned(frame));
    }
  });

  test.each([
    [(set) => set.cull([1, 2, 3]), 'cull: planes must have 24 numbers, but has 3.'],
    [(set) => set.cull(), 'cull: planes must be an array of numbers.'],
    [(set) => set.cull(Array(6).fill({})), 'cull: planes must be a flat array of numbers, but holds object values.'],
    [(set) => set.cullMany(PLAIN_PLANES), 'cullMany: frusta must be an array of plane arrays.'],
    [(set) => set.cullUnion([turned(3), []]), 'cullUnion: each frustum must have 24 numbers, but has 0.'],
    [() => type.from([1, 2, 3, 4, 5]), `from: floats must have ${floats} numbers for each`],
    [(set) => set.add([1, 2], [1, 2, 3]), `add: ${isSphere ? 'c' : 'bmin'} must have 3 numbers, but has 2.`],
    [(set) => set.add([1, 2, 3]), `add: ${isSphere ? 'r must be a number' : 'bmax must be an array'}`],
    [(set) => kind.set(set, 1, seen), 'set: id 1 was removed.'],
    [(set) => set.remove(1), 'remove: id 1 was removed.'],
    [(set) => set.remove(3), 'remove: id 3 was never added.'],
    [(set) => set.remove(-1), 'remove: id -1 was never added.'],
    [(set) => set.remove(0.5), 'remove: id 0.5 was never added.'],
    [(set) => set.remove('0'), 'remove: id "0" was never added.'],
    [(set) => set.setMany([...unseen, ...unseen], 2), 'setMany: 2 items from id 2 do not fit the 3 ids given out'],
    [(set) => set.setMany(unseen, -1), 'setMany: 1 items from id -1 do not fit'],
    [(set) => set.setTransformed(unseen), 'setTransformed: matrices must be an array of numbers.'],
    [(set) => set.setTransformed(unseen, [1, 2]), 'setTransformed: matrices must have 16 numbers for each matrix'],
    [(set) => set.setTransformed([...unseen, ...unseen], IDENTITY), 'setTransformed: localBounds must hold one'],
  ])('bad input changes nothing (%#)', (misuse, message) => {
    const set = from([seen, seen, unseen]);
    set.remove(1);
    expect(() => misuse(set)).toThrow(`${name}.${message}`);
    expect([set.size, ...set.cull(PLAIN_PLANES)]).toEqual([2, 0]);
  });

  test('every use after dispose throws, and disposing again does not', () => {
    const set = from([seen]);
    set.dispose();
    set.dispose();
    const uses = [
      () => set.cull(PLAIN_PLANES),
      () => set.cullMany([]),
      () => set.cullUnion([]),
      () => set.cullToScreen(PLAIN_PLANES, {}),
      () => kind.add(set, seen),
      () => kind.set(set, 0, seen),
      () => set.remove(0),
      () => set.addMany([]),
      () => set.setMany([]),
      () => set.setTransformed(seen, IDENTITY),
    ];
    for (const use of uses) expect(use).toThrow(`this ${name} has been disposed.`);
    expect([set.size, set.byteLength]).toEqual([0, 0]);
  });
});

test.each([BoxSet, SphereSet])('%o gives ascending ids', (type) => {
  const kind = KINDS.find((each) => each.type === type);
  const ids = type.from(scatter(kind, new Random(5), 3000).flat()).cull(PLAIN_PLANES);
  expect(ids.length).toBeGreaterThan(100);
  expect([...ids]).toEqual(sorted(ids));
});

test('an unknown back end is refused', () => {
  expect(() => new BoxSet({ backend: 'gpu' })).toThrow("BoxSet: backend must be 'simd' or 'js', but is gpu.");
});
