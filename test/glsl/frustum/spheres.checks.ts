import assert from 'node:assert/strict';
import * as oracle from '../../oracle/index.js';
import { withCoordinate } from '../awkward.js';
import { assertAllowed, type Check, example, property, type Twins } from '../check.js';
import { EXACT_PLANES, facePoints, PLANE_STEPS, planesOf, SIDE_NAMES } from './planes.js';

const SUBJECTS = ['sphereInFrustum', 'classifySphere'];

function answers(twins: Twins, centre: oracle.Vector, radius: number, planes = planesOf(twins)): [boolean, number] {
  return [twins.sphereInFrustum(centre, radius, planes), twins.classifySphere(centre, radius, planes)];
}

export const checks: Check[] = [
  property(
    SUBJECTS,
    'cull nothing visible, and tell outside, crossing and inside apart',
    [...SIDE_NAMES, 'touching'],
    (context) => {
      const { twins, random, precision, error } = context;
      const camera = oracle.randomCamera(random, precision);
      const sphere = oracle.randomSphereNear(random, camera, precision);
      const volume = oracle.clipVolume(camera.vp, camera.lens.depthRange);
      // The radius is measured against a normal whose length is 1 only to within three more steps.
      const reach = sphere.centre.map((at) => Math.abs(at) + sphere.radius);
      const slacks = volume.map((halfSpace) => halfSpace.slack(reach, error(PLANE_STEPS + 3)));
      const { least, most } = oracle.classifyPoints(oracle.polesOf(sphere, volume), volume, slacks);

      const [kept, side] = answers(
        twins,
        sphere.centre,
        sphere.radius,
        planesOf(twins, camera.vp, camera.lens.depthRange),
      );
      assertAllowed(side, { least, most }, { sphere, camera });
      assertAllowed(kept, { least: Number(least >= 0), most: Number(most >= 0) }, { sphere, camera });
      return least === most ? SIDE_NAMES[least + 1] : 'touching';
    },
  ),

  example(SUBJECTS, 'a sphere that touches a plane from outside is kept, and from inside is inside', ({ twins }) => {
    for (const centre of facePoints(1.5)) assert.deepEqual(answers(twins, centre, 0.5, EXACT_PLANES), [true, 0]);
    for (const centre of facePoints(0.5)) assert.deepEqual(answers(twins, centre, 0.5, EXACT_PLANES), [true, 1]);
    for (const centre of facePoints(1)) assert.deepEqual(answers(twins, centre, 0, EXACT_PLANES), [true, 1]);
  }),

  example(SUBJECTS, 'a negative radius is empty', ({ twins }) => {
    assert.deepEqual(answers(twins, [0, 0, -50], -1), [false, -1]);
  }),

  example(SUBJECTS, 'a NaN or infinite sphere is kept', ({ twins }) => {
    for (const radius of [NaN, Infinity, 3e38]) assert.deepEqual(answers(twins, [0, 0, 50], radius), [true, 0]);
    for (const axis of [0, 1, 2]) {
      for (const value of [NaN, Infinity, -Infinity]) {
        assert.deepEqual(answers(twins, withCoordinate([0, 0, 50], axis, value), 1), [true, 0]);
      }
    }
  }),
];
