import { elementsOf, type Parameter, type ScalarKind, type Type } from '../../codegen/ir/types.js';

/** One scalar of a parameter, named as GLSL would: `planes[2].w`, `wave.speed`. */
export interface NamedLeaf {
  name: string;
  scalar: ScalarKind;
}

function leavesIn(name: string, type: Type): NamedLeaf[] {
  if (type.kind === 'scalar') return [{ name, scalar: type.scalar }];
  if (type.kind === 'struct') return type.fields.flatMap((field) => leavesIn(`${name}.${field.name}`, field.type));
  const elements = elementsOf(type);
  if (!elements) return [];
  return Array.from({ length: elements.count }, (_, i) =>
    leavesIn(type.kind === 'vector' ? `${name}.${'xyzw'[i]}` : `${name}[${i}]`, elements.type),
  ).flat();
}

export function namedLeaves(parameters: readonly Parameter[]): NamedLeaf[] {
  return parameters.flatMap(({ name, type }) => leavesIn(name, type));
}

/** Whether `part` is the leaf or holds it. Without an index, `waves.speed` means every element's. */
export function isInPart(leaf: NamedLeaf, part: string): boolean {
  return [leaf.name, leaf.name.replace(/\[\d+\]/g, '')].some(
    (name) => name === part || name.startsWith(`${part}.`) || name.startsWith(`${part}[`),
  );
}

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
