import { describe, expect, test } from 'vitest';
import { createRandom } from '../../examples/shared/random.js';
import { buildDepthPyramid } from '../../src/index.js';
import { DEPTH_RANGES, SIZES, scatteredLevel } from '../glsl/occlusion/depths.js';

describe.each(DEPTH_RANGES)('%s', (_, depthRange) => {
  test.each(SIZES)('every texel over %i by %i holds the farthest pixel under it', (width, height) => {
    const random = createRandom(width);
    const depths = Float32Array.from({ length: width * height }, () => random());
    const { levels } = buildDepthPyramid(depths, width, height, depthRange);
    expect(levels).toHaveLength(Math.floor(Math.log2(Math.max(width, height))) + 1);
    levels.forEach((texels, level) => {
      expect(Array.from(texels)).toEqual(scatteredLevel(depths, width, height, level, depthRange));
    });
  });
});

test('buildDepthPyramid names a wrong argument', () => {
  expect(() => buildDepthPyramid([0, 0, 0], 2, 2)).toThrow('2 by 2 needs 4 depths, got 3');
  expect(() => buildDepthPyramid([], 0, 2)).toThrow('positive integers, got 0 and 2');
  expect(() => buildDepthPyramid([0], 1, 1, 3)).toThrow('depthRange must be');
});
