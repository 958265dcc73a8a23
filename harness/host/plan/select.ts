import { closest, distance } from 'fastest-levenshtein';
import { InputError } from '../../../codegen/source/errors.js';
import type { SkippedFunction } from '../../shared/report/schema.js';
import { printable } from '../../shared/report/text.js';
import type { Candidate, Candidates } from './candidates.js';

const NAMES_LISTED = 8;

export function explainSkipped({ name, reason, place }: SkippedFunction): string {
  return printable(`${place}: ${name} cannot be checked: ${reason}`);
}

function hint(wanted: string, names: string[]): string {
  const lowerCase = names.map((name) => name.toLowerCase());
  const nearest = closest(wanted.toLowerCase(), lowerCase);
  if (distance(wanted.toLowerCase(), nearest) <= nearest.length / 2)
    return `Did you mean ${names[lowerCase.indexOf(nearest)]}?`;
  const rest = names.length > NAMES_LISTED ? ` and ${names.length - NAMES_LISTED} more` : '';
  return `There are: ${names.slice(0, NAMES_LISTED).join(', ')}${rest}.`;
}

/** The functions that `--only` names, or all if it is empty. Throws an InputError at a name that is not known. */
export function select(
  { candidates, skipped }: Candidates,
  only: readonly string[],
  classes: readonly string[],
): Candidate[] {
  const isCalled = ({ name, compiled }: Candidate, wanted: string): boolean =>
    [name, compiled.name, compiled.glslName].includes(wanted);
  for (const wanted of only) {
    if (classes.includes(wanted) || candidates.some((candidate) => isCalled(candidate, wanted))) continue;
    const unchecked = skipped.find(({ name }) => name === wanted);
    if (unchecked) throw new InputError(explainSkipped(unchecked));
    const names = [...candidates.map(({ name }) => name), ...classes];
    throw new InputError(printable(`--only: there is no function ${wanted}. ${hint(wanted, names)}`));
  }
  return candidates.filter((candidate) => only.length === 0 || only.some((wanted) => isCalled(candidate, wanted)));
}
