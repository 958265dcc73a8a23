import { fileURLToPath } from 'node:url';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { type InPage, loadModule, startBrowser, type TestBrowser, type TestPage } from '../../support/browser.js';
import { codeBlocks } from '../../support/docs.js';
import type * as Checks from './instanceCuller.page.js';
import { scenarios } from './scenarios.page.js';

let browser: TestBrowser;
let page: TestPage;
let inPage: InPage<typeof Checks>;

beforeAll(async () => {
  browser = await startBrowser();
});
afterAll(() => browser?.close());
afterEach(() => expect(page.errors.splice(0)).toEqual([]));

function useThree(three: string) {
  beforeAll(async () => {
    page = await browser.open();
    const entry = fileURLToPath(new URL('instanceCuller.page.ts', import.meta.url));
    inPage = await loadModule<typeof Checks>(page, entry, { three });
  });
  afterAll(() => page?.close());
}

function expectSamePictureForLess({ differing, fewestColors, shareDrawn }) {
  expect(differing).toEqual([0, 0, 0, 0, 0, 0]);
  expect(fewestColors).toBeGreaterThan(4);
  expect(shareDrawn).toBeLessThan(0.3);
}

describe.each(['three', 'three-oldest'])('with %s', (three) => {
  useThree(three);

  test.each(Object.keys(scenarios))('the picture is the same, from fewer triangles: %s', async (name) => {
    expectSamePictureForLess(await inPage.compareScenario(name));
  });

  test('flat, distant, huge and NaN instances are drawn as ever', async () => {
    expectSamePictureForLess(await inPage.drawAwkwardInstances());
  });

  test('meshes may share their matrices', async () => {
    expectSamePictureForLess(await inPage.shareMatrices());
  });

  test('each instance is drawn at the level of its size, in its own colour, or dropped', async () => {
    for (const { differing, counts } of await inPage.compareLevels()) {
      expect(differing).toBe(0);
      expect(Math.min(...counts)).toBeGreaterThan(0);
    }
  });

  test('a small instance behind the camera casts its shadow, at a low level', async () => {
    const { shadowPixels, ...drawn } = await inPage.castFromBehind();
    expect(shadowPixels).toBeGreaterThan(20);
    expect(drawn).toEqual({ counts: [0, 0], trianglesByLevel: [0, 12] });
  });

  test('picking gives the same instances, also off screen', async () => {
    const [plain, culled] = await inPage.pick();
    expect(plain.length).toBeGreaterThan(20);
    expect(culled).toEqual(plain);
  });

  test('hooks, layers, clones, bounds and arrays are as they were', async () => {
    const [plain, culled] = await inPage.useLikeAnyMesh();
    expect(plain).toMatchObject({ hookCalls: 2, differencesInClone: 0, hidden: [0, 0] });
    expect(culled).toEqual(plain);
  });

  test('dispose gives the mesh back, with the changes made meanwhile, and leaves nothing', async () => {
    expect(await inPage.dispose()).toEqual({
      frames: [true, false, true, false].map((all) => ({ differing: 0, all })),
      mesh: { children: 0, frustumCulled: false, isMesh: true },
      left: { buffers: 0, geometries: 0 },
    });
  });

  test('it goes on culling after the context is restored', async () => {
    const { differing, triangles } = await inPage.loseContext();
    expect(differing).toBe(0);
    expect(triangles[1]).toBe(triangles[0]);
  });
});

describe('with the newest three.js', () => {
  useThree('three');

  test('a reversed depth buffer gives the same picture', async () => {
    const { reversed, ...result } = await inPage.compareWithReversedDepth();
    expect(reversed).toBe(true);
    expectSamePictureForLess(result);
  });

  test('a scene can be saved and loaded', async () => expect(await inPage.saveAndLoad()).toBe(0));

  test('a mesh may have no instances or no vertices', async () =>
    expect(await inPage.drawNothing()).toEqual([[0], [0]]));

  test('frames with a NaN or flat matrix do not throw, and leave no trace', async () => {
    expect(await inPage.drawDegenerateFrames()).toBe(0);
  });

  test('misuse is named', async () => {
    const causes = [
      'first argument must be a WebGLRenderer',
      'second argument must be an InstancedMesh',
      'minPixels must be 0 or more, not NaN',
      'bounds must be a Box3',
      'levels[0].geometry must be a BufferGeometry',
      'levels[0].below must be a size in pixels',
      'levels[1].below is 50, after 5',
      '8 levels at most, not 9',
      'has a culler already',
      'another renderer',
    ];
    expect(await inPage.errors()).toEqual(causes.map((cause) => expect.stringContaining(cause)));
  });

  const examples = codeBlocks('docs/three.md').filter(({ language }) => language === 'js');
  test.each(examples)('the example under $heading draws part of the mesh', async ({ code }) => {
    const makesCuller = code.includes('new InstanceCuller');
    const triangles = await page.evaluate(`{
      const { THREE, InstanceCuller, renderer, mesh, simpler, simplest, draw } = moduleUnderTest.exampleSetting();
      ${makesCuller ? '' : 'new InstanceCuller(renderer, mesh); draw();'}
      ${code.replace("import { InstanceCuller } from 'cullkit/three';", '')}
      draw();
    }`);
    expect(triangles).toBeGreaterThan(0);
    expect(triangles).toBeLessThan((600 * 12) / 3);
  });
});
