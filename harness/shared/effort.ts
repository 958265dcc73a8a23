export interface Effort {
  /** That every variant runs. */
  rounds: number;
  /** The least length of a batch, in milliseconds. */
  batch: number;
  /** Milliseconds of further rounds in the whole run, for the variants that those leave open. */
  spare: number;
}

/** Twelve rounds are the fewest whose interval survives two outliers at each end. */
export const EFFORTS = {
  quick: { rounds: 12, batch: 3, spare: 9000 },
  long: { rounds: 40, batch: 8, spare: 30_000 },
} satisfies Record<string, Effort>;
