import { expect, test } from 'vitest';
import { compile } from '../../../../codegen/lower/compile.js';
import { CpuClock } from '../../../../harness/device/timing/cpuClock.js';

/** What a twin of this signature is given in a trial. It then spoils its `inout` argument. */
async function argumentsSeen(text: string, calls: number[][], trial: { form: 'kernel' | 'empty'; calls: number }) {
  const [{ name, glslName, signature }] = compile({ path: 'f.glsl', text }).functions;
  const seen: number[][] = [];
  const twin = (i: number, state: { at: Float64Array }) => {
    seen.push([i, ...state.at]);
    state.at.fill(-1);
  };
  const clock = new CpuClock(new Map([[name, twin]]));
  const batch = { count: calls.length, inputs: Uint32Array.from(calls.flat()), textures: [] };
  const subject = await clock.load({ name, glslName, signature, glsl: text }, batch);
  seen.length = 0;
  await clock.time([{ subject, ...trial }]);
  return seen;
}

const GLSL = 'struct State { ivec2 at; }; void f(int i, inout State state) { state.at += i; }';
const [A, B] = [
  [1, 2, 3],
  [4, 5, 6],
];

test('a trial goes round the cases, and an inout argument starts afresh each time', async () => {
  expect(await argumentsSeen(GLSL, [A, B], { form: 'kernel', calls: 5 })).toEqual([A, B, A, B, A]);
});

test('the empty kernel does not call the twin', async () => {
  expect(await argumentsSeen(GLSL, [A, B], { form: 'empty', calls: 5 })).toEqual([]);
});
