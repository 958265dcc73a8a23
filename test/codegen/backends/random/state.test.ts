import { expect, test } from 'vitest';
import { compileBounds } from '../../../../codegen/backends/bounds/index.js';
import { flatCaller, twinOf } from '../../../../codegen/backends/twins/flat.js';
import { emitTwins } from '../../../../codegen/backends/twins/index.js';
import { inputsOf, leavesOf, outputsOf } from '../../../../codegen/ir/types.js';
import { compile } from '../../../../codegen/lower/compile.js';
import { Random } from '../../../oracle/random.js';
import { importText } from '../../support.js';
import { randomProgram, randomScalar } from './programs.js';

const seeds = Array.from({ length: Number(process.env.RANDOM_PROGRAMS ?? 6) }, (_, seed) => seed);

// A twin keeps state in arrays of its module, and is polished. The bounds run IR that passes state to each call.
test.each(seeds)('the twins of random program %i with uniforms and globals give what its IR gives', async (seed) => {
  const text = randomProgram(seed, 1, true);
  const [kept, inlined] = [false, true].map(
    (flatten) => compile({ path: `seed ${seed}`, text }, { flatten }).functions,
  );
  const entry = kept[kept.length - 1];
  const { signature } = entry.ir;
  const boundsOf = compileBounds(entry.ir, entry.callees());
  const random = new Random(seed, 1);
  const outputs = new Float64Array(outputsOf(signature).flatMap(({ type }) => leavesOf(type)).length);
  for (const functions of [kept, inlined]) {
    const twins = await importText(emitTwins(functions, { precision: 32, language: 'js' }));
    const call = flatCaller(twinOf(twins, entry.name, signature), signature);
    for (let row = 0; row < 12; row++) {
      const inputs = inputsOf(signature).flatMap(({ type }) =>
        leavesOf(type).map(({ scalar }) => randomScalar(random, scalar)),
      );
      call(inputs, [], outputs);
      const { low, high } = boundsOf(inputs, []);
      expect([...outputs].filter((value, i) => !(low[i] <= value && value <= high[i]))).toEqual([]);
      // Bounds that held anything would prove nothing.
      expect([...low].filter((value, i) => high[i] - value < 0.25).length).toBeGreaterThan(low.length / 2);
    }
  }
});
