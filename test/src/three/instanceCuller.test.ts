import { describe, expect, test } from 'vitest';
import type * as Checks from './instanceCuller.page.js';
import { expectSamePictureForLess, useBrowser } from './pictures.js';

const load = useBrowser();

describe.each(['three', 'three-oldest'])('with %s', (three) => {
  const session = load<typeof Checks>('instanceCuller.page.ts', three);

  test('instances that were too small are drawn once the picture is larger', async () => {
    const [small, large, smallAgain] = await session.inPage.resize();
    expect(large).toBeGreaterThan(small + 10);
    expect(smallAgain).toBe(small);
  });

  test('flat, distant, huge and NaN instances are drawn as ever', async () => {
    expectSamePictureForLess(await session.inPage.drawAwkwardInstances());
  });

  test('meshes may share their matrices', async () => {
    expectSamePictureForLess(await session.inPage.shareMatrices());
  });

  test('a small instance behind the camera casts its shadow, at a low level', async () => {
    const { shadowPixels, ...drawn } = await session.inPage.castFromBehind();
    expect(shadowPixels).toBeGreaterThan(20);
    expect(drawn).toEqual({ counts: [0, 0], trianglesByLevel: [0, 12] });
  });

  test('picking gives the same instances, also off screen', async () => {
    const [plain, culled] = await session.inPage.pick();
    expect(plain.length).toBeGreaterThan(20);
    expect(culled).toEqual(plain);
  });

  test('hooks, layers, clones, bounds and arrays are as they were', async () => {
    const [plain, culled] = await session.inPage.useLikeAnyMesh();
    expect(plain).toMatchObject({ hookCalls: 2, differencesInClone: 0, hidden: [0, 0] });
    expect(culled).toEqual(plain);
  });

  test('dispose gives the mesh back, with the changes made meanwhile, and leaves nothing', async () => {
    expect(await session.inPage.dispose()).toEqual({
      frames: [true, false, true, false].map((all) => ({ differing: 0, all })),
      mesh: { children: 0, frustumCulled: false, isMesh: true },
      left: { buffers: 0, geometries: 0 },
    });
  });

  test('it goes on culling after the context is restored', async () => {
    const { differing, triangles } = await session.inPage.loseContext();
    expect(differing).toBe(0);
    expect(triangles[1]).toBe(triangles[0]);
  });
});

describe('with the newest three.js', () => {
  const session = load<typeof Checks>('instanceCuller.page.ts', 'three');

  test('a reversed depth buffer gives the same picture', async () => {
    const { reversed, ...result } = await session.inPage.compareWithReversedDepth();
    expect(reversed).toBe(true);
    expectSamePictureForLess(result);
  });

  test('a scene can be saved and loaded', async () => expect(await session.inPage.saveAndLoad()).toBe(0));

  test('a mesh may have no instances or no vertices', async () =>
    expect(await session.inPage.drawNothing()).toEqual([[0], [0]]));

  test('frames with a NaN or flat matrix do not throw, and leave no trace', async () => {
    expect(await session.inPage.drawDegenerateFrames()).toBe(0);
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
      'a LineSegments marked isInstancedMesh is not supported',
      'a BatchedMesh cannot have levels',
    ];
    expect(await session.inPage.errors()).toEqual(causes.map((cause) => expect.stringContaining(cause)));
  });
});
