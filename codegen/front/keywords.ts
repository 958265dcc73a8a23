import { matrixOf, type ScalarKind, type Type, typeName, VOID, vectorOf } from '../ir/types.js';
import type { Token } from './lexer.js';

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

/** Reserved in GLSL ES 3.00, and plain names in 1.00. */
export const FREE_NAMES_IN_ES1 = words(`
  coherent restrict readonly writeonly resource atomic_uint noperspective patch sample subroutine common partition
  active filter`);

const ofEachKind = (shapes: string): string[] =>
  [...words(shapes)].flatMap((shape) => [shape, `i${shape}`, `u${shape}`]);

/** GLSL ES 3.00 §3.7. */
const RESERVED_FOR_LATER = new Set([
  ...FREE_NAMES_IN_ES1,
  ...words(`
    volatile asm class union enum typedef template this goto inline noinline public static extern external interface
    long short double half fixed unsigned superp input output hvec2 hvec3 hvec4 dvec2 dvec3 dvec4 fvec2 fvec3 fvec4
    sizeof cast namespace using sampler3DRect sampler1DShadow sampler1DArrayShadow sampler2DRectShadow image1DShadow
    image2DShadow image1DArrayShadow image2DArrayShadow`),
  ...ofEachKind(`
    image1D image2D image3D imageCube image1DArray image2DArray imageBuffer sampler1D sampler1DArray sampler2DRect
    samplerBuffer sampler2DMS sampler2DMSArray`),
]);

/** The built-in functions that GLSL ES 1.00 lacks, so that its shaders often define them. */
export const FUNCTIONS_NEW_IN_ES3 = words(`
  sinh cosh tanh asinh acosh atanh trunc round roundEven modf isnan isinf floatBitsToInt floatBitsToUint intBitsToFloat
  uintBitsToFloat packSnorm2x16 unpackSnorm2x16 packUnorm2x16 unpackUnorm2x16 packHalf2x16 unpackHalf2x16 outerProduct
  transpose determinant inverse textureSize texelFetch texelFetchOffset texture textureLod textureProj textureGrad`);

export function isKeyword({ text, legacy }: Token): boolean {
  return (
    !legacy &&
    [STATEMENT_WORDS, QUALIFIERS, PRECISIONS, BUILT_IN_TYPES, RESERVED_FOR_LATER].some((set) => set.has(text))
  );
}
