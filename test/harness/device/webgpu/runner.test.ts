import { expect, test } from 'vitest';
import { compile } from '../../../../codegen/lower/compile.js';
import { loadModule } from '../../../support/browser.js';
import { kernelOf, PAGE, useWebGpu } from './support.js';

const device = useWebGpu();
const last = (text: string) => compile({ path: 'a.glsl', text }).functions.at(-1);
const twice = last('uint f(uint n) { return 2u * n; }');

test('a batch that takes several dispatches comes back whole, in order', async () => {
  const inputs = Array.from({ length: 16384 + 65 }, (_, i) => i);
  expect(await device.page.run(kernelOf(twice), inputs.length, inputs)).toEqual(inputs.map((n) => 2 * n));
});

test('a refused shader is named with its line, and the next one runs', async () => {
  const kernel = kernelOf(twice);
  const broken = { ...kernel, wgsl: { ...kernel.wgsl, code: kernel.wgsl.code.replace('2u', 'two') } };
  await expect(device.page.run(broken, 1, [1])).rejects.toThrow(/refused the shader: .*two.*\n {2}return two \* n;/);
  expect(await device.run(twice, [[4]])).toEqual([[8]]);
});

test('a lost device is not taken for a fault of the shader', async () => {
  expect(await device.page.runAfterLoss(kernelOf(twice))).toBe('DeviceLostError');
});

test('a linear filter works, or is refused on a device that lacks it', async () => {
  const tap = last('uniform sampler2D map; float f(float u) { return textureLod(map, vec2(u, 0.5), 0.0).x; }');
  const textures = [{ width: 2, height: 1, levels: [[1, 3]], filter: 'linear', wrap: 'repeat' }];
  expect(await device.run(tap, [[0.5], [1.25]], textures)).toEqual([[2], [1]]);
  const without = device.page.runWithout(['float32-filterable'], kernelOf(tap), [0], textures);
  await expect(without).rejects.toThrow(/cannot filter/);
});

test('it times by timestamps, or without them by the wall clock', async () => {
  for (const [missing, method, info] of [
    [[], 'timestamp query', undefined],
    [[], 'timestamp query', { vendor: 'taken for a GPU, so that its shaders loop' }],
    [['timestamp-query'], 'fenced wall clock', undefined],
  ] as const) {
    const timed = await device.page.time(kernelOf(twice), [1], [...missing], info);
    expect(timed).toEqual({ method, times: [expect.any(Number), expect.any(Number)] });
  }
});

test('timestamps that always read zero give way to the wall clock', async () => {
  expect((await device.page.time(kernelOf(twice), [1], [], undefined, true)).method).toBe('fenced wall clock');
});

test('with no WebGPU it says why, and what to do', async () => {
  expect(await device.page.refusal('none')).toMatch(/has no WebGPU.*leave out --api webgpu/);
  expect(await device.page.refusal('no adapter')).toMatch(/no adapter.*--enable-unsafe-webgpu/);
  const blank = await loadModule<typeof import('./runner.page.js')>(await device.browser.open(), PAGE);
  expect(await blank.refusal()).toMatch(/needs a secure context.*adb reverse/);
});
