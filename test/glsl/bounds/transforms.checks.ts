import assert from 'node:assert/strict';
import * as oracle from '../../oracle/index.js';
import { cube, EMPTY_BOXES, nonFiniteBoxes, withCoordinate } from '../awkward.js';
import { assertAllowed, assertNear, type Check, type Context, example, property, type Twins } from '../check.js';

const VARIANTS = ['transformAabb', 'transformAabbCorners', 'transformAabbMinMax', 'transformAabbAbs'] as const;
const ROTATION = oracle.multiply(oracle.rotation(2, 0.6), oracle.rotation(0, 1.1));

/** A product and three sums. */
const POINT_STEPS = 4;
/** The centre's error comes back through the extent: twice that for both, then their sum. */
const EXTENT_STEPS = 2 * (POINT_STEPS + 2) + 1;
/** Half of a dot product and two sums, since a root follows; the root; the product with r. */
const RADIUS_STEPS = 5;

function transformed(twin: Twins['transformAabb'], { min, max }: oracle.Box, m: oracle.Matrix): oracle.Box {
  const box = cube(NaN, NaN);
  twin(min, max, m, box.min, box.max);
  return box;
}

function drawBox({ random, precision }: Context): { box: oracle.Box; m: oracle.Matrix; terms: oracle.Vector } {
  const [box, m] = [oracle.randomBox(random, precision), oracle.randomAffine(random, precision)];
  return { box, m, terms: oracle.termsOf(m, oracle.reachOf(oracle.cornersOf(box))) };
}

/** The most that a matrix stretches any direction, by squaring it with its transpose until one direction is left. */
function greatestStretch(m: oracle.Matrix): number {
  const linear = [...m.slice(0, 12), 0, 0, 0, 0];
  let power = oracle.multiply(oracle.transpose(linear), linear);
  for (let i = 0; i < 30; i++) {
    const trace = power[0] + power[5] + power[10] || 1;
    const scaled = power.map((entry) => entry / trace);
    power = oracle.multiply(scaled, scaled);
  }
  const columns = [0, 4, 8].map((i) => power.slice(i, i + 3));
  return Math.max(...columns.map((v) => oracle.length(oracle.transform(m, v, 0)) / oracle.length(v) || 0));
}

export const checks: Check[] = [
  ...VARIANTS.map((name) =>
    property(name, 'is the smallest box around the transformed corners', [], (context) => {
      const { box, m, terms } = drawBox(context);
      const expected = oracle.boxAround(oracle.cornersOf(box).map((corner) => oracle.transform(m, corner)));
      const slack = oracle.scale(terms, context.error(name === 'transformAabbAbs' ? EXTENT_STEPS : POINT_STEPS));
      const actual = transformed(context.twins[name], box, m);
      assertNear(actual.min, expected.min, slack, { box, m });
      assertNear(actual.max, expected.max, slack, { box, m });
    }),
  ),

  property([...VARIANTS], 'the box transforms agree, outside rounding', [], (context) => {
    const { box, m, terms } = drawBox(context);
    const slack = oracle.scale(terms, context.error(POINT_STEPS + EXTENT_STEPS));
    const [first, ...others] = VARIANTS.map((name) => transformed(context.twins[name], box, m));
    for (const { min, max } of others) {
      assertNear(min, first.min, slack, { box, m });
      assertNear(max, first.max, slack, { box, m });
    }
  }),

  property('transformAabb', 'holds each corner to its own accuracy, however far the others are', [], (context) => {
    const { box, m } = drawBox(context);
    const huge = { min: box.min, max: [1e30, 1e30, 1e30] };
    const actual = transformed(context.twins.transformAabb, huge, m);
    const corner = oracle.transform(m, box.min);
    const slack = oracle.scale(oracle.termsOf(m, box.min), context.error(POINT_STEPS));
    for (const k of [0, 1, 2]) {
      assertAllowed(corner[k], { least: actual.min[k] - slack[k], most: actual.max[k] + slack[k] }, { box, m });
    }
  }),

  example('transformAabb', 'a box that is huge on one side stays tight while it does not overflow', ({ twins }) => {
    const [far, doubling] = [2 ** 110, oracle.scaling([2, 2, 2])];
    assert.deepEqual(transformed(twins.transformAabb, cube(1, far), doubling), cube(2, 2 * far));
    assert.deepEqual(transformed(twins.transformAabb, cube(-far, 1), doubling), cube(-2 * far, 2));
  }),

  example('transformAabb', 'a small box that a huge matrix takes past either end becomes all of space', ({ twins }) => {
    for (const box of [cube(0, 100), cube(-100, 0)]) {
      const actual = transformed(twins.transformAabb, box, oracle.scaling([1e37, 1, 1]));
      assert.deepEqual(actual, cube(-Infinity, Infinity));
    }
  }),

  example('transformSphere', 'a radius of 3e38 stays as it is', ({ twins, precision }) => {
    const radius = precision.round(3e38);
    assert.equal(twins.transformSphere([0, 0, 0], radius, oracle.scaling([2, 2, 2]), [0, 0, 0, 0])[3], radius);
  }),

  example('transformAabb', 'an empty box stays empty under a rotation', ({ twins }) => {
    for (const box of EMPTY_BOXES) assert.deepEqual(transformed(twins.transformAabb, box, ROTATION), box);
  }),

  example('transformAabb', 'an infinite or NaN box becomes an infinite box, under any matrix', ({ twins }) => {
    for (const m of [ROTATION, oracle.IDENTITY, oracle.scaling([-1, -1, -1]), oracle.scaling([0, 0, 0])]) {
      for (const box of nonFiniteBoxes(cube(1, 2))) {
        assert.deepEqual(transformed(twins.transformAabb, box, m), cube(-Infinity, Infinity));
      }
    }
  }),

  example(['transformAabb', 'boxInFrustum'], 'a box of ±3e38 gives no NaN, and stays visible', ({ twins }) => {
    const planes: number[] = [];
    twins.frustumPlanes(oracle.plainProjection(), 0, planes);
    for (const m of [oracle.IDENTITY, ROTATION, oracle.multiply(ROTATION, oracle.scaling([9, -9, 9]))]) {
      for (const box of [cube(-3e38, 3e38), { min: [-3e38, -3e38, -3e38], max: [3e38, 3e38, 99] }]) {
        const { min, max } = transformed(twins.transformAabb, box, m);
        assert([0, 1, 2].every((k) => min[k] <= -2.9e38 && max[k] >= 99));
        assert(twins.boxInFrustum(min, max, planes));
      }
    }
  }),

  example('transformAabb', 'may write over its own input', ({ twins }) => {
    const box = { min: [1, 2, 3], max: [4, 5, 6] };
    twins.transformAabb(box.min, box.max, oracle.scaling([-1, 2, 0.5]), box.min, box.max);
    assert.deepEqual(box, { min: [-4, 4, 1.5], max: [-1, 10, 3] });
  }),

  property('transformSphere', 'holds the sphere; exactly so unless sheared', ['sheared', 'not sheared'], (context) => {
    const { twins, random, precision, error } = context;
    const sheared = random.chance(0.5);
    const m = (sheared ? oracle.randomAffine : oracle.randomPlacement)(random, precision);
    const centre = oracle.randomPoint(random, precision);
    const radius = random.chance(0.1) ? 0 : precision.round(random.magnitude(1e-3, 1e7));
    const result = Array.from(twins.transformSphere(centre, radius, m));
    const slack = oracle.scale(oracle.termsOf(m, centre), error(POINT_STEPS));
    assertNear(result.slice(0, 3), oracle.transform(m, centre).slice(0, 3), slack, { centre, m });

    // The search cannot tell apart stretches within 2^-30 of each other. A rounded rotation is sheared by two steps.
    const smallest = radius * greatestStretch(m);
    const spare = sheared ? 1.17 : 1 + error(2 * RADIUS_STEPS + 2) + 2 ** -30;
    assertAllowed(result[3], { least: smallest * (1 - error(RADIUS_STEPS)), most: smallest * spare }, { radius, m });
    return sheared ? 'sheared' : 'not sheared';
  }),

  example('transformSphere', 'the radius is not scaled by the longest column', ({ twins }) => {
    const m = oracle.multiply(oracle.scaling([4, 1, 1]), oracle.rotation(2, Math.PI / 4));
    assertAllowed(twins.transformSphere([0, 0, 0], 1, m)[3], { least: 4, most: 4 * 1.17 });
    assert.equal(twins.transformSphere([0, 0, 0], 1, oracle.scaling([-13, -13, -13]))[3], 13);
  }),

  example(
    ['transformSphere', 'sphereInFrustum'],
    'an empty sphere stays culled, and a non-finite one kept',
    ({ twins }) => {
      const planes: number[] = [];
      twins.frustumPlanes(oracle.plainProjection(), 0, planes);
      for (const m of [ROTATION, oracle.multiply(oracle.translation([0, 0, -5]), oracle.scaling([0, 0, 0]))]) {
        const kept = (centre: oracle.Vector, radius: number): boolean => {
          const sphere = twins.transformSphere(centre, radius, m);
          return twins.sphereInFrustum(sphere, sphere[3], planes);
        };
        assert(!kept([0, 0, -5], -0.5));
        for (const value of [NaN, Infinity])
          assert(kept([0, 0, 9], value) && kept(withCoordinate([0, 0, 9], 0, value), 1));
      }
    },
  ),
];
