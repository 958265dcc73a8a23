/** Far above what a driver accepts, and low enough that passing one is found within a second. */
export const limits = {
  /** Characters in a file and all that it includes. */
  sourceSize: 2_000_000,
  includeDepth: 64,
  /** Blocks, brackets, operators and macro arguments inside one another. */
  nesting: 500,
  /** Tokens made by all macros together, besides one for each character of source. */
  macroTokens: 250_000,
  callDepth: 256,
  structDepth: 32,
  /** Scalars in one array or struct. */
  valueSize: 16_384,
  /** Scalar operations and copies in a whole program, estimated before any is made. */
  scalarSteps: 5_000_000,
} as const;

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}
