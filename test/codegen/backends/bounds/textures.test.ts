import { describe, expect, test } from 'vitest';
import { interpret } from '../../../../codegen/backends/bounds/interpreter.js';
import { drawTexture } from '../../../../harness/device/cases/textures.js';
import { Random } from '../../../../harness/shared/random.js';
import { SloppyArithmetic } from '../../../../scripts/agreement/sloppyArithmetic.js';
import { boundsOf, expectToHold, lastFunction, rangeBoundsOf } from './support.js';

const ROW = { width: 3, height: 1, levels: [[0.25, 0.5, 1]] };

describe('a fetch', () => {
  const TEXT = 'float f(sampler2D s, float a) { return texelFetch(s, ivec2(a / 3.0, 0), 0).r; }';

  test('allows either texel where its coordinate is open', () => {
    expect(boundsOf(TEXT)([3], [ROW])).toEqual({ span: [0.25, 0.5], undecided: true });
    expect(boundsOf(TEXT)([7], [ROW])).toEqual({ span: [1, 1], undecided: false });
  });

  test('outside the texture gives 0 in WebGL2, and 0 or any texel in WebGPU', () => {
    expect(boundsOf(TEXT)([10], [ROW])).toEqual({ span: [0, 0], undecided: false });
    expect(boundsOf(TEXT, { language: 'wgsl' })([10], [ROW])).toEqual({ span: [0, 1], undecided: true });
  });
});

describe('a filtered lookup', () => {
  const TEXT = 'float f(sampler2D s, vec3 p) { return textureLod(s, p.xy, p.z).r; }';
  const HALF_FLOAT = 2 ** -10;

  test('may be a sixteenth of a texel off, and rounded to a half float', () => {
    // Halfway between 0.5 and 1.
    const { span, undecided } = boundsOf(TEXT)([Math.fround(2 / 3), 0.5, 0], [{ ...ROW, filter: 'linear' }]);
    expect(span[0]).toBeCloseTo(0.75 - 0.5 / 16 - HALF_FLOAT, 5);
    expect(span[1]).toBeCloseTo(0.75 + 0.5 / 16 + HALF_FLOAT, 5);
    expect(undecided).toBe(false);
  });

  test('of the nearest texel is exact, except at an edge between two', () => {
    expect(boundsOf(TEXT)([0.5, 0.5, 0], [ROW])).toEqual({ span: [0.5, 0.5], undecided: false });
    expect(boundsOf(TEXT)([0.34375, 0.5, 0], [ROW])).toEqual({ span: [0.25, 0.5], undecided: true });
  });

  test('may be a sixteenth of a level off', () => {
    const texture = { width: 2, height: 1, levels: [[0, 0], [1]], filter: 'linear' } as const;
    const [low, high] = boundsOf(TEXT)([0.5, 0.5, 0.28125], [texture]).span;
    expect([low, high]).toEqual([4 / 16 - HALF_FLOAT, 5 / 16 + HALF_FLOAT]);
  });

  describe.each(['nearest', 'linear'] as const)('that is %s', (filter) => {
    test.each(['clamp', 'repeat', 'mirror'] as const)('holds what a coarse device reads, with %s', (wrap) => {
      const random = new Random(3);
      const texture = drawTexture(random, { filter, wrap });
      const device = interpret(...lastFunction(TEXT), new SloppyArithmetic({ random }));
      const bounds = boundsOf(TEXT);
      for (let draw = 0; draw < 300; draw++) {
        const inputs = [random.between(-2, 2), random.between(-2, 2), random.between(-1, 6)].map(Math.fround);
        expectToHold(bounds(inputs, [texture]).span, device.run(inputs, [texture])[0].value);
      }
    });
  });

  test('of any texture in a range stays near that range', () => {
    const anywhere = [0, 1, 2].map(() => [-100, 100]);
    expect(rangeBoundsOf(TEXT)(anywhere, [{ low: 0, high: 2 }]).span).toEqual([0, 2 + 2 * HALF_FLOAT]);
  });
});
