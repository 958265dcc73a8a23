import { halfFromBits, halfToBits } from '../backends/runtime/scalars.js';
import {
  componentKind,
  type PrecisionQualifier,
  type ReducedPrecision,
  type ScalarKind,
  scalarCount,
  type Type,
} from './types.js';

const RANKS: Record<PrecisionQualifier, number> = { lowp: 0, mediump: 1, highp: 2 };

/** What has no precision, such as a literal, is computed in `highp`. */
export function isLower(a: PrecisionQualifier = 'highp', b: PrecisionQualifier = 'highp'): boolean {
  return RANKS[a] < RANKS[b];
}

export function reduced(precision: PrecisionQualifier | undefined): ReducedPrecision | undefined {
  return precision === 'highp' ? undefined : precision;
}

/** To spread into a parameter or a field. */
export function precisionField(precision: PrecisionQualifier | undefined): { precision?: ReducedPrecision } {
  return precision && precision !== 'highp' ? { precision } : {};
}

/** Bools take none, and a struct leaves it to its fields. */
export function takesPrecision(type: Type): boolean {
  if (type.kind === 'array') return takesPrecision(type.element);
  return type.kind === 'sampler' || (componentKind(type) ?? 'bool') !== 'bool';
}

/** The reverse of `precisionField`. */
export function precisionOfDeclared(type: Type, precision?: ReducedPrecision): PrecisionQualifier | undefined {
  return takesPrecision(type) ? (precision ?? 'highp') : undefined;
}

/** The precision of each leaf of a value that is declared with `precision`. */
export function leafPrecisions(type: Type, precision?: ReducedPrecision): (ReducedPrecision | undefined)[] {
  if (type.kind === 'struct') return type.fields.flatMap((field) => leafPrecisions(field.type, field.precision));
  if (type.kind !== 'array') return Array(scalarCount(type)).fill(precision);
  return Array(type.length).fill(leafPrecisions(type.element, precision)).flat();
}

/** Whether every device holds the value exactly, by the least ranges and precisions that GLSL ES allows. */
export function fits(value: number, type: ScalarKind, precision: ReducedPrecision): boolean {
  const size = Math.abs(value);
  if (type !== 'float') return size < 2 ** ((precision === 'lowp' ? 8 : 15) + Number(type === 'uint'));
  if (precision === 'lowp') return size < 2 && Number.isInteger(value * 2 ** 8);
  return size === 0 || (size >= 2 ** -14 && size < 2 ** 14 && halfFromBits(halfToBits(value)) === value);
}
