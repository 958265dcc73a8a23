import { LimitError } from '../../../codegen/backends/bounds/interpreter.js';
import { TWIN_ARITHMETIC } from '../../../codegen/backends/bounds/twinArithmetic.js';
import type { Texture } from '../../../codegen/backends/runtime/textures.js';
import { interpreterOf, type Plan, type PlannedFunction } from '../../shared/plan.js';

/** A quad's statements count this many times, as most are filtered lookups, which are slow to judge. */
const QUAD_WEIGHT = 10;

/** The statements that a call runs, or Infinity if it does not end. */
export type StepCounter = (inputs: ArrayLike<number>, textures: readonly Texture[]) => number;

/** Nothing can stop a twin or a shader once it runs, so a call that may not end is tried on the IR first. */
export function stepCounter(plan: Plan, planned: PlannedFunction): StepCounter | undefined {
  if (!planned.metered) return undefined;
  const interpreter = interpreterOf(plan, planned, TWIN_ARITHMETIC);
  return (inputs, textures) => {
    try {
      interpreter.run(inputs, textures);
      return interpreter.steps * (planned.kernel.pixel ? QUAD_WEIGHT : 1);
    } catch (error) {
      if (error instanceof LimitError) return Infinity;
      throw error;
    }
  };
}
