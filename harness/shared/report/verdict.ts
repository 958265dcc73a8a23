import type { ClassResult, FunctionResult, Report } from './schema.js';
import { counted, formatCount } from './text.js';

export type Status = 'pass' | 'fail' | 'incomplete';

export interface Verdict {
  status: Status;
  /** On a pass in which twin and GPU legally differ by a lot. `--strict` fails it. */
  differs?: true;
  /** A word or two. */
  headline: string;
  /** One or two sentences. They may quote a device, so print them as text. */
  detail: string;
}

export interface FunctionVerdict {
  status: Status;
  differs?: true;
  word: 'agrees' | 'close' | 'DIFFERS' | 'MISMATCH' | 'undecided' | 'unfinished';
}

const NAMES_SHOWN = 4;

export function sumOf<T>(items: T[], count: (item: T) => number | undefined): number {
  return items.reduce((sum, item) => sum + (count(item) ?? 0), 0);
}

/** A wide gap is no failure, but it is not shown as a pass either. */
export function toneOf({ status, differs }: Pick<Verdict, 'status' | 'differs'>): Status {
  return differs ? 'incomplete' : status;
}

export function classVerdict({ cases, mismatches, error }: FunctionResult | ClassResult): FunctionVerdict {
  if (mismatches > 0) return { status: 'fail', word: 'MISMATCH' };
  if (error !== undefined || cases === 0) return { status: 'incomplete', word: 'unfinished' };
  return { status: 'pass', word: 'agrees' };
}

export function functionVerdict(result: FunctionResult): FunctionVerdict {
  const { cases, undecided = 0, gap } = result;
  const verdict = classVerdict(result);
  if (verdict.status !== 'pass') return verdict;
  if (gap?.wide) return { status: 'pass', differs: true, word: 'DIFFERS' };
  if (undecided <= cases / 2) return verdict;
  // An older report does not say how close its undecided cases were.
  return gap ? { status: 'pass', word: 'close' } : { status: 'incomplete', word: 'undecided' };
}

function listNames(functions: { name: string }[]): string {
  const names = functions.slice(0, NAMES_SHOWN).map(({ name }) => name);
  const rest = functions.length - names.length;
  return `${names.join(', ')}${rest > 0 ? ` and ${formatCount(rest)} more` : ''}`;
}

/** What to make of functions that neither agree nor fail, if there are any. */
export function undecidedAdvice({ functions }: Report): string | undefined {
  const undecided = functions.filter((result) => ['close', 'undecided'].includes(functionVerdict(result).word));
  if (undecided.length === 0) return undefined;
  return (
    `Most cases of ${listNames(undecided)} are undecided: the language allows very different results there, so another GPU may ` +
    'not match the twin. If the arguments drawn are wider than you use, narrow them with @range tags or --range.'
  );
}

function asSentence(text: string): string {
  return /[.!?]$/.test(text.trim()) ? text.trim() : `${text.trim()}.`;
}

/** What a pass says about phones, if any function asks for less than `highp`. */
export function precisionAdvice({ functions, device, mediump }: Report): string {
  const reduced = functions.filter(({ reducedPrecision }) => reducedPrecision);
  if (reduced.length === 0) return '';
  if (mediump?.honoured) {
    return reduced.some(({ gap }) => gap?.wide) ? ' If mediump is the cause, cullkit check names the line.' : '';
  }
  const cause = device.api === 'webgpu' ? 'WGSL has no mediump' : 'This device computes mediump in 32 bits';
  const onWebGl = device.api === 'webgpu' ? ' on WebGL2' : '';
  return (
    ` ${cause}, so for ${listNames(reduced)} this run proves nothing about phones. ` +
    `Run cullkit check, or validate${onWebGl} with --driver llvmpipe, or open cullkit serve on a phone.`
  );
}

function describePass(report: Report): Verdict {
  const { functions, classes = [], timings } = report;
  if (functions.length + classes.length === 0) {
    const timed = new Set(timings.flatMap(({ variants }) => variants.map(({ name }) => name)));
    return {
      status: 'pass',
      headline: 'Timed',
      detail: `${counted(timed.size, 'function')} timed. Agreement was not checked.`,
    };
  }
  const all = [...functions, ...classes];
  const places = functions.flatMap(({ undefinedOperations = [] }) => undefinedOperations.map(({ place }) => place));
  const counts = [
    functions.length > 0 && counted(functions.length, 'function'),
    classes.length > 0 && counted(classes.length, 'class', 'classes'),
    counted(
      sumOf(all, ({ cases }) => cases),
      'case',
    ),
    '0 mismatches',
    `${formatCount(sumOf(all, ({ undecided }) => undecided))} undecided`,
    places.length > 0 && counted(new Set(places).size, 'undefined operation'),
  ];
  const detail = `${counts.filter(Boolean).join(', ')}.`;
  const differing = functions.filter(({ gap }) => gap?.wide);
  if (differing.length > 0) {
    const where = `GPU and CPU are far apart in ${listNames(differing)}, as the language allows.`;
    return {
      status: 'pass',
      differs: true,
      headline: 'Differed',
      detail: `${where} ${detail}${precisionAdvice(report)}`,
    };
  }
  const apart = sumOf(functions, ({ gap }) => gap?.apart);
  const ties = apart > 0 ? ` ${counted(apart, 'case is', 'cases are')} far apart, at ties or extremes.` : '';
  return { status: 'pass', headline: 'Agreed', detail: detail + ties + precisionAdvice(report) };
}

/** What a report amounts to. It is worked out from the counts, so that `ok` alone can never make a pass. */
export function verdictOf(report: Report): Verdict {
  const { incomplete, scene } = report;
  const checked = [...report.functions, ...(report.classes ?? [])];
  const stopped = incomplete === undefined ? '' : `The run stopped early: ${asSentence(incomplete)}`;

  const failed = checked.filter(({ mismatches }) => mismatches > 0);
  const mismatches =
    sumOf(failed, (result) => result.mismatches) || sumOf(scene?.cameras ?? [], (camera) => camera.mismatches);
  if (mismatches > 0) {
    const where = failed.length > 0 ? listNames(failed) : 'what the cameras keep';
    const detail = `${counted(mismatches, 'mismatch', 'mismatches')} in ${where}. ${stopped}`.trim();
    return { status: 'fail', headline: 'Disagreed', detail };
  }

  const unfinished = checked.filter((result) => classVerdict(result).word === 'unfinished');
  const reason =
    stopped ||
    (unfinished.length > 0 && `${listNames(unfinished)} could not be checked.`) ||
    (!report.ok && 'The report is marked as not passed, and gives no reason.') ||
    (checked.length + report.timings.length === 0 && 'Nothing was checked.');
  return reason ? { status: 'incomplete', headline: 'Incomplete', detail: reason } : describePass(report);
}
