import { describe, expect, test } from 'vitest';
import { useBrowser } from '../../src/three/pictures.js';
import type * as Headset from './headset.page.js';

const load = useBrowser();

describe.each(['three', 'three-oldest'])('in WebXR, with %s', (three) => {
  const session = load<typeof Headset>('../../outside/three/headset.page.ts', three);

  test('what both eyes cannot see is not drawn', async () => {
    const [ahead, aside] = await session.inPage.look([0, 8], 0.063);
    expect(ahead).toEqual({ eyes: 2, differing: 0, colors: 2, calls: [26, 2] });
    expect(aside).toMatchObject({ differing: 0, colors: 3 });
  });

  test('what one eye sees is drawn', async () => {
    const [frame] = await session.inPage.look([3], 6);
    expect(frame).toMatchObject({ differing: 0, colors: 3 });
    expect(frame.calls[1]).toSatisfy((calls: number) => calls > 2 && calls < frame.calls[0]);
  });
});
