import { Random } from '../../oracle/index.js';
import { checks as culling } from './culling.checks.js';
import { checks as screen } from './screen.checks.js';
import { BACKENDS, type BatchCheck, KINDS } from './support.js';

export const CHECKS: BatchCheck[] = [...culling, ...screen];

/** Runs a check on every class, with one seed. Returns how many times an item was held to a frustum. */
export function runBatchCheck(check: BatchCheck, seed: number, backends: readonly string[] = BACKENDS): number {
  return KINDS.reduce((cases, kind, stream) => {
    try {
      return cases + check.run(kind, backends, new Random(seed, stream));
    } catch (failure) {
      failure.message += ` (${kind.name}, seed ${seed}: ${check.title})`;
      throw failure;
    }
  }, 0);
}

/** For the soak: one of the checks that draw their cases, on every class and both back ends. */
export function checkBatchClasses(seed: number): number {
  const drawing = CHECKS.filter(({ seeds }) => seeds > 1);
  return runBatchCheck(drawing[seed % drawing.length], seed);
}

/** For `npm run mutate`, which can change the twins but not the kernels: the suite's checks, on the fallback alone. */
export const FALLBACK_CHECKS = CHECKS.map((check) => () => {
  for (let seed = 0; seed < check.seeds; seed++) runBatchCheck(check, seed, ['js']);
});
