import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { countOperations } from '../../../../codegen/backends/operationCounts.js';
import { emitTwins } from '../../../../codegen/backends/twins/index.js';
import { compile } from '../../../../codegen/lower/compile.js';
import { scratchFolder } from '../../../support/scratch.js';
import { twinsOf } from '../../support.js';
import { randomProgram } from '../random/programs.js';

const codeOf = (text: string, language: 'ts' | 'js' = 'ts') =>
  emitTwins(compile({ path: 'test.glsl', text }).functions, { precision: 32, language });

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

    /** Something from a caller, which may have any shape. */
    type Fields = { readonly [key: string]: Fields };

    /** What was passed in place of numbers, and what to do about it. */
    function describeValue(value: unknown): string {
      if (typeof value !== 'object' || value === null) return typeof value === 'string' ? \`'\${value}'\` : String(value);
      const given = value as Fields;
      if (given.elements) return 'a matrix object. Pass its .elements';
      if (given.toArray) return 'a vector object. Pass its .toArray()';
      if (typeof given.length !== 'number') return 'an object';
      return typeof given[0] === 'object'
        ? 'an array of objects. Pass their numbers in one flat array'
        : \`an array of \${given.length}\`;
    }

    /** Called only for a value that is no number. Throws, unless it stands for one, as \`true\` and '2' do. */
    function checkNumber(value: unknown, what: string): number {
      if (Number.isNaN(Number(value))) throw new TypeError(\`\${what} needs a number, and got \${describeValue(value)}.\`);
      return Number(value);
    }

    /** Called only if the last element that a twin reads is no number. */
    function checkArray(value: unknown, last: number, what: string, size: number): void {
      if (typeof value === 'object' && !Number.isNaN(Number((value as Fields)?.[last]))) return;
      throw new TypeError(\`\${what} needs an array of \${size} numbers, and got \${describeValue(value)}.\`);
    }

    /** Called only if the last element that a twin writes is no number yet. An array or a plain object will grow. */
    function checkOutput(value: unknown, what: string, size: number): void {
      const given = value as Fields;
      const isVector = given?.elements || given?.x !== undefined || given?.r !== undefined || given?.min;
      if (typeof value === 'object' && value && !ArrayBuffer.isView(value) && (Array.isArray(value) || !isVector)) return;
      const got = describeValue(value).replace('Pass its .toArray()', 'Pass an array, and give that to its .fromArray()');
      throw new TypeError(\`\${what} is written to, so it needs an array with room for \${size}, and got \${got}.\`);
    }

    /**
     * Steps along a ray.
     *
     * GLSL: \`vec2 along(vec2 origin, vec2 direction, float t)\`
     * @param t How far.
     */
    export function along<T extends Out = Float32Array>(origin: ArrayLike<number>, direction: ArrayLike<number>, t: number, dst: T = new Float32Array(2) as unknown as T): T {
      if (typeof dst?.[1] !== 'number') checkOutput(dst, 'along: vec2 dst', 2);
      if (typeof direction?.[1] !== 'number') checkArray(direction, 1, 'along: vec2 direction', 2);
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
      if (typeof origin?.[1] !== 'number') checkArray(origin, 1, 'along: vec2 origin', 2);
      const origin_x = fround(origin[0]);
      const origin_y = fround(origin[1]);
      dst[0] = fround(origin_x + offset_x);
      dst[1] = fround(origin_y + offset_y);
      return dst;
    }
    "
  `);
});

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

test('a word of JavaScript is exported as it is, but for then, which would make the module a promise', async () => {
  const twins = await twinsOf('int delete() { return 1; } int texel() { return 2; } int then() { return 3; }');
  expect([twins.delete(), twins.texel(), twins.then_2()]).toEqual([1, 2, 3]);
});

test('a line comment cannot end the doc comment early', async () => {
  expect((await twinsOf('// One */ throw 1; /*\nint f() { return 1; }')).f()).toBe(1);
});

test('twins pass a strict type check, in TypeScript and by their JSDoc', () => {
  const folder = scratchFolder();
  const texts = [
    `${OVERLOADS}\nvec4 delete(sampler2D s) { return texelFetch(s, ivec2(0), 0); }\nuint bits(vec2 v) { return packHalf2x16(v); }`,
    ...Array.from({ length: 30 }, (_, seed) => randomProgram(seed, 1)),
  ];
  for (const [i, text] of texts.entries()) writeFileSync(join(folder, `typed${i}.ts`), codeOf(text));
  writeFileSync(
    join(folder, 'plain.js'),
    codeOf(
      'struct S { vec2 p; bool b; };\nS f(S s, sampler2D t, out float x) { x = min(texelFetch(t, ivec2(0), 0).x, 1.0); return s; }',
      'js',
    ),
  );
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
