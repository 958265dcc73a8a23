/** Long work that can be left and taken up again. Each step yields what it cost, in simple reads of one item. */
export type Steps<Result = void> = Generator<number, Result, void>;

const ITEMS_IN_STEP = 512;

/** Runs `work` over a range, a short stretch in each step. */
export function* inSteps(
  first: number,
  end: number,
  costOfItem: number,
  work: (from: number, to: number) => void,
): Steps {
  for (let from = first; from < end; from += ITEMS_IN_STEP) {
    const to = Math.min(from + ITEMS_IN_STEP, end);
    work(from, to);
    yield costOfItem * (to - from);
  }
}
