import type { FunctionResult, Report } from './schema.js';
import { counted, formatCount } from './text.js';

export type Status = 'pass' | 'fail' | 'incomplete';

export interface Verdict {
  status: Status;
  /** A word or two. */
  headline: string;
  /** One or two sentences. They may quote a device, so print them as text. */
  detail: string;
}

export interface FunctionVerdict {
  status: Status;
  word: 'agrees' | 'MISMATCH' | 'undecided' | 'unfinished';
}

const NAMES_SHOWN = 4;

export function sumOf<T>(items: T[], count: (item: T) => number | undefined): number {
  return items.reduce((sum, item) => sum + (count(item) ?? 0), 0);
}

export function functionVerdict({ cases, mismatches, undecided = 0, error }: FunctionResult): FunctionVerdict {
  if (mismatches > 0) return { status: 'fail', word: 'MISMATCH' };
  if (error !== undefined || cases === 0) return { status: 'incomplete', word: 'unfinished' };
  return undecided > cases / 2 ? { status: 'incomplete', word: 'undecided' } : { status: 'pass', word: 'agrees' };
}

function listNames(functions: FunctionResult[]): string {
  const names = functions.slice(0, NAMES_SHOWN).map(({ name }) => name);
  const rest = functions.length - names.length;
  return `${names.join(', ')}${rest > 0 ? ` and ${formatCount(rest)} more` : ''}`;
}

/** What to make of functions that neither agree nor fail, if there are any. */
export function undecidedAdvice({ functions }: Report): string | undefined {
  const undecided = functions.filter((result) => functionVerdict(result).word === 'undecided');
  if (undecided.length === 0) return undefined;
  return (
    `Most cases of ${listNames(undecided)} are undecided: GLSL allows widely different results there, so a GPU may ` +
    'not match the twin. If the arguments drawn are wider than you use, narrow them with @range tags.'
  );
}

function asSentence(text: string): string {
  return /[.!?]$/.test(text.trim()) ? text.trim() : `${text.trim()}.`;
}

function describePass({ functions, timings }: Report): Verdict {
  if (functions.length === 0) {
    const timed = new Set(timings.flatMap(({ variants }) => variants.map(({ name }) => name)));
    return {
      status: 'pass',
      headline: 'Timed',
      detail: `${counted(timed.size, 'function')} timed. Agreement was not checked.`,
    };
  }
  const cases = counted(
    sumOf(functions, ({ cases }) => cases),
    'case',
  );
  const undecided = formatCount(sumOf(functions, ({ undecided }) => undecided));
  const detail = `${counted(functions.length, 'function')}, ${cases}, 0 mismatches, ${undecided} undecided.`;
  return { status: 'pass', headline: 'Agreed', detail };
}

/** What a report amounts to. It is worked out from the counts, so that `ok` alone can never make a pass. */
export function verdictOf(report: Report): Verdict {
  const { functions, incomplete, scene } = report;
  const stopped = incomplete === undefined ? '' : `The run stopped early: ${asSentence(incomplete)}`;

  const failed = functions.filter(({ mismatches }) => mismatches > 0);
  const mismatches =
    sumOf(failed, (result) => result.mismatches) || sumOf(scene?.cameras ?? [], (camera) => camera.mismatches);
  if (mismatches > 0) {
    const where = failed.length > 0 ? listNames(failed) : 'what the cameras keep';
    const detail = `${counted(mismatches, 'mismatch', 'mismatches')} in ${where}. ${stopped}`.trim();
    return { status: 'fail', headline: 'Disagreed', detail };
  }

  const unfinished = functions.filter((result) => functionVerdict(result).word === 'unfinished');
  const reason =
    stopped ||
    (unfinished.length > 0 && `${listNames(unfinished)} could not be checked.`) ||
    (!report.ok && 'The report is marked as not passed, and gives no reason.') ||
    (functions.length + report.timings.length === 0 && 'Nothing was checked.');
  return reason ? { status: 'incomplete', headline: 'Incomplete', detail: reason } : describePass(report);
}
