import assert from 'node:assert/strict';
import * as oracle from '../../oracle/index.js';
import { cube, EMPTY_BOXES, nonFiniteBoxes } from '../awkward.js';
import { assertAllowed, type Check, type Context, example, property, type Twins } from '../check.js';
import { EXACT_PLANES, facePoints, PLANE_STEPS, planesOf, SIDE_NAMES } from './planes.js';

interface View {
  vp: oracle.Matrix;
  lens: Pick<oracle.Lens, 'near' | 'far' | 'depthRange'>;
}

interface Variant {
  name: string;
  steps: number;
  keeps(twins: Twins, box: oracle.Box, view: View): boolean;
  volume(view: View): oracle.HalfSpace[];
  kinds?: oracle.CameraKind[];
}

/** The centre's error comes back through the extent, so both count twice. */
const EXTENT_STEPS = 2 * (PLANE_STEPS + 2);
const CLIP_STEPS = 4;

const planeVolume = ({ vp, lens }: View): oracle.HalfSpace[] => oracle.clipVolume(vp, lens.depthRange);

/** With w from znear to zfar in place of the depth planes. */
function slabVolume({ vp, lens }: View): oracle.HalfSpace[] {
  const slab: oracle.ClipCondition[] = [
    [0, 0, 0, 1, -lens.near],
    [0, 0, 0, -1, Math.min(lens.far, 3e38)],
  ];
  return [...oracle.SIDE_CONDITIONS, ...slab].map((condition) => oracle.halfSpaceOf(vp, condition, 'clip'));
}

function onPlanes(name: keyof Twins, steps: number): Variant {
  const keeps: Variant['keeps'] = (twins, { min, max }, { vp, lens }) =>
    (twins[name] as Twins['boxInFrustum'])(min, max, planesOf(twins, vp, lens.depthRange));
  return { name, steps, keeps, volume: planeVolume };
}

function inClipSpace(name: 'boxInFrustumClip' | 'boxInFrustumClipShared'): Variant {
  return {
    name,
    steps: CLIP_STEPS,
    keeps: (twins, { min, max }, { vp, lens }) => twins[name](min, max, vp, lens.depthRange),
    volume: ({ vp, lens }) => oracle.clipVolume(vp, lens.depthRange, 'clip'),
  };
}

const VARIANTS: Variant[] = [
  onPlanes('boxInFrustum', PLANE_STEPS),
  onPlanes('boxInFrustumCorners', PLANE_STEPS),
  onPlanes('boxInFrustumPVertex', PLANE_STEPS),
  onPlanes('boxInFrustumAbs', EXTENT_STEPS),
  onPlanes('boxInFrustumDoubled', EXTENT_STEPS),
  onPlanes('boxInFrustumSignFlip', EXTENT_STEPS),
  inClipSpace('boxInFrustumClip'),
  inClipSpace('boxInFrustumClipShared'),
  {
    name: 'extentsInFrustum',
    steps: EXTENT_STEPS,
    keeps: (twins, { min, max }, { vp, lens }) => {
      const [centre, extent] = [oracle.add(max, min), oracle.subtract(max, min)].map((v) => oracle.scale(v, 0.5));
      return twins.extentsInFrustum(centre, extent, planesOf(twins, vp, lens.depthRange));
    },
    volume: planeVolume,
  },
  {
    name: 'boxInFrustumClipW',
    steps: CLIP_STEPS,
    keeps: (twins, { min, max }, { vp, lens }) =>
      twins.boxInFrustumClipW(min, max, vp, lens.near, Math.min(lens.far, 3e38)),
    volume: slabVolume,
    kinds: ['symmetric', 'off-axis', 'infinite'],
  },
];

const ON_PLANES = [
  'boxInFrustum',
  'boxInFrustumCorners',
  'boxInFrustumPVertex',
  'boxInFrustumAbs',
  'boxInFrustumDoubled',
  'boxInFrustumSignFlip',
] as const;
const NAMES = VARIANTS.map(({ name }) => name);

function draw({ random, precision }: Context, kinds?: oracle.CameraKind[]): { camera: oracle.Camera; box: oracle.Box } {
  const camera = oracle.randomCamera(random, precision, kinds);
  return { camera, box: oracle.randomBoxNear(random, camera, precision) };
}

function slacksFor(volume: oracle.HalfSpace[], box: oracle.Box, error: number): number[] {
  const reach = oracle.reachOf([box.min, box.max]);
  return volume.map((halfSpace) => halfSpace.slack(reach, error));
}

/** Holds a plane test to both of its promises, and names the kind of case. */
function judge(
  kept: boolean,
  corners: oracle.Vector[],
  volume: oracle.HalfSpace[],
  slacks: number[],
  inputs: unknown,
): string {
  if (!kept) assertAllowed(oracle.clipBox(corners, volume, slacks).length, { least: 0, most: 0 }, inputs);
  const { least, most } = oracle.classifyPoints(corners, volume, slacks);
  assertAllowed(kept, { least: Number(least >= 0), most: Number(most >= 0) }, inputs);
  if (most < 0) return 'culled';
  return least >= 0 ? 'kept' : 'touching';
}

const OUTCOMES = ['kept', 'culled', 'touching'];
const TITLE = 'culls nothing visible, and all that is outside a plane';

const recommended = (twins: Twins, { min, max }: oracle.Box, planes = planesOf(twins)): unknown[] => [
  twins.boxInFrustum(min, max, planes),
  twins.orientedBoxInFrustum(min, max, oracle.IDENTITY, planes),
  twins.classifyBox(min, max, planes),
];
const RECOMMENDED = ['boxInFrustum', 'orientedBoxInFrustum', 'classifyBox'];

export const checks: Check[] = [
  ...VARIANTS.map(({ name, steps, keeps, volume, kinds }) =>
    property(name, TITLE, OUTCOMES, (context) => {
      const { camera, box } = draw(context, kinds);
      const halfSpaces = volume(camera);
      const slacks = slacksFor(halfSpaces, box, context.error(steps));
      return judge(keeps(context.twins, box, camera), oracle.cornersOf(box), halfSpaces, slacks, { box, camera });
    }),
  ),

  property(NAMES, 'the plane tests agree, outside rounding', ['true', 'false'], (context) => {
    const { camera, box } = draw(context, ['symmetric', 'off-axis', 'infinite']);
    // The far plane of a rounded matrix is not quite at zfar, so a box between the two is touching as well.
    const verdicts = [oracle.clipVolume(camera.vp, camera.lens.depthRange, 'clip'), slabVolume(camera)].flatMap(
      (volume) => {
        const { least, most } = oracle.classifyPoints(
          oracle.cornersOf(box),
          volume,
          slacksFor(volume, box, context.error(EXTENT_STEPS)),
        );
        return [least >= 0, most >= 0];
      },
    );
    if (new Set(verdicts).size > 1) return 'touching';
    const answers = new Set(VARIANTS.map(({ keeps }) => keeps(context.twins, box, camera)));
    assertAllowed(answers.size, { least: 1, most: 1 }, { box, camera });
    return String([...answers][0]);
  }),

  example(
    [...NAMES, 'boxInFrustumExact'],
    'a box that only touches a face is kept, and one just past it is not',
    ({ twins }) => {
      for (const depthRange of oracle.DEPTH_RANGES) {
        // Between depths 1 and 2 every entry of the matrix, and every product below, is exact.
        const view = { vp: oracle.plainProjection({ far: 2, depthRange }), lens: { near: 1, far: 2, depthRange } };
        const touching = (gap: number): oracle.Box[] => [
          { min: [-4, -0.25, -2], max: [-2 - gap, 0.25, -2] },
          { min: [2 + gap, -0.25, -2], max: [4, 0.25, -2] },
          { min: [-0.25, -4, -2], max: [0.25, -2 - gap, -2] },
          { min: [-0.25, 2 + gap, -2], max: [0.25, 4, -2] },
          { min: [-0.25, -0.25, -1 + gap], max: [0.25, 0.25, 1] },
          { min: [-0.25, -0.25, -4], max: [0.25, 0.25, -2 - gap] },
        ];
        for (const gap of [0, 2 ** -16]) {
          for (const box of touching(gap)) {
            assert.equal(twins.boxInFrustumExact(box.min, box.max, view.vp, depthRange), gap === 0);
            for (const { name, keeps } of VARIANTS) {
              assert.equal(keeps(twins, box, view), gap === 0, `${name}: ${JSON.stringify(box)}`);
            }
          }
        }
      }
    },
  ),

  example([...ON_PLANES], 'a box that touches a plane with any one corner is kept', ({ twins }) => {
    const { min, max } = cube(-1, 1);
    for (const corner of oracle.cornersOf({ min, max })) {
      const planes = [...corner, -3, ...EXACT_PLANES.slice(4)];
      for (const name of ON_PLANES) assert(twins[name](min, max, planes), `${name}: ${corner}`);
    }
  }),

  property('classifyBox', 'tells outside, crossing and inside apart', SIDE_NAMES, (context) => {
    const { camera, box } = draw(context);
    const volume = planeVolume(camera);
    const allowed = oracle.classifyPoints(
      oracle.cornersOf(box),
      volume,
      slacksFor(volume, box, context.error(PLANE_STEPS)),
    );
    const planes = planesOf(context.twins, camera.vp, camera.lens.depthRange);
    assertAllowed(context.twins.classifyBox(box.min, box.max, planes), allowed, { box, camera });
    return allowed.least === allowed.most ? SIDE_NAMES[allowed.least + 1] : 'touching';
  }),

  property('orientedBoxInFrustum', `${TITLE}, under any model matrix`, OUTCOMES, (context) => {
    const { twins, random, precision } = context;
    const { camera, box: target } = draw(context);
    const linear = [...oracle.randomAffine(random, precision).slice(0, 12), 0, 0, 0, 1];
    const size = oracle.length(oracle.subtract(target.max, target.min)) / Math.hypot(...linear);
    const anchor = oracle.scale(oracle.randomDirection(random), size);
    const box = oracle.randomBoxAt(random, anchor, size, precision);
    const move = oracle.translation(oracle.subtract(target.min, oracle.transform(linear, anchor)));
    const model = oracle.multiply(move, linear).map(precision.round);

    const kept = twins.orientedBoxInFrustum(
      box.min,
      box.max,
      model,
      planesOf(twins, camera.vp, camera.lens.depthRange),
    );
    const volume = planeVolume(camera);
    const reach = oracle.termsOf(model, oracle.reachOf([box.min, box.max]));
    const slacks = volume.map((halfSpace) => halfSpace.slack(reach, context.error(PLANE_STEPS + 4)));
    const corners = oracle.cornersOf(box).map((corner) => oracle.transform(model, corner));
    return judge(kept, corners, volume, slacks, { box, model, camera });
  }),

  property(RECOMMENDED, 'a scene scaled up until it is huge gives the same answers', ['-1', '0', '1'], (context) => {
    const { twins } = context;
    const { camera, box } = draw(context, ['symmetric', 'off-axis', 'orthographic']);
    // What a quarter turn leaves of a zero could underflow at one scale and not at the other.
    const planes = Array.from(planesOf(twins, camera.vp, camera.lens.depthRange), (x) => (Math.abs(x) < 1e-10 ? 0 : x));
    const largest = Math.max(...[...box.min, ...box.max, ...planes].map(Math.abs));
    // A power of two rounds nothing.
    const factor = 2 ** (124 - Math.ceil(Math.log2(largest)));
    const huge = { min: oracle.scale(box.min, factor), max: oracle.scale(box.max, factor) };
    const answers = recommended(twins, box, planes);
    const hugePlanes = planes.map((entry, i) => (i % 4 === 3 ? entry * factor : entry));
    assert.deepEqual(recommended(twins, huge, hugePlanes), answers);
    return String(answers[2]);
  }),

  example(RECOMMENDED, 'a huge box is kept though part of its distance from a plane overflows', ({ twins }) => {
    for (const side of [-1, 1]) {
      // Its corner at 3e38 is 0.6e38 inside, after two terms that sum to -3.6e38.
      const plane = [-0.6 * side, -0.6 * side, 0.5 * side, 2.7e38];
      const point = [3e38 * side, 3e38 * side, 3e38 * side];
      const planes = Array(6).fill(plane).flat();
      assert.deepEqual(recommended(twins, { min: point, max: point }, planes), [true, true, 0]);
    }
  }),

  property(RECOMMENDED, 'a visible box stays visible however far it grows', ['visible'], (context) => {
    const { twins, random } = context;
    const { camera, box } = draw(context);
    const volume = planeVolume(camera);
    if (!oracle.boxMeets(oracle.cornersOf(box), volume, slacksFor(volume, box, context.error(PLANE_STEPS))).least)
      return;
    const grow = (bounds: oracle.Vector, sign: number): oracle.Vector =>
      bounds.map((bound) => random.pick([bound, bound, sign * 1e20, sign * 3e38, sign * Infinity]));
    const huge = { min: grow(box.min, -1), max: grow(box.max, 1) };
    const [plain, oriented, side] = recommended(twins, huge, planesOf(twins, camera.vp, camera.lens.depthRange));
    assertAllowed(Boolean(plain && oriented) && side !== -1, { least: 1, most: 1 }, { huge, camera });
    return 'visible';
  }),

  example(
    RECOMMENDED,
    'a point on a face is inside, and a box that touches it from outside is crossing',
    ({ twins }) => {
      for (const point of facePoints(1)) {
        assert.deepEqual(recommended(twins, { min: point, max: point }, EXACT_PLANES), [true, true, 1]);
        assert.deepEqual(recommended(twins, oracle.boxAround([point, oracle.scale(point, 2)]), EXACT_PLANES), [
          true,
          true,
          0,
        ]);
      }
    },
  ),

  example(RECOMMENDED, 'an empty box is culled', ({ twins }) => {
    const passAll = EXACT_PLANES.map((_, i) => Number(i % 4 === 3));
    for (const box of EMPTY_BOXES) {
      for (const planes of [planesOf(twins), passAll])
        assert.deepEqual(recommended(twins, box, planes), [false, false, -1]);
    }
  }),

  example(RECOMMENDED, 'a box with any NaN or infinite bound is kept, wherever the rest of it is', ({ twins }) => {
    for (const box of [cube(500, 501), { min: [0, 0, -5], max: [1, 1, -4] }].flatMap(nonFiniteBoxes)) {
      assert.deepEqual(recommended(twins, box), [true, true, 0], `${box.min} to ${box.max}`);
    }
  }),

  example(RECOMMENDED, 'a box of ±3e38 is visible, and one of 1e38 behind the eye is not', ({ twins }) => {
    assert.deepEqual(recommended(twins, cube(-3e38, 3e38)), [true, true, 0]);
    assert.deepEqual(recommended(twins, { min: [-1e38, -1e38, 0], max: [1e38, 1e38, 1e38] }), [false, false, -1]);
  }),

  example(RECOMMENDED, 'a box that reaches beyond 1e38 on any one side is kept with no test', ({ twins }) => {
    for (const side of [0, 1, 3, 4, 5]) {
      const bounds = [0, 0, 1, 1, 1, 2].with(side, side < 3 ? -2e38 : 2e38);
      assert.deepEqual(recommended(twins, { min: bounds.slice(0, 3), max: bounds.slice(3) }), [true, true, 0]);
    }
  }),

  example('orientedBoxInFrustum', 'a box scaled to nothing is where its model puts it', ({ twins }) => {
    const { min, max } = cube(-1000, 1000);
    for (const z of [-5, 5]) {
      const model = oracle.multiply(oracle.translation([0, 0, z]), oracle.scaling([0, 0, 0]));
      assert.equal(twins.orientedBoxInFrustum(min, max, model, planesOf(twins)), z < 0);
    }
  }),
];
