import { MAX_STEPS } from '../../codegen/backends/bounds/interpreter.js';
import type { Cases } from '../cases/cases.js';
import { readCall } from '../cases/leaves.js';
import type { Batch } from '../gpu.js';
import type { StepCounter } from '../verdict/steps.js';

const BATCH_SIZE = 8192;
/** Statements for all cases of a function. A slow function gets fewer cases, and the same ones on every device. */
const STEP_BUDGET = 6 * MAX_STEPS;

/** A call that was stopped because it does not end. */
export class EndlessCall extends Error {
  constructor(readonly inputs: Float64Array) {
    super();
  }
}

/** Cases in batches, as far as the budget reaches. Every call in a batch ends. Throws `EndlessCall`. */
export function* safeBatches(
  cases: Cases,
  countSteps: StepCounter | undefined,
  total = cases.count,
  indexOf = (call: number): number => call,
): Generator<{ first: number; batch: Batch }> {
  const inputs = new Float64Array(cases.leaves.length);
  let spent = 0;
  for (let first = 0; first < total; first += BATCH_SIZE) {
    const batch = cases.batch(Math.min(BATCH_SIZE, total - first), (call) => indexOf(first + call));
    for (let call = 0; countSteps && call < batch.count; call++) {
      readCall(batch.inputs, call, cases.leaves, inputs);
      spent += countSteps(inputs, batch.textures);
      if (spent === Infinity) throw new EndlessCall(inputs);
      if (spent > STEP_BUDGET) {
        const count = call + 1;
        yield { first, batch: { ...batch, count, inputs: batch.inputs.subarray(0, count * inputs.length) } };
        return;
      }
    }
    yield { first, batch };
  }
}
