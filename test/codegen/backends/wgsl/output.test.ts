import { expect, test } from 'vitest';
import { emitWgsl } from '../../../../codegen/backends/wgsl/index.js';
import { compile } from '../../../../codegen/lower/compile.js';
import { formatPlace } from '../../../../codegen/source/errors.js';
import * as chunks from '../../../../src/wgsl.js';

const translate = (text: string) => emitWgsl(compile({ path: 'a.glsl', text }));
const wgslOf = (text: string) => translate(text).code.replace(/^.*\n\n/, '');
const said = (list) => list.map(({ place, message, reason }) => `${formatPlace(place)}: ${message ?? reason}`);

test('a chunk keeps its contract, names and vectors', () => {
  expect(chunks.rectIsSmall).toMatchInlineSnapshot(`
    "/**
     * Whether an object is too small to draw: both sides of its rect are under minPixels. A long thin one is not.
     * @param viewport Width and height of the screen in pixels.
     * @param minPixels The least size worth drawing. With 0 nothing is small.
     * @range minPixels 0 64
     * @see Arseny Kapoulkine, "Approximate projected bounds"
     */
    fn rectIsSmall(rect: vec4f, viewport: vec2f, minPixels: f32) -> bool {
        return all(rectSizeInPixels(rect, viewport) < vec2f(minPixels));
    }

    /**
     * The width and height of a rect in pixels, with any part off screen. An empty rect measures 0 by 0.
     * @param viewport Width and height of the screen in pixels.
     */
    fn rectSizeInPixels(rect: vec4f, viewport: vec2f) -> vec2f {
        return select((rect.zw - rect.xy) * viewport, vec2f(0.0), any(rect.xy > rect.zw));
    }
    "
  `);
});

test('comments, blank lines and line breaks stay where they were', () => {
  expect(
    wgslOf(`
/** Turns a second. */
const float SPEED = 1.0 / 60.0;

/** A /* in a comment must not open another. */
float wave(vec2 p, float time) {
    // Far waves fade.
    float fade = 1.0 / (1.0 + length(p)); // never zero

    /* Two
     * octaves. */
    return fade * sin(time * SPEED + p.x)
        + fade * sin(time * SPEED + p.y);
}`),
  ).toMatchInlineSnapshot(`
    "/** Turns a second. */
    const SPEED: f32 = 1.0 / 60.0;

    /** A / * in a comment must not open another. */
    fn wave(p: vec2f, time: f32) -> f32 {
        // Far waves fade.
        let fade = 1.0 / (1.0 + length(p)); // never zero

        // Two
        // octaves.
        return fade * sin(time * SPEED + p.x)
            + fade * sin(time * SPEED + p.y);
    }
    "
  `);
});

test('an assigned swizzle, parameter or part of an out argument', () => {
  expect(
    wgslOf(`
void split(vec4 v, out vec2 low, inout float sum) { low = v.st; sum += v.p; }
vec4 shuffle(vec4 v) {
    v.yz *= 2.0;
    v.wx = v.xw;
    split(v, v.xy, v.z);
    return v;
}`),
  ).toMatchInlineSnapshot(`
    "fn split(v: vec4f, low: ptr<function, vec2f>, sum: ptr<function, f32>) {
        *low = v.xy;
        *sum += v.z;
    }

    fn shuffle(v: vec4f) -> vec4f {
        var v2 = v;
        v2 = vec4f(v2.x, v2.yz * 2.0, v2.w);
        let t = v2.xw;
        v2.w = t.x;
        v2.x = t.y;
        var low: vec2f;
        var sum = v2.z;
        split(v2, &low, &sum);
        v2 = vec4f(low, v2.zw);
        v2.z = sum;
        return v2;
    }
    "
  `);
});

test('control flow that WGSL spells another way', () => {
  expect(
    wgslOf(`
int walk(int n, float x) {
    int steps = 0;
    do { if (n == 3) continue; steps++; } while (--n > 0);
    switch (steps) {
        case 0: steps += 10;
        case 1: case 2: steps *= 2; break;
        case 3: return x != 0.0 ? int(1.0 / x) : 0;
    }
    if (n < 0) return -1; else if (n > 0 && steps++ > 2) return 1;
    return steps;
}`),
  ).toMatchInlineSnapshot(`
    "fn walk(n: i32, x: f32) -> i32 {
        var n2 = n;
        var steps = 0;
        loop {
            if (n2 == 3) { continue; }
            steps++;
            continuing {
                n2--;
                let t = n2;
                break if !(t > 0);
            }
        }
        let t = steps;
        switch (t) {
            case 0, 1, 2: {
                if (t == 0) { steps += 10; }
                steps *= 2;
            }
            case 3: {
                if (x != 0.0) {
                    return i32(1.0 / x);
                } else {
                    return 0;
                }
            }
            default {}
        }
        if (n2 < 0) {
            return -1;
        } else {
            var holds = n2 > 0;
            if (holds) {
                let t2 = steps;
                steps++;
                holds = t2 > 2;
            }
            if (holds) { return 1; }
        }
        return steps;
    }
    "
  `);
});

test('reserved words, overloads and mod', () => {
  const text = `
struct Ray { vec3 from; float type; };
float match(float self) { return mod(self, 2.0); }
float noise(float x) { return match(x); }
float noise(Ray target) { float select = target.type; return select > 0.0 ? select : target.from.x; }`;
  expect(wgslOf(text)).toMatchInlineSnapshot(`
    "struct Ray {
        from_: vec3f,
        type_: f32,
    }

    fn match_(self_: f32) -> f32 {
        return ck_mod(self_, 2.0);
    }

    fn noise_float(x: f32) -> f32 {
        return match_(x);
    }

    fn noise_Ray(target_: Ray) -> f32 {
        let select_ = target_.type_;
        return select(target_.from_.x, select_, select_ > 0.0);
    }

    /** GLSL's mod, which floors the quotient. WGSL's % truncates it. */
    fn ck_mod(x: f32, y: f32) -> f32 {
        return x - y * floor(x / y);
    }
    "
  `);
  expect(said(translate(text).warnings)).toEqual(['a.glsl:3:7: match is named match_ in WGSL']);
});

test('constants that WGSL would refuse are worked out first', () => {
  const text = `
const float FAR = 1.0 / 0.0;
const int WRAPPED = 0x7fffffff + 1;
const uint ALL = uint(-1), TOP = 0xffu << 24;
float f(float x) { return min(x, 3.4028235e38) + mod(7.0, 4.0) * sqrt(2.0); }`;
  expect(wgslOf(text)).toMatchInlineSnapshot(`
    "const FAR: f32 = 3.4028234e38;

    const WRAPPED: i32 = -2147483648;

    const ALL: u32 = 4294967295u;

    const TOP: u32 = 4278190080u;

    fn f(x: f32) -> f32 {
        return min(x, 3.4028234e38) + 4.2426405;
    }
    "
  `);
  expect(said(translate(text).warnings)).toEqual([
    'a.glsl:2:23: WGSL has no infinity, so this constant is 3.4028234e38 there',
  ]);
});

test('uniforms, samplers and outputs become parameters', () => {
  const text = `
struct Ground { sampler2D heights; float scale; };
uniform Ground ground;
in vec3 position;
int reads;
float height(vec2 p) { reads++; return ground.scale * texture(ground.heights, p).r; }
void main() { gl_Position = vec4(position, height(position.xz)); }`;
  expect(wgslOf(text)).toMatchInlineSnapshot(`
    "struct Ground {
        scale: f32,
    }

    fn height(p: vec2f, ground: Ground, ground_heights: texture_2d<f32>, ground_heightsSampler: sampler) -> f32 {
        reads++;
        return ground.scale * textureSampleLevel(ground_heights, ground_heightsSampler, p, 0.0).r;
    }

    fn main_(
        gl_Position: ptr<function, vec4f>,
        ground: Ground,
        ground_heights: texture_2d<f32>,
        position: vec3f,
        ground_heightsSampler: sampler,
    ) {
        let t = height(position.xz, ground, ground_heights, ground_heightsSampler);
        *gl_Position = vec4f(position, t);
    }

    var<private> reads: i32;
    "
  `);
  expect(said(translate(text).warnings)).toMatchInlineSnapshot(`
    [
      "a.glsl:6:7: height takes more parameters in WGSL: ground, ground.heights, a sampler for ground.heights",
      "a.glsl:7:6: main is named main_ in WGSL",
      "a.glsl:7:6: main_ takes more parameters in WGSL: gl_Position, ground, ground.heights, position, a sampler for ground.heights",
      "a.glsl:6:55: texture reads level 0 in WGSL, as in a vertex shader. For mipmaps use textureGrad",
    ]
  `);
});

test('what has no WGSL form is named with its place, and the rest is kept', () => {
  const { functions, skipped, code } = translate(`
float nan() { return 0.0 / 0.0; }
float caller() { return nan(); }
float slope(float x) { return dFdx(x); }
float twice(float x) { return 2.0 * x; }`);
  expect(functions).toEqual(['twice']);
  expect(code.match(/^fn /gm)).toHaveLength(1);
  expect(skipped.map(({ name }) => name).sort()).toEqual(['caller', 'nan', 'slope']);
  expect(said(skipped)).toEqual([
    expect.stringMatching(/^a.glsl:4:31: only what has a twin .* dFdx /),
    ...Array(2).fill('a.glsl:2:26: this constant is NaN, which WGSL cannot hold'),
  ]);
});

test('a switch takes text in proportion to its arms, up to the most that WGSL allows', () => {
  const switchOf = (count: number) =>
    translate(
      `int f(int x) { switch (x) { ${Array.from({ length: count }, (_, i) => `case ${i}: x++;`).join('')} } return x; }`,
    );
  expect(switchOf(1000).code.length).toBeLessThan(11 * switchOf(100).code.length);
  expect(said(switchOf(2000).skipped)).toEqual([
    'a.glsl:1:24: WGSL allows a switch 1023 labels, with its default. Split this one up',
  ]);
});

test('layers, references and projections become arguments of their own', () => {
  const calls = wgslOf(`
float a(highp sampler2DShadow s, vec4 p) { return textureProjLodOffset(s, p, 0.0, ivec2(-8, 7)); }
float b(highp sampler2DArrayShadow s, vec4 p) { return texture(s, p); }
float c(highp samplerCubeShadow s, vec4 p) { return texture(s, p); }
vec4 d(highp sampler3D s, vec4 p) { return textureProjGrad(s, p, p.xxx, p.yyy); }
ivec4 e(highp isampler2DArray s, ivec3 p) { return texelFetchOffset(s, p, 2, ivec2(1)); }`).match(/(?<=return ).*/g);
  expect(calls).toEqual([
    'textureSampleCompareLevel(s, sSampler, p.xy / p.w, p.z / p.w, vec2i(-8, 7));',
    'textureSampleCompareLevel(s, sSampler, p.xy, i32(floor(p.z + 0.5)), p.w);',
    'textureSampleCompareLevel(s, sSampler, p.xyz, p.w);',
    'textureSampleGrad(s, sSampler, p.xyz / p.w, p.xxx, p.yyy);',
    'textureLoad(s, p.xy + vec2i(1), p.z, 2);',
  ]);
});

const manyUniforms = Array.from({ length: 256 }, (_, i) => `u${i}`);
const ternaries = Array.from({ length: 130 }, (_, i) => `x == ${i} ? ${i} / x : `).join('');

// biome-ignore format: one case a line
test.each([
  ['uniform sampler2D s; vec4 g() { return textureOffset(s, vec2(0), ivec2(8, 0)); }', 'a constant offset from -8 to 7'],
  ['uniform sampler2D s; vec4 g() { return textureOffset(s, vec2(0), ivec2(0, -9)); }', 'a constant offset from -8 to 7'],
  ['uniform highp sampler2DShadow s; float g() { return textureLod(s, vec3(0), 1.0); }', 'only level 0 of a shadow map'],
  ['uniform float a; float b = 2.0 * a; float g() { return b; }', 'only as a constant'],
  [`uniform float ${manyUniforms}; float g() { return ${manyUniforms.join('+')}; }`, 'limit of 255 parameters'],
  [`uniform int x; int g() { return ${ternaries} 0; }`, 'limit of 127 levels'],
])('obstacle %# leaves out the function and its callers, and nothing else', (text, reason) => {
  const { functions, skipped } = translate(`${text} void f() { g(); } void e() { f(); } int other() { return 1; }`);
  expect(functions).toEqual(['other']);
  expect(skipped).toMatchObject(['g', 'f', 'e'].map((name) => ({ name, reason: expect.stringContaining(reason) })));
});
