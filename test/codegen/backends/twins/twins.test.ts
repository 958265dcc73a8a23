import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generateTwin } from '../../../../codegen/backends/generate.js';
import { countOperations } from '../../../../codegen/backends/operationCounts.js';
import { emitTwins, overloadWarnings } from '../../../../codegen/backends/twins/index.js';
import { compile } from '../../../../codegen/lower/compile.js';
import { scratchFolder } from '../../../support/scratch.js';
import { twinsOf } from '../../support.js';
import { randomProgram } from '../random/programs.js';

const codeOf = (text: string, language: 'ts' | 'js' = 'ts') =>
  emitTwins(compile({ path: 'test.glsl', text }).functions, { precision: 32, language });

test('every step is rounded to 32 bits, or none', async () => {
  const text = 'float f(float a) { return (a + 16777216.0) - 16777216.0 + 0.1; }';
  expect((await twinsOf(text)).f(0.5)).toBe(Math.fround(0.1));
  expect((await twinsOf(text, { precision: 64 })).f(0.5)).toBe(0.6);
});

test('dst is returned, and may be an input', async () => {
  const { turn } = await twinsOf('vec3 turn(vec3 v) { return v.yzx; }');
  const v = [1, 2, 3];
  expect(turn(v)).toEqual(Float32Array.of(2, 3, 1));
  expect(turn(v, v)).toBe(v);
  expect(v).toEqual([2, 3, 1]);
});

test('out parameters may be the inputs, and a scalar travels in an array of one', async () => {
  const { swap } = await twinsOf(
    'void swap(vec2 a, vec2 b, out vec2 c, out vec2 d, inout int n, out bool odd) { c = b; d = a; odd = ++n % 2 == 1; }',
  );
  const [a, b, n, odd] = [[1, 2], [3, 4], [2], [0]];
  swap(a, b, a, b, n, odd);
  expect([a, b, n, odd]).toEqual([[3, 4], [1, 2], [3], [1]]);
});

test('a struct is an object', async () => {
  const { advance } = await twinsOf(
    'struct Ray { vec2 at; bool hit; float t[2]; };\nRay advance(Ray rays[2]) { rays[1].at += 1.0; rays[1].hit = !rays[0].hit; return rays[1]; }',
  );
  const ray = { at: [1, 2], hit: false, t: [5, 6] };
  expect(advance([ray, ray])).toEqual({ at: Float32Array.of(2, 3), hit: true, t: Float32Array.of(5, 6) });
  expect(ray).toEqual({ at: [1, 2], hit: false, t: [5, 6] });
});

test('a sampler2D is its size and its levels', async () => {
  const { read } = await twinsOf(
    'vec4 get(sampler2D s, ivec2 p, int level) { return texelFetch(s, p, level); }\nvec4 read(sampler2D unused, sampler2D s, int level) { return get(s, textureSize(s, level) - 1, level); }',
  );
  const texture = {
    width: 3,
    height: 2,
    channels: 2,
    levels: [
      [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 4, 5],
      [6, 7],
    ],
  };
  expect([...read(undefined, texture, 0), ...read(undefined, texture, 1)]).toEqual([4, 5, 0, 1, 6, 7, 0, 1]);
});

const OVERLOADS = `
float size(float x) { return x; }
float size(vec2 v) { return v.x + v.y; }
vec3 size(vec3 v, bool b) { return b ? v : -v; }
uint hash(uint x) { return x; }
uint hash(float x) { return 7u; }`;

test('an overloaded name picks by the arguments, and refuses to guess', async () => {
  const twins = await twinsOf(OVERLOADS);
  expect([twins.size(2), twins.size([3, 4]), twins.size([1, 2, 3], false, [])]).toEqual([2, 7, [-1, -2, -3]]);
  expect([twins.hash_uint(1), twins.hash_float(1)]).toEqual([1, 7]);
  expect(() => twins.hash(1)).toThrow('Call one of: hash_uint, hash_float');
});

test('where a dst would be taken for the argument of another overload, a warning and the types say what to call', () => {
  const text = `vec2 turn(vec2 v, float a) { return v * a; }
    vec2 turn(vec2 v, float a, vec2 pivot) { return pivot + turn(v - pivot, a); }`;
  const advice = 'To pass a dst, call turn_vec2_float';
  expect(overloadWarnings(compile({ path: 'test.glsl', text }).functions)).toMatchObject([
    { place: { line: 1 }, message: expect.stringContaining(advice) },
  ]);
  expect(codeOf(text)).toContain(
    `${advice}.\n */\nexport function turn(v: ArrayLike<number>, a: number): Float32Array;`,
  );
  expect(overloadWarnings(compile({ path: 'test.glsl', text: OVERLOADS }).functions)).toEqual([]);
});

test('a word of JavaScript is exported as it is, but for then, which would make the module a promise', async () => {
  const twins = await twinsOf('int delete() { return 1; } int texel() { return 2; } int then() { return 3; }');
  expect([twins.delete(), twins.texel(), twins.then_2()]).toEqual([1, 2, 3]);
});

test('a line comment cannot end the doc comment early', async () => {
  expect((await twinsOf('// One */ throw 1; /*\nint f() { return 1; }')).f()).toBe(1);
});

const SHADER = `
struct Wave { vec2 direction; float height; };
uniform Wave waves[2];
uniform Camera { mat4 view; };
uniform vec3 tint;
uniform vec4 bones[40];
uniform bool isOn;
uniform sampler2D maps[2], heights;
in vec4 position;
out float depth;
float seed = 1.0;
float wave(Wave w, float x) { return w.height * sin(x) + seed++; }
float wave(vec2 p) { return wave(waves[1], p.x) + texture(heights, p).r + texelFetch(maps[1], ivec2(p), 0).g; }
void main() { depth = isOn ? wave(position.xy) : tint.r; gl_Position = view * bones[gl_VertexID]; }`;

test('twins pass a strict type check, in TypeScript and by their JSDoc', () => {
  const folder = scratchFolder();
  const texts = [
    `${OVERLOADS}\nvec4 delete(sampler2D s) { return texelFetch(s, ivec2(0), 0); }\nuint bits(vec2 v) { return packHalf2x16(v); }`,
    ...Array.from({ length: 12 }, (_, seed) => randomProgram(seed, 1, seed % 2 === 0)),
  ];
  for (const [i, text] of texts.entries()) writeFileSync(join(folder, `typed${i}.ts`), codeOf(text));
  writeFileSync(
    join(folder, 'plain.js'),
    codeOf(
      'struct S { vec2 p; bool b; };\nS f(S s, sampler2D t, out float x) { x = min(texelFetch(t, ivec2(0), 0).x, 1.0); return s; }',
      'js',
    ),
  );
  writeFileSync(join(folder, 'shaderTs.ts'), codeOf(SHADER));
  writeFileSync(join(folder, 'shaderJs.js'), codeOf(SHADER, 'js'));
  for (const name of ['shaderTs', 'shaderJs']) {
    writeFileSync(
      join(folder, `${name}User.ts`),
      `import { withUniforms } from './${name}.js';
       declare const material: { uniforms: { [name: string]: { value: any } } };
       const { main, wave_vec2 } = withUniforms(material.uniforms);
       export const position: Float32Array = main({ position: { x: 0, y: 0, z: 0 }, gl_VertexID: 0 }).gl_Position;
       export const height: number = wave_vec2([0, 0]);
       withUniforms({ other: 1 });
       withUniforms({ tint: { value: { r: 0, g: 0, b: 0 } }, heights: { value: null }, waves: [{ direction: [0, 0], height: 1 }] });
       type Takes<Values> = Values extends Parameters<typeof withUniforms>[0] ? true : false;
       export const takesText: Takes<{ tint: { value: 'red' } }> = false;`,
    );
  }
  const fragment = `uniform sampler2D map; varying vec2 vUv; varying vec3 vNormal; varying float unused;
    float edge(float x) { for (int i = 0; i < 2; i++) x = fwidth(x); return x; }
    void main() { if (vNormal.z < 0.0) discard; gl_FragColor = texture2D(map, vUv) * edge(vUv.x); }`;
  for (const language of ['ts', 'js'] as const) {
    for (const [name, source] of Object.entries({ lit: fragment, flat: 'void main() { gl_FragColor = vec4(1); }' })) {
      writeFileSync(join(folder, `${name}_${language}.${language}`), generateTwin('a.frag', { source, language }).code);
    }
    writeFileSync(
      join(folder, `fragmentUser_${language}.ts`),
      `import { withUniforms } from './lit_${language}.js';
       import * as flat from './flat_${language}.js';
       const { main, renderImage } = withUniforms({ map: { width: 1, height: 1, data: new Uint8ClampedArray(4) } });
       const inputs = { vUv: [0, 0], vNormal: [0, 0, 1] };
       export const colour: Float32Array | undefined = main({ ...inputs, unused: 1, gl_FragCoord: [0, 0, 0, 1] })?.gl_FragColor;
       export const data: Float32Array = renderImage(2, 2, { vNormal: (u, v) => [u, v, 1], unused: (u) => u }).data;
       export const plain: number = flat.main().gl_FragColor[0] + flat.renderImage(1, 1).width;
       // @ts-expect-error It may be discarded.
       main(inputs).gl_FragColor;
       // @ts-expect-error A vec3 has no default.
       renderImage(2, 2, {});
       // @ts-expect-error The name is misspelt.
       renderImage(2, 2, { ...inputs, vUV: [0, 0] });`,
    );
  }
  writeFileSync(
    join(folder, 'user.ts'),
    `import { size } from './typed0.js';
     import { f } from './plain.js';
     export const sum: number = size([1, 2]);
     export const made: Float32Array = size([1, 2, 3], true);
     export const given: number[] = size([1, 2, 3], true, [0, 0, 0]);
     export const inner: Float32Array = f({ p: [0, 0], b: true }, { width: 1, height: 1, levels: [[0]] }, [0]).p;`,
  );
  const compilerOptions = {
    strict: true,
    noUnusedLocals: true,
    noEmit: true,
    allowJs: true,
    target: 'es2020',
    module: 'preserve',
    types: [],
    lib: ['es2020'],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const check = () =>
    execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', folder], { stdio: 'inherit' });
  expect(check).not.toThrow();
});

test('operations are counted as written, less what no output needs', () => {
  const text = 'vec2 f(mat4 m, vec3 p) { vec4 clip = m * vec4(p, 1.0); return max(clip.xy / clip.w, -1.0); }';
  const [{ ir }] = compile({ path: 'test.glsl', text }, { flatten: true }).functions;
  expect(countOperations(ir)).toMatchObject({ multiply: 9, add: 9, divide: 2, minMax: 2, integer: 0 });
});
