// Twins carry a copy of the declarations they use, so each stands alone and imports nothing.

/** Something from a caller, by the fields that tell what it is. */
type Passed = Partial<Record<'elements' | 'toArray' | 'length' | 'x' | 'r' | 'min' | number, unknown>>;

/** What was passed in place of numbers, and what to do about it. */
export function describeValue(value: unknown): string {
  if (typeof value !== 'object' || value === null) return typeof value === 'string' ? `'${value}'` : String(value);
  const given = value as Passed;
  if (given.elements) return 'a matrix object. Pass its .elements';
  if (given.toArray) return 'a vector object. Pass its .toArray()';
  if (typeof given.length !== 'number') return 'an object';
  return typeof given[0] === 'object'
    ? 'an array of objects. Pass their numbers in one flat array'
    : `an array of ${given.length}`;
}

/** Called only for a value that is no number. Throws, unless it stands for one, as `true` and '2' do. */
export function checkNumber(value: unknown, what: string): number {
  if (Number.isNaN(Number(value))) throw new TypeError(`${what} needs a number, and got ${describeValue(value)}.`);
  return Number(value);
}

/** Called only if the last element that a twin reads is no number. */
export function checkArray(value: unknown, last: number, what: string, size: number): void {
  if (typeof value === 'object' && !Number.isNaN(Number((value as Passed)?.[last]))) return;
  throw new TypeError(`${what} needs an array of ${size} numbers, and got ${describeValue(value)}.`);
}

/** Called only if the last element that a twin writes is no number yet. An array or a plain object will grow. */
export function checkOutput(value: unknown, what: string, size: number): void {
  const given = value as Passed;
  const isVector = given?.elements || given?.x !== undefined || given?.r !== undefined || given?.min;
  if (typeof value === 'object' && value && !ArrayBuffer.isView(value) && (Array.isArray(value) || !isVector)) return;
  const got = describeValue(value).replace('Pass its .toArray()', 'Pass an array, and give that to its .fromArray()');
  throw new TypeError(`${what} is written to, so it needs an array with room for ${size}, and got ${got}.`);
}
