import assert from 'node:assert/strict';
import * as oracle from '../../oracle/index.js';
import { assertAllowed, type Check, type Context, example, property, type Twins } from '../check.js';
import { assertNearAnswer, assertReach, EMPTY_RECT, ndcOf, PROJECTED_OR_NOT, rectFrom, SYMMETRIC } from './rects.js';

type View = Pick<oracle.Camera, 'vp' | 'eye'> & { znear: number };

const EXACT: Record<string, (twins: Twins, box: oracle.Box, view: View, rect: number[]) => boolean> = {
  projectBoxNaive: (twins, { min, max }, { znear, vp }, rect) => twins.projectBoxNaive(min, max, znear, vp, rect),
  projectBox: (twins, { min, max }, { znear, vp }, rect) => twins.projectBox(min, max, znear, vp, rect),
  projectBoxSilhouette: (twins, { min, max }, { znear, vp, eye }, rect) =>
    twins.projectBoxSilhouette(min, max, eye, znear, vp, rect),
};

const PERSPECTIVE = oracle.CAMERA_KINDS.filter((kind) => kind !== 'orthographic');
const PLAIN: View = { vp: oracle.plainProjection(), eye: [0, 0, 0], znear: 1 };

const CORNER_STEPS = 4;
/** A corner; an edge, of up to twice the reach, in two steps; and three sums. */
const EDGE_STEPS = CORNER_STEPS + 2 * 2 + 3;
/** The centre's error comes back through the extent; then their sum and a reciprocal. */
const EXTENT_STEPS = 2 * (CORNER_STEPS + 2) + 2;
/** The weights of a cut take a difference and a division; its blend a product and a sum. */
const CUT_STEPS = CORNER_STEPS + 1 + 4;

function draw(
  { random, precision }: Context,
  kinds?: oracle.CameraKind[],
): { camera: oracle.Camera; view: View; box: oracle.Box } {
  const camera = oracle.randomCamera(random, precision, kinds);
  const view = { vp: camera.vp, eye: camera.eye, znear: camera.lens.orthographic ? 0 : camera.lens.near };
  return { camera, view, box: oracle.randomBoxNear(random, camera, precision) };
}

function slackOf(m: oracle.Matrix, points: oracle.Vector[], error: number): oracle.Vector {
  return oracle.termsOf(m, oracle.reachOf(points)).map((terms) => terms * error);
}

/** Holds a rect to be that of the points, given the slack of each clip coordinate. */
function judge(
  rect: number[] | undefined,
  points: oracle.Vector[],
  m: oracle.Matrix,
  znear: number,
  slack: oracle.Vector,
  context: Context,
): string {
  const inputs = { points, m, znear };
  assertNearAnswer(rect, Math.min(...points.map((point) => oracle.transform(m, point)[3])), znear, slack[3], inputs);
  if (!rect) return 'too near';
  assertReach(
    rect,
    oracle.reachOfPoints(points, m, slack, 'least'),
    oracle.reachOfPoints(points, m, slack, 'most'),
    context,
    inputs,
  );
  return 'projected';
}

export const checks: Check[] = [
  ...Object.entries(EXACT).map(([name, project]) =>
    property(name, 'is the rect of the corners, or false if one is too near', PROJECTED_OR_NOT, (context) => {
      const usesEye = name === 'projectBoxSilhouette';
      const { view, box } = draw(context, usesEye ? PERSPECTIVE : undefined);
      const corners = oracle.cornersOf(box);
      // The eye of a rounded matrix is not quite the one given.
      const steps = name === 'projectBoxNaive' ? CORNER_STEPS : EDGE_STEPS + (usesEye ? 2 : 0);
      const slack = slackOf(view.vp, usesEye ? [...corners, view.eye] : corners, context.error(steps));
      return judge(
        rectFrom((rect) => project(context.twins, box, view, rect)),
        corners,
        view.vp,
        view.znear,
        slack,
        context,
      );
    }),
  ),

  property('projectBoxView', 'is the rect of the corners, or false if one is too near', PROJECTED_OR_NOT, (context) => {
    const { twins, random, precision } = context;
    const { lens, projection } = oracle.randomCamera(random, precision, SYMMETRIC);
    const { min, max } = oracle.randomViewBox(random, lens, precision);
    const [centre, extent] = [oracle.add(max, min), oracle.subtract(max, min)].map((v) =>
      oracle.scale(v, 0.5).map(precision.round),
    );
    const corners = oracle.cornersOf({ min: oracle.subtract(centre, extent), max: oracle.add(centre, extent) });
    const rect = rectFrom((out) => twins.projectBoxView(centre, extent, lens.near, projection[0], projection[5], out));
    return judge(rect, corners, projection, lens.near, slackOf(projection, corners, context.error(2)), context);
  }),

  property('projectBoxApprox', 'is the rect of the view-space box around the box', PROJECTED_OR_NOT, (context) => {
    const { camera, box } = draw(context, SYMMETRIC);
    const { view, projection, lens } = camera;
    const corners = oracle.cornersOf(box);
    const around = oracle.cornersOf(oracle.boxAround(corners.map((corner) => oracle.transform(view, corner))));
    const slack = slackOf(projection, [oracle.termsOf(view, oracle.reachOf(corners))], context.error(EXTENT_STEPS));
    const rect = rectFrom((out) =>
      context.twins.projectBoxApprox(box.min, box.max, view, lens.near, projection[0], projection[5], out),
    );
    return judge(rect, around, projection, lens.near, slack, context);
  }),

  property(
    'projectBoxClipped',
    'is the rect of what the near plane leaves',
    ['whole', 'cut', 'nothing', 'unbounded'],
    (context) => {
      const { camera, box } = draw(context);
      const { vp, lens } = camera;
      const corners = oracle.cornersOf(box);
      const halfSpace = oracle.clipVolume(vp, lens.depthRange, 'clip')[4];
      const near = { halfSpace, slack: halfSpace.slack(oracle.reachOf(corners), context.error(CUT_STEPS)) };
      const slack = slackOf(vp, corners, context.error(CUT_STEPS));
      const [least, most] = (['least', 'most'] as const).map((which) =>
        oracle.reachOfClippedBox(corners, vp, near, slack, which),
      );
      const rect = context.twins.projectBoxClipped(box.min, box.max, vp, lens.depthRange);
      assertReach(rect, least, most, context, { box, camera });
      if (rect[0] > rect[2]) return 'nothing';
      if (lens.tilt && oracle.reachOfRect(rect).some((reach) => reach > 1e29)) return 'unbounded';
      return corners.every((corner) => halfSpace.at(corner) >= 0) ? 'whole' : 'cut';
    },
  ),

  property(
    [...Object.keys(EXACT), 'projectBoxClipped', 'projectBoxApprox'],
    'the exact rects of a box agree outside rounding, and the approximate one holds them',
    ['projected'],
    (context) => {
      const { twins } = context;
      const { camera, view, box } = draw(context, SYMMETRIC);
      const corners = oracle.cornersOf(box);
      const reach = oracle.termsOf(camera.view, oracle.reachOf([...corners, view.eye]));
      const slack = slackOf(camera.projection, [reach], context.error(EXTENT_STEPS + 2));
      if (corners.some((corner) => oracle.transform(view.vp, corner)[3] < view.znear + 4 * slack[3])) return 'too near';

      const [least, most] = (['least', 'most'] as const).map((which) =>
        oracle.reachOfPoints(corners, view.vp, slack, which),
      );
      const exact = Object.values(EXACT).map(
        (project) => rectFrom((rect) => project(twins, box, view, rect)) ?? EMPTY_RECT,
      );
      for (const rect of [...exact, twins.projectBoxClipped(box.min, box.max, view.vp, camera.lens.depthRange)]) {
        assertReach(rect, least, most, context, { box, camera });
      }
      const [P00, P11] = [camera.projection[0], camera.projection[5]];
      const approximate = rectFrom((rect) =>
        twins.projectBoxApprox(box.min, box.max, camera.view, view.znear, P00, P11, rect),
      );
      assertReach(
        approximate ?? EMPTY_RECT,
        least,
        most.map(() => Infinity),
        context,
        { box, camera },
      );
      return 'projected';
    },
  ),

  example(['projectBox', 'projectBoxClipped'], 'corners behind the eye do not flip sign', ({ twins }) => {
    const [min, max] = [
      [0.5, -0.5, -5],
      [2, 0.5, 5],
    ];
    assert.equal(
      rectFrom((rect) => twins.projectBox(min, max, 1, PLAIN.vp, rect)),
      undefined,
    );
    for (const depthRange of oracle.DEPTH_RANGES) {
      const rect = twins.projectBoxClipped(min, max, oracle.plainProjection({ depthRange }), depthRange);
      assert.deepEqual(ndcOf(rect), [0.1, -0.5, 2, 0.5]);
    }
  }),

  example([...Object.keys(EXACT), 'projectBoxView'], 'a box that ends on the near plane has a rect', ({ twins }) => {
    const box = { min: [0.25, -0.5, -2], max: [0.75, 0.5, -1] };
    const rects = Object.values(EXACT).map((project) => rectFrom((rect) => project(twins, box, PLAIN, rect)));
    rects.push(rectFrom((rect) => twins.projectBoxView([0.5, 0, -1.5], [0.25, 0.5, 0.5], 1, 1, 1, rect)));
    for (const rect of rects) assert.deepEqual(ndcOf(rect), [0.125, -0.5, 0.75, 0.5]);
  }),

  example('projectBoxClipped', 'a box that touches the near plane from behind keeps that face', ({ twins }) => {
    const vp = oracle.plainProjection({ far: 2 });
    for (const back of [-1, 3]) {
      assert.deepEqual(
        ndcOf(twins.projectBoxClipped([0.25, -0.5, -1], [0.75, 0.5, back], vp, 0)),
        [0.25, -0.5, 0.75, 0.5],
      );
    }
    assert.deepEqual(Array.from(twins.projectBoxClipped([0, 0, -0.5], [1, 1, 3], vp, 0)), EMPTY_RECT);
  }),

  example(
    'projectBoxClipped',
    'an oblique near plane that leaves points beside the eye opens only those sides',
    ({ twins }) => {
      // The plane passes the eye at x = 1, so the face at z = 0 is left whole.
      const vp = oracle.plainProjection({ tilt: [-1, 0] });
      for (const back of [0, 0.5]) {
        const rect = twins.projectBoxClipped([2, 1, -4], [3, 2, back], vp, 0);
        assert.deepEqual(ndcOf(rect).slice(0, 2), [0.5, 0.25]);
        for (const side of [2, 3]) assertAllowed(rect[side], { least: 4e29, most: 6e29 });
      }
    },
  ),
];
