import assert from 'node:assert/strict';
import type * as generated from '../../src/generated/f32.js';
import { type Allowed, type Precision, Random, roundingError } from '../oracle/index.js';

export type Twins = typeof generated;

export interface Context {
  /** The twins of one precision, or a mutant of them. */
  twins: Twins;
  precision: Precision;
  random: Random;
  /** The share of its terms' magnitudes by which a result of so many roundings may differ from the oracle. */
  error(steps: number): number;
}

/** A geometry test, as plain data: vitest, `npm run mutate` and `npm run soak` all run the same ones. */
export interface Check {
  /** The functions that it holds to their contracts. */
  subjects: string[];
  title: string;
  /** Absent for an example, which runs once. */
  outcomes?: string[];
  /** Throws if the check fails. A property returns the kind of case that it met. */
  run(context: Context): string | undefined;
}

export function example(subjects: string | string[], title: string, run: (context: Context) => void): Check {
  return { subjects: [subjects].flat(), title, run: (context) => void run(context) };
}

/** A check on seeded random cases. Each of `outcomes` must come up, so that it cannot pass by deciding nothing. */
export function property(subjects: string | string[], title: string, outcomes: string[], run: Check['run']): Check {
  return { subjects: [subjects].flat(), title, outcomes, run };
}

export const CASES_IN_SUITE = 1500;

/** Runs a check, and counts the outcomes of its cases. */
export function runCheck(
  check: Check,
  twins: Twins,
  precision: Precision,
  { cases = CASES_IN_SUITE, seed = 1 } = {},
): Map<string | undefined, number> {
  const error = (steps: number): number => roundingError(steps, precision);
  const counts = new Map<string | undefined, number>();
  for (let index = 0; index < (check.outcomes ? cases : 1); index++) {
    try {
      const outcome = check.run({ twins, precision, error, random: new Random(seed, index) });
      counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
    } catch (failure) {
      if (check.outcomes && failure instanceof Error) failure.message += ` (seed ${seed}, case ${index})`;
      throw failure;
    }
  }
  for (const outcome of check.outcomes ?? []) {
    assert((counts.get(outcome) ?? 0) >= cases / 200, `Only ${counts.get(outcome) ?? 0} cases were "${outcome}"`);
  }
  return counts;
}

/** Fails for NaN too. `inputs` is printed with the failure. */
export function assertAllowed(actual: number | boolean, { least, most }: Allowed, inputs?: unknown): void {
  if (Number(actual) >= least && Number(actual) <= most) return;
  throw new Error(`Got ${actual}, where geometry allows ${least} to ${most}, for ${JSON.stringify(inputs)}`);
}

export function assertNear(
  actual: ArrayLike<number>,
  expected: number[],
  slack: number | number[],
  inputs?: unknown,
): void {
  assert.equal(actual.length, expected.length);
  expected.forEach((value, i) => {
    const allowed = typeof slack === 'number' ? slack : slack[i];
    assertAllowed(actual[i], { least: value - allowed, most: value + allowed }, inputs ?? expected);
  });
}
