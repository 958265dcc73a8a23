/** A job that can be spread over frames. Each step yields how many vertices, edges or triangles it has visited. */
export type Work<Result> = Generator<number, Result, void>;

/** The most items that one step visits. */
export const SLICE = 1024;

/** Visits the items from 0 up to `count`, a slice in each step. */
export function* inSlices(count: number, visit: (first: number, end: number) => void): Work<void> {
  for (let first = 0; first < count; first += SLICE) {
    const end = Math.min(first + SLICE, count);
    visit(first, end);
    yield end - first;
  }
}

/** Does all of a job at once. */
export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
