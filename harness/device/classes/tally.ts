const FAILURES_KEPT = 3;

/** Counts the texels or objects of a class's check. */
export class Tally {
  cases = 0;
  mismatches = 0;
  undecided = 0;
  readonly failures: string[] = [];

  add(isAllowed: boolean, describe: () => string): void {
    this.cases++;
    if (isAllowed) return;
    this.mismatches++;
    if (this.failures.length < FAILURES_KEPT) this.failures.push(describe());
  }
}
