// Twins carry a copy of the declarations they use, so each stands alone and imports nothing.
// These run on every call. No float is passed to or from one, or read where it may be absent, since V8 would allocate for that.

import { checkNumber, describeValue } from './arguments.js';

/** Something from a caller, which may have any shape. */
export type Fields = { readonly [key: string]: Fields };

export function unwrapped(given: Fields): Fields {
  return typeof given === 'object' && given !== null && 'value' in given ? given.value : given;
}

export function unfitValue(given: unknown, what: string, wanted: string): Error {
  if (given === undefined || given === null) return new TypeError(`${what} is missing. Give it ${wanted}.`);
  return new TypeError(`${what} needs ${wanted}, and got ${describeValue(given).split('. ')[0]}.`);
}

/** The error of a struct's field, with the name of what holds it. */
export function errorInside(what: string, error: unknown): Error {
  return new TypeError(`${what}: ${(error as Error).message}`);
}

export function numberOf(given: unknown, what: string): number {
  if (given === undefined || given === null) throw unfitValue(given, what, 'a number');
  return checkNumber(given, what);
}

/** Copies `given[first]` up to `given[end]`. Returns false if one is no number. */
export function copyNumbers(given: Fields, first: number, end: number, into: Float64Array, at: number): boolean {
  let i = first;
  // Four at a time, as a twin copies its uniforms in every call, and the loop costs more than the copying.
  for (; i + 4 <= end; i += 4) {
    const x = given[i];
    const y = given[i + 1];
    const z = given[i + 2];
    const w = given[i + 3];
    if (typeof x !== 'number' || typeof y !== 'number' || typeof z !== 'number' || typeof w !== 'number') break;
    into[at + i] = x;
    into[at + i + 1] = y;
    into[at + i + 2] = z;
    into[at + i + 3] = w;
  }
  for (; i < end; i++) {
    const item = given[i] as unknown;
    if (typeof item !== 'number' && typeof item !== 'boolean') return false;
    into[at + i] = item as number;
  }
  return true;
}

export function readMatrix(given: Fields, into: Float64Array, at: number, what: string, size: number): void {
  const numbers = given?.elements ?? given;
  if (Number(numbers?.length) === size && copyNumbers(numbers, 0, size, into, at)) return;
  throw unfitValue(numbers, what, `an array of ${size} numbers, or a matrix with as many .elements`);
}

export function readVec2(given: Fields, into: Float64Array, at: number, what: string): void {
  if (typeof given?.length === 'number') {
    if (copyNumbers(given, 0, 2, into, at)) return;
  } else if (given && typeof given.x === 'number' && typeof given.y === 'number') {
    into[at] = given.x;
    into[at + 1] = given.y;
    return;
  }
  throw unfitValue(given, what, 'an array of 2 numbers, or { x, y }');
}

export function readVec3(given: Fields, into: Float64Array, at: number, what: string): void {
  if (typeof given?.length === 'number') {
    if (copyNumbers(given, 0, 3, into, at)) return;
  } else if (
    typeof given === 'object' &&
    given &&
    'x' in given &&
    typeof given.x === 'number' &&
    typeof given.y === 'number' &&
    typeof given.z === 'number'
  ) {
    into[at] = given.x;
    into[at + 1] = given.y;
    into[at + 2] = given.z;
    return;
  } else if (given && typeof given.r === 'number' && typeof given.g === 'number' && typeof given.b === 'number') {
    into[at] = given.r;
    into[at + 1] = given.g;
    into[at + 2] = given.b;
    return;
  }
  throw unfitValue(given, what, 'an array of 3 numbers, { x, y, z } or { r, g, b }');
}

export function readVec4(given: Fields, into: Float64Array, at: number, what: string): void {
  if (typeof given?.length === 'number') {
    if (copyNumbers(given, 0, 4, into, at)) return;
  } else if (
    given &&
    typeof given.x === 'number' &&
    typeof given.y === 'number' &&
    typeof given.z === 'number' &&
    typeof given.w === 'number'
  ) {
    into[at] = given.x;
    into[at + 1] = given.y;
    into[at + 2] = given.z;
    into[at + 3] = given.w;
    return;
  }
  throw unfitValue(given, what, 'an array of 4 numbers, or { x, y, z, w }');
}

/** As on a GPU, an attribute that is a vec4 may be given without its w, which is then 1. */
export function readPosition(given: Fields, into: Float64Array, at: number, what: string): void {
  into[at + 3] = 1;
  const lacksW =
    typeof given?.length === 'number' ? given.length === 3 : typeof given === 'object' && given && !('w' in given);
  (lacksW ? readVec3 : readVec4)(given, into, at, what);
}

/**
 * Starts reading the items from `first` up to `end` of an array whose items take `size` numbers each. Returns whether
 * each is still to be read: one flat array is copied here. As on a GPU, that may stop early, and the rest is 0.
 */
export function holdsItems(
  given: Fields,
  into: Float64Array,
  at: number,
  what: string,
  size: number,
  first: number,
  end: number,
): boolean {
  const length = typeof given?.length === 'number' ? given.length : 0;
  if (length >= end && typeof given[0] === 'object') return true;
  const copied = Math.max(Math.min(length, end * size), first * size);
  if (length > 0 && length % size === 0 && copyNumbers(given, first * size, copied, into, at)) {
    if (copied < end * size) into.fill(0, at + copied, at + end * size);
    return false;
  }
  throw unfitValue(
    given,
    what,
    size === 1 ? 'an array of numbers' : `an array of ${end} items, or one flat array of their numbers`,
  );
}
