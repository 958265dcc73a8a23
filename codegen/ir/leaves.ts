import { elementsOf, type Parameter, type ScalarKind, type Type } from './types.js';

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

/** The name of the number, vector, matrix or array of them that holds a leaf: `lights[0].colour`, `weights`. */
export function variableOf({ name }: NamedLeaf): string {
  return name.replace(/(\[\d+\])*(\.[xyzw])?$/, '');
}
