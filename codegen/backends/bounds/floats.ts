// The grid of 32-bit floats, seen from doubles.

export const MIN_NORMAL = 2 ** -126;
export const MAX_FLOAT = (2 - 2 ** -23) * 2 ** 127;
/** The greatest relative error of one rounding in either direction. */
export const EPSILON = 2 ** -23;
/** Covers the rounding of the doubles that the bounds themselves are worked out in. */
export const SLACK = 1 + 2 ** -20;

const float = new Float32Array(1);
const word = new Int32Array(float.buffer);
const SPACINGS = Float64Array.from({ length: 256 }, (_, exponent) => 2 ** (Math.max(exponent, 1) - 150));

/** The greatest float that is not above `value`. */
export function roundDown(value: number): number {
  float[0] = value;
  if (float[0] > value) word[0] += value > 0 ? -1 : 1;
  return float[0];
}

/** The least float that is not below `value`. */
export function roundUp(value: number): number {
  return -roundDown(-value);
}

/** The distance between the floats around `value`. At a power of two it is the greater of the two. */
export function ulp(value: number): number {
  roundDown(Math.abs(value));
  return SPACINGS[(word[0] >>> 23) & 0xff];
}

/** The greatest power of two that a float other than 0 is a whole multiple of. */
export function lowestBit(value: number): number {
  const spacing = ulp(value);
  const multiple = Math.abs(value) / spacing;
  return (multiple & -multiple) * spacing;
}

export function isPowerOfTwo(value: number): boolean {
  return value !== 0 && lowestBit(value) === Math.abs(value);
}
