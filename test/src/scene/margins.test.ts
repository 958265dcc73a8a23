// Expected distances come from the corners of boxes, and from the matrices of the eyes.
import { describe, expect, test } from 'vitest';
import { Margins } from '../../../src/scene/Margins.js';
import { Eye } from '../../../src/scene/View.js';
import { add, length, Random, randomRotation, scale, subtract, transform, translation } from '../../oracle/index.js';
import { around, corners, eyeAt, overhang, recordOf, viewOf } from './yard.js';

const PLACE = [3, -20, 70];
/** Five roundings to 32 bits. */
const ROUNDING = 5 * 2 ** -24;
const AXES = [0, 1, 2].flatMap((axis) => [-1, 1].map((side) => [[0, 0, 0].with(axis, side)]));

const marginsOf = (view = {}) => new Margins(viewOf({ eyes: [eyeAt(PLACE)], ...view }));
const away = (direction: number[], distance: number) => add(PLACE, scale(direction, distance));
const farthest = (box: number[], eye: number[]) => Math.max(...corners(box).map((at) => length(subtract(at, eye))));

describe.each(AXES)('towards %j', (direction) => {
  const box = around(away(direction, 12), 2);

  test('a spread is measured at the farthest corner', () => {
    const lopsided = box.map((bound, i) => bound + [0.3, 0.5, 0.7][i % 3]);
    expect(marginsOf().of(recordOf(overhang({ spread: 0.5 })), lopsided)).toBeCloseTo(farthest(lopsided, PLACE) / 2, 9);
  });

  test('and from the farther of two eyes', () => {
    const eyes = [PLACE, away(direction, -5)].map((place) => eyeAt(place));
    const point = around(away(direction, 12), 0);
    expect(marginsOf({ eyes }).of(recordOf(overhang({ spread: 1 })), point)).toBeCloseTo(17, 9);
    expect(marginsOf({ eyes: eyes.toReversed() }).of(recordOf(overhang({ spread: 1 })), point)).toBeGreaterThan(17);
  });

  // The picture is 2 high at a distance of 1, and the box starts 10 away.
  test.each([
    ['its nearest side', {}, [PLACE], 10],
    ['the nearer of two eyes', {}, [PLACE, away(direction, 4)], 6],
    ['the near plane, if it has no box', { hasBox: false }, [PLACE], 1],
    ['the near plane, if the eye is in it', {}, [away(direction, 12)], 1],
  ])('an occluder may be shifted by a 64th of the picture at %s', (_, fields, places, distance) => {
    const margins = marginsOf({ eyes: places.map((place) => eyeAt(place)) });
    for (const method of ['isSteady', 'allowFor']) {
      const reaches = [0.99, 1.01].map((share) => (share * distance * 2) / 64 / ROUNDING);
      const records = reaches.map((reach) => recordOf({ hasBox: true, box, reach, ...fields }));
      expect(records.map((record) => margins[method](record))).toEqual([true, false]);
    }
  });

  test("instances are rounded by as much as their mesh's origin is far from the eye", () => {
    const model = translation(away(direction, 1e6));
    const margins = [true, false].map((hasInstances) => marginsOf().of(recordOf({ hasInstances, model }), box));
    expect(margins).toEqual([expect.closeTo(1e6 * ROUNDING, 9), 0]);
  });
});

describe.each([false, true])('orthographic: %s', (orthographic) => {
  const lens = { orthographic, near: 0.5, left: -2, right: 2, bottom: -2, top: 2 };
  const point = around(away([0, 0, -1], 50), 0);
  const marginOf = (fields = {}, view = {}) =>
    marginsOf({ eyes: [eyeAt(PLACE, { lens })], ...view }).of(recordOf(fields), point);

  test('the parts of a margin add up', () => {
    const parts = [{ pixels: 2 }, { length: 0.3 }, { spread: 0.01 }, { depthSteps: 900 }];
    const views = [{ depthStep: 2 ** -16 }, { eyeReach: 1e5 }];
    const coarse = marginOf({}, views[0]);
    const alone = [...parts.map(overhang), { reach: 1e5 }].map((fields) => marginOf(fields, views[0]) - coarse);
    const all = marginOf({ ...overhang(Object.assign({}, ...parts)), reach: 1e5 }, Object.assign({}, ...views));
    expect(Math.min(coarse, ...alone)).toBeGreaterThan(0);
    expect(alone[1]).toBeCloseTo(0.3, 9);
    expect(all).toBeCloseTo(alone.reduce((a, b) => a + b) + coarse + 1e5 * ROUNDING, 9);
  });

  test.each([
    ['pixels', { pixels: 1 }, { lens, viewport: [64, 256] }],
    ['depth', { depthSteps: 1 }, { lens: { ...lens, near: 0.1, far: 500 } }],
  ])('of two eyes, the one with the coarser %s sets the margin', (_, parts, settings) => {
    const [fine, coarse] = [eyeAt(PLACE, { lens }), eyeAt(PLACE, settings)];
    const [alone, ...pairs] = [[coarse], [fine, coarse], [coarse, fine]].map((eyes) =>
      marginOf(overhang(parts), { eyes }),
    );
    expect(alone).toBeGreaterThan(2 * marginOf(overhang(parts)));
    for (const pair of pairs) expect(pair / alone).toBeCloseTo(1, 6);
  });

  test('every box grows by the shift of the least steady occluder, in whatever order they come', () => {
    const box = around(away([0, 0, -1], 12), 2);
    const shift = 1e5 * ROUNDING;
    for (const reaches of [
      [1e5, 10],
      [10, 1e5, 1e9],
    ]) {
      const margins = marginsOf({ eyes: [eyeAt(PLACE, { lens })] });
      for (const reach of reaches) margins.allowFor(recordOf({ hasBox: true, box, reach }));
      // In perspective, a shift at 10 covers five times as much at 50.
      expect(margins.of(recordOf(), point)).toBeCloseTo(orthographic ? shift : 6 * shift, 9);
    }
  });

  test('an empty box gets no margin, and a flat one does', () => {
    const record = recordOf(overhang({ length: 1, spread: 1 }));
    expect(marginsOf({ eyes: [eyeAt(PLACE, { lens })] }).of(record, record.box)).toBe(0);
    expect(marginOf(overhang({ length: 1 }))).toBe(1);
  });

  test('an eye that is turned, off its axis, or has its matrix scaled still knows the size of its pixels', () => {
    for (let index = 0; index < 20; index++) {
      const random = new Random(2, index);
      const [turn, viewport] = [
        randomRotation(random),
        random.pick([
          [100, 400],
          [400, 100],
        ]),
      ];
      const plain = eyeAt(PLACE, { turn, lens: { ...lens, right: 3, top: 1, depthRange: index % 3 }, viewport });
      const eye = new Eye(
        plain.viewProjection.map((entry) => 3 * entry),
        plain.depthRange,
        plain.screen,
      );
      const spread = orthographic ? 1 : 1 / lens.near;
      expect(eye).toMatchObject({ isPerspective: !orthographic, isMirrored: false });
      expect(eye.height).toBeCloseTo(3 * spread, 9);
      expect(eye.pixelSize).toBeCloseTo(spread * Math.max(5 / viewport[0], 3 / viewport[1]), 9);
      expect(eye.depthLength).toBeCloseTo(orthographic ? 99.5 : 99.5 / 50, 9);
      expect(transform(eye.viewProjection, eye.position).slice(0, 2)).toEqual(
        [0, 0].map((at) => expect.closeTo(at, 9)),
      );
      if (!orthographic) expect(eye.nearDistance).toBeCloseTo(0.5, 9);
    }
  });
});

test.each([0, 1, 2])('an eye that looks exactly along axis %i is in perspective', (axis) => {
  const axes = [1, 2, 0].map((step) => [0, 0, 0, 0].with((axis + step) % 3, 1));
  expect(eyeAt(PLACE, { turn: [...axes.flat(), 0, 0, 0, 1] }).isPerspective).toBe(true);
});

test('a step of depth is short under a far near plane, and a pixel is small in a narrow view', () => {
  const eyes = [eyeAt(PLACE, { lens: { near: 20, far: Infinity } })];
  const marginOf = (parts: object) =>
    marginsOf({ eyes }).of(recordOf(overhang(parts)), around(away([0, 0, -1], 40), 0));
  // The depth is 1 - 20 / distance, and the picture is 4 wide at 40.
  expect([marginOf({ depthSteps: 2 ** 24 }), marginOf({ pixels: 256 })]).toEqual(
    [80, 4].map((x) => expect.closeTo(x, 9)),
  );
});
