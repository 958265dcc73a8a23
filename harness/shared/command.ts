import type { Plan } from './plan.js';

/** Arguments as a POSIX shell needs them. */
export function shellWords(words: readonly string[]): string {
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(' ');
}

/** The command that checks one function again, on the same cases. */
export function repeatCommand(plan: Plan, name: string): string {
  return `${plan.command} ${shellWords(['--seed', String(plan.seed), '--only', name])}`;
}
