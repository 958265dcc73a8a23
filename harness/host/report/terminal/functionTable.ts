import {
  ABSENT,
  formatBoundUsed,
  formatGap,
  formatIdentical,
  formatInterval,
  formatTime,
  formatUndecided,
  formatWorstError,
  isLeading,
  standingOf,
} from '../../../shared/report/format.js';
import { familyOf, groupByFamily, headingOf, type Row, rowsOf, type Timed } from '../../../shared/report/rows.js';
import type { FunctionResult, Report, Timing } from '../../../shared/report/schema.js';
import { formatCount } from '../../../shared/report/text.js';
import { functionVerdict, toneOf } from '../../../shared/report/verdict.js';
import { type Cell, type Column, type Screen, type TableRow, table, tableWidth } from './layout.js';

interface Field extends Column {
  cell(row: Row): Cell;
  /** On a narrow screen, fields go in this order, from 1. One with no number always stays. */
  drop?: number;
  /** Its title once the field before it has gone. */
  alone?: string;
}

const LAST_DROP = 5;

function verdictCell(result: FunctionResult): Cell {
  const verdict = functionVerdict(result);
  return { text: verdict.word, tone: toneOf(verdict) };
}

function agreementFields({ functions }: Report): Field[] {
  if (functions.length === 0) return [];
  const field = (title: string, format: (result: FunctionResult) => Cell, drop?: number): Field => ({
    title,
    right: true,
    cell: ({ result }) => (result ? format(result) : ABSENT),
    drop,
  });
  const allExact = functions.every(({ bitIdentical, cases }) => bitIdentical === cases);
  const hasGaps = functions.some(({ gap }) => gap);
  return [
    field('Cases', ({ cases }) => formatCount(cases), 5),
    field('Identical', formatIdentical),
    field('Undecided', formatUndecided, 4),
    ...(hasGaps ? [field('Worst gap', formatGap)] : []),
    field('Worst error', formatWorstError, hasGaps ? 2 : undefined),
    ...(allExact ? [] : [field('Of bound', formatBoundUsed, 1)]),
    { ...field('Verdict', verdictCell), right: false },
  ];
}

export function standingCell(standing: string): Cell {
  return { text: standing, tone: isLeading(standing) ? 'strong' : undefined };
}

function timingFields(report: Report, processor: Timing['processor']): Field[] {
  const timings = report.timings.filter((timing) => timing.processor === processor);
  if (timings.length === 0) return [];
  const side = processor === 'gpu' && report.device.software ? 'GPU*' : processor.toUpperCase();
  const field = (title: string, format: (timed: Timed) => Cell, drop?: number): Field => ({
    title,
    right: true,
    cell: ({ [processor]: timed }) => (timed ? format(timed) : ''),
    drop,
  });
  const time = field(`${side} time`, ({ variant }) => formatTime(variant));
  const interval = field('Interval', ({ variant }) => ({ text: formatInterval(variant), tone: 'faint' }));
  const standing = field('vs best', ({ timing, variant }) => standingCell(standingOf(timing, variant)));
  const hasRivals = timings.some(({ variants }) => variants.length > 1);
  if (report.functions.length === 0) return hasRivals ? [time, interval, standing] : [time, interval];
  return hasRivals
    ? [
        { ...time, drop: 3 },
        { ...standing, alone: side },
      ]
    : [time];
}

/** The fields that are left when those of one turn go. */
function without(fields: Field[], turn: number): Field[] {
  return fields
    .map((field, i) => (field.alone && fields[i - 1].drop === turn ? { ...field, title: field.alone } : field))
    .filter(({ drop }) => drop !== turn);
}

/** One row for each function, with each family's variants together. */
export function functionTable(report: Report, screen: Screen): string[] {
  const groups = groupByFamily(rowsOf(report).values(), familyOf);
  if (groups.length === 0) return [];
  const indent = groups.some(({ family }) => family !== undefined) ? ' ' : '';
  const rowsFor = (fields: Field[]): TableRow[] =>
    groups.flatMap((group) => {
      const heading = headingOf(group, groups);
      const rows = group.members.map((row) => fields.map(({ cell }) => cell(row)));
      return heading === undefined ? rows : [{ heading }, ...rows];
    });

  const fits = (fields: Field[]): boolean => tableWidth(fields, rowsFor(fields)) <= screen.columns;
  const name: Field = { title: 'Function', cell: ({ name }) => indent + name };
  const sides = [timingFields(report, 'gpu'), timingFields(report, 'cpu')];
  let fields = [name, ...agreementFields(report), ...sides.flat()];
  if (report.functions.length === 0 && !fits(fields)) {
    // Intervals are what a long run is for, so they get a table for each processor rather than go.
    const tables = sides
      .filter((side) => side.length > 0)
      .map((side) => table([name, ...side], rowsFor([name, ...side]), screen));
    return tables.flatMap((lines, i) => (i > 0 ? ['', ...lines] : lines));
  }
  for (let turn = 1; turn <= LAST_DROP && !fits(fields); turn++) fields = without(fields, turn);
  return table(fields, rowsFor(fields), screen);
}
