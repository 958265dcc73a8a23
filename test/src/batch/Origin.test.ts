import { describe, expect, test } from 'vitest';
import {
  add,
  dot,
  IDENTITY,
  multiply,
  plainProjection,
  Random,
  rotation,
  scale,
  translation,
} from '../../oracle/index.js';
import { PLAIN_SCREEN } from './screen.checks.js';
import { expectCulled, PLAIN_PLANES, planesOf, planeThrough, scatter, sorted, VARIANTS } from './support.js';

const PLANET = [1e8 + 0.37, -1e8 + 0.11, 3e7 + 0.73];
const viewFrom = (eye) => multiply(rotation(1, 0.7), translation(scale(eye, -1)));
const planesFrom = (eye) => planesOf(multiply(plainProjection(), viewFrom(eye)));
/** What the manual allows a city of this size at zero. */
const MARGIN = 4e-4;

describe.each(VARIANTS)('$name on $backend', (kind) => {
  const { type, backend, around, isSphere, floats } = kind;
  const moveTo = (eye, item) => item.map((value, i) => (isSphere && i === 3 ? value : value + eye[i % 3]));
  const town = scatter(kind, new Random(1), 400);
  const cityAt = (eye) => town.map((item) => moveTo(eye, item));
  const city = cityAt(PLANET);
  const zeros = () => type.from(new Float32Array(floats * city.length), { backend });

  /** Planes that pass just inside and just outside some of the items, and a frustum. */
  function expectTight(set, items, eye) {
    expectCulled(set.cull(planesFrom(eye)), items, planesFrom(eye), MARGIN);
    for (const item of items.slice(0, 400).filter((item, id) => item && id % 57 === 0)) {
      const top = [item[0], isSphere ? item[1] + item[3] : item[4], item[2]];
      for (const slack of [0, -2 * MARGIN]) {
        const planes = planeThrough(top, [0, 1, 0], slack);
        expectCulled(set.cull(planes), items, planes, MARGIN);
      }
    }
  }

  test.each(
    Object.entries({
      from: () => type.from(Float64Array.from(city.flat()), { backend }),
      add() {
        const set = new type({ backend });
        for (const item of city) kind.add(set, item);
        return set;
      },
      'set, over placeholders at zero'() {
        const set = zeros();
        for (const [id, item] of city.entries()) kind.set(set, id, item);
        return set;
      },
      'setMany, in parts'() {
        const set = zeros();
        for (let id = 0; id < city.length; id += 100) set.setMany(city.slice(id, id + 100).flat(), id);
        return set;
      },
      'setMany, from another planet'() {
        const set = type.from(cityAt([-5e9, 0, 1e7]).flat(), { backend });
        set.setMany(city.flat());
        return set;
      },
      'far matrices': () =>
        type.fromTransformed(
          town.flat(),
          town.flatMap(() => translation(PLANET)),
          { backend },
        ),
      'far local bounds': () =>
        type.fromTransformed(
          city.flat(),
          town.flatMap(() => IDENTITY),
          { backend },
        ),
    }),
  )('a city on a planet is culled as tightly as one at zero, when given by %s', (_, make) => {
    expectTight(make(), city, PLANET);
  });

  test('a city that travels stays as tight', () => {
    const set = type.from(town.flat(), { backend });
    for (const eye of [1e3, 1e4, 1e6, 1e8, 0].map((far) => [far, 0, -far])) {
      for (const [id, item] of cityAt(eye).entries()) kind.set(set, id, item);
      set.cull(PLAIN_PLANES);
      expectCulled(set.cull(planesFrom(eye)), cityAt(eye), planesFrom(eye), 16 * MARGIN);
    }
  });

  test('its rects and levels are those of the city at zero', () => {
    const [far, near] = [PLANET, [0, 0, 0]].map((eye) =>
      type
        .from(cityAt(eye).flat(), { backend })
        .cullToScreen(planesFrom(eye), { ...PLAIN_SCREEN, view: viewFrom(eye) }),
    );
    expect(sorted(far.ids)).toEqual(sorted(near.ids));
    for (const [i, id] of far.ids.entries())
      expect(far.rects[4 * i]).toBeCloseTo(near.rects[4 * near.ids.indexOf(id)], 4);
  });

  test('a few items at zero, and unbounded ones, neither loosen the city nor are loosened by it', () => {
    const items = [around([NaN, 0, 0]), around([0, 0, 0], Infinity), ...city, around([0, 0, -10]), around([0, 0, 10])];
    const set = type.from(items.flat(), { backend });
    expectTight(set, items.with(0, around([NaN, NaN, NaN])), PLANET);
    expect(sorted(set.cull(PLAIN_PLANES))).toEqual([0, 1, 402]);
    expect(sorted(set.cullUnion([PLAIN_PLANES, planeThrough([0, 0, 1e9], [0, 0, 1])]))).toEqual([0, 1, 402]);
    const alone = type.from(Float32Array.from(items[402]), { backend }).cullToScreen(PLAIN_PLANES, PLAIN_SCREEN);
    const { ids, sizes } = set.cullToScreen(PLAIN_PLANES, PLAIN_SCREEN);
    expect(sizes[ids.indexOf(402)]).toBe(alone.sizes[0]);

    // Once they have moved or gone, nothing of their old places is left.
    kind.set(set, 403, city[0]);
    set.setMany(Float32Array.from(around(PLANET, 50)), 402);
    expectCulled(
      set.cull(planesFrom(PLANET)),
      [...items.slice(0, 402), around(PLANET, 50), city[0]],
      planesFrom(PLANET),
    );
    expect(set.cull(planeThrough([1e7, 0, 0], [1, 0, 0]))).toHaveLength(404);
  });

  test('when a second city is added at zero, both are kept to the margin of 32 bits', () => {
    const set = type.from(city.flat(), { backend });
    set.addMany(town.flat());
    for (const eye of [PLANET, [0, 0, 0]]) expectCulled(set.cull(planesFrom(eye)), [...city, ...town], planesFrom(eye));
  });

  test('items that touch a plane are still kept after the origin has moved many times', () => {
    const random = new Random(2);
    const still = around([100.1, 200.2, 300.3], 0.7);
    const set = type.from([still, ...town].flat(), { backend });
    for (let i = 0; i < 12; i++) {
      set.setMany(cityAt([0, 1, 2].map(() => random.pick([0, random.magnitude(1e3, 1e9)]))).flat(), 1);
      for (const sign of [1, -1]) {
        const side = add([100.1, 200.2, 300.3], [sign * 0.7, 0, 0]);
        expect(set.cull(planeThrough(side, [sign, 0, 0]))).toContain(0);
      }
    }
  });

  test('a far city given in 32 bits is no looser once the origin has moved to it', () => {
    const items = cityAt([1e8, -1e8, 0]).map((item) => item.map(Math.fround));
    const set = type.from(Float32Array.from(items.flat()), { backend });
    for (let id = 0; id < 100; id++) kind.set(set, id, items[id]);
    for (let z = -100; z < 100; z += 10) {
      const planes = planeThrough([0, 0, z], [0, 0, 1]);
      expectCulled(set.cull(planes), items, planes);
    }
  });

  test.each([0, 1, 2])('an item rounded on axis %d is still kept once the origin has moved to it', (axis) => {
    // 32 bits lose 3.9 of this, and hold the other coordinates exactly.
    const point = [2 ** 26, 2 ** 26, 2 ** 26].with(axis, 2 ** 26 + 3.9);
    const wide = town.map((item) => item.map((value) => value * 2 ** 20));
    const set = type.from(Float32Array.from(wide.flat()), { backend });
    kind.set(set, 0, around(point, 0));
    // The rest leave, and then gather at it. The origin follows them.
    for (const place of [[1e12, 0, 0], point]) {
      for (let id = 1; id < 400; id++) kind.set(set, id, around(place, 0));
      set.cull(PLAIN_PLANES);
    }
    expect(set.cull(planeThrough(point, [0, 0, 0].with(axis, 1)))).toContain(0);
  });

  test('planes in 32 bits, which are coarse that far out, cull nothing that the exact ones keep', () => {
    const set = type.from(city.flat(), { backend });
    for (let step = 0; step < 10; step++) {
      const planes = planesFrom(add(PLANET, [step, -step, step]));
      expectCulled(set.cull(Float32Array.from(planes)), city, planes, 200);
    }
  });

  test('a point that lies exactly on a plane is kept, however far out doubles still hold whole numbers', () => {
    const random = new Random(3);
    for (let i = 0; i < 30; i++) {
      const [point, normal] = [1e13, 99].map((most) => [0, 1, 2].map(() => random.integer(1, most) * random.sign()));
      const planes = [...normal, -dot(normal, point), ...Array(20).fill(0)];
      expect(type.from(around(point, 0), { backend }).cull(planes)).toHaveLength(1);
    }
  });

  test('an item at zero is culled as finely as ever beside a city that is only a few of its sizes away', () => {
    const set = type.from([around([0, 0, 0], 1e-3), ...cityAt([1500, 0, 0])].flat(), { backend });
    const kept = [0, -1e-8].map((slack) => set.cull(planeThrough([-1e-3, 0, 0], [-1, 0, 0], slack)).length);
    expect(kept).toEqual([1, 0]);
  });

  test('replacing the first items leaves the others where they are', () => {
    const set = type.from(city.flat(), { backend });
    set.setMany(town.slice(0, 3).flat());
    expectTight(set, [...town.slice(0, 3), ...city.slice(3)], PLANET);
  });

  test.each([1, 400])(
    'a far item that is replaced among %d in 32 bits does not come back when the origin moves',
    (count) => {
      const set = type.from(town.flat(), { backend });
      kind.set(set, 0, city[0]);
      set.setMany(
        Float32Array.from(
          Array(count)
            .fill(around([0, 0, -10]))
            .flat(),
        ),
      );
      set.setMany(city.slice(1).flat(), 1);
      expect([...set.cull(PLAIN_PLANES)]).toEqual([0]);
    },
  );

  test('an item that is empty by less than 32 bits can show is culled', () => {
    const item = isSphere ? [1e8, 0, 0, -1e-60] : [1e8 + 1, 0, 0, 1e8, 1, 1];
    const set = type.from([...item, ...item, ...around([0, 0, 0], 1e9)], { backend });
    kind.add(set, item);
    kind.set(set, 0, item);
    expect([...set.cull(new Float32Array(24))]).toEqual([2]);
  });
});
