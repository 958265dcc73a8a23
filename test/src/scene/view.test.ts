// Expected values come from three.js's matrices, by projecting points.
import {
  Matrix4,
  OrthographicCamera,
  PerspectiveCamera,
  Vector3,
  WebGLCoordinateSystem,
  WebGPUCoordinateSystem,
} from 'three';
import { describe, expect, test } from 'vitest';
import { DepthRange } from '../../../src/depthRange.js';
import { DrawRecord } from '../../../src/scene/DrawRecord.js';
import { Margins } from '../../../src/scene/Margins.js';
import { Eye, type View } from '../../../src/scene/View.js';

const VIEWPORT = [400, 100];
const PLACE = new Vector3(3, -2, 7);
const POSE = new Matrix4().makeRotationAxis(new Vector3(1, 2, 3).normalize(), 0.7).setPosition(PLACE);

function setUp(camera, depthRange: DepthRange, model = new Matrix4()) {
  camera.coordinateSystem = depthRange === DepthRange.ZeroToOne ? WebGPUCoordinateSystem : WebGLCoordinateSystem;
  camera._reversedDepth = depthRange === DepthRange.Reversed;
  camera.updateProjectionMatrix();
  const matrix = camera.projectionMatrix.clone().multiply(POSE.clone().invert()).multiply(model);
  const eye = new Eye(matrix.elements, depthRange, { view: [], projection: [], znear: 1, viewport: VIEWPORT });
  /** From the camera's own space to pixels, and to a depth from 0 to 1. */
  const onScreen = (x: number, y: number, z: number) => {
    const ndc = new Vector3(x, y, z).applyMatrix4(camera.projectionMatrix);
    return [
      (ndc.x * VIEWPORT[0]) / 2,
      (ndc.y * VIEWPORT[1]) / 2,
      depthRange === DepthRange.NegativeOneToOne ? ndc.z / 2 : ndc.z,
    ];
  };
  return { eye, onScreen };
}

const viewOf = (eyes: Eye[], more = {}) =>
  ({ eyes, depthStep: 2 ** -24, logDepthRange: 0, eyeReach: 0, ...more }) as unknown as View;
const cameras = {
  perspective: () => new PerspectiveCamera(50, 2, 0.5, 200),
  orthographic: () => new OrthographicCamera(-8, 8, 4, -4, 1, 200),
};

describe.each(Object.keys(cameras))('%s', (kind) => {
  describe.each(Object.values(DepthRange))('with depth range %i', (depthRange) => {
    const { eye, onScreen } = setUp(cameras[kind](), depthRange);
    const distance = 40;
    const point = new Vector3(0, 0, -distance).applyMatrix4(POSE).toArray();
    const marginOf = (record: object, view = {}) =>
      new Margins(viewOf([eye], view)).of(Object.assign(new DrawRecord(0), record), [...point, ...point]);
    const depthChange = (margin: number) =>
      Math.abs(onScreen(0, 0, margin - distance)[2] - onScreen(0, 0, -distance)[2]);
    const overhang = (parts: object) => ({ overhang: { pixels: 0, length: 0, spread: 0, depthSteps: 0, ...parts } });

    test('only a matrix that turns triangles round is mirrored', () => {
      const scaled = (...scale: [number, number, number]) =>
        setUp(cameras[kind](), depthRange, new Matrix4().makeScale(...scale)).eye.isMirrored;
      expect([eye.isMirrored, scaled(1, 1, -1), scaled(-1, 1, 1), scaled(-1, -1, 1), scaled(0, 0, 0)]).toEqual([
        false,
        true,
        true,
        false,
        true,
      ]);
    });

    test('a margin of three pixels is three pixels along the coarser axis', () => {
      expect(onScreen(0, marginOf(overhang({ pixels: 3 })), -distance)[1]).toBeCloseTo(3);
    });

    test('a margin of 100 steps of depth changes the depth by as many', () => {
      expect(depthChange(marginOf(overhang({ depthSteps: 100 }))) * 2 ** 24).toBeCloseTo(100, 0);
    });

    test('16-bit depth gets four of its steps, and 24-bit depth none', () => {
      expect(depthChange(marginOf({}, { depthStep: 2 ** -16 })) * 2 ** 16).toBeCloseTo(4, 1);
      expect(marginOf({})).toBe(0);
    });

    test('large coordinates get more than the spacing of 32-bit floats', () => {
      expect(marginOf({ reach: 5e6 })).toBeGreaterThan(0.5);
      expect(marginOf({}, { eyeReach: 5e6 })).toBeGreaterThan(0.5);
      expect(marginOf({ reach: 5e6 })).toBeLessThan(2);
    });

    if (kind !== 'perspective') return;

    test('logarithmic depth gets more than one step of it', () => {
      const depthAt = (w: number) => Math.log2(1 + w) / Math.log2(1 + 1e12);
      const margin = marginOf({}, { logDepthRange: Math.log(1 + 1e12) });
      expect((depthAt(distance) - depthAt(distance - margin)) * 2 ** 24).toSatisfy((steps) => steps > 4 && steps < 6);
    });
  });
});

test("a perspective eye is at the camera's position, however its matrix was made", () => {
  const { eye } = setUp(cameras.perspective(), DepthRange.NegativeOneToOne);
  expect(new Vector3(...eye.position).distanceTo(PLACE)).toBeLessThan(1e-12);
  expect(eye.nearDistance).toBeCloseTo(0.5);
});

test('an occluder that rounding may shift widens every margin, until it is refused', () => {
  const { eye } = setUp(cameras.perspective(), DepthRange.NegativeOneToOne);
  const margins = new Margins(viewOf([eye]));
  const occluder = (reach: number) =>
    Object.assign(new DrawRecord(0), { reach, hasBox: true, box: [13, -9, 0, 14, 9, 9] });
  expect([1e5, 1e6].map((reach) => margins.isSteady(occluder(reach)))).toEqual([true, false]);
  margins.allowFor(occluder(1e5));
  // A shift of 1/128 at a distance of 10 is one of 10/128 at 100.
  expect(margins.of(new DrawRecord(1), [103, -2, 7, 103, -2, 7])).toSatisfy(
    (margin) => margin > 10 / 128 && margin < 0.4,
  );
});
