import { test } from 'vitest';
import { CHECKS, runBatchCheck } from './properties.js';

for (const check of CHECKS) {
  test(check.title, () => {
    for (let seed = 0; seed < check.seeds; seed++) runBatchCheck(check, seed);
  });
}
