import type { NamedLeaf } from '../../codegen/ir/leaves.js';
import type { ScalarKind } from '../../codegen/ir/types.js';

const float = new Float32Array(1);
const floatWord = new Uint32Array(float.buffer);

/** The 32 bits that a device holds for a value. */
export function toWord(value: number, scalar: ScalarKind): number {
  if (scalar !== 'float') return value >>> 0;
  float[0] = value;
  return floatWord[0];
}

export function fromWord(word: number, scalar: ScalarKind): number {
  if (scalar !== 'float') return scalar === 'int' ? word | 0 : word;
  floatWord[0] = word;
  return float[0];
}

/** The values of one call, from the words of many. */
export function readCall(words: Uint32Array, call: number, leaves: readonly NamedLeaf[], values: Float64Array): void {
  const start = call * leaves.length;
  for (let i = 0; i < leaves.length; i++) values[i] = fromWord(words[start + i], leaves[i].scalar);
}

export function writeCall(
  words: Uint32Array,
  call: number,
  leaves: readonly NamedLeaf[],
  values: ArrayLike<number>,
): void {
  const start = call * leaves.length;
  for (let i = 0; i < leaves.length; i++) words[start + i] = toWord(values[i], leaves[i].scalar);
}

/** For each output, the index of the flag that says whether its pixel was discarded, or -1. It then has no value. */
export function discardFlags(outputs: readonly NamedLeaf[]): number[] {
  const names = outputs.map(({ name }) => name);
  const flags = names.flatMap((name, i) => (/^discard\b/.test(name) ? [i] : []));
  // In a quad, the first index is the pixel's.
  const pixelOf = (name: string): number => (flags.length > 1 ? Number(/\[(\d)\]/.exec(name)?.[1]) : 0);
  return names.map((name, i) => (flags.includes(i) ? -1 : (flags[pixelOf(name)] ?? -1)));
}
