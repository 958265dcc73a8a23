// FUZZ_TOWNS=200 FUZZ_SEED=1000 tries more towns, and others.
import { beforeAll, describe, expect, test } from 'vitest';
import { useBrowser } from './pictures.js';
import type * as Pictures from './pictures.page.js';

const TOWNS = Number(process.env.FUZZ_TOWNS ?? 12);
const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 1);
const FRAMES = 30;

// SwiftShader draws stray pixels through walls, even with no MSAA and no culler.
const load = useBrowser({ driver: 'llvmpipe', browser: undefined });

describe.each([
  ['WebGLRenderer', 'three', TOWNS],
  ['WebGL back end', 'three/webgpu', Math.ceil(TOWNS / 6)],
] as const)('on %s', (kind, three, count) => {
  const session = load<typeof Pictures>('pictures.page.ts', three);
  beforeAll(() => session.inPage.use(kind, false));
  let occluded = 0;

  test.each(Array.from({ length: count }, (_, i) => FIRST_SEED + i))(
    'town %i has the pictures and scene graph of stock three.js, through edits between and inside frames',
    async (seed) => {
      const options = { occlusion: true, static: seed % 3 === 0, shadows: seed % 2 === 0, backOff: seed % 5 === 0 };
      const result = await session.inPage.fuzzTown(seed, FRAMES, options);
      expect(result, [...result.failingSteps, result.firstDifference].join('\n')).toMatchObject({
        differing: 0,
        differingObjects: 0,
      });
      occluded += result.occluded;
    },
  );

  test('the towns had something hidden in most frames', () => expect(occluded).toBeGreaterThan(count * FRAMES));
});
