export type ScalarKind = 'float' | 'int' | 'uint' | 'bool';

export type PrecisionQualifier = 'lowp' | 'mediump' | 'highp';
/** In the IR, whatever has none of these is `highp`. */
export type ReducedPrecision = 'lowp' | 'mediump';

export interface ScalarType {
  kind: 'scalar';
  scalar: ScalarKind;
}
export interface VectorType {
  kind: 'vector';
  scalar: ScalarKind;
  size: number;
}
export interface MatrixType {
  kind: 'matrix';
  columns: number;
  rows: number;
}
export interface ArrayType {
  kind: 'array';
  element: Type;
  length: number;
}
export interface StructType {
  kind: 'struct';
  name: string;
  fields: { name: string; type: Type; precision?: ReducedPrecision }[];
  /** Number of scalars in all fields, kept so that nested structs cost nothing to measure. */
  scalarCount: number;
}
export type Type =
  ScalarType | VectorType | MatrixType | ArrayType | StructType | { kind: 'sampler'; name: string } | { kind: 'void' };

/** An `input` or `output` is the shader's: an attribute, a varying or a `gl_` variable. A `global` is assigned. */
export type Storage = 'uniform' | 'input' | 'output' | 'global';

export interface Parameter {
  name: string;
  type: Type;
  direction: 'in' | 'out' | 'inout';
  precision?: ReducedPrecision;
  /** Set in the IR's signature, for a variable outside the function that is passed as if it were a parameter. */
  storage?: Storage;
  /** The name of the uniform block that it is in, or that it is. */
  block?: string;
  /** Whether it is a whole uniform block, as a struct under the block's instance name. */
  isBlock?: boolean;
  /** As in `layout(location = 1)`. */
  location?: number;
}

export interface Signature {
  parameters: Parameter[];
  returns: Type;
  returnPrecision?: ReducedPrecision;
}

/** One scalar inside a value. Numbers in `path` index arrays, columns and components; strings name fields. */
export interface Leaf {
  scalar: ScalarKind;
  path: (number | string)[];
}

export const VOID: Type = { kind: 'void' };
export const FLOAT: ScalarType = { kind: 'scalar', scalar: 'float' };
export const INT: ScalarType = { kind: 'scalar', scalar: 'int' };
export const UINT: ScalarType = { kind: 'scalar', scalar: 'uint' };
export const BOOL: ScalarType = { kind: 'scalar', scalar: 'bool' };

const VECTOR_PREFIX: Record<ScalarKind, string> = { float: 'vec', int: 'ivec', uint: 'uvec', bool: 'bvec' };

/** A vector, or the scalar itself for size 1. */
export function vectorOf(scalar: ScalarKind, size: number): ScalarType | VectorType {
  return size === 1 ? { kind: 'scalar', scalar } : { kind: 'vector', scalar, size };
}

export function matrixOf(columns: number, rows: number): MatrixType {
  return { kind: 'matrix', columns, rows };
}

/** The type as GLSL spells it. */
export function typeName(type: Type): string {
  switch (type.kind) {
    case 'void':
      return 'void';
    case 'scalar':
      return type.scalar;
    case 'vector':
      return `${VECTOR_PREFIX[type.scalar]}${type.size}`;
    case 'matrix':
      return type.columns === type.rows ? `mat${type.columns}` : `mat${type.columns}x${type.rows}`;
    case 'array':
      return `${typeName(type.element)}[${type.length}]`;
    case 'struct':
    case 'sampler':
      return type.name;
  }
}

export function sameType(a: Type, b: Type): boolean {
  if (a.kind === 'array' && b.kind === 'array') return a.length === b.length && sameType(a.element, b.element);
  // An inner scope may declare another struct of the same name.
  if (a.kind === 'struct' || b.kind === 'struct') return a === b;
  return typeName(a) === typeName(b);
}

/** The kind of every component of a scalar, vector or matrix. */
export function componentKind(type: Type): ScalarKind | undefined {
  if (type.kind === 'matrix') return 'float';
  return type.kind === 'scalar' || type.kind === 'vector' ? type.scalar : undefined;
}

/** What a sampler of a type such as `usampler3D` gives. */
export function texelKind(samplerType: string): Exclude<ScalarKind, 'bool'> {
  return samplerType[0] === 'i' ? 'int' : samplerType[0] === 'u' ? 'uint' : 'float';
}

export function scalarCount(type: Type): number {
  switch (type.kind) {
    case 'scalar':
      return 1;
    case 'vector':
      return type.size;
    case 'matrix':
      return type.columns * type.rows;
    case 'array':
      return type.length * scalarCount(type.element);
    case 'struct':
      return type.scalarCount;
    default:
      return 0;
  }
}

/** The type that `[i]` gives, and how many there are. */
export function elementsOf(type: Type): { type: Type; count: number } | undefined {
  if (type.kind === 'vector') return { type: vectorOf(type.scalar, 1), count: type.size };
  if (type.kind === 'matrix') return { type: vectorOf('float', type.rows), count: type.columns };
  return type.kind === 'array' ? { type: type.element, count: type.length } : undefined;
}

/** The scalars of a value in flat order: columns first, fields as declared. Samplers and void have none. */
export function leavesOf(type: Type, path: Leaf['path'] = []): Leaf[] {
  if (type.kind === 'scalar') return [{ scalar: type.scalar, path }];
  if (type.kind === 'struct') return type.fields.flatMap((field) => leavesOf(field.type, [...path, field.name]));
  const elements = elementsOf(type);
  if (!elements) return [];
  return Array.from({ length: elements.count }, (_, i) => leavesOf(elements.type, [...path, i])).flat();
}

/** What a call takes in flat form: the `in` and `inout` parameters. Samplers are passed apart. */
export function inputsOf(signature: Signature): Parameter[] {
  return signature.parameters.filter(({ direction, type }) => direction !== 'out' && type.kind !== 'sampler');
}

/** What a call gives in flat form: the result, named `return`, then the `out` and `inout` parameters. */
export function outputsOf(signature: Signature): Parameter[] {
  const written = signature.parameters.filter(({ direction }) => direction !== 'in');
  if (signature.returns.kind === 'void') return written;
  const precision = signature.returnPrecision && { precision: signature.returnPrecision };
  return [{ name: 'return', type: signature.returns, direction: 'out', ...precision }, ...written];
}
