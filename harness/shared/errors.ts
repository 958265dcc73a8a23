/** The harness could not run. The message gives the cause and what to do: print it with no stack, and exit 2. */
export class CannotRunError extends Error {
  override name = 'CannotRunError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
