import { beforeAll, expect, test } from 'vitest';
import type { Kind } from '../painter.page.js';
import type { useBrowser } from '../pictures.js';
import type * as Page from './shadows.page.js';
import { FRAMES, shadowCases } from './shadows.page.js';

interface Choice {
  three: string;
  kind: Kind;
  release?: number;
  antialias?: boolean;
  only?: RegExp;
}

export function testShadows(
  load: ReturnType<typeof useBrowser>,
  { three, kind, release = Infinity, antialias = false, only = /./ }: Choice,
) {
  const renderer = kind === 'WebGLRenderer' ? kind : 'WebGPURenderer';
  const session = load<typeof Page>('shadows/shadows.page.ts', renderer === kind ? three : `${three}/webgpu`);
  beforeAll(() => session.inPage.use(kind, antialias));
  const cases = Object.entries(shadowCases).filter(
    ([name, each]) =>
      (each.only ?? renderer) === renderer && (renderer === kind || (each.since ?? 0) <= release) && only.test(name),
  );

  test.each(cases)('the picture is the same with %s', async (name, { share }) => {
    const { differing, fewestColors, inShadows, explanation } = await session.inPage.compareShadows(name);
    expect(differing, explanation).toEqual(Array(FRAMES).fill(0));
    expect(fewestColors).toBeGreaterThan(3);
    if (share === 1) expect(inShadows[1], explanation).toBe(inShadows[0]);
    else expect(inShadows[1], explanation).toBeLessThan(share * inShadows[0]);
  });
}
