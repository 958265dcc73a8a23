export interface Effort {
  rounds: number;
  /** The least length of a batch, in milliseconds. */
  batch: number;
}

/** Twelve rounds are the fewest whose interval survives two outliers at each end. */
export const EFFORTS = {
  quick: { rounds: 12, batch: 4 },
  long: { rounds: 40, batch: 12 },
} satisfies Record<string, Effort>;
