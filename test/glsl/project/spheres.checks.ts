import assert from 'node:assert/strict';
import * as oracle from '../../oracle/index.js';
import { assertAllowed, assertNear, type Check, type Context, example, property } from '../check.js';
import { assertNearAnswer, assertReach, EMPTY_RECT, ndcOf, PROJECTED_OR_NOT, rectFrom, SYMMETRIC } from './rects.js';

/** Makes the oracle's reach a slope: distance across, over depth. */
const UNIT_LENS = oracle.plainProjection();

/**
 * Errors of direction move a point by that share of its distance. The tangent's length takes 4 steps, turning by it 2,
 * scaling it 4; finding the centre along an axis takes 5 more.
 */
const TANGENT_STEPS = 15;

function slackOf({ centre, radius }: oracle.Sphere, { error }: Context, steps = TANGENT_STEPS): number {
  return error(steps) * (oracle.length(centre) + radius);
}

function drawInView(
  { random, precision }: Context,
  kinds?: oracle.CameraKind[],
): { camera: oracle.Camera; sphere: oracle.Sphere } {
  const camera = oracle.randomCamera(random, precision, kinds);
  return { camera, sphere: oracle.randomViewSphere(random, camera.lens, precision) };
}

function assertSphereRect(
  rect: ArrayLike<number>,
  sphere: oracle.Sphere,
  znear: number,
  projection: oracle.Matrix,
  slack: number,
  context: Context,
): void {
  const allowed = oracle.SCREEN_DIRECTIONS.map((direction) =>
    oracle.allowedSphereReach(sphere, znear, projection, direction, slack),
  );
  // An off-axis term may cancel the rest of its row.
  const shift = context.error(4) * Math.max(...[8, 9, 12, 13].map((i) => Math.abs(projection[i])));
  const [least, most] = [allowed.map(({ least }) => least - shift), allowed.map(({ most }) => most + shift)];
  assertReach(rect, least, most, context, { sphere, znear, projection });
}

function judgeWhole(
  rect: number[] | undefined,
  sphere: oracle.Sphere,
  camera: oracle.Camera,
  slack: number,
  context: Context,
): string {
  assertNearAnswer(rect, -sphere.centre[2] - sphere.radius, camera.lens.near, slack, { sphere, camera });
  if (rect) assertSphereRect(rect, sphere, 0, camera.projection, slack, context);
  return PROJECTED_OR_NOT[rect ? 0 : 1];
}

/** Runs a world-space function, and gives the sphere in view space with the slack of getting it there. */
function projectInWorld(name: 'projectSphere' | 'projectSphereApprox', context: Context) {
  const camera = oracle.randomCamera(context.random, context.precision, SYMMETRIC);
  const { centre, radius } = oracle.randomSphereNear(context.random, camera, context.precision);
  const { view, lens, projection } = camera;
  const rect = rectFrom((out) =>
    context.twins[name](centre, radius, view, lens.near, projection[0], projection[5], out),
  );
  const sphere = { centre: oracle.transform(view, centre).slice(0, 3), radius };
  return {
    rect,
    sphere,
    camera,
    slack: slackOf(sphere, context) + context.error(4) * oracle.length(oracle.termsOf(view, centre)),
  };
}

function cutOf({ centre, radius }: oracle.Sphere, znear: number): string {
  if (radius - centre[2] < znear) return 'nothing';
  if (oracle.length(centre) < radius) return 'around the eye';
  return -centre[2] - radius < znear ? 'cut' : 'whole';
}
const EVERYWHERE = oracle.SCREEN_DIRECTIONS.map(() => Infinity);
const CUTS = ['nothing', 'around the eye', 'cut', 'whole'];

/** Points of the surface, less the slack, that the near plane leaves. */
function surfaceOf(
  { centre, radius }: oracle.Sphere,
  znear: number,
  slack: number,
  random: oracle.Random,
): oracle.Vector[] {
  const points = Array.from({ length: 16 }, () =>
    oracle.add(centre, oracle.scale(oracle.randomDirection(random), radius - slack)),
  );
  return radius > slack ? points.filter(([, , z]) => -z >= znear + slack) : [];
}

export const checks: Check[] = [
  property(
    'projectSphereView',
    'is the rect of the surface, or false if it is too near',
    PROJECTED_OR_NOT,
    (context) => {
      const { camera, sphere } = drawInView(context, SYMMETRIC);
      const { lens, projection } = camera;
      const rect = rectFrom((out) =>
        context.twins.projectSphereView(sphere.centre, sphere.radius, lens.near, projection[0], projection[5], out),
      );
      return judgeWhole(rect, sphere, camera, slackOf(sphere, context), context);
    },
  ),

  property('projectSphere', 'is the rect of the surface, or false if it is too near', PROJECTED_OR_NOT, (context) => {
    const { rect, sphere, camera, slack } = projectInWorld('projectSphere', context);
    return judgeWhole(rect, sphere, camera, slack, context);
  }),

  property(
    'projectSphereMatrix',
    'is the rect of the surface under any camera, or false if it is too near',
    PROJECTED_OR_NOT,
    (context) => {
      const camera = oracle.randomCamera(context.random, context.precision);
      const { centre, radius } = oracle.randomSphereNear(context.random, camera, context.precision);
      const { view, lens, projection, vp } = camera;
      const znear = lens.orthographic ? 0 : lens.near;
      const rect = rectFrom((out) => context.twins.projectSphereMatrix(centre, radius, znear, vp, out));
      const sphere = { centre: oracle.transform(view, centre).slice(0, 3), radius };
      // An off-axis camera's rows mix depth into x and y, and their rounding with it.
      const mixing = 1 + Math.hypot(projection[8] / projection[0], projection[9] / projection[5]);
      const slack =
        mixing * (slackOf(sphere, context) + context.error(8) * oracle.length(oracle.termsOf(view, centre)));
      if (!lens.orthographic) return judgeWhole(rect, sphere, camera, slack, context);
      assert(rect);
      assertSphereRect(rect, sphere, -Infinity, projection, slack, context);
      return 'projected';
    },
  ),

  example('projectSphereMatrix', 'a sphere that touches the near plane has a rect', ({ twins }) => {
    const rect = rectFrom((out) => twins.projectSphereMatrix([0, 0, -5], 4, 1, UNIT_LENS, out));
    assert.deepEqual(ndcOf(rect), [-1.33333, -1.33333, 1.33333, 1.33333]);
  }),

  property(
    'projectSphereApprox',
    'is the rect of the view-space cube around the sphere',
    PROJECTED_OR_NOT,
    (context) => {
      const { rect, sphere, camera, slack } = projectInWorld('projectSphereApprox', context);
      const { centre, radius } = sphere;
      assertNearAnswer(rect, -centre[2] - radius, camera.lens.near, slack, { sphere, camera });
      if (!rect) return 'too near';
      const cube = oracle.cornersOf({ min: centre.map((at) => at - radius), max: centre.map((at) => at + radius) });
      const clipSlack = oracle.termsOf(camera.projection, [slack, slack, slack]);
      const [least, most] = (['least', 'most'] as const).map((which) =>
        oracle.reachOfPoints(cube, camera.projection, clipSlack, which),
      );
      assertReach(rect, least, most, context, { sphere, camera });
      return 'projected';
    },
  ),

  property(
    'projectSphereClipped',
    'is the rect of what the near plane leaves, also flipped, turned or sheared',
    CUTS,
    (context) => {
      const { twins, random, precision } = context;
      const { camera, sphere } = drawInView(context);
      const shear = Object.assign([...oracle.IDENTITY], { 8: random.between(-1, 1), 9: random.between(-1, 1) });
      const change = random.pick([
        oracle.IDENTITY,
        oracle.scaling([1, -1, 1]),
        oracle.rotation(2, random.between(0, 7)),
        shear,
      ]);
      const projection = oracle.multiply(camera.projection, change).map(precision.round);
      const rect = twins.projectSphereClipped(sphere.centre, sphere.radius, camera.lens.near, projection);
      assertSphereRect(rect, sphere, camera.lens.near, projection, slackOf(sphere, context), context);
      return cutOf(sphere, camera.lens.near);
    },
  ),

  property('projectSphereClipped', 'holds points sampled all over the surface', CUTS, (context) => {
    const { camera, sphere } = drawInView(context);
    const { projection, lens } = camera;
    const points = surfaceOf(sphere, lens.near, slackOf(sphere, context), context.random);
    const slack = oracle
      .termsOf(projection, oracle.reachOf([...points, [0, 0, 0]]))
      .map((terms) => terms * context.error(4));
    const rect = context.twins.projectSphereClipped(sphere.centre, sphere.radius, lens.near, projection);
    assertReach(rect, oracle.reachOfPoints(points, projection, slack, 'least'), EVERYWHERE, context, {
      sphere,
      camera,
    });
    return cutOf(sphere, lens.near);
  }),

  property(
    ['projectSphereView', 'projectSphere', 'projectSphereClipped', 'projectSphereApprox'],
    'the exact rects of a sphere agree outside rounding, and the approximate one holds them',
    ['projected'],
    (context) => {
      const { twins } = context;
      const { camera, sphere } = drawInView(context, SYMMETRIC);
      const { centre, radius } = sphere;
      const [znear, P00, P11] = [camera.lens.near, camera.projection[0], camera.projection[5]];
      const slack = slackOf(sphere, context);
      if (-centre[2] - radius - slack < znear) return 'too near';
      const exact = [
        rectFrom((rect) => twins.projectSphereView(centre, radius, znear, P00, P11, rect)),
        rectFrom((rect) => twins.projectSphere(centre, radius, oracle.IDENTITY, znear, P00, P11, rect)),
        twins.projectSphereClipped(centre, radius, znear, camera.projection),
      ];
      const allowed = oracle.SCREEN_DIRECTIONS.map((direction) =>
        oracle.allowedSphereReach(sphere, znear, camera.projection, direction, slack),
      );
      const [least, most] = [allowed.map(({ least }) => least), allowed.map(({ most }) => most)];
      for (const rect of exact) assertReach(rect ?? EMPTY_RECT, least, most, context, { sphere, camera });
      const approximate = rectFrom((rect) =>
        twins.projectSphereApprox(centre, radius, oracle.IDENTITY, znear, P00, P11, rect),
      );
      assertReach(approximate ?? EMPTY_RECT, least, EVERYWHERE, context, { sphere, camera });
      return 'projected';
    },
  ),

  property(
    'sphereBoundsOnAxis',
    'gives the points of the cut sphere that project least and farthest',
    CUTS,
    (context) => {
      const { camera, sphere } = drawInView(context, SYMMETRIC);
      const { centre, radius } = sphere;
      const angle = context.random.between(0, 2 * Math.PI);
      const axis = [Math.cos(angle), Math.sin(angle), 0];
      const [lo, hi]: number[][] = [[], []];
      context.twins.sphereBoundsOnAxis(axis, centre, radius, camera.lens.near, lo, hi);
      const slack = slackOf(sphere, context);
      if (radius - centre[2] + slack < camera.lens.near) assertNear(lo, hi, 0);
      if (radius - centre[2] - slack < camera.lens.near) return 'nothing';

      for (const [point, direction] of [
        [lo, oracle.scale(axis, -1)],
        [hi, axis],
      ]) {
        const allowed = oracle.allowedSphereReach(sphere, camera.lens.near, UNIT_LENS, direction, slack);
        assertAllowed(oracle.dot(point, direction) / -point[2], allowed, { sphere, axis, camera });
        // Seen at right angles to the axis and z, the point is on the sphere's outline.
        const offset = oracle.subtract(point, centre);
        const [aside, distance] = [
          point[0] * axis[1] - point[1] * axis[0],
          Math.hypot(oracle.dot(offset, axis), offset[2]),
        ];
        assertNear([aside, distance], [0, radius], slack, { sphere, axis, camera });
      }
      return cutOf(sphere, camera.lens.near);
    },
  ),

  property(
    'spherePolygonVertex',
    'has sides that touch the cut sphere, in even steps counter-clockwise',
    CUTS,
    (context) => {
      const { twins, random, error } = context;
      const { camera, sphere } = drawInView(context, SYMMETRIC);
      const { centre, radius } = sphere;
      const znear = camera.lens.near;
      const sides = random.pick([3, 4, 5, 8, 128, random.integer(3, 128)]);
      const side = random.integer(0, sides - 1);
      const ends = [side + sides - 1, side].map((i) =>
        Array.from(twins.spherePolygonVertex(centre, radius, znear, sides, i)),
      );
      const slack = slackOf(sphere, context);
      if (radius - centre[2] + slack < znear) assertNear(ends[0], ends[1], 0);
      if (radius - centre[2] - slack < znear) return 'nothing';

      // A direction is off by up to 1e-7, and by four times the error of its quarter angle. That tilts the whole side.
      const tilt = 1e-7 + error(4 * 8);
      const angle = (2 * Math.PI * side) / sides;
      const outward = [Math.cos(angle), Math.sin(angle), 0];
      const { least, most } = oracle.allowedSphereReach(
        sphere,
        znear,
        UNIT_LENS,
        outward,
        slack + tilt * (oracle.length(centre) + radius),
      );
      for (const end of ends) {
        assertNear([-end[2]], [Math.max(-centre[2] - radius, znear)], slack);
        const spare = (tilt + error(8)) * (Math.hypot(end[0], end[1]) / -end[2]);
        assertAllowed(
          oracle.dot(end, outward) / -end[2],
          { least: least - spare, most: most + spare },
          { sphere, znear, sides, side },
        );
      }
      return cutOf(sphere, znear);
    },
  ),

  example(
    'spherePolygonVertex',
    'four sides make the rect, counter-clockwise from the top right',
    ({ twins, error }) => {
      // Radius 3 at depth 5 reaches a slope of 3/4, and its front is at depth 2.
      [
        [1.5, 1.5],
        [-1.5, 1.5],
        [-1.5, -1.5],
        [1.5, -1.5],
        [1.5, 1.5],
      ].forEach(([x, y], i) => {
        assertNear(twins.spherePolygonVertex([0, 0, -5], 3, 1, 4, i), [x, y, -2], 3 * (1e-7 + error(32)));
      });
    },
  ),

  example(
    'spherePolygonVertex',
    'a sphere that the near plane removes shrinks to its centre on that plane',
    ({ twins }) => {
      assertNear(twins.spherePolygonVertex([2, 3, 5], 1, 0.5, 8, 3), [2, 3, -0.5], 0);
    },
  ),

  example(
    ['projectSphereView', 'projectSphere', 'projectSphereClipped'],
    'a sphere is not drawn as a disc',
    ({ twins }) => {
      const rects = [
        rectFrom((rect) => twins.projectSphereView([5, 0, -10], 3, 1, 1, 1, rect)),
        rectFrom((rect) => twins.projectSphere([5, 0, -10], 3, oracle.IDENTITY, 1, 1, 1, rect)),
        twins.projectSphereClipped([5, 0, -10], 3, 1, UNIT_LENS),
      ];
      for (const rect of rects) assert.deepEqual(ndcOf(rect), [0.19438, -0.31449, 0.90452, 0.31449]);
    },
  ),

  example(
    'projectSphereClipped',
    'a sphere across the near plane is cut, and one around the eye covers the screen',
    ({ twins }) => {
      assert.equal(ndcOf(twins.projectSphereClipped([2, 0, -1], 1.5, 1, UNIT_LENS))[0], 0.38997);
      assert.deepEqual(ndcOf(twins.projectSphereClipped([0, 0, -1], 2, 1, UNIT_LENS)), [-2, -2, 2, 2]);
    },
  ),

  example(
    ['projectSphereView', 'projectSphereClipped'],
    'a sphere that touches the near plane has a rect',
    ({ twins }) => {
      assert.deepEqual(
        ndcOf(rectFrom((rect) => twins.projectSphereView([0, 0, -5], 3, 2, 1, 1, rect))),
        [-0.75, -0.75, 0.75, 0.75],
      );
      assert.deepEqual(ndcOf(twins.projectSphereClipped([0.5, 0, 1], 2, 1, UNIT_LENS)), [0.5, 0, 0.5, 0]);
      assert.deepEqual(Array.from(twins.projectSphereClipped([0.5, 0, 1], 1.5, 1, UNIT_LENS)), EMPTY_RECT);
    },
  ),

  property(
    'projectSphereView',
    'a planet that just clears the near plane keeps its rect the right way round',
    [],
    (context) => {
      const { twins, random, precision } = context;
      const depth = precision.round(random.magnitude(1e6, 1e7));
      const radius = precision.round(depth * (1 - 2 * precision.unit));
      const centre = [
        random.sign() * random.magnitude(1e6, 1e8),
        random.sign() * random.magnitude(1e6, 1e8),
        -depth,
      ].map(precision.round);
      const rect = rectFrom((out) => twins.projectSphereView(centre, radius, depth * precision.unit * 0.5, 1, 1, out));
      assertSphereRect(
        rect ?? EMPTY_RECT,
        { centre, radius },
        0,
        UNIT_LENS,
        slackOf({ centre, radius }, context),
        context,
      );
    },
  ),
];
