import { describe, expect, test } from 'vitest';
import type * as Everyday from './everyday.page.js';
import { useBrowser } from './pictures.js';

const load = useBrowser();

function expectSame([plain, culled]: unknown[]) {
  expect(culled).toEqual(plain);
  return expect(plain);
}

describe.each(['three', 'three-oldest'])('with %s', (three) => {
  const session = load<typeof Everyday>('everyday.page.ts', three);

  test('SelectionBox selects the same instances', async () => {
    expectSame(await session.inPage.select()).toSatisfy((ids: number[]) => ids.length > 20);
  });

  test('GLTFExporter writes the same file', async () => {
    expectSame(await session.inPage.exportGltf()).toContain('EXT_mesh_gpu_instancing');
  });

  test("hooks are given the user's own object, and find the scene whole", async () => {
    expectSame(await session.inPage.lookFromHooks()).toContain('material,true,600,true,4');
  });

  test('no property is added or changed, even when a hook throws', async () => {
    expectSame(await session.inPage.listProperties()).toHaveLength(2);
  });

  test('the last dispose gives the renderer its methods back', async () => {
    expect(await session.inPage.restoreRenderer()).toEqual([]);
  });

  test('what the user forgets is collected', async () => {
    expect(await session.inPage.forget()).toEqual([true, true, true, true]);
  });

  test('a mirror and a shadow each get their own list', async () => {
    const { differing, share, stats } = await session.inPage.mirrorAndShadow();
    expect(differing).toEqual([0, 0]);
    expect(share).toBeLessThan(0.3);
    expect(stats).toMatchObject({ outsideFrustum: 12, occluded: 12 });
    expect(stats.occludedInstances).toBeGreaterThan(5);
  });

  test('a mesh with no culler may share the matrices of one that has', async () => {
    expectSame(await session.inPage.shareWithUnculled()).toHaveLength(4);
  });

  test('a mesh may be rendered with no scene, or by another renderer', async () => {
    expectSame(await session.inPage.renderOtherwise()).toHaveLength(2);
  });

  test('a batch takes minPixels and bounds, and misses no change that another renderer has seen', async () => {
    const { plain, large, roomy, hidden } = await session.inPage.batchOptions();
    expect(large).toBeGreaterThan(0);
    expect(large).toBeLessThan(plain);
    expect(roomy).toBeGreaterThan(plain);
    expect(hidden).toBe(0);
  });

  test('nothing is hidden where there is no depth buffer', async () => {
    expect(await session.inPage.drawWithoutDepth()).toEqual([12, 0, 0]);
  });

  test("an InstanceCuller draws instances that have left the mesh's sphere", async () => {
    const [culled, plain] = await session.inPage.leaveTheSphere();
    expect(culled).toBeGreaterThan(100);
    expect(plain).toBe(0);
  });

  test('stats counts what each test dropped', async () => {
    expect(await session.inPage.count()).toEqual({
      ...{ calls: 1, objects: 23, outsideFrustum: 7, tooSmall: 3, occluded: 12, kept: 1 },
      ...{ occludedInstances: 0, occluders: 1, occluderTriangles: 12 },
    });
  });

  test('occlusion rests for longer and longer while it hides nothing, and comes back', async () => {
    expect(await session.inPage.backOff()).toEqual(['11100001000000001', '000000000000000011111111']);
  });

  test('it stands aside for 15 frames when everything moves in view, and then catches up', async () => {
    const expected = [...Array(4).fill([12, 0]), ...Array(14).fill([0, 0]), ...Array(2).fill([0, 12])];
    expect(await session.inPage.standAside()).toEqual(expected);
  });

  test('a static scene leaves a mesh alone until it is named, but follows cameras and targets', async () => {
    expect(await session.inPage.stayPut()).toEqual({ unnamed: [0, 1, 1], named: [1, 1, 1] });
  });

  test('misuse is named', async () => {
    const causes = [
      'first argument must be a WebGLRenderer or a WebGPURenderer',
      'second argument must be a Scene',
      'there is no option occlude',
      'minPixels must be 0 or more, not -1',
      'static must be true or false',
      'occluders must be an array',
      'occluders[1] must be a Mesh',
      'update: the argument must be the object',
      'has a culler already',
    ];
    expect(await session.inPage.sceneErrors()).toEqual(causes.map((cause) => expect.stringContaining(cause)));
  });
});
