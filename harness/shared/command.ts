import type { Plan } from './plan.js';

function forPosix(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Double quotes suit both cmd.exe and PowerShell. A backslash is special only before one. */
function forWindows(word: string): string {
  return /^[\w+=:./\\-]+$/.test(word) ? word : `"${word.replace(/(\\*)("|$)/g, '$1$1$2$2')}"`;
}

/** Arguments as a shell needs them. */
export function shellWords(words: readonly string[], shell: Plan['shell'] = 'posix'): string {
  return words.map(shell === 'windows' ? forWindows : forPosix).join(' ');
}

/** The command that checks one function again, on the same cases. */
export function repeatCommand(plan: Plan, name: string): string {
  return `${plan.command} ${shellWords(['--seed', String(plan.seed), '--only', name], plan.shell)}`;
}
