import { MAX_STEPS } from '../../../codegen/backends/bounds/interpreter.js';
import type { Batch } from '../../shared/gpu.js';
import { readCall } from '../../shared/leaves.js';
import type { Cases } from '../cases/cases.js';
import type { StepCounter } from '../verdict/steps.js';

export const BATCH_SIZE = 8192;
/** Makes the batches of a function with long arrays smaller. */
const BATCH_WORDS = 2 ** 20;
/** A batch ends once it has this many statements, so that a slow function still shows progress. */
const BATCH_STEPS = MAX_STEPS / 2;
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
  const size = Math.min(BATCH_SIZE, Math.ceil(BATCH_WORDS / inputs.length));
  let first = 0;
  let spent = 0;
  while (first < total && spent < STEP_BUDGET) {
    const batch = cases.batch(Math.min(size, total - first), (call) => indexOf(first + call));
    let count = countSteps ? 0 : batch.count;
    for (const enough = spent + BATCH_STEPS; countSteps && count < batch.count && spent < enough; count++) {
      readCall(batch.inputs, count, cases.leaves, inputs);
      spent += countSteps(inputs, batch.textures);
      if (spent === Infinity) throw new EndlessCall(inputs);
    }
    yield { first, batch: { ...batch, count, inputs: batch.inputs.subarray(0, count * inputs.length) } };
    first += count;
  }
}
