import { type NamedLeaf, namedLeaves } from '../../ir/leaves.js';
import type { CompiledFunction } from '../../ir/program.js';
import { type NamedRange, taggedRange } from '../../ir/ranges.js';
import { inputsOf, type ScalarKind } from '../../ir/types.js';
import { MAX_FLOAT, roundDown, roundUp } from '../bounds/floats.js';

/** One scalar that a function reads, or the texels of one sampler, with all the values that it may have. */
export interface Input extends NamedLeaf {
  /** The parameter or uniform that it is part of. */
  variable: string;
  low: number;
  high: number;
  /** False if nothing but its type limits it. */
  ranged: boolean;
}

const WHOLE_TYPE: Record<ScalarKind, [number, number]> = {
  float: [-MAX_FLOAT, MAX_FLOAT],
  int: [-(2 ** 31), 2 ** 31 - 1],
  uint: [0, 2 ** 32 - 1],
  bool: [0, 1],
};

/** The scalars in the order that the IR takes them, and the samplers. */
export function inputRanges(compiled: CompiledFunction, ranges: NamedRange[]): { scalars: Input[]; samplers: Input[] } {
  function inputOf(leaf: NamedLeaf, variable: string): Input {
    const range = taggedRange(ranges, leaf);
    const [min, max] = range ? [range.min, range.max] : WHOLE_TYPE[leaf.scalar];
    // A float's ends go outward, so that the bound holds however a decimal end was rounded.
    const [low, high] = leaf.scalar === 'float' ? [roundDown(min), roundUp(max)] : [Math.ceil(min), Math.floor(max)];
    return { ...leaf, variable, low, high, ranged: range !== undefined || leaf.scalar === 'bool' };
  }
  const { signature } = compiled.ir;
  return {
    scalars: inputsOf(signature).flatMap((input) => namedLeaves([input]).map((leaf) => inputOf(leaf, input.name))),
    samplers: signature.parameters
      .filter(({ type }) => type.kind === 'sampler')
      .map(({ name }) => inputOf({ name, scalar: 'float' }, name)),
  };
}

/** The value that lies this share of the way from `low` to `high`, as the input's type holds it. */
export function between({ scalar }: Input, low: number, high: number, share: number): number {
  if (scalar !== 'float') return Math.min(low + Math.floor(share * (high - low + 1)), high);
  return Math.fround(low * (1 - share) + high * share);
}
