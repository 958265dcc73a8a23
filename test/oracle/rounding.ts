export interface Precision {
  bits: 32 | 64;
  /** The greatest relative error of one operation. */
  unit: number;
  round(value: number): number;
}

export const FLOAT32: Precision = { bits: 32, unit: 2 ** -24, round: Math.fround };
export const FLOAT64: Precision = { bits: 64, unit: 2 ** -53, round: (value) => value };

/** Higham's gamma: a sum of products, none through more than `steps` roundings, is off by this share of its terms. */
function gamma(steps: number, unit: number): number {
  return (steps * unit) / (1 - steps * unit);
}

/** The oracle's own share: two matrix products of 4 steps each, and six clips of 4. */
export const ORACLE_ERROR = gamma(32, FLOAT64.unit);

/** The share of the sum of its terms' magnitudes by which a result of `steps` roundings may differ from the oracle. */
export function roundingError(steps: number, precision: Precision): number {
  return gamma(steps, precision.unit) + ORACLE_ERROR;
}
