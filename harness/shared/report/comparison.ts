import { ABSENT, describeFastest, formatTime, formatWorstError, standingOf } from './format.js';
import { familyOf, type Group, groupByFamily, type Row, rowsOf } from './rows.js';
import type { Report } from './schema.js';
import { counted, formatCount } from './text.js';
import { functionVerdict, type Status, type Verdict, verdictOf } from './verdict.js';

/** A file or a device, and its report or why there is none. */
export type Entry = { source: string; report: Report } | { source: string; error: string };

export interface Column {
  /** A, B, … AA: renderer strings are too long to head a column. */
  letter: string;
  source: string;
  report: Report;
  verdict: Verdict;
}

export interface MatrixCell {
  status?: Status;
  /** The verdict, with the count of mismatches or the worst error. */
  agreement: string;
  /** On the device's GPU. */
  time: string;
  standing: string;
}

/** Devices by functions, ready for the terminal or a page. */
export interface Comparison {
  verdict: Verdict;
  columns: Column[];
  groups: Group<{ name: string; cells: MatrixCell[] }>[];
  /** Each family's fastest variant on each device's GPU. */
  fastest: { family: string; cells: string[] }[];
  /** Why some entries have no report. */
  errors: string[];
  /** Why the columns may not be comparable. */
  caveats: string[];
}

function letterOf(index: number): string {
  return `${index >= 26 ? letterOf(Math.floor(index / 26) - 1) : ''}${String.fromCharCode(65 + (index % 26))}`;
}

function cellOf(row: Row | undefined): MatrixCell {
  const time = row?.gpu ? formatTime(row.gpu.variant) : '';
  const standing = row?.gpu ? standingOf(row.gpu.timing, row.gpu.variant) : '';
  if (!row?.result) return { agreement: row ? 'timed' : 'not run', time, standing };
  const { result } = row;
  const { status, word } = functionVerdict(result);
  if (status === 'fail') return { status, agreement: `MISMATCH ${formatCount(result.mismatches)}`, time, standing };
  const inexact = status === 'pass' && result.worstError && Number(result.worstError.ulps) !== 0;
  return { status, agreement: inexact ? `${word}, ${formatWorstError(result)}` : word, time, standing };
}

function findFastest(columns: Column[]): Comparison['fastest'] {
  const cellsByFamily = new Map<string, string[]>();
  columns.forEach(({ report }, i) => {
    for (const timing of report.timings) {
      if (timing.processor !== 'gpu' || timing.variants.length < 2) continue;
      const cells = cellsByFamily.get(timing.family) ?? columns.map(() => ABSENT);
      cells[i] = describeFastest(timing);
      cellsByFamily.set(timing.family, cells);
    }
  });
  return [...cellsByFamily].map(([family, cells]) => ({ family, cells }));
}

function findCaveats(columns: Column[]): string[] {
  const differ = (property: (report: Report) => unknown): boolean =>
    new Set(columns.map(({ report }) => property(report)).filter((value) => value !== undefined)).size > 1;
  const software = columns.filter(({ report }) => report.device.software && report.timings.length > 0);
  return [
    software.length > 0 &&
      `Times from software renderers (${software.map(({ letter }) => letter).join(', ')}) say nothing about a real GPU.`,
    differ(({ seed }) => seed) && 'The runs used different seeds, so their random cases differ.',
    differ(({ scene }) => scene?.name) && 'The runs used different scenes.',
    differ(({ cullkitVersion }) => cullkitVersion) && 'The runs used different versions of cullkit.',
  ].filter((caveat) => caveat !== false);
}

function overallVerdict(columns: Column[], errors: string[]): Verdict {
  const count = (status: Status): number => columns.filter(({ verdict }) => verdict.status === status).length;
  const timedOnly = columns.filter(
    ({ verdict, report }) => verdict.status === 'pass' && report.functions.length === 0,
  ).length;
  const parts: [number, string][] = [
    [count('fail'), 'disagreed'],
    [count('incomplete'), 'incomplete'],
    [errors.length, 'with no usable report'],
    [count('pass') - timedOnly, 'agreed'],
    [timedOnly, 'timed only'],
  ];
  const tally = parts.filter(([devices]) => devices > 0).map(([devices, state]) => `${formatCount(devices)} ${state}`);
  const detail = `${counted(columns.length + errors.length, 'device')}: ${tally.join(', ')}.`;
  if (count('fail') > 0) return { status: 'fail', headline: 'Disagreed', detail };
  if (count('incomplete') + errors.length > 0) return { status: 'incomplete', headline: 'Incomplete', detail };
  return { status: 'pass', headline: timedOnly === columns.length ? 'Timed' : 'Agreed', detail };
}

export function compareReports(entries: Entry[]): Comparison {
  const errors = entries.flatMap((entry) => ('error' in entry ? [entry.error] : []));
  const columns = entries
    .filter((entry) => 'report' in entry)
    .map(({ source, report }, i) => ({ letter: letterOf(i), source, report, verdict: verdictOf(report) }));
  const tables = columns.map(({ report }) => rowsOf(report));
  const names = new Set(tables.flatMap((rows) => [...rows.keys()]));
  const lines = [...names].map((name) => {
    const rows = tables.map((table) => table.get(name));
    return { name, family: rows.map((row) => row && familyOf(row)).find(Boolean), cells: rows.map(cellOf) };
  });
  return {
    verdict: overallVerdict(columns, errors),
    columns,
    groups: groupByFamily(lines, ({ family }) => family),
    fastest: findFastest(columns),
    errors,
    caveats: findCaveats(columns),
  };
}
