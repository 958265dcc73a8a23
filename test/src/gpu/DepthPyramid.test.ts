import { describe, expect, test } from 'vitest';
import { createRandom } from '../../../examples/shared/random.js';
import { DEPTH_RANGES, SIZES, scatteredLevel, stored } from '../../glsl/occlusion/depths.js';
import { NO_FLOAT_TARGET } from './context.js';
import { inBrowser } from './inBrowser.js';

const page = inBrowser<typeof import('./DepthPyramid.page.js')>('DepthPyramid.page.ts');

describe.each(DEPTH_RANGES)('%s', (_, depthRange) => {
  test.each([
    ['with', []],
    ['without', NO_FLOAT_TARGET],
  ])('%s a float render target, every texel holds the farthest pixel under it', async (_, without) => {
    const random = createRandom(2);
    // The last size comes twice, to build again into the same texture.
    const pictures = [...SIZES, SIZES[SIZES.length - 1]].map(([width, height]) => {
      return { width, height, depths: Array.from({ length: width * height }, () => Math.fround(random())) };
    });
    const pyramids = await page.levelsOf(pictures, depthRange, without);
    pictures.forEach(({ width, height, depths }, i) => {
      expect(pyramids[i]).toEqual(
        pyramids[i].map((_, level) => scatteredLevel(depths, width, height, level, depthRange)),
      );
    });
  });

  test('a size under the texture’s takes its corner, and what a size over it adds is far', async () => {
    const picture = { width: 2, height: 1, depths: [0.25, 0.5] };
    const [smaller, larger] = await page.levelsOf(
      [
        { ...picture, claimed: [1, 1] },
        { ...picture, claimed: [3, 1] },
      ],
      depthRange,
    );
    expect(smaller[0]).toEqual([0.25]);
    expect(larger[0]).toEqual([0.25, 0.5, stored(1, depthRange)]);
  });

  test.each([
    ['DEPTH_COMPONENT16', 2 ** -15],
    ['DEPTH_COMPONENT24', 2 ** -22],
    ['DEPTH24_STENCIL8', 2 ** -22],
    ['DEPTH_COMPONENT32F', 0],
  ])('rounding to %s never brings a depth nearer', async (format, most) => {
    // A 16-bit depth rounds one of these down and the other up.
    for (const depth of [20_000.3 / 65_535, 20_000.7 / 65_535].map(Math.fround)) {
      const top = await page.topOverDepthTexture(format as never, depth, depthRange);
      const farther = depthRange === 2 ? depth - top : top - depth;
      expect(farther).toBeGreaterThanOrEqual(0);
      expect(farther).toBeLessThanOrEqual(most);
    }
  });
});

test('a wrong argument is named', async () => {
  const causes = [
    'DepthPyramid needs a WebGL2 context',
    'depthRange must be a DepthRange (0, 1 or 2), got 3',
    'positive integers, got 0 and 1',
    'positive integers, got 1.5 and 1',
    "1000000 by 1 is over this device's",
    ...Array(3).fill('depthTexture must be a live depth or R32F texture'),
    'This DepthPyramid has been disposed',
  ];
  expect(await page.errors()).toEqual(causes.map((cause) => expect.stringContaining(cause)));
});
