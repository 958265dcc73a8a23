import type { IrFunction } from '../../ir/nodes.js';
import { narrow, type OperationName } from '../../ir/operations.js';
import { leavesOf, outputsOf } from '../../ir/types.js';
import type { Texture } from '../runtime/textures.js';
import { roundDown, roundUp } from './floats.js';
import { type Domain, interpret, LimitError } from './interpreter.js';
import { ANYTHING, exactFloat, hull, type Interval, interval, isBounded, isPoint } from './interval.js';
import { ruleFor } from './rules.js';

/** What a legal device may give for each leaf of the outputs. From -Infinity to Infinity means NaN too. */
export interface Bounds {
  low: Float64Array;
  high: Float64Array;
  /** Whether an output hangs on a comparison that may go either way, or is undefined. */
  undecided: boolean;
}

export type BoundsOf = (inputs: ArrayLike<number>, textures: readonly Texture[]) => Bounds;

/** These jump from one float to another where their operand is open, as a branch does. */
const JUMPS = new Set<OperationName>(['floor', 'ceil', 'trunc', 'round', 'roundEven']);

/** Evaluates a function on intervals, by the precision rules of GLSL ES 3.00 §4.5.1. Inputs are flat. */
export function compileBounds(ir: IrFunction, callees: readonly IrFunction[] = []): BoundsOf {
  let jumped = false;
  const domain: Domain<Interval> = {
    exactly: (value, type) => (type === 'float' ? exactFloat(narrow(value, type)) : interval(value, value)),
    anything: (type) => ANYTHING[type],
    span: (value) => value,
    join(a, b) {
      jumped ||= a.low !== b.low || a.high !== b.high;
      return hull(a, b);
    },
    operation(name, type, operandType) {
      const rule = ruleFor(name, type, operandType);
      const fromInteger = type === 'float' && operandType !== 'float';
      if (!JUMPS.has(name) && !fromInteger) return rule;
      return (a, b) => {
        const result = rule(a, b);
        jumped ||= !isPoint(fromInteger ? a : result);
        return result;
      };
    },
  };
  const interpreter = interpret(ir, callees, domain);
  const types = outputsOf(ir.signature).flatMap(({ type }) => leavesOf(type).map((leaf) => leaf.scalar));

  function run(inputs: ArrayLike<number>, textures: readonly Texture[]): Interval[] {
    try {
      return interpreter.run(inputs, textures);
    } catch (error) {
      if (error instanceof LimitError) return types.map(domain.anything);
      throw error;
    }
  }

  return (inputs, textures) => {
    jumped = false;
    const outputs = run(inputs, textures);
    const bounds = { low: new Float64Array(types.length), high: new Float64Array(types.length), undecided: false };
    outputs.forEach((output, i) => {
      const isFloat = types[i] === 'float';
      bounds.low[i] = isFloat ? roundUp(output.low) : output.low;
      bounds.high[i] = isFloat ? roundDown(output.high) : output.high;
      if (!isPoint(output) && (!isFloat || jumped || !isBounded(output))) bounds.undecided = true;
    });
    return bounds;
  };
}
