import { expect, test } from 'vitest';
import { compileBounds } from '../../../../codegen/backends/bounds/index.js';
import { emitWgsl } from '../../../../codegen/backends/wgsl/index.js';
import { BUILT_IN_TYPES } from '../../../../codegen/front/keywords.js';
import { componentKind, typeName } from '../../../../codegen/ir/types.js';
import { builtins } from '../../../../codegen/lower/builtins/index.js';
import { compile } from '../../../../codegen/lower/compile.js';
import { findInLibrary, readLibrary } from '../../../../codegen/source/library.js';
import { hasWgsl, lookupsIn, readerOf, SAMPLER_TYPES } from '../../../harness/device/run/everySampler.js';
import { useWebGpu } from '../../../harness/device/webgpu/support.js';
import { twinsOf } from '../../support.js';
import { CORNERS } from './corners.js';
import { testRandomPrograms } from './random.js';

const device = useWebGpu();
const library = readLibrary();

/** The outputs of `f` on WebGPU. The whole file must compile with no warning. */
async function resultOf(text: string, inputs: number[] = [], textures = []) {
  const program = compile({ path: 'a.glsl', text });
  const { code, skipped } = emitWgsl(program);
  expect(skipped).toEqual([]);
  expect(await device.page.complaints(code), code).toEqual([]);
  return (await device.run(program.functions.at(-1), [inputs], textures))[0];
}

test.each<[string, string, number[], number[]]>([
  ['mod floors', 'vec3 f(vec2 x) { return vec3(mod(x, 4.0), mod(x.x, -4.0)); }', [-1, 9], [3, 1, -1]],
  [
    'operands are worked out from left to right',
    'ivec4 f(int i) { int a[3] = int[](0, 0, 0); a[i++] = i++; return ivec4(a[0], i + i++ * i, i > 2 ? i-- : 9, i); }',
    [0],
    [1, 8, 3, 2],
  ],
  [
    'an arm that is not chosen does nothing',
    'int bump(inout int n) { return ++n; } int f(int n) { n > 0 || bump(n) > 0; n < 0 ? bump(n) : 0; return n; }',
    [5],
    [5],
  ],
  [
    'an out argument is copied back at the end, to the place that it named at the start',
    `void g(out int a, inout int i, inout int j) { i++; a = 7; j += i; }
     ivec4 f(ivec3 v, int i) { g(v[i], i, v.z); return ivec4(v, i); }`,
    [1, 2, 3, 0],
    [7, 2, 4, 1],
  ],
  [
    'one variable may be two inout arguments',
    'int g(inout int a, inout int b) { a = 5; int seen = b; b = 5; return seen; } int f(int n) { return g(n, n); }',
    [1],
    [1],
  ],
  [
    'swizzles are assigned, also nested and indexed',
    'vec4 f(vec4 v, int i) { v.wzy.zx = v.xy; v.zyx[i] += 10.0; v.ba++; v.xy = v.yx; return v; }',
    [1, 2, 3, 4, 0],
    [1, 1, 14, 3],
  ],
  [
    'comparisons in a list are no template',
    'bvec4 f(int a, int b) { return bvec4(a < b, b > a, a < b >> 1, a < b || false == b > a); }',
    [1, 2],
    [1, 1, 0, 1],
  ],
  [
    'names that WGSL reserves or predeclares',
    `struct array { float type, type_; }; const float f32 = 2.0; float select(float _) { return _; }
     float f(array ref) { float vec3f = ref.type_, all = 1.0, ck_mod = mod(5.0, ref.type);
       return vec3(vec3f) == vec3(4) ? select(f32 * all + ck_mod) : 0.0; }`,
    [3, 4],
    [4],
  ],
  [
    'a name that hid a function only inside a block',
    'float f(float x) { { float max = 3.0; x += max; } for (int i = 0; i < 2; i++) { float x = 1.0; } return max(x, 0.0); }',
    [1],
    [4],
  ],
  [
    'constants wrap',
    'const int N = 1 << 31; uvec4 f(uint u) { return uvec4(N - 1, -1, -u, 0xffffffffu + 2u + uint(0xffffffff)); }',
    [1],
    [2 ** 31 - 1, 2 ** 32 - 1, 2 ** 32 - 1, 0],
  ],
  [
    'what WGSL refuses in constants compiles, on a path that is not taken',
    `float f(int i, float x) {
       if (i > 9) return float(i / 0 + i % 0 + (i << 32) + (i >> -1) + (i, 1) / (i, 0)) + clamp(x, 1.0, 0.0) + smoothstep(1.0, 1.0, x);
       return min(x, 1e39) + 1.0 / (1e38 * 10.0) + max(x, log(0.0)) + 1e-60; }`,
    [1, 2],
    [4],
  ],
  [
    'matrices take every operator',
    'mat2 f(mat2 m) { m++; m = -m / mat2(2.0, 1, 1, 2) + 1.0; m -= 1.0; m /= 0.5; return m == mat2(0) ? m : 8.0 / m; }',
    [1, 1, 3, 7],
    [-4, -2, -1, -1],
  ],
  [
    'structs and arrays are compared and chosen whole',
    `struct S { mat2 m; int a[2]; };
     bvec2 f(S s) { S t = s.a[0] > 0 ? s : S(mat2(1), int[](0, 0)); bool same = s == t; t.a[1]++; return bvec2(same, s != t); }`,
    [1, 2, 3, 4, 5, 6],
    [1, 1],
  ],
  [
    'a switch falls through its default, and keeps its variables',
    `int f(int n) { int sum = 0;
       for (int i = 0; i < n; i++) switch (i) { case 3: int k = 1000; sum += k; default: sum += 100; case 1: k = 1; sum += k; continue; case 2: sum += 10; }
       return sum; }`,
    [4],
    [1213],
  ],
  [
    'loops whose heads do more than WGSL allows',
    `int f(int n) { int sum = 0, last;
       for (int i = 0, j = n; i < j; i++, j--) { if (i == 1) continue; sum += j; }
       while (bool more = n-- > 3) sum += 10;
       for (last = 0; ; last++) if (last > 2) return sum + 100 * last; }`,
    [5],
    [328],
  ],
  [
    'isnan and isinf see inputs',
    'bvec4 f(vec2 v) { return bvec4(isnan(v), isinf(v.x), isinf(v.y)); }',
    [NaN, -Infinity],
    [1, 0, 0, 1],
  ],
])('%s', async (_, text, inputs, expected) => {
  expect(await resultOf(text, inputs)).toEqual(expected);
});

test('texels are numbered as in memory, on every level', async () => {
  const text = `vec4 f(sampler2D map) { return vec4(texelFetch(map, ivec2(1, 0), 0).x,
    texelFetchOffset(map, ivec2(0), 0, ivec2(0, 1)).x, texelFetch(map, ivec2(0), 1).x, textureSize(map, 0).x); }`;
  const map = { width: 3, height: 2, levels: [[1, 2, 3, 4, 5, 6], [7]] };
  expect(await resultOf(text, [], [map])).toEqual([2, 4, 7, 3]);
});

/** The outputs of `f` in a file that includes chunks. */
async function resultWith(names: string[], text: string, rows: number[][], textures = []) {
  const includes = names.map((name) => `#include <cullkit/${name}>\n`).join('');
  const resolveInclude = (name: string) => findInLibrary(library, name);
  return device.run(
    compile({ path: 'a.glsl', text: includes + text }, { resolveInclude }).functions.at(-1),
    rows,
    textures,
  );
}

test('against a depth buffer that WebGPU drew, a rect is flipped first', async () => {
  const depths = { width: 4, height: 4, levels: [await device.page.renderUpperWall(4)] };
  const text = 'bool f(vec4 rect, sampler2D depths) { return rectOccluded(flipRect(rect), 0.5, depths, 1); }';
  const [high, low] = [0.6, 0.1].map((v) => [0.1, v, 0.9, v + 0.3]);
  expect(await resultWith(['rectOccluded', 'flipRect'], text, [high, low], [depths])).toEqual([[1], [0]]);
});

test('a box of ±3e38 is transformed to the largest floats, and kept', async () => {
  const text = `bool f(float size, mat4 m, vec4 p, out vec3 lo, out vec3 hi) {
    transformAabb(vec3(-size), vec3(size), m, lo, hi); return boxInFrustum(lo, hi, vec4[](p, p, p, p, p, p)); }`;
  const row = [3e38, 2, 1, 0, 0, -1, 2, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0.6, -0.8, 0, -5];
  const largest = Math.fround(3.4028234e38);
  expect(await resultWith(['transformAabb', 'boxInFrustum'], text, [row])).toEqual([
    [1, -largest, -largest, -largest, largest, largest, largest],
  ]);
});

test('the built-ins that WGSL lacks or names otherwise are within their bounds', async () => {
  const text = `void f(mat4 m, vec4 v, out mat4 a, out mat3 b, out mat2 c, out vec4 d, out vec4 e, out vec4 g, out vec2 h, out mat3x2 o) {
    a = inverse(m); b = inverse(mat3(m)); c = inverse(mat2(m)); o = outerProduct(v.xy, v.yzw);
    d = vec4(normalize(v.y), reflect(v.x, 1.0), refract(-1.0, sign(v.x), v.x), faceforward(v.x, v.y, v.z));
    e = vec4(atan(v.y, v.x), inversesqrt(v.w), roundEven(v.z), dot(v.x, v.y));
    g = vec4(unpackSnorm2x16(packSnorm2x16(v.xy)), unpackHalf2x16(packHalf2x16(v.zw)));
    h.x = modf(v.y * 7.0, h.y); }`;
  const inputs = [4, 1, 0, 2, -1, 5, 2, 0, 1, -2, 6, 1, 3, 1, -1, 7, 0.25, -0.75, 2.5, 4];
  const { low, high } = compileBounds(compile({ path: 'a.glsl', text }).functions[0].ir)(inputs, []);
  for (const [i, result] of (await resultOf(text, inputs)).entries()) {
    expect(high[i] - low[i], `output ${i}`).toBeLessThan(0.01);
    expect(result, `output ${i}`).toBeGreaterThanOrEqual(low[i]);
    expect(result, `output ${i}`).toBeLessThanOrEqual(high[i]);
  }
});

test('every overload of every built-in compiles, on variables and on constants', async () => {
  const types = [...new Set([...BUILT_IN_TYPES.values()].filter(componentKind).map(typeName))].map((name) =>
    BUILT_IN_TYPES.get(name),
  );
  const plain = types.filter(({ kind }) => kind !== 'matrix');
  const lists = types.flatMap((a) => [[a], ...types.flatMap((b) => [[a, b], ...plain.map((c) => [a, b, c])])]);
  const functions = [...builtins]
    .filter(([name]) => !/dFd|fwidth/.test(name))
    .flatMap(([name, { resultType, writesLast }]) =>
      lists
        .filter((list) => (list.length < 3 || /clamp|mix|smooth|face|refract/.test(name)) && resultType(list))
        .flatMap((list) => {
          const parameters = list.map((type, i) => `${typeName(type)} a${i}`);
          const constants = list.map((type, i) => `${typeName(type)}(${name === 'acosh' ? 2 : (i + 1) / 4})`);
          const calls = [list.map((_, i) => `a${i}`), ...(writesLast ? [] : [constants])];
          return calls.map(
            (args, i) => `${typeName(resultType(list))} ${name}${i}_(${parameters}) { return ${name}(${args}); }`,
          );
        }),
    );
  const { code, skipped } = emitWgsl(compile({ path: 'a.glsl', text: functions.join('\n') }));
  expect(functions.length).toBeGreaterThan(700);
  expect(skipped).toEqual([]);
  expect(await device.page.complaints(code)).toEqual([]);
});

testRandomPrograms(device, 0, 4);

const times = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join('\n');

/** What `int f(int)` gives on WebGPU for each input. */
async function resultsFor(text: string, inputs: number[]) {
  const program = compile({ path: 'a.glsl', text });
  expect(await device.page.complaints(emitWgsl(program).code)).toEqual([]);
  return (
    await device.run(
      program.functions[0],
      inputs.map((input) => [input]),
    )
  ).flat();
}

test('a default that falls through is entered only when no label matches', async () => {
  const text = 'int f(int x) { int s = 0; switch (x) { default: s += 1; case 1: s += 2; case 2: s += 4; } return s; }';
  expect(await resultsFor(text, [0, 1, 2])).toEqual([7, 6, 4]);
});

test('a long run of arms that fall through is entered at the right one', async () => {
  const arms = times(40, (i) => `${i === 30 ? 'default' : `case ${i}`}: s++;`);
  expect(await resultsFor(`int f(int x) { int s = 0; switch (x) { ${arms} } return s; }`, [0, 29, 77, 39])).toEqual([
    40, 11, 10, 1,
  ]);
});

test.each([
  ['assign', `int s; ${times(130, (i) => `if (x++ < ${2 * i + 1}) s = ${i}; else`)} s = -1; return s;`],
  ['return', `${times(130, (i) => `if (x++ < ${2 * i + 1}) return ${i}; else`)} return -1;`],
])('of 130 else-ifs that %s, the first that holds is taken', async (_, body) => {
  expect(await resultsFor(`int f(int x) { ${body} }`, [0, 77, 129, 130])).toEqual([0, 77, 129, -1]);
});

test('the deepest nesting that is translated compiles', async () => {
  const nested = (depth: number) =>
    `int f(int x) { ${times(depth, (i) => `if (x > ${i}) { x++;`)} ${'}'.repeat(depth)} return x; }`;
  expect(await resultsFor(nested(62), [1])).toEqual([63]);
  expect(emitWgsl(compile({ path: 'a.glsl', text: nested(63) })).skipped).toMatchObject([
    { reason: expect.stringContaining('limit of 127 levels') },
  ]);
});

test('a constant whose value GLSL leaves undefined has the value of its twin', async () => {
  const text =
    'vec2 f(float x) { const float c = clamp(1.0, 3.0, 2.0); return x * vec2(smoothstep(1.0, 0.0, 0.25), c); }';
  expect(await resultOf(text, [1])).toEqual([0.84375, 2]);
});

test.each(CORNERS)('as in the twin: %s', async (_, body, above = '') => {
  const text = `${above} ivec4 f(int a, int b, int c) { ${body} }`;
  const rows = [
    [1, 3, 2],
    [5, 2, 7],
    [1, 1, 4],
    [5, 3, 1],
    [2, 6, 3],
  ];
  const { f } = await twinsOf(text);
  const compiled = compile({ path: 'a.glsl', text }).functions.at(-1);
  expect(await device.run(compiled, rows)).toEqual(rows.map((row) => [...f(...row)]));
});

test('every lookup that WGSL has compiles, and the others are left out', async () => {
  const readers = SAMPLER_TYPES.flatMap((type) => lookupsIn(type).map((call) => ({ type, call })));
  const text = readers.map(({ type, call }, i) => readerOf(type, [call]).replace('read_', `f${i}_`)).join('\n');
  const { code, skipped } = emitWgsl(compile({ path: 'a.glsl', text }));
  expect(await device.page.complaints(code)).toEqual([]);
  expect(skipped.map(({ name }) => name)).toEqual(
    readers.flatMap(({ type, call }, i) => (hasWgsl(type, call) ? [] : `f${i}_${type}`)),
  );
});

test('outputs and textures are passed down through calls, beside arguments with effects', async () => {
  const text = `uniform sampler2D map; uniform int lane; out vec4 colour;
    vec4 read(sampler2D s, int i) { return textureLod(s, vec2(i), 0.0); }
    void paint(int i) { colour = read(map, i++); colour[lane] = texture(map, vec2(0)).x; }
    void main() { paint(1); gl_Position = vec4(0); }`;
  const { code, functions } = emitWgsl(compile({ path: 'a.vert', text }));
  expect(functions).toEqual(['read_', 'paint', 'main_']);
  expect(await device.page.complaints(code), code).toEqual([]);
});
