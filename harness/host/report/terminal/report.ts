import {
  describeFailure,
  describeMethod,
  describeMismatches,
  factsOf,
  formatAllowed,
  formatArgument,
  formatScalar,
  SOFTWARE_WARNING,
} from '../../../shared/report/format.js';
import type { Failure, FunctionResult, Report, SceneResult } from '../../../shared/report/schema.js';
import { counted, formatCount } from '../../../shared/report/text.js';
import { undecidedAdvice, verdictOf } from '../../../shared/report/verdict.js';
import { functionTable } from './functionTable.js';
import { type Cell, definitions, joinSections, paint, paragraph, type Screen, table, verdictLine } from './layout.js';

const OUTPUTS_SHOWN = 24;

function cameraSection({ cameras, objects, backend }: SceneResult, screen: Screen): string[] {
  if (cameras.length === 0) return [];
  const rows = cameras.map(({ name, cpuKept, gpuKept, undecided, mismatches }): Cell[] => {
    const agreement = undecided > 0 ? `${formatCount(undecided)} within rounding` : 'same';
    const verdict: Cell =
      mismatches > 0
        ? { text: `MISMATCH ${formatCount(mismatches)}`, tone: 'fail' }
        : { text: agreement, tone: 'pass' };
    return [name, formatCount(cpuKept), formatCount(gpuKept), verdict];
  });
  const columns = [
    { title: 'Camera' },
    { title: `BoxSet (${backend}) keeps`, right: true },
    { title: 'GPU keeps', right: true },
    { title: `Of ${counted(objects, 'object')}` },
  ];
  return table(columns, rows, screen);
}

function failureLines(failure: Failure, screen: Screen): string[] {
  const { inputs, outputs, repeat } = failure;
  const shown = outputs.length <= OUTPUTS_SHOWN ? outputs : outputs.filter(({ ok }) => !ok).slice(0, OUTPUTS_SHOWN);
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
    `  Repeat: ${paint(repeat, 'strong', screen)}`,
  ];
}

function troubleSection(result: FunctionResult, screen: Screen): string[] {
  const { name, mismatches, failures = [], error } = result;
  return [
    ...(mismatches > 0 ? [paint(`${name}: ${describeMismatches(result)}`, 'fail', screen)] : []),
    ...failures.slice(0, 1).flatMap((failure) => failureLines(failure, screen)),
    ...(error === undefined ? [] : [paint(`${name} could not be checked:`, 'incomplete', screen)]),
    ...(error?.split('\n') ?? []).flatMap((line) => paragraph(line, undefined, screen, '  ')),
  ];
}

function skippedSection({ skipped = [] }: Report, screen: Screen): string[] {
  if (skipped.length === 0) return [];
  const lines = skipped.flatMap(({ name, reason, place }) =>
    paragraph(`${name}${place ? ` (${place})` : ''}: ${reason}`, undefined, screen, '  '),
  );
  return [paint('Skipped', 'strong', screen), ...lines];
}

function timingNotes(report: Report, screen: Screen): string[] {
  const methods = (['gpu', 'cpu'] as const).flatMap((processor) => {
    const method = describeMethod(report, processor);
    return method ? [`${processor.toUpperCase()}: ${method}.`] : [];
  });
  if (methods.length === 0) return [];
  const hasRivals = report.timings.some(({ variants }) => variants.length > 1);
  const note = `Median time of a call${hasRivals ? ", and against the family's best" : ''}. ${methods.join(' ')}`;
  const isSoftware = report.device.software && describeMethod(report, 'gpu') !== '';
  return [
    ...paragraph(note, 'faint', screen),
    ...(isSoftware ? paragraph(`* ${SOFTWARE_WARNING}`, 'incomplete', screen) : []),
  ];
}

/** A report for the terminal. The table and the verdict come last, where the eye is when a run ends. */
export function reportText(report: Report, screen: Screen): string {
  const { scene } = report;
  const advice = undecidedAdvice(report);
  return joinSections([
    [
      ...definitions(factsOf(report), screen),
      ...(scene?.notes ?? []).flatMap((note) => paragraph(note, 'faint', screen)),
    ],
    scene ? cameraSection(scene, screen) : [],
    skippedSection(report, screen),
    ...report.functions.map((result) => troubleSection(result, screen)),
    functionTable(report, screen),
    timingNotes(report, screen),
    advice ? paragraph(advice, 'incomplete', screen) : [],
    [verdictLine(verdictOf(report), screen)],
  ]);
}

/** Only the mismatches and errors, for a run of several devices. Empty if there are none. */
export function failuresText(deviceName: string, report: Report, screen: Screen): string {
  const details = joinSections(report.functions.map((result) => troubleSection(result, screen)));
  return details && `${paint(`On ${deviceName}:`, 'strong', screen)}\n${details}\n`;
}
