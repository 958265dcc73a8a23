import { isDeepStrictEqual } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import type { CompiledFunction } from '../../../../codegen/ir/program.js';
import { compile } from '../../../../codegen/lower/compile.js';
import { Random } from '../../../oracle/random.js';
import { startBrowser, type TestBrowser } from '../../../support/browser.js';
import { randomProgram, randomScalar } from './programs.js';
import { driverRunner, inputKinds, type Runner, simdRunner, twinRunner } from './runners.js';

// A longer run: RANDOM_PROGRAMS=1000 npx vitest run test/codegen/backends/random/random
const PROGRAMS = Number(process.env.RANDOM_PROGRAMS ?? 24);

let browser: TestBrowser;
let driver: (glsl: string) => Runner;
beforeAll(async () => {
  browser = await startBrowser();
  driver = await driverRunner(browser);
});
afterAll(() => browser.close());

function programOf(seed: number, flatten: boolean) {
  const text = randomProgram(seed, 1);
  const { functions } = compile({ path: `seed ${seed}`, text }, { flatten });
  const entry = functions[functions.length - 1];
  const random = new Random(seed, 1);
  const rows = Array.from({ length: 64 }, () => inputKinds(entry).map((kind) => randomScalar(random, kind)));
  return { text, functions, entry, rows };
}

/** GLSL leaves the sign of a zero open. */
async function resultsOf(runner: Runner, entry: CompiledFunction, rows: number[][]) {
  return (await runner(entry, rows)).map((row) => row.map((value) => value + 0));
}

const seeds = Array.from({ length: PROGRAMS }, (_, seed) => seed);

test.each(seeds)('the twins of random program %i give what a WebGL2 driver gives', async (seed) => {
  const { text, functions, entry, rows } = programOf(seed, false);
  const results = await resultsOf(await twinRunner(functions, 32), entry, rows);
  const expected = await resultsOf(driver(text), entry, rows);
  for (const [i, row] of rows.entries()) {
    // The software drivers can get a do-while wrong when neighbouring vertices leave it at different times.
    if (!isDeepStrictEqual(results[i], expected[i])) [expected[i]] = await resultsOf(driver(text), entry, [row]);
  }
  expect(results).toEqual(expected);
  expect(await resultsOf(await twinRunner(functions, 64), entry, rows)).toEqual(expected);
  expect(await resultsOf(await twinRunner(programOf(seed, true).functions, 32), entry, rows)).toEqual(expected);
});

test('the SIMD version of random programs gives what their twins give', async () => {
  const programs = seeds.slice(0, PROGRAMS / 2).map((seed) => programOf(seed, true));
  const entries = programs.map(({ entry }, i) => ({
    ...entry,
    name: `entry${i}`,
    ir: { ...entry.ir, name: `entry${i}` },
  }));
  const simd = await simdRunner(entries);
  for (const [i, { functions, entry, rows }] of programs.entries()) {
    expect(await simd(entries[i], rows)).toEqual(await (await twinRunner(functions, 32))(entry, rows));
  }
}, 600_000);
