import {
  describeFallback,
  describeMethod,
  factsOf,
  processorLabel,
  SOFTWARE_WARNING,
} from '../../../shared/report/format.js';
import { RECOMMENDATION_NOTE, recommendationsOf } from '../../../shared/report/recommendations.js';
import type { Report, SceneResult } from '../../../shared/report/schema.js';
import { counted, formatCount } from '../../../shared/report/text.js';
import { classVerdict, undecidedAdvice, verdictOf } from '../../../shared/report/verdict.js';
import { findings } from './findings.js';
import { functionTable } from './functionTable.js';
import { type Cell, definitions, joinSections, paint, paragraph, type Screen, table, verdictLine } from './layout.js';

function recommendationSection(report: Report, screen: Screen): string[] {
  const lines = recommendationsOf(report).flatMap((recommendation) => [
    paint(`  ${recommendation.family} family`, 'faint', screen),
    ...(['gpu', 'cpu'] as const).flatMap((processor) => {
      const choice = recommendation[processor];
      if (!choice) return [];
      const label = `${processorLabel(processor, report.device)}:`.padEnd(
        processorLabel('gpu', report.device).length + 1,
      );
      return paragraph(`${label} ${choice.name} (${choice.reason})`, undefined, screen, '    ');
    }),
  ]);
  if (lines.length === 0) return [];
  return [
    paint('Which variant to use here', 'strong', screen),
    ...lines,
    ...paragraph(RECOMMENDATION_NOTE, 'faint', screen, '  '),
  ];
}

function classSection({ classes = [] }: Report, screen: Screen): string[] {
  if (classes.length === 0) return [];
  const rows = classes.map((result): Cell[] => {
    const { word, status } = classVerdict(result);
    return [result.name, formatCount(result.cases), formatCount(result.undecided ?? 0), { text: word, tone: status }];
  });
  const counts = ['Compared', 'Within rounding'].map((title) => ({ title, right: true }));
  return table([{ title: 'End to end' }, ...counts, { title: 'Verdict' }], rows, screen);
}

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
  const isOpen = report.timings.some(({ open }) => open?.length);
  const note = `Median time of a call${hasRivals ? ", and against the family's best" : ''}. ${methods.join(' ')}${isOpen ? ' ? marks what the rounds did not settle.' : ''}`;
  const isSoftware = report.device.software && describeMethod(report, 'gpu') !== '';
  return [
    ...paragraph(note, 'faint', screen),
    ...(isSoftware ? paragraph(`* ${SOFTWARE_WARNING}`, 'incomplete', screen) : []),
  ];
}

/** A report for the terminal. It opens with what to use. The table and the verdict come last, where the eye is when a run ends. */
export function reportText(report: Report, screen: Screen): string {
  const { scene } = report;
  const advice = undecidedAdvice(report);
  const fallback = describeFallback(report.device);
  return joinSections([
    recommendationSection(report, screen),
    [
      ...definitions(factsOf(report), screen),
      ...(scene?.notes ?? []).flatMap((note) => paragraph(note, 'faint', screen)),
      ...(fallback ? paragraph(fallback, 'incomplete', screen) : []),
    ],
    classSection(report, screen),
    scene ? cameraSection(scene, screen) : [],
    skippedSection(report, screen),
    ...findings(report, screen),
    functionTable(report, screen),
    timingNotes(report, screen),
    advice ? paragraph(advice, 'incomplete', screen) : [],
    [verdictLine(verdictOf(report), screen)],
  ]);
}

/** Only the findings, for a run of several devices. Empty if there are none. */
export function failuresText(deviceName: string, report: Report, screen: Screen): string {
  const details = joinSections(findings(report, screen));
  return details && `${paint(`On ${deviceName}:`, 'strong', screen)}\n${details}\n`;
}
