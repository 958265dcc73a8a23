import type { OperationName } from './operations.js';
import type { ReducedPrecision, ScalarKind, Signature, Storage, Type } from './types.js';

/** Where an operation is written. A twin's IR has none. */
export interface Origin {
  /** The operator, the function or the variable, as in `%`, `normalize` or `[]`. */
  what: string;
  /** As `file:line:column`. */
  place: string;
  /** Whether `what` is a variable that has no value yet. */
  unwritten?: boolean;
}

/**
 * The scalar IR: pure expression trees under structured statements. It is plain data with no cycles.
 * Every expression is total, so a back end may evaluate both arms of a `select`.
 */
export type Expression =
  /** A float holds the literal in full: 32-bit back ends round it. A bool is 0 or 1. */
  | { kind: 'constant'; type: ScalarKind; value: number }
  /** What an unwritten variable holds. Twins give 0; a GPU may give anything. */
  | { kind: 'undefined'; type: ScalarKind; origin?: Origin }
  | { kind: 'variable'; type: ScalarKind; id: number }
  /** A slot of one of the function's arrays. The index is always in range. */
  | { kind: 'element'; type: ScalarKind; array: number; index: Expression }
  /**
   * `type` is the result's; the operands' type tells int from uint from float. The operands are values of its precision
   * already, except those of `narrow`, so only the result is rounded to it.
   */
  | {
      kind: 'operation';
      type: ScalarKind;
      name: OperationName;
      operands: Expression[];
      precision?: ReducedPrecision;
      origin?: Origin;
    }
  /** One channel of `texelFetch`. `sampler` counts the samplers in the signature; operands are x, y, level and any z. */
  | { kind: 'texel'; type: ScalarKind; sampler: number; samplerType: string; channel: number; operands: Expression[] }
  | Sample
  /** One axis of `textureSize`. The operand is the level. Axis 3 is 1 if the level of detail changes what is read, else 0. */
  | {
      kind: 'textureSize';
      type: 'int';
      sampler: number;
      samplerType: string;
      axis: number;
      operands: Expression[];
      origin?: Origin;
    };

/**
 * One channel of a filtered lookup. The operands are u, v, the level of detail, and an offset in texels along x and y.
 * Where the sampler has more, there follow w or the layer or the cube's face, the offset along z, and a shadow's reference.
 */
export type Sample = {
  kind: 'sample';
  type: ScalarKind;
  sampler: number;
  samplerType: string;
  channel: number;
  operands: Expression[];
};

export type Statement =
  | { kind: 'assign'; target: number; value: Expression }
  | { kind: 'store'; array: number; index: Expression; value: Expression }
  | { kind: 'if'; condition: Expression; whenTrue: Statement[]; whenFalse: Statement[] }
  /** Runs once. */
  | { kind: 'block'; label: number; body: Statement[] }
  /** Repeats until something leaves it. */
  | { kind: 'loop'; label: number; body: Statement[]; origin?: Origin }
  /** Leaves the enclosing block or loop of that label. */
  | { kind: 'break'; label: number }
  /** `inputs` and `targets` are flat, as for the callee's `inputs` and `return`. Only a twin's IR has `assignsState`. */
  | {
      kind: 'call';
      callee: string;
      inputs: Expression[];
      samplers: number[];
      targets: number[];
      assignsState?: boolean;
    }
  /** The leaves of `outputsOf(signature)`. Every path ends in one. */
  | { kind: 'return'; values: Expression[] };

export interface Variable {
  /** From the GLSL, for people to read. Not unique. */
  name: string;
  type: ScalarKind;
  /** For a temporary, what to call it if it is never copied to a variable that has a name. */
  hint?: string;
}

/** A value that is indexed at run time, with one slot per leaf of its type. */
export interface ScalarArray {
  name: string;
  type: Type;
  /** Set for a table that is never written. */
  values?: number[];
  /** Set, only in a twin's IR, for a variable outside the function, which all functions share. */
  storage?: Storage;
  /** Set, only in a twin's IR, for values that are kept from call to call. */
  isKept?: boolean;
}

export interface IrFunction {
  /** Unique in its program: the GLSL name, followed by the parameter types if it is overloaded. */
  name: string;
  /** The GLSL's parameters, then one for each variable outside the function that it or its callees use. */
  signature: Signature;
  /** Indexed by id. Every variable but the inputs is assigned before it is read. */
  variables: Variable[];
  arrays: ScalarArray[];
  /** The variables that start as the leaves of `inputsOf(signature)`. */
  inputs: number[];
  body: Statement[];
}
