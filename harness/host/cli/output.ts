import type { Command } from 'commander';
import { printableLines } from '../../shared/report/text.js';
import type { Status, Verdict } from '../../shared/report/verdict.js';
import type { Screen } from '../report/terminal/layout.js';

export const EXIT_CODES: Record<Status, number> = { pass: 0, fail: 1, incomplete: 2 };

export interface StrictFlag {
  strict?: boolean;
}

export function addStrictFlag(command: Command): Command {
  return command.option('--strict', 'also exit with 1 if the GPU and the CPU are far apart in a way that GLSL allows');
}

/** Wide enough for every column of a report. */
const LOG_COLUMNS = 140;

/** Colour follows the stream, NO_COLOR and FORCE_COLOR. */
export function screenOf(stream: NodeJS.WriteStream): Screen {
  const { FORCE_COLOR: forced, NO_COLOR: refused } = process.env;
  const wanted = forced === undefined ? Boolean(stream.isTTY && stream.hasColors()) : !['0', 'false'].includes(forced);
  return { colour: wanted && !refused, columns: stream.columns || LOG_COLUMNS };
}

/** Says something that is not the result, and so goes to standard error. */
export function printNote(text: string): void {
  process.stderr.write(`${printableLines(text)}\n`);
}

export function printError(error: unknown): void {
  if (!(error instanceof Error)) printNote(String(error));
  else if (process.env.CULLKIT_DEBUG) printNote(error.stack ?? error.message);
  else if ([TypeError, RangeError, ReferenceError].some((kind) => error instanceof kind)) {
    printNote(`cullkit failed unexpectedly: ${error.message}\nSet CULLKIT_DEBUG=1 to see where.`);
  } else printNote(error.message);
}

/** Saves an output, if it was asked for. A failure is printed, not thrown, so that the others are still saved. */
export function trySaving(path: string | undefined, save: (path: string) => void): boolean {
  if (path === undefined) return true;
  try {
    save(path);
    printNote(`Saved ${path}`);
    return true;
  } catch (error) {
    printError(error);
    return false;
  }
}

/** A pass whose files could not be saved did not finish. A mismatch stays one, and `strict` makes a wide gap one. */
export function exitCodeOf({ status, differs }: Verdict, saved: boolean[], strict = false): number {
  if (strict && differs) return EXIT_CODES.fail;
  return EXIT_CODES[status === 'pass' && saved.includes(false) ? 'incomplete' : status];
}
