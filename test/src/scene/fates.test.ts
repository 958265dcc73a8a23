import { describe, expect, test } from 'vitest';
import { NO_OCCLUDERS, NO_OCCLUSION_OPTION } from '../../../src/scene/PassCuller.js';
import { Trait } from '../../../src/scene/Trait.js';
import {
  add,
  IDENTITY,
  multiply,
  Random,
  randomRotation,
  scaling,
  transform,
  translation,
} from '../../oracle/index.js';
import { Triangles } from '../occlusion/rays.js';
import { boxShape, rectangle, surface } from '../occlusion/shapes.js';
import { CUBE, surfaceOf } from './walker.js';
import { around, boxUnder, eyeAt, judged, overhang, PLAIN, SOLID, UNIT_BOX, WALL, walledYard, Yard } from './yard.js';

/** Right, left, up and down. */
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

test('whatever a ray meets first is kept, as cubes and eyes move, and much else is not', () => {
  let occluded = 0;
  for (let index = 0; index < 12; index++) {
    const random = new Random(1, index);
    const turn = randomRotation(random);
    const three = (pick: () => number) => [pick(), pick(), pick()];
    const pose = () => {
      const place = transform(turn, [random.between(-9, 9), random.between(-9, 9), -random.between(6, 30)]);
      const sizes = three(() => random.sign() * random.between(0.3, random.pick([2, 16])));
      const model = multiply(multiply(translation(place), randomRotation(random)), scaling(sizes));
      return { model, box: boxUnder(model), ...judged(random.pick([SOLID, SOLID, PLAIN])) };
    };
    const yard = new Yard();
    for (let count = 0; count < 25; count++) yard.add(UNIT_BOX, pose());
    let places = [[0, 0, 0]];
    for (let frame = 0; frame < 4; frame++) {
      if (frame % 2) Object.assign(random.pick(yard.records), pose()).noteChange();
      else places = Array.from({ length: 1 + (index % 2) }, () => three(() => random.between(-2, 2)));
      const { fates, stats } = yard.pass({ eyes: places.map((place) => eyeAt(place, { turn })) });
      occluded += stats.occluded;
      const walls = new Triangles([0, 0, 0]);
      for (const { model, judgement } of yard.records)
        if (judgement.traits === SOLID) walls.add(boxShape(UNIT_BOX), model as number[], false);
      for (const { model, id } of yard.records.filter((_, place) => fates[place] !== 'kept')) {
        for (let ray = 0; ray < 20; ray++) {
          const point = transform(
            model,
            three(() => random.pick([0, 1, random.next()])),
          );
          const start = random.pick(places);
          const toPoint = start.map((at, axis) => point[axis] - at);
          const [x, y, z] = [0, 4, 8].map((at) => toPoint.reduce((sum, part, k) => sum + part * turn[at + k], 0));
          if (-z > Math.max(Math.abs(x), Math.abs(y), 1) && walls.firstHit(start, toPoint, -1 / z) > 1)
            expect.fail(`Scene ${index}, frame ${frame}: cube ${id} can be seen, and is ${fates[id]}.`);
        }
      }
    }
  }
  expect(occluded).toBeGreaterThan(60);
});

describe('with two eyes', () => {
  test.each([
    ['one sees round the wall', [20, 0, 0], 'kept'],
    ['the wall is before both', [1, 0, 0], 'occluded'],
    ['one has it out of view', [90, 0, 0], 'occluded'],
  ])('where %s (from %j), a crate is %s, in either order', (_, place, fate) => {
    const { yard, crate } = walledYard();
    const eyes = [eyeAt(), eyeAt(place)];
    expect([eyes, eyes.toReversed()].map((eyes) => yard.fateOf(crate, { eyes }))).toEqual([fate, fate]);
  });

  test('a crate is too small only if it is for both', () => {
    const yard = new Yard({ minPixels: 8 });
    const crate = yard.add(around([0, 0, -20]));
    const [far, near] = [eyeAt(), eyeAt([0, 0, -18])];
    const pairs = [far, near].flatMap((first) => [far, near].map((second) => [first, second]));
    expect(pairs.map((eyes) => yard.fateOf(crate, { eyes }))).toEqual(['tooSmall', 'kept', 'kept', 'kept']);
  });
});

describe('a box', () => {
  test.each(SIDES)('is kept if what it draws beyond itself passes the wall or the frustum at %d, %d', (x, y) => {
    const { yard } = walledYard();
    for (const offset of [9, 21]) {
      for (const fields of [{}, overhang({ length: 1.5 })]) yard.add(around([offset * x, offset * y, -20]), fields);
    }
    expect(yard.pass().fates.slice(2)).toEqual(['occluded', 'kept', 'outsideFrustum', 'kept']);
  });

  test('that is not known, or that its vertices may leave, is kept wherever it is', () => {
    const { yard } = walledYard({}, { minPixels: 4 });
    for (const z of [-20, 20]) {
      for (const fields of [{ hasBox: false }, judged(Trait.Hideable)]) yard.add(around([0, 0, z]), fields);
    }
    expect(yard.pass().fates).toEqual(['kept', 'tooSmall', 'kept', 'kept', 'kept', 'kept']);
  });

  test.each([true, false])('is too small under minPixels, unless it is of lines or points (occlusion: %s)', (isOn) => {
    // At 32 away, a unit is 4 pixels.
    const yard = new Yard({ minPixels: 10, choosesOccluders: isOn });
    for (const width of [2.4, 2.6]) yard.add([0, 0, -32, width, 0.1, -32]);
    yard.add([0, 0, -32, 0.1, 0.1, -32], { isMesh: false });
    expect(yard.pass()).toMatchObject({ fates: ['tooSmall', 'kept', 'kept'], stats: { tooSmall: 1, kept: 2 } });
  });

  test('that has left the list passes no test', () => {
    const { yard } = walledYard();
    yard.add(around([0, 0, -5]));
    yard.pass();
    yard.records.pop();
    expect(yard.pass().fates).toEqual(['kept', 'occluded']);
  });
});

describe('a wall', () => {
  const backwards = surfaceOf(rectangle(5, -5, -5, 5, -10));
  const flat = (shape) => ({ surface: shape, model: IDENTITY });

  test.each([
    ['is solid', {}, 'occluded'],
    ['is not opaque', judged(PLAIN), 'kept'],
    ['is not opaque, though the user listed it', { ...judged(PLAIN), isUserOccluder: true }, 'kept'],
    ['the GPU may draw out of place', { reach: 1e7 }, 'kept'],
    ['has a reach of NaN', { reach: Number.NaN }, 'kept'],
    ['cannot be read', { surface: { ...CUBE, read: (...args) => !CUBE.read(...args) } }, 'kept'],
    ['is seen from its back', flat(backwards), 'kept'],
    ['has two sides', flat({ ...backwards, doubleSided: true }), 'occluded'],
    ['is clipped there', { clippingPlanes: [-1, 0, 0, 0] }, 'kept'],
    ['is clipped elsewhere', { clippingPlanes: [1, 0, 0, 3] }, 'occluded'],
    ['is pushed back past it', { polygonOffset: [0, 2 ** 20] }, 'kept'],
    ['is pushed back a little', { polygonOffset: [1, 1] }, 'occluded'],
  ])('that %s', (_, fields, fate) => {
    const { yard, crate } = walledYard(fields);
    expect(yard.fateOf(crate)).toBe(fate);
  });

  test.each([{ clippingPlanes: [1, 0, 0, 3] }, { polygonOffset: [1, 1] }])('with bumps still hides with %j', (trim) => {
    const bumpy = surfaceOf(surface(6, 6, (u, v) => [10 * u - 5, 10 * v - 5, -10 - 0.02 * Math.sin(40 * u * v)]));
    for (const fields of [{}, trim]) {
      const { yard, crate } = walledYard({ ...flat(bumpy), ...fields });
      expect(yard.fateOf(crate)).toBe('occluded');
    }
  });

  test('that rounding may shift hides less by as much', () => {
    const fates = [0, 5e5].map((reach) => {
      const { yard } = walledYard({ reach });
      return yard.fateOf(yard.add(around([9.65, 0, -20])));
    });
    expect(fates).toEqual(['occluded', 'kept']);
  });

  test('that is too small to be drawn hides nothing', () => {
    const { yard, crate } = walledYard({}, { minPixels: 200 });
    crate.isMesh = false;
    expect(yard.pass().fates).toEqual(['tooSmall', 'kept']);
  });

  test('hides only if it is listed, where none are chosen', () => {
    const results = [true, false].map((isUserOccluder) =>
      walledYard({ isUserOccluder }, { choosesOccluders: false, hasUserOccluders: true }).yard.pass(),
    );
    expect(results).toMatchObject([
      { fates: ['kept', 'occluded'], whyNoOcclusion: undefined },
      { fates: ['kept', 'kept'], whyNoOcclusion: NO_OCCLUDERS },
    ]);
  });

  test('may be a stand-in, however small, until that is taken away', () => {
    const yard = new Yard({ hasUserOccluders: true });
    yard.add(around([0, 0, -20], 0.01));
    yard.add([-0.3, -0.3, -10.01, 0.3, 0.3, -10], { isUserOccluder: true }, yard.standIns);
    expect(yard.pass().fates).toEqual(['occluded']);
    yard.standIns = [];
    expect(yard.pass().fates).toEqual(['kept']);
  });

  test.each([
    [{ choosesOccluders: false }, {}, NO_OCCLUSION_OPTION],
    [{}, { whyNoOcclusion: 'no depth' }, 'no depth'],
  ])('hides nothing with the options %j and the view %j', (options, view, whyNoOcclusion) => {
    for (const more of [{}, { shadows: true }, { minPixels: 0.01 }]) {
      const pass = walledYard({}, { ...options, ...more }).yard.pass(view);
      expect(pass).toMatchObject({ whyNoOcclusion, stats: { kept: 2, occluders: 0 }, buffers: [] });
      expect(pass.records).toHaveLength(Object.keys(more).length > 0 ? 2 : 0);
    }
  });

  test.each([
    [100, 40],
    [40, 1000],
    [0.5, 3],
  ])('is drawn with no more pixels than a picture of %d by %d has', (width, height) => {
    const [buffer] = walledYard().yard.pass({ eyes: [eyeAt([0, 0, 0], { viewport: [width, height] })] }).buffers;
    expect([buffer.width <= Math.max(width, 1), buffer.height <= height]).toEqual([true, true]);
  });

  test.each([0, 1, 2])('hides what is behind it and not what is before it, with depth range %i', (depthRange) => {
    const { yard } = walledYard();
    yard.add(around([0, 0, -9]));
    const { fates } = yard.pass({ eyes: [eyeAt([0, 0, 0], { lens: { depthRange } })] });
    expect(fates).toEqual(['kept', 'occluded', 'kept']);
  });
});

describe('a depth mask', () => {
  test.each([
    ['has no box', { hasBox: false, ...judged(PLAIN | Trait.Masks) }, [-4, -4, -9]],
    ['may leave its box', judged(Trait.Hideable | Trait.Masks), [-4, -4, -9]],
    ['is drawn even behind the wall', judged(Trait.InPlace | Trait.Masks), [0.75, 1.5, -15]],
  ])('that %s uncovers the crate', (_, fields, centre) => {
    const { yard, crate } = walledYard();
    yard.add(around(centre, 0.3), fields);
    expect(yard.fateOf(crate)).toBe('kept');
    yard.records.reverse();
    expect(yard.fateOf(crate)).toBe('kept');
  });

  test.each(SIDES)('uncovers as far as it draws beyond its box, towards %d, %d', (x, y) => {
    const fates = [0, 1.5].map((length) => {
      const yard = new Yard();
      yard.add(WALL);
      yard.add(around([0, 0, -5]), { ...judged(PLAIN | Trait.Masks), ...overhang({ length }) });
      return yard.fateOf(yard.add(around(add([0, 0, -20], [7 * x, 7 * y, 0]))));
    });
    expect(fates).toEqual(['occluded', 'kept']);
  });

  test('uncovers for the second eye too', () => {
    const { yard, crate } = walledYard();
    yard.add(around([3.25, 0.5, -5]), judged(PLAIN | Trait.Masks));
    expect([[eyeAt()], [eyeAt(), eyeAt([4, 0, 0])]].map((eyes) => yard.fateOf(crate, { eyes }))).toEqual([
      'occluded',
      'kept',
    ]);
  });
});
