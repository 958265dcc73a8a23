import { expect, test } from 'vitest';
import type { Kind } from '../painter.page.js';
import type { useBrowser } from '../pictures.js';
import { CLASSIFIED } from './classified.js';
import type * as Page from './properties.page.js';

export function testProperties(load: ReturnType<typeof useBrowser>, three: string, kind: Kind) {
  const session = load<typeof Page>(
    'releases/properties.page.ts',
    kind === 'WebGLRenderer' ? three : `${three}/webgpu`,
  );

  test('every property of an object, a material and the renderer is classified', async () => {
    const unknown = Object.entries(await session.inPage.properties(kind)).flatMap(([owner, names]) => {
      const known = new Set(Object.values(CLASSIFIED[owner]).join(' ').split(/\s+/));
      return names.filter((name) => !known.has(name)).map((name) => `${owner}.${name}`);
    });
    expect(unknown, 'Find out whether these bear on culling, and add them to classified.ts').toEqual([]);
  });
}
