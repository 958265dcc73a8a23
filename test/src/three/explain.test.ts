import { beforeAll, describe, expect, test } from 'vitest';
import type * as Page from './explain.page.js';
import { useBrowser } from './pictures.js';

const load = useBrowser();
const saying = (pattern: RegExp) => expect.stringMatching(pattern);

describe.each([
  ['three', 'WebGLRenderer'],
  ['three/webgpu', 'WebGPU back end'],
] as const)('with %s', (three, kind) => {
  const session = load<typeof Page>('explain.page.ts', three);
  const onWebGL = kind === 'WebGLRenderer';
  beforeAll(() => session.inPage.use(kind));

  test('each object is told its fate, whether it may hide, and what to change', async () => {
    expect(await session.inPage.explainEach({ occlusion: true, minPixels: 1 })).toMatchObject({
      early: { fate: 'kept', reason: saying(/not been rendered/) },
      wall: { fate: 'kept', mayHide: true, mayBeHidden: true, reason: saying(/not behind an occluder/) },
      hidden: { fate: 'occluded' },
      behind: { fate: 'outsideFrustum', mayHide: true },
      tiny: { fate: 'tooSmall', reason: saying(/minPixels/) },
      glass: { fate: 'kept', mayBeHidden: true, mayHide: false, whyNotHide: saying(/transparent/) },
      never: { fate: 'kept', mayBeHidden: false, mayHide: true, reason: saying(/frustumCulled/) },
      off: { fate: 'kept', reason: saying(/not visible/) },
      parent: { fate: 'kept', reason: saying(/descendants/) },
      late: { fate: 'kept', reason: saying(/not in the scene/) },
    });
  });

  test('with no options, it names the one that is missing', async () => {
    expect(await session.inPage.explainEach({})).toMatchObject({
      hidden: { fate: 'kept', mayBeHidden: true, reason: saying(/occlusion: true/) },
      behind: { fate: 'outsideFrustum' },
    });
  });

  test('it says when occlusion backs off', async () => {
    expect(await session.inPage.backOff()).toEqual([saying(/backOff: false/), saying(/backOff: false/), 'no image']);
  });

  test('a small scene is left to three.js while occlusion rests, and is culled again when it ends', async () => {
    const frames = await session.inPage.restWhole();
    expect(frames).toMatch(/^c+r+c+r+c*o+$/);
  });

  test('the picture of the buffer is light where the wall is', async () => {
    expect((await session.inPage.readImage()).map((value) => value > 0)).toEqual([true, true, false]);
  });

  test.each(onWebGL ? [false, true] : [true])(
    'compareCulling finds the gain, and a wrong occluder (in a render target: %s)',
    async (toTarget) => {
      const positive = expect.toSatisfy((ms) => ms > 0);
      expect(await session.inPage.compare(false, toTarget)).toEqual({
        ...{ differingPixels: 0, drawCalls: [13, 1], milliseconds: [positive, positive] },
        ...{ autoReset: true, occluded: 12 },
      });
      expect((await session.inPage.compare(true, toTarget)).differingPixels).toBeGreaterThan(50);
    },
  );

  test('the last dispose gives back every method', async () => {
    expect(await session.inPage.leftovers()).toEqual([]);
  });

  if (!onWebGL) return;

  test('each pass has its counts, and stats are those of the main one', async () => {
    const shadow = ['shadow', true, expect.anything(), 0];
    expect(await session.inPage.countPasses()).toEqual({
      passes: [['camera', true, false, 12], shadow, ['camera', true, true, 0], shadow],
      occluded: 12,
    });
  });

  test('on a known release, a batch is culled and an unknown flag changes nothing', async () => {
    const text = expect.not.stringContaining('newer');
    expect(await session.inPage.withUnknowns(true)).toMatchObject({ occluded: 12, occludedInstances: 12, text });
  });

  test('misuse is named', async () => {
    const causes = [
      'explain: the argument must be an object of the scene, not undefined',
      'first argument must be a SceneCuller',
      'second argument must be a function',
      "did not render the culler's scene",
      'occludees[0] must be a Mesh',
      'backOff must be true or false',
      'has been disposed',
    ];
    expect(await session.inPage.misuse()).toEqual(causes.map((cause) => expect.stringContaining(cause)));
  });
});

describe('on a release that is newer than we know', () => {
  const session = load<typeof Page>('explain.page.ts', './test/src/three/newerThree.ts');
  beforeAll(() => session.inPage.use('WebGLRenderer'));

  test('meshes are still culled, a batch is left to three.js, and explain says so', async () => {
    const text = saying(/r999 is newer than/);
    expect(await session.inPage.withUnknowns(false)).toMatchObject({ occluded: 12, occludedInstances: 0, text });
  });

  test('what is under an object with an unknown flag hides nothing', async () => {
    expect(await session.inPage.withUnknowns(true)).toMatchObject({ occluded: 0, text: saying(/does not know/) });
  });
});
