import {
  describeApart,
  describeFailure,
  describeGuesses,
  describeMismatches,
  describeUndefined,
  formatAllowed,
  formatArgument,
  formatScalar,
  notesOf,
} from '../../../shared/report/format.js';
import type { ClassResult, Failure, FunctionResult, Report } from '../../../shared/report/schema.js';
import { counted } from '../../../shared/report/text.js';
import { type Cell, definitions, paint, paragraph, type Screen, table } from './layout.js';

const OUTPUTS_SHOWN = 24;

function repeatLine(repeat: string, screen: Screen): string {
  return `  Repeat: ${paint(repeat, 'strong', screen)}`;
}

function caseLines(failure: Failure, screen: Screen): string[] {
  const { inputs, outputs, repeat } = failure;
  const isLegal = outputs.every(({ ok }) => ok);
  const telling = outputs.filter(({ ok, gpu, cpu }) => (isLegal ? gpu !== cpu : !ok));
  const shown = outputs.length <= OUTPUTS_SHOWN ? outputs : telling.slice(0, OUTPUTS_SHOWN);
  const rows = shown.map((output): Cell[] => [
    output.name,
    { text: formatScalar(output.gpu), tone: output.ok ? undefined : 'fail' },
    formatScalar(output.cpu),
    formatAllowed(output),
    output.ok ? '' : { text: 'not allowed', tone: 'fail' },
  ]);
  const columns = [
    { title: 'Output' },
    { title: 'GPU', right: true },
    { title: 'CPU', right: true },
    { title: 'Allowed' },
    { title: '' },
  ];
  const hidden = outputs.length - shown.length;
  return [
    `  ${paint(`Input (${describeFailure(failure)}):`, undefined, screen)}`,
    ...definitions(
      inputs.map((input) => [input.name, formatArgument(input)]),
      screen,
      '    ',
    ),
    ...table(columns, rows, screen).map((line) => `  ${line}`),
    ...(hidden > 0 ? [`  and ${counted(hidden, 'more output')}, which --json saves`] : []),
    repeatLine(repeat, screen),
  ];
}

function errorLines({ name, error }: FunctionResult | ClassResult, screen: Screen): string[] {
  if (error === undefined) return [];
  const lines = error.split('\n').flatMap((line) => paragraph(line, undefined, screen, '  '));
  return [paint(`${name} could not be checked:`, 'incomplete', screen), ...lines];
}

function functionLines(result: FunctionResult, screen: Screen): string[] {
  const { name, mismatches, failures = [], gap } = result;
  const [heading, shown] =
    mismatches > 0
      ? [paragraph(`${name}: ${describeMismatches(result)}`, 'fail', screen), failures[0]]
      : [gap?.wide ? paragraph(`${name}: ${describeApart(result)}`, 'incomplete', screen) : [], gap?.example];
  const guesses = gap?.wide && describeGuesses(result);
  return [
    ...heading,
    ...(guesses ? paragraph(guesses, undefined, screen, '  ') : []),
    ...(shown ? caseLines(shown, screen) : []),
    ...errorLines(result, screen),
  ];
}

function classLines(result: ClassResult, screen: Screen): string[] {
  const { name, mismatches, failures = [], repeat } = result;
  return [
    ...(mismatches > 0 ? [paint(`${name}: ${describeMismatches(result)}`, 'fail', screen)] : []),
    ...failures.flatMap((failure) => paragraph(failure, undefined, screen, '  ')),
    ...(mismatches > 0 && repeat ? [repeatLine(repeat, screen)] : []),
    ...errorLines(result, screen),
  ];
}

function undefinedLines({ functions }: Report, screen: Screen): string[] {
  const lines = functions.flatMap((result) =>
    (result.undefinedOperations ?? []).flatMap((reached) =>
      paragraph(`${reached.place}: ${describeUndefined(reached, result)}`, undefined, screen, '  '),
    ),
  );
  return lines.length > 0
    ? [paint('Undefined in GLSL, so another GPU may give anything:', 'incomplete', screen), ...lines]
    : [];
}

function noteLines(report: Report, screen: Screen): string[] {
  const lines = notesOf(report).flatMap(({ place, message }) =>
    paragraph(`${place}: ${message}`, undefined, screen, '  '),
  );
  return lines.length > 0 ? [paint('Notes', 'strong', screen), ...lines] : [];
}

/** Undefined operations, notes, wide gaps, mismatches and errors: a section for each. */
export function findings(report: Report, screen: Screen): string[][] {
  return [
    undefinedLines(report, screen),
    noteLines(report, screen),
    ...report.functions.map((result) => functionLines(result, screen)),
    ...(report.classes ?? []).map((result) => classLines(result, screen)),
  ];
}
