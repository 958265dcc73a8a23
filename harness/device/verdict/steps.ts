import { type Domain, interpret, LimitError } from '../../../codegen/backends/bounds/interpreter.js';
import type { Texture } from '../../../codegen/backends/runtime/textures.js';
import { narrow, operations } from '../../../codegen/ir/operations.js';
import { irOf, type Plan, type PlannedFunction } from '../../shared/plan.js';

/** The arithmetic of the twins. */
export const TWIN_ARITHMETIC: Domain<number> = {
  exactly: narrow,
  anything: () => 0,
  operation(name, type, operandType) {
    const { evaluate } = operations[name];
    return (a, b) => narrow(evaluate(a, b, 0, operandType), type);
  },
  span: (value) => ({ low: value, high: value }),
  join: (a) => a,
};

/** The statements that a call runs, or Infinity if it does not end. */
export type StepCounter = (inputs: ArrayLike<number>, textures: readonly Texture[]) => number;

/** Nothing can stop a twin or a shader once it runs, so a call that may not end is tried on the IR first. */
export function stepCounter(plan: Plan, planned: PlannedFunction): StepCounter | undefined {
  if (!planned.metered) return undefined;
  const interpreter = interpret(...irOf(plan, planned), TWIN_ARITHMETIC);
  return (inputs, textures) => {
    try {
      interpreter.run(inputs, textures);
      return interpreter.steps;
    } catch (error) {
      if (error instanceof LimitError) return Infinity;
      throw error;
    }
  };
}
