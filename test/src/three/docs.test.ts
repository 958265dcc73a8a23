import { fileURLToPath } from 'node:url';
import { build, transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { codeBlocks } from '../../support/docs.js';
import type * as Docs from './docs.page.js';
import { useBrowser } from './pictures.js';

const load = useBrowser();
const blocks = (wanted: string) =>
  ['docs/three.md', 'docs/why-nothing-is-culled.md', 'docs/instances.md', 'docs/shadows.md', 'docs/libraries.md']
    .flatMap((page) => codeBlocks(page))
    .filter(({ language }) => language === wanted);
const compile = (code: string) => transformSync(code, { loader: 'jsx', format: 'cjs' }).code;

describe('docs/three.md', () => {
  const session = load<typeof Docs>('docs.page.ts', 'three');

  test.each(blocks('js'))('the example under $heading draws part of the scene', async ({ code }) => {
    const share = await session.inPage.runExample(compile(code));
    expect(share).toBeGreaterThan(0);
    expect(share).toBeLessThan(1 / 3);
  });

  test('the recipe for react-three-fiber culls while it is mounted, in strict mode too', async () => {
    const result = await session.inPage.runFiberRecipe(compile(blocks('jsx')[0].code));
    expect(result).toEqual({ calls: [11, 1, 1, 16], differing: [0, 0, 0, 0] });
  });

  test('a node material on WebGLRenderer is drawn as ever', async () => {
    const { differing, colors } = await session.inPage.drawNodeMaterialOnWebGLRenderer();
    expect(differing).toBe(0);
    expect(colors).toBeGreaterThan(4);
  });
});

describe('in a bundle', () => {
  async function bundle(contents: string, options: object) {
    const resolveDir = fileURLToPath(new URL('../../..', import.meta.url));
    const { outputFiles } = await build({
      stdin: { contents, resolveDir },
      bundle: true,
      write: false,
      format: 'esm',
      ...options,
    });
    return outputFiles[0].text;
  }

  test('nothing imports three/webgpu', async () => {
    const text = await bundle("export * from 'cullkit/three'", { external: ['three', 'three/*'] });
    expect(new Set(text.match(/from "three[^"]*"/g))).toEqual(new Set(['from "three"']));
  });

  test('the cullers need nothing that three/webgpu lacks, as when three is mapped to it', async () => {
    const options = { alias: { three: 'three/webgpu' }, logLevel: 'silent' };
    expect(await bundle("export { InstanceCuller, SceneCuller } from 'cullkit/three'", options)).toContain(
      'SceneCuller',
    );
  });

  test('InstanceCuller comes without the occlusion buffer', async () => {
    const text = await bundle("export { InstanceCuller } from 'cullkit/three'", { external: ['three'] });
    expect(text).not.toContain('drawBest');
  });
});
