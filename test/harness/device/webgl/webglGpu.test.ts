import { afterAll, beforeAll, expect, test } from 'vitest';
import type { Texture } from '../../../../codegen/backends/runtime/textures.js';
import { compile } from '../../../../codegen/lower/compile.js';
import { type InPage, loadModule, startBrowser, type TestBrowser } from '../../../support/browser.js';
import type * as Page from './webglGpu.page.js';

let browser: TestBrowser;
let page: InPage<typeof Page>;

beforeAll(async () => {
  browser = await startBrowser();
  page = await loadModule<typeof Page>(await browser.open(), 'test/harness/device/webgl/webglGpu.page.ts');
});
afterAll(() => browser.close());

const bits = (...floats: number[]) => [...new Uint32Array(Float32Array.from(floats).buffer)];
const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);

/** Runs the last function of the text. */
function run(
  text: string,
  calls: number[][],
  options: { textures?: Texture[]; fault?: Page.Fault; glsl?: string } = {},
) {
  const { name, glslName, signature } = compile({ path: 'test.glsl', text }).functions.at(-1) ?? expect.unreachable();
  const kernel = { name, glslName, signature, glsl: options.glsl ?? text };
  return page.run(kernel, calls, options.textures ?? [], options.fault ?? null);
}

test('floats cross bit for bit, with their sign of zero and infinities', async () => {
  const values = bits(-0, Number.POSITIVE_INFINITY, 1 / 3, -3e38);
  expect(await run('vec4 f(vec4 v) { return v.wzyx; }', [values])).toEqual([...values].reverse());
});

test('the result comes first, then out and inout parameters in order', async () => {
  const text = 'bool f(inout int i, bvec2 b, out uint u) { u = uint(i); i -= 1; return b.x && !b.y; }';
  const calls = [
    [0x80000000, 1, 0],
    [0, 1, 1],
  ];
  expect(await run(text, calls)).toEqual([1, 0x7fffffff, 0x80000000, 0, 0xffffffff, 0]);
});

test('structs, arrays and matrices are flat, columns first', async () => {
  const text = `struct Part { mat2x3 m; bool on; };
    struct Whole { Part parts[2]; ivec2 pick; };
    Part f(Whole w, out float corner[2]) {
      corner = float[2](w.parts[0].m[1][0], w.parts[1].m[0][2]);
      return w.parts[w.pick.y];
    }`;
  const call = [...bits(1, 2, 3, 4, 5, 6), 0, ...bits(7, 8, 9, 10, 11, 12), 1, 0, 1];
  expect(await run(text, [call])).toEqual([...bits(7, 8, 9, 10, 11, 12), 1, ...bits(4, 9)]);
});

test('150 inputs and 150 outputs pass, more than attributes or one capture hold', async () => {
  const text = 'void f(int a[150], out int b[150]) { for (int i = 0; i < 150; i++) b[i] = a[149 - i]; }';
  const calls = [upTo(150), upTo(150).map((i) => 1000 + i)];
  expect(await run(text, calls)).toEqual(calls.flatMap((call) => [...call].reverse()));
});

test('a batch larger than one draw keeps its order', async () => {
  const calls = upTo(20001).map((i) => [i, 1, 2, 3, 4]);
  expect(await run('int f(ivec4 a, int b) { return a.x + b; }', calls)).toEqual(upTo(20001).map((i) => i + 4));
});

test('a function with no parameters runs', async () => {
  expect(await run('int f() { return 7; }', [[], []])).toEqual([7, 7]);
});

test('each sampler gets its own texture with all its levels', async () => {
  const text = `vec2 f(sampler2D a, ivec2 at, sampler2D b) {
    return vec2(texelFetch(a, at, 0).r + texelFetch(a, ivec2(0), 1).r, texelFetch(b, ivec2(0), 0).a);
  }`;
  const textures = [
    { width: 3, height: 2, levels: [[1, 2, 3, 4, 5, 6], [100]] },
    { width: 1, height: 1, channels: 4, levels: [[7, 8, 9, 10]] },
  ];
  expect(await run(text, [[2, 1]], { textures })).toEqual(bits(106, 10));
});

test("a kernel may use the wrapper's own names", async () => {
  const text = `const int ckw_inputs = 1; const int ckw0_result = 2;
    int ckw_fetch(int ckw_page) { return ckw_page + ckw_inputs + ckw0_result; }`;
  expect(await run(text, [[10]])).toEqual([13]);
});

test('outputs that the device never wrote do not read as zero', async () => {
  expect(await run('bool f(int i) { return false; }', [[1]], { fault: 'draws nothing' })).toEqual([0xdeadbeef]);
});

test('a lost context is an error, not a result', async () => {
  const outcome = await run('int f(int i) { return i; }', [[1]], { fault: 'loses its context' });
  expect(outcome).toBe('ContextLostError: The WebGL context was lost');
});

test("a shader that the driver refuses gives the driver's words, without the source", async () => {
  const outcome = await run('int f(int i) { return i; }', [[1]], { glsl: 'int f(int i) { return missing; }' });
  expect(outcome).toMatch(/^KernelError: The driver refused the shader: ERROR: .*'missing' : undeclared identifier/);
  expect(outcome).not.toContain('#version');
});
