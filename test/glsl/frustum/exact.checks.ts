import assert from 'node:assert/strict';
import * as oracle from '../../oracle/index.js';
import { cube } from '../awkward.js';
import { assertAllowed, type Check, type Context, example, property } from '../check.js';
import { PLANE_STEPS, planesOf } from './planes.js';

/** Each of two blends adds a sum and a division for its weights, a product and a sum. */
const STEPS = PLANE_STEPS + 2 * 4;
const BOUNDED: oracle.CameraKind[] = ['symmetric', 'off-axis', 'orthographic'];
const OUTCOMES = ['visible', 'outside a plane', 'hidden, though outside no plane'];

/** Draws until a box passes the plane test with no corner in view, where only an exact test can tell. */
function drawHardBox({ random, precision }: Context, camera: oracle.Camera, volume: oracle.HalfSpace[]): oracle.Box {
  for (let tries = 0; ; tries++) {
    const box = oracle.randomBoxNear(random, camera, precision);
    const inside = oracle.cornersOf(box).map((corner) => volume.map(({ at }) => at(corner) >= 0));
    const passes = volume.every((_, plane) => inside.some((corner) => corner[plane]));
    if (tries === 3 || (passes && !inside.some((corner) => corner.every(Boolean)))) return box;
  }
}

/** Rounding may put the far plane behind the eye, and an oblique near plane may cut off the whole view. */
function showsNothing({ eye, lens }: oracle.Camera, volume: oracle.HalfSpace[]): boolean {
  if (volume[5]?.at(eye) <= 0) return true;
  const limit = oracle.length(eye) + 1e6 * lens.near;
  return Boolean(lens.tilt) && !oracle.clipBox(oracle.cornersOf(cube(-limit, limit)), volume).length;
}

/** `reachable` is the part of the box that could be in view. */
function judge(context: Context, camera: oracle.Camera, box: oracle.Box, reachable = box): string {
  const volume = oracle.clipVolume(camera.vp, camera.lens.depthRange);
  const corners = oracle.cornersOf(reachable);
  const slacks = volume.map((halfSpace) => halfSpace.slack(oracle.reachOf(corners), context.error(STEPS)));
  const allowed = oracle.boxMeets(corners, volume, slacks);
  if (!allowed.least && showsNothing(camera, volume)) return 'no frustum';
  assertAllowed(context.twins.boxInFrustumExact(box.min, box.max, camera.vp, camera.lens.depthRange), allowed, {
    box,
    camera,
  });
  if (allowed.most) return allowed.least ? OUTCOMES[0] : 'touching';
  return OUTCOMES[oracle.classifyPoints(corners, volume, slacks).least < 0 ? 1 : 2];
}

/** The box around a frustum, and a distance from the origin that is well past it. Nothing if rounding has opened it. */
function extentOf(camera: oracle.Camera, { error }: Context): { around: oracle.Box; limit: number } | undefined {
  const { left, right, bottom, top, near, far, orthographic, depthRange } = camera.lens;
  const radius = 4 * (far + Math.hypot(left, right, bottom, top) * (orthographic ? 1 : far / near));
  const limit = oracle.length(camera.eye) + radius;
  const world = oracle.cornersOf(cube(-limit, limit));
  const volume = oracle.clipVolume(camera.vp, depthRange);
  const margins = volume.map((halfSpace) => -halfSpace.slack(world[7], error(STEPS)));
  const frustum = oracle.clipBox(world, volume, margins);
  if (!frustum.length || Math.max(...oracle.reachOf(frustum)) > limit - radius / 2) return undefined;
  return { around: oracle.boxAround(frustum), limit };
}

export const checks: Check[] = [
  property('boxInFrustumExact', 'keeps a box if and only if clipping leaves some of it', OUTCOMES, (context) => {
    const camera = oracle.randomCamera(context.random, context.precision);
    return judge(context, camera, drawHardBox(context, camera, oracle.clipVolume(camera.vp, camera.lens.depthRange)));
  }),

  property('boxInFrustumExact', 'is as accurate for a box that reaches to 3e38', OUTCOMES, (context) => {
    const { random, precision } = context;
    const camera = oracle.randomCamera(random, precision, BOUNDED);
    const { min, max } = oracle.randomBoxNear(random, camera, precision);
    const far = precision.round(random.pick([1e20, 3e38]));
    const grow = (bounds: oracle.Vector, to: number): oracle.Vector =>
      bounds.map((at) => (random.chance(0.6) ? to : at));
    const huge = { min: grow(min, -far), max: grow(max, far) };

    const { limit } = extentOf(camera, context) ?? {};
    if (!limit) return 'open';
    const cut = (bounds: oracle.Vector): oracle.Vector => bounds.map((at) => Math.min(Math.max(at, -limit), limit));
    return judge(context, camera, huge, { min: cut(huge.min), max: cut(huge.max) });
  }),

  property(
    'boxInFrustumExact',
    'tells whether a corner of the frustum pierces a face of the box',
    OUTCOMES,
    (context) => {
      const { random, precision } = context;
      const camera = oracle.randomCamera(random, precision, BOUNDED);
      const extent = extentOf(camera, context);
      if (!extent) return 'open';
      const box = cube(precision.round(-extent.limit), precision.round(extent.limit));
      const [axis, gap] = [random.integer(0, 2), random.sign() * camera.lens.near * random.magnitude(1e-3, 1)];
      if (random.chance(0.5)) box.min[axis] = precision.round(extent.around.max[axis] + gap);
      else box.max[axis] = precision.round(extent.around.min[axis] - gap);
      return judge(context, camera, box);
    },
  ),

  example(
    ['boxInFrustumExact', 'boxInFrustum'],
    'a large box that passes every plane is culled by the exact test',
    ({ twins }) => {
      const [min, max] = [
        [101, -1, -200],
        [300, 1, -50],
      ];
      assert(twins.boxInFrustum(min, max, planesOf(twins)));
      assert(!twins.boxInFrustumExact(min, max, oracle.plainProjection(), 0));
    },
  ),

  example('boxInFrustumExact', 'a box around the frustum, and a needle through it, are kept', ({ twins }) => {
    assert(twins.boxInFrustumExact([-3e38, -3e38, -3e38], [3e38, 3e38, 3e38], oracle.plainProjection(), 0));
    assert(twins.boxInFrustumExact([-1e9, 0, -5], [1e9, 0, -5], oracle.plainProjection(), 0));
  }),
];
