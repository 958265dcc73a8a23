import { describe, expect, test } from 'vitest';
import { InstanceTest } from '../../../src/scene/InstanceTest.js';
import { LargeInstances } from '../../../src/scene/LargeInstances.js';
import { placeBox, worldBox } from '../../../src/scene/worldBox.js';
import { IDENTITY, multiply, Random, randomRotation, scaling, translation } from '../../oracle/index.js';
import { CUBE, stretched } from './walker.js';
import { around, boxUnder, eyeAt, overhang, UNIT_BOX, WALL, walledYard, Yard } from './yard.js';

const near = (numbers: number[]) => numbers.map((value) => expect.closeTo(value, 9));
const cubeAt = (...centre: number[]) => stretched(around(centre));
const listOf = (matrices: number[][], ids = [...matrices.keys()], model = IDENTITY) => ({
  ...{ ids: Uint32Array.from(ids), matrices: matrices.flat() },
  ...{ boxOf: () => UNIT_BOX, model },
});

/** Turned, stretched and sheared. It mirrors if the sign is -1. */
function randomMatrix(random: Random, sign = 1): number[] {
  const [place, sizes] = [1, 2].map(() => [0, 1, 2].map(() => random.magnitude(0.2, 3)));
  const factors = [translation(place), randomRotation(random), scaling(sizes.with(0, sign * sizes[0]))];
  return [...factors, randomRotation(random)].reduce(multiply);
}

test("an instance's box goes through its own matrix, then its mesh's", () => {
  const random = new Random(1);
  const box = [-1, 2, 3, 4, 5, 7];
  for (let count = 0; count < 5; count++) {
    const [other, own, parent] = [1, 1, -1].map((sign) => randomMatrix(random, sign));
    placeBox(box, [...other, ...own], 16, parent);
    expect([...worldBox]).toEqual(near(boxUnder(parent, boxUnder(own, box))));
  }
});

describe('instances that may be hidden', () => {
  const [BEHIND, BESIDE, AT_EDGE] = [cubeAt(0, 0, -20), cubeAt(15, 0, -20), cubeAt(9, 0, -20)];

  function unhidden(list, fields = {}, view = {}) {
    const { yard } = walledYard();
    const mesh = yard.addInstances([], { instances: undefined, ...fields });
    const pass = yard.open(view);
    const { length } = list.ids;
    const ids = [...yard.core.unhiddenInstances(pass, mesh, list)];
    expect(pass.stats.occludedInstances).toBe(length - ids.length);
    return ids;
  }

  test('are tested by their ids, and keep their order', () => {
    expect(unhidden(listOf([BESIDE, BEHIND, BESIDE, BEHIND, BESIDE], [4, 1, 3, 0]))).toEqual([4, 0]);
  });

  test('each have their own box, and move with their mesh', () => {
    const boxOf = (id: number) => (id === 2 ? [0, 0, 0, 90, 1, 1] : UNIT_BOX);
    expect(unhidden({ ...listOf([BEHIND, BEHIND, BEHIND], [2, 1]), boxOf })).toEqual([2]);
    expect(unhidden(listOf([BEHIND, BESIDE], [0, 1], translation([-15, 0, 0])))).toEqual([0]);
  });

  test('get the margin of their mesh', () => {
    expect([{}, overhang({ length: 1.5 })].map((fields) => unhidden(listOf([AT_EDGE]), fields))).toEqual([[], [0]]);
  });

  test.each([3, 7, 11, 15])('are kept if entry %i makes their matrix projective', (entry) => {
    expect(unhidden(listOf([BEHIND, BEHIND.with(entry, 0.5), BEHIND]))).toEqual([1]);
  });

  test('are kept if either eye sees them', () => {
    const eyes = [eyeAt([-4, 0, 0]), eyeAt([4, 0, 0])];
    expect(unhidden(listOf([cubeAt(-8, 0, -20), BEHIND, cubeAt(8, 0, -20)]), {}, { eyes })).toEqual([0, 2]);
  });

  test('are dropped under minPixels, whatever an earlier list held', () => {
    const sizes = new InstanceTest();
    const large = (...matrices: number[][]) => [...sizes.largeEnough(listOf(matrices), [eyeAt()], 5)];
    expect(large(cubeAt(0, 0, -2), BEHIND)).toEqual([0]);
    expect(large(BEHIND, cubeAt(0, 0, -2))).toEqual([1]);
    expect(large(BEHIND, ...Array(5).fill(cubeAt(0, 0, -2)))).toEqual([1, 2, 3, 4, 5]);
  });
});

describe('instances that may hide', () => {
  function visited(record, large = new LargeInstances()) {
    const models = [];
    large.forEach(record, eyeAt([0, 0, 40]), record.instances.count, (_, model) => models.push(model));
    return models;
  }

  test('are drawn where their mesh puts them, unless they are mirrored', () => {
    const random = new Random(2);
    const model = randomMatrix(random);
    const matrices = Array.from({ length: 400 }, (_, id) => randomMatrix(random, id % 2 ? -1 : 1));
    const record = new Yard().addInstances(matrices, { model, isUserOccluder: true });
    const expected = matrices.filter((_, id) => id % 2 === 0).flatMap((matrix) => multiply(model, matrix));
    const errors = visited(record)
      .flat()
      .map((value, i) => Math.abs(value - expected[i]));
    expect(errors).toHaveLength(expected.length);
    expect(Math.max(...errors)).toBeLessThan(1e-12);
  });

  test.each([
    ['is beyond a count that has shrunk', (instances) => instances.count--],
    ['is no longer drawn', (instances) => Object.assign(instances, { surfaceOf: (id) => (id ? undefined : CUBE) })],
    ['has become projective', ({ matrices }) => matrices.splice(16 + 7, 1, 0.1)],
    ['has been scaled to nothing', ({ matrices }) => matrices.fill(0, 16, 28)],
  ])('one that %s hides no more', (_, change) => {
    const yard = new Yard();
    const mesh = yard.addInstances([cubeAt(0, 0, -5), stretched(WALL)]);
    const crate = yard.add(around([1, 2, -20]));
    expect(yard.fateOf(crate)).toBe('occluded');
    change(mesh.instances);
    mesh.noteChange();
    expect(yard.fateOf(crate)).toBe('kept');
  });

  test('one that minPixels may drop for every eye hides nothing', () => {
    // The wall is 128 pixels wide to the first eye, and 256 to the second.
    const fateOf = (minPixels: number, eyes = [eyeAt()]) => {
      const yard = new Yard({ minPixels });
      yard.addInstances([stretched(WALL)]);
      return yard.fateOf(yard.add(around([1, 2, -20]), { isMesh: false }), { eyes });
    };
    const fates = [fateOf(60), fateOf(70), fateOf(70, [eyeAt(), eyeAt([0, 0, -5])])];
    expect(fates).toEqual(['occluded', 'kept', 'occluded']);
  });
});
