import { componentKind, type Parameter, type ScalarKind, scalarCount, type Type } from '../../ir/types.js';

// How a GLSL value looks in JavaScript: a struct is an object, and all other aggregates are flat arrays.

/** One scalar of a value, and the keys that lead to it. */
export interface Slot {
  scalar: ScalarKind;
  keys: (string | number)[];
  /** A bool on its own is a boolean. In an array of numbers it is 0 or 1. */
  isBoolean: boolean;
}

/** The kind of its numbers, if the value is one flat array. */
export function flatKind(type: Type): ScalarKind | undefined {
  return type.kind === 'scalar' ? undefined : componentKind(type.kind === 'array' ? type.element : type);
}

/** A scalar `out` parameter travels in an array of one. */
export function boxed(type: Type): Type {
  return type.kind === 'scalar' ? { kind: 'array', element: type, length: 1 } : type;
}

export function isSampler({ type }: { type: Type }): boolean {
  return type.kind === 'sampler';
}

export function isPassedByValue({ type, direction }: Parameter): boolean {
  return direction === 'in' && type.kind === 'scalar';
}

export function slotsOf(type: Type, keys: Slot['keys'] = []): Slot[] {
  if (type.kind === 'scalar') return [{ scalar: type.scalar, keys, isBoolean: type.scalar === 'bool' }];
  if (type.kind === 'struct') return type.fields.flatMap((field) => slotsOf(field.type, [...keys, field.name]));
  if (type.kind === 'array' && type.element.kind === 'struct') {
    return Array.from({ length: type.length }, (_, i) => slotsOf(type.element, [...keys, i])).flat();
  }
  const scalar = flatKind(type);
  return scalar
    ? Array.from({ length: scalarCount(type) }, (_, i) => ({ scalar, keys: [...keys, i], isBoolean: false }))
    : [];
}

export function accessCode(root: string, { keys }: Pick<Slot, 'keys'>): string {
  return root + keys.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('');
}

/** A way to write down a value, or its type, from its parts. */
interface Spelling {
  scalar(kind: ScalarKind): string;
  flat(kind: ScalarKind, length: number): string;
  list(element: string, length: number): string;
  separator: string;
}

function spell(type: Type, spelling: Spelling): string {
  const kind = flatKind(type);
  if (kind) return spelling.flat(kind, scalarCount(type));
  if (type.kind === 'scalar') return spelling.scalar(type.scalar);
  if (type.kind === 'array') return spelling.list(spell(type.element, spelling), type.length);
  if (type.kind !== 'struct') return type.kind === 'sampler' ? 'Texture' : 'void';
  return `{ ${type.fields.map((field) => `${field.name}: ${spell(field.type, spelling)}`).join(spelling.separator)} }`;
}

export type Precision = 32 | 64;

export const OUT_TYPE = '{ [index: number]: number }';

function arrayClass(kind: ScalarKind, precision: Precision): string {
  return { float: `Float${precision}Array`, int: 'Int32Array', uint: 'Uint32Array', bool: 'Uint8Array' }[kind];
}

/** The TypeScript type of a value that a twin reads, writes, or makes when it is given no `dst`. */
export function typeCode(type: Type, use: 'read' | 'write' | Precision): string {
  return spell(type, {
    scalar: (kind) => (kind === 'bool' ? 'boolean' : 'number'),
    flat: (kind) => (use === 'read' ? 'ArrayLike<number>' : use === 'write' ? 'Out' : arrayClass(kind, use)),
    list: (element) => (use === 'read' ? `ArrayLike<${element}>` : `${element}[]`),
    separator: '; ',
  });
}

/** Code that makes a new value. Room for passing arguments is always in doubles, so twins see one kind of array. */
export function newValueCode(type: Type, use: Precision | 'room'): string {
  const pure = use === 'room' ? '/* @__PURE__ */ ' : '';
  return spell(type, {
    scalar: (kind) => (kind === 'bool' ? 'false' : '0'),
    flat: (kind, length) => `${pure}new ${use === 'room' ? 'Float64Array' : arrayClass(kind, use)}(${length})`,
    list: (element, length) => `${pure}Array.from({ length: ${length} }, () => (${element}))`,
    separator: ', ',
  });
}

export function takesDst(returns: Type): boolean {
  return returns.kind !== 'void' && returns.kind !== 'scalar';
}
