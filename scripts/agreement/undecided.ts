import { compileBounds } from '../../codegen/backends/bounds/index.js';
import { Cases } from '../../harness/device/cases/cases.js';
import { readCall } from '../../harness/shared/leaves.js';
import { irOf, type Plan } from '../../harness/shared/plan.js';

export interface UndecidedShare {
  name: string;
  cases: number;
  undecided: number;
}

/**
 * For each function, how many of every `stride`th scene case the bounds leave undecided. That is the most that any
 * device can show, since a case with identical bits is settled without the bounds.
 */
export function undecidedSceneCases(plan: Plan, stride = 1): UndecidedShare[] {
  return plan.functions.map((planned) => {
    const cases = new Cases(plan, planned);
    const count = Math.floor((cases.count - cases.drawnCount) / stride);
    const batch = cases.batch(count, (call) => cases.drawnCount + call * stride);
    const boundsOf = compileBounds(...irOf(plan, planned));
    const inputs = new Float64Array(cases.leaves.length);
    let undecided = 0;
    for (let call = 0; call < count; call++) {
      readCall(batch.inputs, call, cases.leaves, inputs);
      if (boundsOf(inputs, batch.textures).undecided) undecided++;
    }
    return { name: planned.kernel.name, cases: count, undecided };
  });
}
