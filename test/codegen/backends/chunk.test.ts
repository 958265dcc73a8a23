import { expect, test } from 'vitest';
import { sampleCatalogue } from './sampleCatalogue.js';

test('a chunk has what it includes, each part in its guard, with highp and no comments', () => {
  expect(sampleCatalogue.entries.find(({ name }) => name === 'flipRect').chunk).toMatchInlineSnapshot(`
    "#ifndef ck_has_depthRange
    #define ck_has_depthRange
    const highp int DEPTH_RANGE_NEGATIVE_ONE_TO_ONE = 0;
    const highp int DEPTH_RANGE_ZERO_TO_ONE = 1;
    const highp int DEPTH_RANGE_REVERSED = 2;
    #endif
    #ifndef ck_has_flipRect
    #define ck_has_flipRect
    highp vec4 flipRect(highp vec4 rect) {
        highp uint bits = 1u << DEPTH_RANGE_REVERSED;
        bool odd = isnan(rect.x);
        return odd ? vec4(bits) : rect;
    }
    #endif
    "
  `);
});
