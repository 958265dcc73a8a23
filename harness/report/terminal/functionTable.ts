import {
  ABSENT,
  formatIdentical,
  formatInterval,
  formatNanoseconds,
  formatUndecided,
  formatWorstError,
  standingOf,
} from '../format.js';
import { familyOf, groupByFamily, headingOf, type Row, rowsOf, type Timed } from '../rows.js';
import type { FunctionResult, Report, Timing } from '../schema.js';
import { formatCount } from '../text.js';
import { functionVerdict } from '../verdict.js';
import { type Cell, type Column, type Screen, type TableRow, table, tableWidth } from './layout.js';

interface Field extends Column {
  cell(row: Row): Cell;
  /** On a narrow screen, fields go in this order, from 1. One with no number always stays. */
  drop?: number;
}

function verdictCell(result: FunctionResult): Cell {
  const { word, status } = functionVerdict(result);
  return { text: word, tone: status };
}

function agreementFields(): Field[] {
  const of =
    (cell: (result: FunctionResult) => Cell) =>
    ({ result }: Row): Cell =>
      result ? cell(result) : ABSENT;
  return [
    { title: 'Cases', right: true, cell: of(({ cases }) => formatCount(cases)) },
    { title: 'Identical', right: true, cell: of(formatIdentical) },
    { title: 'Undecided', right: true, cell: of(formatUndecided), drop: 3 },
    { title: 'Worst error', right: true, cell: of(formatWorstError) },
    { title: 'Verdict', cell: of(verdictCell) },
  ];
}

export function standingCell(standing: string): Cell {
  return { text: standing, tone: standing === 'best' || standing === 'tie' ? 'strong' : undefined };
}

function timingFields(report: Report, processor: Timing['processor']): Field[] {
  const timings = report.timings.filter((timing) => timing.processor === processor);
  if (timings.length === 0) return [];
  const title = processor === 'gpu' && report.device.software ? 'GPU*' : processor.toUpperCase();
  const of =
    (cell: (timed: Timed) => Cell) =>
    (row: Row): Cell => {
      const timed = row[processor];
      return timed ? cell(timed) : '';
    };
  const time: Field = {
    title: `${title} time`,
    right: true,
    cell: of(({ variant }) => formatNanoseconds(variant.median)),
  };
  const interval: Field = {
    title: 'Interval',
    right: true,
    cell: of(({ variant }) => ({ text: formatInterval(variant), tone: 'faint' })),
    drop: 1,
  };
  const standing: Field = {
    title,
    right: true,
    cell: of(({ timing, variant }) => standingCell(standingOf(timing, variant))),
  };
  const hasRivals = timings.some(({ variants }) => variants.length > 1);
  if (report.functions.length === 0) return hasRivals ? [time, interval, standing] : [time, interval];
  return hasRivals ? [{ ...time, drop: processor === 'cpu' ? 1 : 2 }, standing] : [time];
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

  let fields: Field[] = [
    { title: 'Function', cell: ({ name }) => indent + name },
    ...(report.functions.length > 0 ? agreementFields() : []),
    ...timingFields(report, 'gpu'),
    ...timingFields(report, 'cpu'),
  ];
  for (const turn of [1, 2, 3]) {
    if (tableWidth(fields, rowsFor(fields)) > screen.columns) fields = fields.filter(({ drop }) => drop !== turn);
  }
  return table(fields, rowsFor(fields), screen);
}
