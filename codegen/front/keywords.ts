import { matrixOf, type ScalarKind, type Type, typeName, VOID, vectorOf } from '../ir/types.js';

const words = (text: string): Set<string> => new Set(text.trim().split(/\s+/));

function builtInTypes(): Map<string, Type> {
  const types = new Map<string, Type>([['void', VOID]]);
  for (const size of [1, 2, 3, 4]) {
    for (const scalar of ['float', 'int', 'uint', 'bool'] satisfies ScalarKind[]) {
      types.set(typeName(vectorOf(scalar, size)), vectorOf(scalar, size));
    }
  }
  for (const columns of [2, 3, 4]) {
    for (const rows of [2, 3, 4]) types.set(`mat${columns}x${rows}`, matrixOf(columns, rows));
    types.set(`mat${columns}`, matrixOf(columns, columns));
  }
  const plain = ['2D', '3D', 'Cube', '2DArray'].flatMap((shape) => ['', 'i', 'u'].map((p) => `${p}sampler${shape}`));
  for (const name of [...plain, 'sampler2DShadow', 'samplerCubeShadow', 'sampler2DArrayShadow']) {
    types.set(name, { kind: 'sampler', name });
  }
  return types;
}

export const BUILT_IN_TYPES: ReadonlyMap<string, Type> = builtInTypes();

export const PRECISIONS = words('lowp mediump highp');

/** With `attribute` and `varying`, which three.js and Babylon.js still take in a WebGL2 shader. */
export const QUALIFIERS = words('const uniform in out inout centroid flat smooth invariant layout attribute varying');

const STATEMENT_WORDS = words(
  'break continue do for while switch case default if else true false discard return precision struct',
);

/** GLSL ES 3.00 §3.7. */
const RESERVED_FOR_LATER = words(`
  coherent volatile restrict readonly writeonly resource atomic_uint noperspective patch sample subroutine
  common partition active asm class union enum typedef template this goto inline noinline public static extern
  external interface long short double half fixed unsigned superp input output hvec2 hvec3 hvec4 dvec2 dvec3
  dvec4 fvec2 fvec3 fvec4 filter sizeof cast namespace using`);

export function isKeyword(word: string): boolean {
  return [STATEMENT_WORDS, QUALIFIERS, PRECISIONS, BUILT_IN_TYPES, RESERVED_FOR_LATER].some((set) => set.has(word));
}
