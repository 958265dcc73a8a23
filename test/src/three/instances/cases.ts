import { beforeAll, expect, test } from 'vitest';
import type { Kind } from '../painter.page.js';
import type { useBrowser } from '../pictures.js';
import type * as Page from './cases.page.js';
import { instanceCases } from './cases.page.js';

export function testInstances(
  load: ReturnType<typeof useBrowser>,
  three: string,
  kind: Kind,
  release = Infinity,
  packs = true,
) {
  const renderer = kind === 'WebGLRenderer' ? kind : 'WebGPURenderer';
  const session = load<typeof Page>('instances/cases.page.ts', renderer === kind ? three : `${three}/webgpu`);
  beforeAll(() => session.inPage.use(kind));
  const runs = Object.entries(instanceCases).flatMap(([name, { only = renderer, since = 0, options, sceneOnly }]) => {
    if (only !== renderer || since > release) return [];
    return [...(sceneOnly ? [] : ['InstanceCuller']), ...(options ? [] : ['SceneCuller'])].map((by) => [by, name]);
  });

  test.each(runs)('%s gives the same picture: %s', async (by, name) => {
    const { whole, create } = instanceCases[name];
    const { differing, mostColors, shareDrawn, explained } = await session.inPage.tryCase(name, by as never);
    expect(differing).toEqual([0, 0, 0, 0, 0]);
    expect(mostColors).toBeGreaterThan(1);
    // three.js culls a batch too.
    if (whole || !packs) expect(shareDrawn).toBe(1);
    else if (!create) expect(shareDrawn).toBeLessThan(0.5);
    if (whole && packs && by === 'SceneCuller') expect(explained).toContain(whole);
  });

  test.each(['InstanceCuller', 'SceneCuller'] as const)('in a crowd, %s packs only heavy meshes', async (by) => {
    const { frames, explained } = await session.inPage.crowd(by);
    expect(frames).toEqual(Array(3).fill({ differing: 0, moreCalls: 0, fewerTriangles: packs }));
    if (by === 'SceneCuller') expect(explained).toContain('in a scene with many instanced meshes');
  });
}
