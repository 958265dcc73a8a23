import { expect, test } from 'vitest';
import { compile } from '../../../../codegen/lower/compile.js';
import { Random } from '../../../oracle/random.js';
import { randomProgram, randomScalar } from '../random/programs.js';
import { inputKinds, twinRunner } from '../random/runners.js';

/** The sign of a zero is left open. */
const unsigned = (rows: number[][]) => rows.map((row) => row.map((value) => value + 0));

export function testRandomPrograms(device, first: number, count: number) {
  const seeds = Array.from({ length: count }, (_, i) => first + i);
  test.each(seeds)('the WGSL of random program %i gives what its twin gives', async (seed) => {
    const { functions } = compile({ path: `seed ${seed}`, text: randomProgram(seed, 1) });
    const entry = functions[functions.length - 1];
    const random = new Random(seed, 1);
    const rows = Array.from({ length: 64 }, () => inputKinds(entry).map((kind) => randomScalar(random, kind)));
    const expected = unsigned(await (await twinRunner(functions, 32))(entry, rows));
    const results = unsigned(await device.run(entry, rows));
    expect(results).toEqual(expected);
  });
}
