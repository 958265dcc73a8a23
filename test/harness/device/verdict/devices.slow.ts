import { describe, expect, test } from 'vitest';
import { builtInScene } from '../../../../harness/host/scene/builtIn.js';
import { sumOf } from '../../../../harness/shared/report/verdict.js';
import { exactDevice, illegalDevices, sloppyDevice } from '../../../../scripts/agreement/simulated.js';
import { undecidedSceneCases } from '../../../../scripts/agreement/undecided.js';
import { check, planOf, planOfText } from '../../plans.js';
import { randomFormulas } from './formulas.js';

// `npm run agreement` does the same on many more cases.

const catalogue = planOf();
const failing = ({ functions }: Awaited<ReturnType<typeof check>>) =>
  functions.filter(({ mismatches, error }) => mismatches > 0 || error).map(({ name }) => name);

test('a device with the arithmetic of the twins is bit-identical on the whole catalogue', async () => {
  const { functions } = await check(catalogue, exactDevice(catalogue));
  expect(functions.length).toBeGreaterThan(40);
  expect(functions.filter(({ cases, bitIdentical }) => cases === 0 || bitIdentical !== cases)).toEqual([]);
});

describe('a sloppy but legal device', () => {
  test('passes the catalogue, though it uses up the whole bound', async () => {
    const agreement = await check(catalogue, sloppyDevice(catalogue));
    expect(failing(agreement)).toEqual([]);
    // The far plane is a small difference of large rows, and this device multiplies its square out.
    expect(agreement.functions.filter(({ gap }) => gap.wide).map(({ name }) => name)).toEqual(['frustumPlanes']);
    expect(agreement.functions.flatMap(({ undefinedOperations = [] }) => undefinedOperations)).toEqual([]);
    const projectBox = agreement.functions.find(({ name }) => name === 'projectBox');
    expect(projectBox?.bitIdentical).toBeLessThan(0.4 * (projectBox?.cases ?? 0));
    expect(Math.max(...agreement.functions.map(({ worstError }) => Number(worstError?.ofBound)))).toBe(1);
  });

  test('passes every built-in', async () => {
    const files = ['builtIns', 'water'].map((name) => `test/harness/device/run/fixtures/${name}.glsl`);
    const plan = planOf({ files, cases: 500 });
    expect(failing(await check(plan, sloppyDevice(plan)))).toEqual([]);
  });

  test('passes random formulas, most of whose cases are decided by the bounds', async () => {
    const plan = planOfText(randomFormulas(1, 200), { cases: 100 });
    const agreement = await check(plan, sloppyDevice(plan));
    expect(failing(agreement)).toEqual([]);
    const settledOtherwise = sumOf(
      agreement.functions,
      ({ bitIdentical = 0, undecided = 0 }) => bitIdentical + undecided,
    );
    expect(settledOtherwise).toBeLessThan((200 * 100) / 2);
  });

  test('takes the other branch at a boundary, which counts as undecided', async () => {
    const plan = planOf({ only: ['boxInFrustumAbs'], cases: 4000 });
    const [{ undecided, mismatches }] = (await check(plan, sloppyDevice(plan))).functions;
    expect(undecided).toBeGreaterThan(0);
    expect(mismatches).toBe(0);
  });
});

describe('an illegal device', () => {
  const only = ['transformAabb', 'boxInFrustum', 'projectBox', 'projectSphereView'];
  const plan = planOf({ only, cases: 1000 });

  test.each([
    ['mediump arithmetic', only],
    ['division 64 ULP off', ['projectBox', 'projectSphereView']],
    ['one output in a hundred off by 0.01%', ['transformAabb', 'projectBox', 'projectSphereView']],
    ['outputs never written', only],
  ] as const)('fails with %s', async (fault, expected) => {
    expect(failing(await check(plan, illegalDevices[fault](plan)))).toEqual(expected);
  });
});

test('under 1% of the scene cases of each function are undecided', () => {
  const shares = undecidedSceneCases(planOf({ scene: builtInScene() }), 47);
  expect(shares.filter(({ cases, undecided }) => !(undecided < cases / 100))).toEqual([]);
});
