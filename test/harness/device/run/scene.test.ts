import { afterEach, expect, test, vi } from 'vitest';
import { aimCamera } from '../../../../harness/shared/cameras.js';
import type { SceneObject } from '../../../../harness/shared/scene.js';
import { exactDevice, illegalDevices, sloppyDevice } from '../../../../scripts/agreement/simulated.js';
import { BoxSet } from '../../../../src/index.js';
import { check, planOf, planOfText, SMALL_SCENE } from '../../plans.js';

afterEach(() => vi.restoreAllMocks());

// It sees x and y from -4 to 4.
const camera = aimCamera('map', { type: 'orthographic', xmag: 4, ymag: 4, znear: 1, zfar: 9 }, [0, 0, 0], [0, 0, -1]);

/** Unit boxes that start at these x. */
function planOfRow(starts: number[]) {
  const objects = starts.map(
    (x): SceneObject => ({ min: [0, 0, 0], max: [1, 1, 1], world: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, 0, -5, 1] }),
  );
  return planOf({ only: ['boxInFrustum'], cases: 2, scene: { name: 'row', objects, cameras: [camera], notes: [] } });
}

test('each camera shows what BoxSet keeps on the SIMD path, beside what the device keeps', async () => {
  const plan = planOfRow([-9, -5, 0, 4, 7]);
  expect((await check(plan, exactDevice(plan))).scene).toEqual({
    name: 'row',
    objects: 5,
    backend: 'simd',
    cameras: [{ name: 'map', cpuKept: 3, gpuKept: 3, undecided: 0, mismatches: 0 }],
    notes: [],
  });
});

test('a run without boxInFrustum still names the scene, and what was left out of it', async () => {
  const scene = { ...SMALL_SCENE, name: 'town.glb', notes: ['1 primitive has no bounds.'] };
  const plan = planOf({ only: ['projectBox'], cases: 2, scene });
  expect((await check(plan, exactDevice(plan))).scene).toEqual({
    ...scene,
    objects: scene.objects.length,
    cameras: [],
  });
});

test('a run that takes no case from the scene does not name it', async () => {
  const plan = planOfText('float twice(float x) { return 2.0 * x; }');
  expect((await check(plan, exactDevice(plan))).scene).toBeUndefined();
});

test('objects that only BoxSet keeps, by its padding, are within rounding', async () => {
  const plan = planOfRow(Array.from({ length: 40 }, (_, ulps) => 4 + ulps * 2 ** -21));
  const [{ cpuKept, gpuKept, undecided, mismatches }] = (await check(plan, sloppyDevice(plan))).scene?.cameras ?? [];
  expect({ gpuKept, mismatches }).toEqual({ gpuKept: 1, mismatches: 0 });
  expect(undecided).toBe(cpuKept - 1);
  expect(undecided).toBeGreaterThan(0);
});

test('a device that culls visible objects is a mismatch', async () => {
  const plan = planOfRow([0, 1, 7]);
  const { scene } = await check(plan, illegalDevices['outputs never written']());
  expect(scene?.cameras).toMatchObject([{ cpuKept: 2, gpuKept: 0, mismatches: 2 }]);
  expect(scene?.notes).toEqual(['Camera "map": BoxSet keeps object 0, but the device does not.']);
});

test('a set that keeps as many objects, but the wrong ones, is a mismatch', async () => {
  vi.spyOn(BoxSet.prototype, 'cull').mockReturnValue(Uint32Array.of(1));
  const plan = planOfRow([0, 4.001]);
  const { scene } = await check(plan, exactDevice(plan));
  expect(scene?.cameras).toMatchObject([{ cpuKept: 1, gpuKept: 1, mismatches: 2 }]);
});
