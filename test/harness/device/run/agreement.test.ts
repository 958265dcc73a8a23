import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { type AgreementProgress, checkAgreement } from '../../../../harness/device/run/agreement.js';
import { timingBatch } from '../../../../harness/device/run/timingBatch.js';
import { loadTwins } from '../../../../harness/device/run/twins.js';
import type { Gpu } from '../../../../harness/shared/gpu.js';
import { exactDevice, illegalDevices } from '../../../../scripts/agreement/simulated.js';
import { check, planOf, planOfText } from '../../plans.js';

describe('a mismatch', () => {
  const SUM = '/** @range c 2 9 */ float f(float a, float b, float c) { return a + b; }';
  // The device runs another function, which is wrong where a > 3.
  const faulty = () => exactDevice(planOfText(SUM.replace('a + b', 'a > 3.0 ? a + b + 1.0 : a + b')));

  test('is shrunk within the tagged ranges, and shows both outputs and what was allowed', async () => {
    const [{ failures = [] }] = (await check(planOfText(SUM), faulty())).functions;
    expect(failures.map(({ shrunk }) => shrunk)).toEqual([true, false, false]);
    const [a, b, c] = failures[0].inputs.map(({ values }) => Number(values[0]));
    expect([4, 5, 6, 7, 8, 9, 10]).toContain(a);
    expect(b).toBe(0);
    expect([2, 3, 4, 5, 6, 7, 8, 9]).toContain(c);
    expect(failures[0].outputs).toEqual([{ name: 'return', gpu: a + 1, cpu: a, allowed: [a, a], ok: false }]);
  });

  test('comes again with the same seed and --only, and not with another seed', async () => {
    async function failuresOf(seed: number, only: string[]) {
      const plan = planOf({ seed, only, flags: ['--scene', "Bob's town.gltf"] });
      const { functions } = await check(plan, illegalDevices['division 64 ULP off'](plan));
      return functions.find(({ name }) => name === 'projectBox')?.failures ?? [];
    }
    const found = await failuresOf(7, ['transformAabb', 'projectBox']);
    expect(found[0].repeat).toBe(`npx cullkit validate --scene 'Bob'\\''s town.gltf' --seed 7 --only projectBox`);
    expect(await failuresOf(7, ['projectBox'])).toEqual(found);
    expect((await failuresOf(8, ['projectBox']))[1].inputs).not.toEqual(found[1].inputs);
  });

  test('is found when it is the twin that is wrong', async () => {
    const plan = planOfText(SUM);
    const twins = new Map([['f', (a: number, b: number) => a - b]]);
    expect((await checkAgreement(plan, twins, exactDevice(plan))).functions[0].mismatches).toBeGreaterThan(100);
  });

  test('is found for a NaN, and for a bool that is neither 0 nor 1', async () => {
    const plan = planOfText('float f(float a) { return a; } bool g(float a) { return a / 3.0 < 1.0; }');
    const { functions } = await check(plan, { run: async (_, { count }) => new Uint32Array(count).fill(0x7fc00000) });
    expect(functions.map(({ mismatches }) => mismatches)).toEqual([200, 200]);
    expect(functions.map(({ failures }) => failures?.[0].outputs[0].gpu)).toEqual(['NaN', 0x7fc00000]);
  });
});

describe('a function that never ends', () => {
  test('is stopped before it reaches the device, and named with its arguments, and the others go on', async () => {
    const plan = planOfText(`
      float spin(float x) { while (x > 0.0) x *= 1.0; return x; }
      float fine(float x) { return x + 1.0; }`);
    const ran = new Set<string>();
    const device = exactDevice(plan);
    const { functions } = await check(plan, {
      run: (kernel, batch) => device.run(kernel, batch).finally(() => ran.add(kernel.name)),
    });
    expect(functions[0].error).toMatch(/^spin\(x = [\d.e-]+\) does not end: .* @range/);
    expect(functions[1]).toMatchObject({ name: 'fine', cases: 200, mismatches: 0 });
    expect([...ran]).toEqual(['fine']);
  });

  test('is stopped when it has no loop, but calls that double 40 times', async () => {
    const levels = Array.from({ length: 40 }, (_, i) => `int f${i + 1}(int x) { return f${i}(f${i}(x)); }`);
    const plan = planOfText(`int f0(int x) { return x + 1; }\n${levels.join('\n')}`, { only: ['f40'] });
    expect((await check(plan, exactDevice(plan))).functions[0].error).toMatch(/^f40\(.* does not end/);
  });

  test('is told from one that is only slow, which gets fewer cases', async () => {
    const plan = planOfText('int slow(int x) { for (int i = 0; i < 200000; i++) x += 0 * i; return x; }');
    const [{ cases, error, mismatches }] = (await check(plan, { run: async (_, { inputs }) => inputs })).functions;
    expect({ error, mismatches }).toEqual({ error: undefined, mismatches: 0 });
    expect(cases).toBeGreaterThan(10);
    expect(cases).toBeLessThan(200);
  });
});

describe('a device that fails', () => {
  const only = ['aabbCorner', 'transformAabb', 'flipRect'];
  function failingAt(name: string, error: Error): [ReturnType<typeof planOf>, Gpu] {
    const plan = planOf({ only });
    const device = exactDevice(plan);
    return [
      plan,
      { run: (kernel, batch) => (kernel.name === name ? Promise.reject(error) : device.run(kernel, batch)) },
    ];
  }

  test('leaves the finished results and the name of the function in progress', async () => {
    const [plan, gpu] = failingAt('transformAabb', new Error('context lost'));
    const seen: AgreementProgress[] = [];
    await expect(checkAgreement(plan, await loadTwins(plan), gpu, (p) => seen.push(p))).rejects.toThrow('context lost');
    expect(seen.at(-1)).toMatchObject({ current: 'transformAabb', agreement: { functions: [{ name: 'aabbCorner' }] } });
  });

  test('to compile one shader costs only that function', async () => {
    const refusal = Object.assign(new Error('refused'), { name: 'KernelError' });
    const { functions } = await check(...failingAt('transformAabb', refusal));
    expect(functions.map(({ error }) => error)).toEqual([undefined, 'refused', undefined]);
  });

  test('to give an output for every call is an error, not a pass', async () => {
    await expect(check(planOf({ only }), { run: async () => new Uint32Array(3) })).rejects.toThrow('gave 3 words');
  });
});

test('twins are found whatever JavaScript makes of their names', async () => {
  const plan = planOfText('float then(float x) { return x; } float delete(float x) { return -x; }');
  expect((await check(plan, exactDevice(plan))).functions.map(({ bitIdentical }) => bitIdentical)).toEqual([200, 200]);
});

test('variants of a family are timed on the same boxes', () => {
  const plan = planOf({ only: ['boxInFrustum', 'boxInFrustumClipW'] });
  const boxes = plan.functions.map(({ kernel }) => {
    const { inputs } = timingBatch(plan, kernel.name, 500);
    return Array.from({ length: 500 }, (_, call) => [...inputs.subarray((call * inputs.length) / 500).subarray(0, 6)]);
  });
  expect(boxes[0]).toEqual(boxes[1]);
  expect(new Set(boxes[0].map(String)).size).toBe(plan.scene.objects.length);
});

test('the harness calls the 32-bit twins only to check and time them', () => {
  const sources = readdirSync('harness', { recursive: true, encoding: 'utf8' }).filter((path) => path.endsWith('.ts'));
  const importers = sources.filter((path) =>
    /src\/(index|generated\/f32)\.js/.test(readFileSync(join('harness', path), 'utf8')),
  );
  expect(importers).toEqual([join('device', 'run', 'twins.ts')]);
});
