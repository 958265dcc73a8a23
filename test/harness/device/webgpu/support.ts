import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll } from 'vitest';
import { wgslKernel } from '../../../../codegen/backends/wgsl/index.js';
import type { CompiledFunction } from '../../../../codegen/ir/program.js';
import { inputsOf, leavesOf, outputsOf } from '../../../../codegen/ir/types.js';
import { fromWord, toWord } from '../../../../harness/shared/leaves.js';
import { type InPage, loadModule, serveFolder, startBrowser, type TestBrowser } from '../../../support/browser.js';

export const PAGE = fileURLToPath(new URL('runner.page.ts', import.meta.url));

/** Debian's Chromium. In the packaged one, a WebGPU canvas loses the device. */
export const WITH_CANVAS = {
  api: 'webgpu' as const,
  browser: 'chromium',
  browserArgs: ['--enable-features=Vulkan', '--use-vulkan=swiftshader', '--use-angle=swiftshader'],
};

export function kernelOf(compiled: CompiledFunction) {
  const result = wgslKernel(compiled);
  if ('skipped' in result) throw new Error(result.skipped.reason);
  const { name, glslName, ir } = compiled;
  return { name, glslName, signature: ir.signature, glsl: '', wgsl: result.kernel };
}

/** A page with WebGPU, for the tests of one file. */
export function useWebGpu() {
  const device = {
    browser: undefined as TestBrowser,
    page: undefined as InPage<typeof import('./runner.page.js')>,
    /** Runs a function's WGSL on rows of flat inputs, and gives a row of flat outputs for each. */
    async run(compiled: CompiledFunction, rows: number[][], textures = []) {
      const kernel = kernelOf(compiled);
      const [takes, gives] = [inputsOf, outputsOf].map((side) =>
        side(kernel.signature).flatMap(({ type }) => leavesOf(type).map(({ scalar }) => scalar)),
      );
      const inputs = rows.flatMap((row) => row.map((value, i) => toWord(value, takes[i])));
      const words = await device.page.run(kernel, rows.length, inputs, textures);
      return rows.map((_, row) => gives.map((kind, i) => fromWord(words[row * gives.length + i], kind)));
    },
  };
  beforeAll(async () => {
    // Loopback is a secure context.
    const server = await serveFolder('.', { files: { 'index.html': '' } });
    device.browser = await startBrowser({ api: 'webgpu' });
    device.page = await loadModule(await device.browser.open(server.url), PAGE);
    await server.close();
  });
  afterAll(() => device.browser?.close());
  return device;
}
