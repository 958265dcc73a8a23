/** The length of an argument that should be an array of numbers. `place` names it, as in `BoxSet.add: bmin`. */
export function lengthOf(values: ArrayLike<number>, owner: string, place: string): number {
  if (typeof values !== 'object' || typeof values?.length !== 'number') {
    throw new TypeError(`${owner}.${place} must be an array of numbers.`);
  }
  // Catches three.js's Plane[] and arrays of vectors, which would otherwise read as NaN and cull nothing.
  if (values.length > 0 && typeof values[0] !== 'number') {
    throw new TypeError(`${owner}.${place} must be a flat array of numbers, but holds ${typeof values[0]} values.`);
  }
  return values.length;
}

export function requireLength(values: ArrayLike<number>, length: number, owner: string, place: string): void {
  if (lengthOf(values, owner, place) !== length) {
    throw new RangeError(`${owner}.${place} must have ${length} numbers, but has ${values.length}.`);
  }
}

/** How many things of `floats` numbers each an array holds. */
export function countOf(
  values: ArrayLike<number>,
  floats: number,
  thing: string,
  owner: string,
  place: string,
): number {
  if (lengthOf(values, owner, place) % floats !== 0) {
    throw new RangeError(`${owner}.${place} must have ${floats} numbers for each ${thing}, but has ${values.length}.`);
  }
  return values.length / floats;
}
