import { afterAll, beforeAll, expect, test } from 'vitest';
import { readShader } from '../../../codegen/front/shader.js';
import { compileFile } from '../../../codegen/lower/compile.js';
import { startBrowser, type TestBrowser } from '../../support/browser.js';
import { driverRunner, type Runner, twinRunner } from '../backends/random/runners.js';
import { project } from '../source/project.js';
import { errorOf } from '../support.js';

let browser: TestBrowser;
let driver: (glsl: string) => Runner;
beforeAll(async () => {
  browser = await startBrowser();
  driver = await driverRunner(browser);
});
afterAll(() => browser.close());

const LEGAL = [
  'void f(const in highp float x) {}',
  'invariant flat out highp int x;',
  'invariant centroid out float x;',
  'layout(location = 0) in highp vec3 x;',
  'invariant gl_Position;',
  '#if 0\n#if 1\n#else junk\n#endif\n#endif // fine',
  '#extension GL_EXT_unheard_of : enable',
  '#extension all : warn',
  'float image;',
];

const RESERVED = `image2D iimage3D uimageCube image1DArray imageBuffer image2DShadow sampler1D isampler1DArray
  sampler2DRect sampler3DRect usamplerBuffer sampler2DMS sampler2DMSArray webgl_x _webgl_x`.split(/\s+/);

const ILLEGAL = [
  ...RESERVED.map((name) => `float ${name};`),
  'void f(highp in float x) {}',
  'void f(in const float x) {}',
  'highp const float x = 1.0;',
  'highp lowp float x;',
  'highp bool x;',
  'out flat int x;',
  'in layout(location = 0) vec3 x;',
  'uniform in float x;',
  'const uniform float x = 1.0;',
  'invariant uniform float x;',
  'invariant in float x;',
  'flat uniform int x;',
  '#if 1\n#endif junk',
  '#if 1\n#else junk\n#endif',
  '#ifdef A B\n#endif',
  '#undef A B',
  '#extension nonsense',
  '#extension nonsense : require',
  '#extension GL_EXT_x : maybe',
  '#extension all : enable',
];

test('what WebGL2 refuses is refused, and what it takes is taken', async () => {
  const shaders = [...LEGAL, ...ILLEGAL].map((text) => `#version 300 es\n${text}\nvoid main() {}`);
  const page = await browser.open();
  const compiles = await page.evaluate((sources) => {
    const gl = document.createElement('canvas').getContext('webgl2');
    return sources.map((source) => {
      const shader = gl.createShader(gl.VERTEX_SHADER);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      return gl.getShaderParameter(shader, gl.COMPILE_STATUS);
    });
  }, shaders);
  const legal = shaders.slice(0, LEGAL.length);
  expect(shaders.filter((_, i) => compiles[i])).toEqual(legal);
  expect(shaders.filter((text) => errorOf(text) === 'no error')).toEqual(legal);
});

test("a driver gets the user's macros and conditions, and not what the function has no need of", () => {
  const text = `#version 300 es
#include "b.glsl"
precision mediump float;
float slope(float x) { return dFdx(x); }
#if N > 2
float f(float x) { return SQUARE(x); }
#else
float f(float x) { return x; }
#endif`;
  const shader = readShader(project({ 'a.glsl': text, 'b.glsl': '\n#define SQUARE(x) (x * x)' }), {
    defines: { N: 3 },
  });
  expect(shader.textOf(shader.unit.slice(1))).toMatchInlineSnapshot(`
    "precision lowp sampler2D;
    precision lowp samplerCube;
    #line 1 0
    #define N 3
    #line 2 0
    #define SQUARE(x) (x * x)
    #line 3 0
    precision mediump float;
    #line 5 0
    #if N > 2
    float f(float x) { return SQUARE(x); }
    #else
    float f(float x) { return x; }
    #endif
    "
  `);
});

test.each([
  [
    '__LINE__ in a call over three lines',
    '#define AT(a, b) ivec3(__LINE__, a, b)\nivec3 f() { return AT(\n__LINE__,\n2\n); }',
  ],
  [
    '__LINE__ in a macro inside a macro',
    '#define L __LINE__\n#define AT(a) (L + 100 * a)\nint f() { return AT(\nL\n); }',
  ],
  [
    '#line, and a function left out',
    '#line 40 2\nfloat g() { return\n1.0; }\nivec2 f() { return ivec2(__LINE__, __FILE__); }',
  ],
  ['one macro that declares two', '#define BOTH int g() { return h; } int f() { return 2; }\nconst int h = 1;\nBOTH'],
  ['a macro that stands for nothing', '#define PLAIN(x)\nPLAIN(1) int PLAIN(2)\nf() { return 3; } PLAIN(3)'],
  [
    'names that 3.00 took',
    'varying float v;\nfloat round(float x) { return x + 1.0; }\nfloat f() { float sample = 2.0; return round(sample); }',
  ],
  [
    'globals of 1.00 that start from others',
    '#version 100\n#define TWICE(x) (2.0 * (x))\nfloat a = 3.0;\nvec2 b = vec2(TWICE(a), 1), c, d = b.yx;\nvec2 f() { return b + 10.0 * d; }',
  ],
  [
    'an extension of 1.00',
    '#extension GL_EXT_frag_depth : enable\n#ifdef GL_EXT_frag_depth\nint f() { return GL_EXT_frag_depth; }\n#endif',
  ],
  [
    'an overload of a built-in in 1.00',
    '#version 100\nfloat max(float a, float b, float c) { return max(a, max(b, c)); }\nfloat f() { return max(1.0, 5.0, 2.0); }',
  ],
  ['its version', '#version 100\nint f() { return __VERSION__; }'],
  ['glslify modules', '#pragma glslify: g = require(./g)\n\n\n\nint f() { return g() + 100 * __LINE__; }'],
])('the twin and a driver agree on %s', async (_, text) => {
  const files = { 'a.glsl': text, 'g.glsl': 'int two() { return 2; }\n#pragma glslify: export(two)' };
  const { functions } = compileFile(project(files));
  const f = functions.find(({ name }) => name === 'f');
  expect(await (await twinRunner(functions, 32))(f, [[]])).toEqual(await driver(f.glsl())(f, [[]]));
});
