import { Box3, Frustum, Matrix4, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { builtInScene } from '../../../../harness/host/scene/builtIn.js';
import { walkThrough } from '../../../../harness/host/scene/walk.js';
import { viewProjection } from '../../../../harness/shared/cameras.js';

function keptBy(camera, objects) {
  const frustum = new Frustum().setFromProjectionMatrix(new Matrix4().fromArray(viewProjection(camera)));
  const boxOf = ({ min, max, world }) =>
    new Box3(new Vector3(...min), new Vector3(...max)).applyMatrix4(new Matrix4().fromArray(world));
  return objects.filter((object) => frustum.intersectsBox(boxOf(object))).length;
}

const cubeAt = (x, half) => ({
  min: [-half, -half, -half],
  max: [half, half, half],
  world: new Matrix4().makeTranslation(x, 0, 0).elements,
});

test('in the built-in scene the overview keeps everything, and every other camera keeps some and culls some', () => {
  const { objects, cameras } = builtInScene();
  for (const camera of cameras) {
    const share = keptBy(camera, objects) / objects.length;
    if (camera.name === 'walk 1') expect(share).toBe(1);
    else expect(Math.min(share, 1 - share), camera.name).toBeGreaterThan(0.05);
  }
});

test('the built-in scene has mirrored, sheared, flat and point objects, and every kind of lens', () => {
  const { objects, cameras } = builtInScene();
  const axis = (world, i) => new Vector3().fromArray(world, 4 * i);
  const flatAxes = ({ min, max }) => min.filter((low, i) => low === max[i]).length;
  expect(objects.some(({ world }) => new Matrix4().fromArray(world).determinant() < 0)).toBe(true);
  expect(objects.some(({ world }) => Math.abs(axis(world, 0).dot(axis(world, 1))) > 0.1)).toBe(true);
  expect(new Set(objects.map(flatAxes))).toEqual(new Set([0, 1, 3]));
  const kinds = cameras.map(({ lens }) => (lens.zfar === null ? 'infinite' : lens.type));
  expect(new Set(kinds)).toEqual(new Set(['perspective', 'orthographic', 'infinite']));
});

test.each([
  [0, 0],
  [0, 1e-4],
  [0, 1e6],
  [1e7, 0.5],
])('the walk finds a lone object at x = %d of half size %d', (x, half) => {
  const objects = [cubeAt(x, half)];
  expect(keptBy(walkThrough(objects)[0], objects)).toBe(1);
});

test('a sky dome does not carry the walk away from the town', () => {
  const town = Array.from({ length: 100 }, (_, i) => cubeAt(i, 1));
  for (const { eye } of walkThrough([...town, cubeAt(0, 1e6)])) expect(Math.hypot(...eye)).toBeLessThan(200);
});
