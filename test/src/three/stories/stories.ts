import { beforeAll, expect, test } from 'vitest';
import type { Kind } from '../painter.page.js';
import type { useBrowser } from '../pictures.js';
import type * as Page from './stories.page.js';
import { stories } from './stories.page.js';
import { FRAMES } from './story.page.js';

/** @param except The stories that this release of three.js cannot play. */
export function testStories(load: ReturnType<typeof useBrowser>, three: string, kind: Kind, except: string[] = []) {
  const isWebGL = kind === 'WebGLRenderer';
  const session = load<typeof Page>('stories/stories.page.ts', isWebGL ? three : `${three}/webgpu`);
  beforeAll(() => session.inPage.use(kind));
  const suits = ({ only, renderer }) => (isWebGL ? only !== 'WebGPURenderer' : only !== 'WebGLRenderer' && !renderer);
  const names = Object.keys(stories).filter((name) => suits(stories[name]) && !except.includes(name));

  test.each(names)('%s', async (name) => {
    const { saved, showsCrate = false, ...story } = stories[name];
    const { notes, said, ...result } = await session.inPage.play(name);
    expect(result, said.frame).toEqual({ differing: Array(FRAMES).fill(0), saved, showsCrate });
    expect(notes[1]).toEqual(notes[0]);
    for (const about of ['wall', 'crate', 'frame']) if (story[about]) expect(said[about]).toMatch(story[about]);
  });
}
