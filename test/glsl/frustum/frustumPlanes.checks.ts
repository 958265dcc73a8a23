import assert from 'node:assert/strict';
import * as oracle from '../../oracle/index.js';
import { assertNear, type Check, example, property } from '../check.js';
import { planesOf } from './planes.js';

const SUBJECTS = ['frustumPlanes', 'sphereInFrustum'];

export const checks: Check[] = [
  property(
    'frustumPlanes',
    'gives the faces of the clip volume in order, with unit normals',
    [...oracle.CAMERA_KINDS],
    (context) => {
      const { twins, random, precision, error } = context;
      const camera = oracle.randomCamera(random, precision);
      const planes = planesOf(twins, camera.vp, camera.lens.depthRange);
      const point = oracle.randomBoxNear(random, camera, precision).min;
      const faces = oracle.clipVolume(camera.vp, camera.lens.depthRange);
      if (faces.length < 6) assert.deepEqual(planes.slice(20), [0, 0, 0, precision.round(1e38)]);
      oracle.halfSpacesOfPlanes(planes.slice(0, 4 * faces.length)).forEach((plane, i) => {
        // The length takes half of a dot product's three steps and a root; the sum and the division come on top.
        const rate = oracle.length(faces[i].gradient);
        const slack = faces[i].slack(point.map(Math.abs), error(6)) / rate;
        assertNear(
          [oracle.length(plane.gradient), plane.at(point)],
          [1, faces[i].at(point) / rate],
          [error(4), slack],
          camera,
        );
      });
      return camera.kind;
    },
  ),

  example(SUBJECTS, 'the near plane is taken from the right depth range', ({ twins }) => {
    for (const depthRange of oracle.DEPTH_RANGES) {
      const planes = planesOf(twins, oracle.plainProjection({ depthRange }), depthRange);
      assert(!twins.sphereInFrustum([0, 0, -0.75], 0.1, planes));
      assert(twins.sphereInFrustum([0, 0, -1.5], 0.1, planes));
    }
  }),

  example(SUBJECTS, 'reversed depth does not swap near and far', ({ twins, error }) => {
    const planes = planesOf(twins, oracle.plainProjection({ depthRange: 2 }), 2);
    assertNear(planes.slice(16, 20), [0, 0, -1, -1], error(4));
    assert(!twins.sphereInFrustum([0, 0, -200], 1, planes));
  }),

  example(SUBJECTS, 'an infinite far plane gives no NaN, and passes everything', ({ twins }) => {
    for (const depthRange of oracle.DEPTH_RANGES) {
      const planes = planesOf(twins, oracle.plainProjection({ far: Infinity, depthRange }), depthRange);
      assert(planes.every(Number.isFinite));
      assert(twins.sphereInFrustum([0, 0, -1e6], 1, planes));
      assert.equal(twins.classifySphere([0, 0, -1e30], 1e29, planes), 1);
    }
  }),

  example(
    SUBJECTS,
    'with reversed depth a far plane at 1e12 still culls, and one at 1e22 hides nothing',
    ({ twins }) => {
      const planesTo = (far: number): number[] => {
        const projection = oracle.plainProjection({ depthRange: 2 });
        [projection[10], projection[14]] = [1 / (far - 1), far / (far - 1)];
        return planesOf(twins, projection, 2);
      };
      assert(!twins.sphereInFrustum([0, 0, -2e12], 1, planesTo(1e12)));
      assert(twins.sphereInFrustum([0, 0, -2e22], 1.001e22, planesTo(1e22)));
    },
  ),

  example([...SUBJECTS, 'projectSphereClipped'], 'an off-axis projection is not treated as symmetric', ({ twins }) => {
    const projection = oracle.plainProjection({ left: -0.5, right: 1.5 });
    assert(twins.sphereInFrustum([12, 0, -10], 0.1, planesOf(twins, projection)));
    assert(!twins.sphereInFrustum([-12, 0, -10], 0.1, planesOf(twins, projection)));
    const [left, , right] = oracle.reachOfRect(twins.projectSphereClipped([12, 0, -10], 0.1, 1, projection));
    assert.equal(((right - left) / 2).toFixed(3), '0.700');
  }),
];
