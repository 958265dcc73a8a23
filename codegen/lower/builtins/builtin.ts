import { BUILT_IN_TYPES } from '../../front/keywords.js';
import type { Builder } from '../../ir/builder.js';
import { constant } from '../../ir/fold.js';
import type { Expression } from '../../ir/nodes.js';
import { type ScalarKind, type Type, typeName, vectorOf } from '../../ir/types.js';

export interface Builtin {
  /** Nothing, if it does not take those arguments. */
  resultType(types: Type[]): Type | undefined;
  /**
   * Its scalars, from those of the arguments. If it writes its last argument, the scalars of that follow.
   * A sampler arrives as one constant: its place among the function's samplers.
   */
  lower(builder: Builder, args: Expression[][], types: Type[]): Expression[];
  writesLast?: boolean;
  isDerivative?: boolean;
  /** For one that is much larger than its arguments, its size for each scalar of the first. */
  stepsPerScalar?: number;
}

const GENERIC_KINDS: Record<string, ScalarKind> = { F: 'float', I: 'int', U: 'uint', B: 'bool' };

/**
 * Overloads written as in the specification: 'F = F float' takes a float or a vector of them and a float,
 * and gives the type of the first. I, U and B do the same for the other kinds.
 */
export function overloads(patterns: string[], sizes: number[] = [1, 2, 3, 4]): Builtin['resultType'] {
  const results = new Map<string, Type | undefined>();
  for (const pattern of patterns) {
    for (const size of sizes) {
      const spelled = pattern.replace(/\b[FIUB]\b/g, (letter) => typeName(vectorOf(GENERIC_KINDS[letter], size)));
      const [result, parameters] = spelled.split(' = ');
      results.set(parameters, BUILT_IN_TYPES.get(result));
    }
  }
  return (types) => results.get(types.map(typeName).join(' '));
}

export const float = (value: number): Expression => constant('float', value);

/** Applies a scalar formula to each component. An argument that is a single scalar serves them all. */
export function eachComponent(
  builder: Builder,
  args: Expression[][],
  formula: (...scalars: Expression[]) => Expression,
): Expression[] {
  const size = Math.max(...args.map((arg) => arg.length));
  const spread = args.map((arg) => (arg.length < size ? Array<Expression>(size).fill(builder.share(arg[0])) : arg));
  return spread[0].map((_, i) => formula(...spread.map((arg) => arg[i])));
}

/** A built-in that works on each component, by a formula that may use its operands more than once. */
export function componentwise(
  patterns: string[],
  formula: (builder: Builder, ...scalars: Expression[]) => Expression,
): Builtin {
  return {
    resultType: overloads(patterns),
    lower: (builder, args) =>
      eachComponent(builder, args, (...scalars) => formula(builder, ...builder.shareAll(scalars))),
  };
}
