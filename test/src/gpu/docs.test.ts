import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { startBrowser } from '../../support/browser.js';
import { codeBlocks } from '../../support/docs.js';

/** Bundles as an application would, against the built package. */
async function bundle(contents: string): Promise<string> {
  const stdin = { contents, resolveDir: fileURLToPath(new URL('.', import.meta.url)) };
  return (await build({ stdin, bundle: true, write: false, minify: true })).outputFiles[0].text;
}

test('the examples of docs/gpu.md run, one after another', async () => {
  const blocks = codeBlocks('docs/gpu.md');
  const [shader] = blocks.filter(({ language }) => language === 'glsl');
  const lines = blocks.filter(({ language }) => language === 'js').flatMap(({ code }) => code.split('\n'));
  const script = await bundle(`
    import { createHost } from './docs.page.js';
    ${lines.filter((line) => line.startsWith('import')).join('\n')}
    window.result = (async () => {
      const { gl, program, vertexArray, minMaxFloats, viewProjection, znear, depthTexture, width, height, depths,
        bmin, bmax, drawInstances, covered } = createHost(${JSON.stringify(shader.code)});
      ${lines.filter((line) => !line.startsWith('import')).join('\n')}
      return { covered, ids: [...ids], levels: [...levels], sphereIds: [...sphereIds], hidden };
    })();`);

  const browser = await startBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.open();
  expect(await page.evaluate(`${script}; result`)).toEqual({
    // The second phase has nothing left to draw.
    covered: [
      [true, true],
      [true, true],
      [false, false],
    ],
    ids: [0, 1, 2, 3],
    levels: [0, 2, 1, 2, -1, -1],
    sphereIds: [0],
    hidden: true,
  });
  expect(page.errors).toEqual([]);
});

test('each class bundles without the other, and without chunks that it does not use', async () => {
  const [pyramid, culler] = await Promise.all(
    ['DepthPyramid', 'GpuCuller'].map((name) => bundle(`import { ${name} } from 'cullkit/gpu'; console.log(${name});`)),
  );
  expect(pyramid).not.toMatch(/GpuCuller|rectOccluded/);
  expect(culler).not.toMatch(/reduceDepth|projectSphereClipped|WebAssembly/);
  expect(gzipSync(pyramid).length).toBeLessThan(4096);
  expect(gzipSync(culler).length).toBeLessThan(10_240);
});
