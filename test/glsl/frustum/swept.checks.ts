import assert from 'node:assert/strict';
import * as oracle from '../../oracle/index.js';
import { cube, EMPTY_BOXES, nonFiniteBoxes } from '../awkward.js';
import { assertAllowed, assertNear, type Check, type Context, example, property } from '../check.js';
import { EXACT_PLANES, facePoints, PLANE_STEPS, planesOf } from './planes.js';

/** Those of the start, of the rate and of the end, then the quotient's two. */
const STEPS = 2 * PLANE_STEPS + 6;
const BOTH = ['sweptBoxSpan', 'sweptBoxInFrustum'];

/** A box whose shadow runs towards another place at the frustum's boundary, and ends before it or beyond. */
function drawSweep({ random, precision }: Context) {
  const camera = oracle.randomCamera(random, precision);
  const [box, goal] = [0, 1].map(() => oracle.randomBoxNear(random, camera, precision));
  const back = oracle.scale(oracle.subtract(box.min, goal.max), random.magnitude(0.1, 10));
  const light = random.chance(0.5) ? [...back, 0] : [...oracle.add(box.min, back), 1];
  const reach = random.chance(0.05) ? 0 : precision.round(random.magnitude(0.01, 20));
  return { camera, box, light: light.map(precision.round), reach };
}

/** Where a corner is carried to: along the light's direction, or along the ray from its position. */
function carried(corner: oracle.Vector, [x, y, z, w]: number[], distance: number): oracle.Vector {
  if (w === 0) return oracle.subtract(corner, oracle.scale([x, y, z], distance));
  return oracle.add([x, y, z], oracle.scale(oracle.subtract(corner, [x, y, z]), 1 + distance));
}

export const checks: Check[] = [
  property(
    BOTH,
    'keeps all of a shadow that is visible, and none that is outside a plane',
    ['none', 'part', 'all'],
    (context) => {
      const inputs = drawSweep(context);
      const { camera, box, light, reach } = inputs;
      const planes = planesOf(context.twins, camera.vp, camera.lens.depthRange);
      const [first, last] = context.twins.sweptBoxSpan(box.min, box.max, light, reach, planes);
      assert.equal(context.twins.sweptBoxInFrustum(box.min, box.max, light, reach, planes), first <= last);

      const volume = oracle.clipVolume(camera.vp, camera.lens.depthRange);
      const extent = oracle.reachOf([box.min, box.max]);
      const terms = oracle.add(oracle.scale(extent, 1 + reach), oracle.scale(light.slice(0, 3).map(Math.abs), reach));
      const slacks = volume.map((halfSpace) => halfSpace.slack(terms, context.error(STEPS)));
      const nearEnds = [first, last].flatMap((end) => [end, end * 0.999, end * 1.001]);
      for (const t of [0, 1, context.random.next(), ...nearEnds].filter((t) => t >= 0 && t <= 1)) {
        const corners = oracle.cornersOf(box).map((corner) => carried(corner, light, t * reach));
        const isKept = first <= t && t <= last;
        if (!isKept) assertAllowed(oracle.clipBox(corners, volume, slacks).length, { least: 0, most: 0 }, inputs);
        const { least, most } = oracle.classifyPoints(corners, volume, slacks);
        assertAllowed(isKept, { least: Number(least >= 0), most: Number(most >= 0) }, { t, ...inputs });
      }
      return first > last ? 'none' : first === 0 && last === 1 ? 'all' : 'part';
    },
  ),

  example(BOTH, 'a shadow enters by any side, leaves by the other, and counts where it only touches', ({ twins }) => {
    for (const point of facePoints(3)) {
      const sun = [...point.map((x) => x / 3), 0];
      assertNear(twins.sweptBoxSpan(point, point, sun, 8, EXACT_PLANES), [0.25, 0.5], 0);
      assertNear(twins.sweptBoxSpan(point, point, sun, 2, EXACT_PLANES), [1, 1], 0);
      const keeps = (reach: number) => twins.sweptBoxInFrustum(point, point, sun, reach, EXACT_PLANES);
      assert.deepEqual([keeps(2), keeps(1.99)], [true, false]);
    }
    for (const point of facePoints(1)) {
      assertNear(twins.sweptBoxSpan(point, point, [0, 0, 0, 1], 1, EXACT_PLANES), [0, 0], 0);
      assertNear(twins.sweptBoxSpan(point, point, [0, 0, 0, 1], 0, EXACT_PLANES), [0, 1], 0);
    }
  }),

  example(
    'sweptBoxInFrustum',
    'a shadow that passes by a corner is culled, though no one plane has all of it outside',
    ({ twins }) => {
      assert.equal(twins.sweptBoxInFrustum([-3, 0, 0], [-3, 0, 0], [-1, -1, 0, 0], 9, EXACT_PLANES), false);
    },
  ),

  example('sweptBoxInFrustum', 'an empty box casts no shadow, and one that is not finite is kept', ({ twins }) => {
    const keeps = ({ min, max }: oracle.Box) => twins.sweptBoxInFrustum(min, max, [0, 1, 0, 0], 1, planesOf(twins));
    for (const box of EMPTY_BOXES) assert.equal(keeps(box), false);
    for (const box of [
      ...nonFiniteBoxes({ min: [0, 0, 1], max: [1, 1, 2] }),
      cube(-3e38, 3e38),
      { min: [0, 0, 1], max: [1, 1, 2e38] },
      { min: [-2e38, 0, 1], max: [1, 1, 2] },
    ])
      assert.equal(keeps(box), true);
  }),
];
