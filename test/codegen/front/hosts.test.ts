import { Matrix4, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { generateTwin } from '../../../codegen/index.js';
import { project, twinsIn } from '../source/project.js';

test('defines are taken as three.js keeps them', async () => {
  const text = `
    #if WAVES > 3 && defined(FLAT) && !defined(OFF)
    float f() { return SCALE(float(WAVES)); }
    #endif`;
  const defines = { WAVES: 4, FLAT: '', OFF: false, 'SCALE(x)': '(x * 0.5)' };
  expect((await twinsIn({ 'a.glsl': text }, { defines })).f()).toBe(2);
});

test("a three.js vertex shader gets the host's declarations and chunks", async () => {
  const text = `
    #include <common>
    varying float height;
    void main() {
      #include <begin_vertex>
      height = pow2(transformed.y);
      #include <project_vertex>
    }`;
  const modelViewMatrix = new Matrix4().makeTranslation(1, 2, -8);
  const projectionMatrix = new Matrix4().makePerspective(-1, 1, 1, -1, 1, 3);
  const { withUniforms } = await twinsIn({ 'a.vert': text }, { host: 'three' });
  const { gl_Position, height } = withUniforms({ modelViewMatrix, projectionMatrix }).main({ position: [1, 3, 4] });
  const expected = new Vector3(1, 3, 4).applyMatrix4(modelViewMatrix).applyMatrix4(projectionMatrix);
  expect([...gl_Position].map((x) => x / gl_Position[3])).toEqual([...expected, 1]);
  expect(height).toBe(9);
});

test('a fragment shader gets what three.js declares there, and may declare the rest itself', async () => {
  const text = `uniform mat4 viewMatrix; const vec2 uv = vec2(3.0);
    float f() { return luminance(vec3(0.0, 1.0, 0.0)) * uv.x; }`;
  const twins = await twinsIn({ 'a.frag': text }, { host: 'three' });
  expect(twins.f()).toBeCloseTo(3 * 0.7152);
  expect(twins).not.toHaveProperty('linearToOutputTexel');
});

test('loops are unrolled where three.js unrolls them, up to its counts', async () => {
  const text = `int f() {
      int sum = 0, weights[3] = int[](1, 10, 100);
      #pragma unroll_loop_start
      for ( int i = 0; i < NUM_DIR_LIGHTS; i ++ ) {
        #if UNROLLED_LOOP_INDEX != 1
        sum += weights[ i ];
        #endif
      }
      #pragma unroll_loop_end
      return sum;
    }`;
  expect((await twinsIn({ 'a.vert': text }, { host: 'three' })).f()).toBe(0);
  const options = { host: 'three', defines: { NUM_DIR_LIGHTS: 3 } } as const;
  expect((await twinsIn({ 'a.vert': text }, options)).f()).toBe(101);
  const linked = {
    'a.vert': `#pragma glslify: a = require(./a)\n${text}`,
    'a.glsl': 'int a;\n#pragma glslify: export(a)',
  };
  expect((await twinsIn(linked, options)).f()).toBe(101);
  expect(() => twinsIn({ 'a.vert': text.replace('sum +=', 'oops +=') }, options)).toThrow('a.vert:6:9: oops');
  expect(() => twinsIn({ 'a.vert': text.replace('return sum', 'return x') }, options)).toThrow('a.vert:10:14: x is');
});

test("Shadertoy's mainImage gets a twin", async () => {
  const text = 'void mainImage(out vec4 color, in vec2 at) { color = vec4(at / iResolution.xy, iTime, iFrame); }';
  const { withUniforms } = await twinsIn({ 'a.glsl': text }, { host: 'shadertoy' });
  const color = [];
  withUniforms({ iResolution: [200, 100, 1], iTime: 3, iFrame: 7 }).mainImage(color, [50, 50]);
  expect(color).toEqual([0.25, 0.5, 3, 7]);
});

test.each([
  ['float f() { return iTime; }', {}, '1:20: iTime is not declared. Shadertoy declares it: add --host shadertoy'],
  ['mat4 f() { return modelMatrix; }', {}, 'add --host three'],
  ['mat4 f() { return instanceMatrix; }', { host: 'three' }, '--define USE_INSTANCING'],
  [
    '#if NUM_WAVES > 0\n#endif',
    {},
    '1:5: NUM_WAVES is not a macro. If your program defines it, add --define NUM_WAVES=value',
  ],
  ['#if NUM_DIR_LIGHTS > 0\n#endif', {}, 'add --host three'],
  ['int f() { return WAVES; }', {}, 'add --define WAVES=value'],
  ['float f() { return WAVES; }', { defines: { WAVES: 4 } }, 'a.glsl:1:20: cannot return int'],
  ['#define WAVES 3', { defines: { WAVES: 4 } }, 'a.glsl:1:9: macro WAVES is already defined differently, by --define'],
  ['', { host: 'unity' }, 'host must be three or shadertoy, not unity'],
])('%s with %j says what to do', (text, options, message) => {
  expect(() => generateTwin(project({ 'a.glsl': text }), options)).toThrow(message);
});
