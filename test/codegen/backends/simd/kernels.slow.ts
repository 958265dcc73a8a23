import { expect, test } from 'vitest';
import { manyExtension } from '../../../../codegen/backends/simd/many.js';
import { emitTwins } from '../../../../codegen/backends/twins/index.js';
import { inputsOf, outputsOf, scalarCount } from '../../../../codegen/ir/types.js';
import { compile } from '../../../../codegen/lower/compile.js';
import { Random } from '../../../oracle/random.js';
import { importText } from '../../support.js';
import { randomProgram, randomScalar } from '../random/programs.js';
import { inputKinds, twinRunner } from '../random/runners.js';

// A longer run: RANDOM_PROGRAMS=100 npx vitest run --config test/slow.config.ts test/codegen/backends/simd
const seeds = Array.from({ length: Number(process.env.RANDOM_PROGRAMS ?? 8) }, (_, seed) => seed);
const ITEMS = 63;

test.each(seeds)(
  'nameMany of random program %i gives what its twin gives, whichever inputs are shared',
  async (seed) => {
    const { functions } = compile({ path: `seed ${seed}`, text: randomProgram(seed, 1) });
    const entry = functions[functions.length - 1];
    // Every other program keeps its calls and loops, as one that is too large to inline does.
    const chosen = seed % 2 === 0 ? entry : Object.create(entry, { flattened: { value: () => undefined } });
    const extend = (module) => manyExtension([chosen], module, (warning) => expect.unreachable(warning.message));
    const many = (await importText(emitTwins(functions, { precision: 32, language: 'js', extend })))[
      `${entry.name}Many`
    ];
    const twin = await twinRunner(functions, 32);

    const random = new Random(seed, 1);
    const { parameters, returns } = entry.signature;
    const inputs = inputsOf(entry.signature);
    const owners = inputs.flatMap((input) => Array(scalarCount(input.type)).fill(input));
    for (const varying of [inputs, inputs.slice(0, 1), inputs.slice(-1), inputs.slice(1, 2)]) {
      const varies = (input) => varying.includes(input) || input.direction === 'inout';
      const drawn = Array.from({ length: ITEMS }, () => inputKinds(entry).map((kind) => randomScalar(random, kind)));
      const rows = drawn.map((row) => row.map((value, i) => (varies(owners[i]) ? value : drawn[0][i])));
      const args = parameters.map((parameter) =>
        rows.slice(0, varies(parameter) ? ITEMS : 1).flatMap((row) => row.filter((_, i) => owners[i] === parameter)),
      );
      const result = many(...args, []);
      const written = [
        ...(returns.kind === 'void' ? [] : [result]),
        ...args.filter((_, i) => parameters[i].direction !== 'in'),
      ];
      const sizes = outputsOf(entry.signature).map(({ type }) => scalarCount(type));
      const count = inputs.some(varies) ? ITEMS : 1;
      const results = rows
        .slice(0, count)
        .map((_, item) => written.flatMap((flat, i) => flat.slice(item * sizes[i], (item + 1) * sizes[i])));
      expect(results).toEqual(await twin(entry, rows.slice(0, count)));
    }
  },
);
