import { expect, test } from 'vitest';
import { emitTwins } from '../../../../codegen/backends/twins/index.js';
import { runtimeFor } from '../../../../codegen/backends/twins/runtime.js';
import { compile } from '../../../../codegen/lower/compile.js';

// Users read this code in their debuggers. Read a change to it before you accept it with `vitest -u`.

/** A module, less the helpers that it copies from runtime/. */
function codeOf(text: string, { flatten = false, language = 'ts' as 'ts' | 'js', precision = 32 as 32 | 64 } = {}) {
  const { functions } = compile({ path: 'test.glsl', text }, { flatten });
  const code = emitTwins(functions.slice(flatten ? -1 : 0), { precision, language });
  return runtimeFor(code, language).reduce((rest, helper) => (helper ? rest.replace(`${helper}\n\n`, '') : rest), code);
}

test('a twin keeps the names and the comment of its GLSL', () => {
  const text = `
/**
 * Steps along a ray.
 * @param t How far.
 * @range t 0 1
 */
vec2 along(vec2 origin, vec2 direction, float t) {
    vec2 offset = direction * t;
    for (int i = 0; i < 2; i++) offset *= 0.5;
    return origin + offset;
}`;
  expect(codeOf(text)).toMatchInlineSnapshot(`
    "// Generated from GLSL by cullkit: change the GLSL, not this file. Every step is rounded to 32 bits, as on a GPU.

    type Out = { [index: number]: number };

    const fround = Math.fround;

    /**
     * Steps along a ray.
     *
     * GLSL: \`vec2 along(vec2 origin, vec2 direction, float t)\`
     * @param t How far.
     */
    export function along<T extends Out = Float32Array>(origin: ArrayLike<number>, direction: ArrayLike<number>, t: number, dst: T = new Float32Array(2) as unknown as T): T {
      if (dst == null || typeof dst[1] !== 'number') checkOutput(dst, 'along: vec2 dst', 2);
      if (direction == null || typeof direction[1] !== 'number') checkArray(direction, 1, 'along: vec2 direction', 2);
      const direction_x = fround(direction[0]);
      if (typeof t !== 'number') checkNumber(t, 'along: float t');
      t = fround(t);
      let offset_x = fround(direction_x * t);
      const direction_y = fround(direction[1]);
      let offset_y = fround(direction_y * t);
      let i = 0;
      while (i < 2) {
        offset_x = fround(offset_x * 0.5);
        offset_y = fround(offset_y * 0.5);
        i = (i + 1) | 0;
      }
      if (origin == null || typeof origin[1] !== 'number') checkArray(origin, 1, 'along: vec2 origin', 2);
      const origin_x = fround(origin[0]);
      const origin_y = fround(origin[1]);
      dst[0] = fround(origin_x + offset_x);
      dst[1] = fround(origin_y + offset_y);
      return dst;
    }
    "
  `);
});

test('an inlined call leaves no copies behind', () => {
  const text = `
bool extent(float depth, float r, out vec2 range) {
    range = vec2(0.0, 1.0);
    if (depth < r) return false;
    range = vec2(depth - r, depth + r);
    return true;
}
bool sphereExtent(vec3 c, float r, out vec2 range) { return extent(-c.z, r, range); }`;
  expect(codeOf(text, { flatten: true, precision: 64 })).toMatchInlineSnapshot(`
    "// Generated from GLSL by cullkit: change the GLSL, not this file. It computes in doubles.

    type Out = { [index: number]: number };

    /**
     * GLSL: \`bool sphereExtent(vec3 c, float r, out vec2 range)\`
     */
    export function sphereExtent(c: ArrayLike<number>, r: number, range: Out): boolean {
      if (range == null || typeof range[1] !== 'number') checkOutput(range, 'sphereExtent: vec2 range', 2);
      if (c == null || typeof c[2] !== 'number') checkArray(c, 2, 'sphereExtent: vec3 c', 3);
      const c_z = c[2];
      const depth = -c_z;
      if (typeof r !== 'number') checkNumber(r, 'sphereExtent: float r');
      if (depth < r) {
        range[0] = 0;
        range[1] = 1;
        return false;
      }
      const range_x = depth - r;
      const range_y = depth + r;
      range[0] = range_x;
      range[1] = range_y;
      return true;
    }
    "
  `);
});

test('uniforms are read, and globals started, once for each call', () => {
  const text = `
uniform float time;
uniform sampler2D heights;
int lookups = 0;
float ground(vec2 p) { lookups++; return texture(heights, p).r; }
float depth(vec2 p) { return sin(time) - ground(p); }`;
  expect(codeOf(text, { language: 'js' })).toMatchInlineSnapshot(`
    "// Generated from GLSL by cullkit: change the GLSL, not this file. Every step is rounded to 32 bits, as on a GPU.

    const fround = Math.fround;

    const ground$return = /* @__PURE__ */ new Float64Array(1);
    const lookups$ = /* @__PURE__ */ new Float64Array(1);
    const heights$ = /* @__PURE__ */ newSampler('sampler2D');
    const depth$return = /* @__PURE__ */ new Float64Array(1);
    const time$ = /* @__PURE__ */ new Float64Array(1);
    const ground$p = /* @__PURE__ */ new Float64Array(2);

    function heights$read(values) {
      const given = values.heights;
      readSampler(unwrapped(given), heights$, 'uniform sampler2D heights');
    }

    function time$read(values) {
      const given = values.time;
      if (typeof given === 'number') time$[0] = given;
      else time$[0] = given && typeof given.value === 'number' ? given.value : numberOf(unwrapped(given), 'uniform float time');
    }

    /** The statements of ground. */
    function ground$body(p) {
      lookups$[0] = (lookups$[0] + 1) | 0;
      if (p == null || typeof p[1] !== 'number') checkArray(p, 1, 'ground: vec2 p', 2);
      const p_x = fround(p[0]);
      const p_y = fround(p[1]);
      lookupAt[0] = p_x;
      lookupAt[1] = p_y;
      lookupAt[2] = 0;
      lookUp(heights$, 0, 0);
      const texel_r = fround(filtered[0]);
      ground$return[0] = texel_r;
    }

    /** The statements of depth. */
    function depth$body(p) {
      const angle = fround(time$[0]);
      turned[0] = angle;
      takeSineAndCosine();
      const sin_angle = fround(turned[0]);
      if (p == null || typeof p[1] !== 'number') checkArray(p, 1, 'depth: vec2 p', 2);
      const p_x = fround(p[0]);
      const p_y = fround(p[1]);
      ground$p[0] = p_x;
      ground$p[1] = p_y;
      ground$body(ground$p);
      const ground_2 = ground$return[0];
      depth$return[0] = fround(sin_angle - ground_2);
    }

    /** @typedef {object & { heights?: Texture | Pixels | DataTexture | { value: Texture | Pixels | DataTexture | null }; time?: number | { value: number | null }; }} Uniforms */

    /**
     * Every twin, bound to an object of uniforms, such as a three.js \`material.uniforms\`. Each call reads those that it
     * needs as they are then, and throws if one is missing.
     * @template {Uniforms} T
     * @param {T} values
     */
    export function withUniforms(values) {
      if (typeof values !== 'object' || !values) throw unfitValue(values, 'the argument of withUniforms', 'an object of uniforms');

      /**
       * GLSL: \`float ground(vec2 p)\`
       * @param {ArrayLike<number>} p
       * @returns {number}
       */
      function ground(p) {
        heights$read(values);
        lookups$[0] = 0;
        ground$body(p);
        return ground$return[0];
      }

      /**
       * GLSL: \`float depth(vec2 p)\`
       * @param {ArrayLike<number>} p
       * @returns {number}
       */
      function depth(p) {
        time$read(values);
        heights$read(values);
        lookups$[0] = 0;
        depth$body(p);
        return depth$return[0];
      }

      return { ground, depth };
    }
    "
  `);
});
