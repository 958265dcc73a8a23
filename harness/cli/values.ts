import { InvalidArgumentError } from 'commander';

// Parsers of options' values, for commander.

/** Catches a shell variable that was not set, and a flag taken as the value of the one before it. */
export function nonEmpty(text: string): string {
  if (text === '') throw new InvalidArgumentError('It is empty.');
  if (text.startsWith('--')) throw new InvalidArgumentError('That is another option: the value is missing.');
  return text;
}
