import { beforeAll, expect, test } from 'vitest';
import type { Kind } from '../painter.page.js';
import type { useBrowser } from '../pictures.js';
import type * as Page from './verdicts.page.js';
import { materialCases } from './verdicts.page.js';

export function testVerdicts(
  load: ReturnType<typeof useBrowser>,
  three: string,
  kind: Kind,
  release = Infinity,
  only = /./,
) {
  const renderer = kind === 'WebGLRenderer' ? kind : 'WebGPURenderer';
  const session = load<typeof Page>('materials/verdicts.page.ts', renderer === kind ? three : `${three}/webgpu`);
  beforeAll(() => session.inPage.use(kind));
  const cases = Object.entries(materialCases).filter(
    ([name, each]) => (each.only ?? renderer) === renderer && (each.since ?? 0) <= release && only.test(name),
  );

  test.each(cases)('%s', async (name, { loses, waits }) => {
    const [first, second] = await session.inPage.judgeCase(name);
    expect(second.loses, second.reasons.join('\n')).toBe(loses);
    expect(second.reasons).not.toContain('');
    if (waits)
      expect(first.loses.split(' ')).toEqual(expect.arrayContaining(['Hideable', ...(loses.match(/\w+/g) ?? [])]));
    else expect(first.loses).toBe(loses);
  });
}
