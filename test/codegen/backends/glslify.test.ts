import { expect, test } from 'vitest';
import { glslifyModules } from '../../../codegen/backends/glslify.js';
import { sampleCatalogue } from './sampleCatalogue.js';

const modules = glslifyModules(sampleCatalogue);

test('a module requires what it uses, hides the words that glslify would rename, and exports one name', () => {
  expect(modules.get('flipRect.glsl')).toMatchInlineSnapshot(`
    "#pragma glslify: DEPTH_RANGE_REVERSED = require(./DEPTH_RANGE_REVERSED.glsl)
    #define CK_1u 1u
    #define CK_isnan isnan
    highp vec4 flipRect(highp vec4 rect) {
        highp uint bits = CK_1u << DEPTH_RANGE_REVERSED;
        bool odd = CK_isnan(rect.x);
        return odd ? vec4(bits) : rect;
    }
    #pragma glslify: export(flipRect)
    "
  `);
});

test('a file of constants becomes macros', () => {
  expect(modules.get('depthRange.glsl')).toMatchInlineSnapshot(`
    "#define DEPTH_RANGE_NEGATIVE_ONE_TO_ONE 0
    #define DEPTH_RANGE_ZERO_TO_ONE 1
    #define DEPTH_RANGE_REVERSED 2
    const bool ck_depthRange = true;
    #pragma glslify: export(ck_depthRange)
    "
  `);
});
