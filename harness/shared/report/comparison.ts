import { ABSENT, API_NAMES, formatGap, formatTime, formatWorstError, standingOf } from './format.js';
import { recommendationsOf } from './recommendations.js';
import { familyOf, type Group, groupByFamily, type Row, rowsOf } from './rows.js';
import type { ClassResult, Report, Timing } from './schema.js';
import { counted, formatCount } from './text.js';
import { classVerdict, functionVerdict, type Status, toneOf, type Verdict, verdictOf } from './verdict.js';

/** A file or a device, and its report or why there is none. */
export type Entry = { source: string; report: Report } | { source: string; error: string };

export interface Column {
  /** A, B, … AA: renderer strings are too long to head a column. */
  letter: string;
  source: string;
  /** Named only if the reports are of more than one. */
  api?: string;
  /** Whether it is the previous column's device, through the other API. */
  paired: boolean;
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
  /** Each family's fastest variant on each device's GPU, of those that agree there. */
  fastest: { family: string; cells: string[] }[];
  /** Why some entries have no report. */
  errors: string[];
  /** Why the columns may not be comparable. */
  caveats: string[];
}

function letterOf(index: number): string {
  return `${index >= 26 ? letterOf(Math.floor(index / 26) - 1) : ''}${String.fromCharCode(65 + (index % 26))}`;
}

/** A variant that gave wrong results is no rival, however fast it is. */
function withoutWrong(timing: Timing, { functions }: Report): Timing {
  const agrees = (name: string): boolean => !functions.some((result) => result.name === name && result.mismatches > 0);
  const variants = timing.variants.filter(({ name }) => agrees(name)).sort((a, b) => a.median - b.median);
  const leaders = timing.fastest.filter(agrees);
  const isLeaderless = leaders.length === 0 && timing.fastest.length > 0;
  return { ...timing, variants, fastest: isLeaderless ? variants.slice(0, 1).map(({ name }) => name) : leaders };
}

function standingIn(report: Report, { timing, variant }: NonNullable<Row['gpu']>): string {
  const rivals = withoutWrong(timing, report);
  if (!rivals.variants.includes(variant)) return '';
  const standing = standingOf(rivals, variant);
  const isOpen = standing.startsWith('tie') && rivals.fastest.some((name) => timing.open?.includes(name));
  return isOpen ? 'too close to tell' : standing;
}

function cellOf(row: Row | undefined, standing = ''): MatrixCell {
  const time = row?.gpu ? formatTime(row.gpu.variant) : '';
  if (!row?.result) return { agreement: row ? 'timed' : 'not run', time, standing };
  const { result } = row;
  const verdict = functionVerdict(result);
  const { word } = verdict;
  const status = toneOf(verdict);
  if (status === 'fail') return { status, agreement: `MISMATCH ${formatCount(result.mismatches)}`, time, standing };
  const inexact = verdict.status === 'pass' && result.worstError && Number(result.worstError.ulps) !== 0;
  const distance = word === 'agrees' && !result.gap?.apart ? formatWorstError(result) : `gap ${formatGap(result)}`;
  return { status, agreement: inexact ? `${word}, ${distance}` : word, time, standing };
}

function classCell(result: ClassResult | undefined): MatrixCell {
  if (!result) return cellOf(undefined);
  const { status, word } = classVerdict(result);
  const agreement = status === 'fail' ? `${word} ${formatCount(result.mismatches)}` : word;
  return { status, agreement, time: '', standing: '' };
}

/** The two APIs name a GPU differently, so a device is known by its name, or else by its browser. */
function isOtherApiOf({ device: a }: Report, { device: b }: Report): boolean {
  if ((a.api ?? 'webgl2') === (b.api ?? 'webgl2')) return false;
  return a.name !== undefined && b.name !== undefined ? a.name === b.name : a.userAgent === b.userAgent;
}

/** In the order given, except that a device's second API follows its first. */
function columnsOf(entries: Entry[]): Column[] {
  const waiting = entries.filter((entry) => 'report' in entry);
  const apiOf = ({ device }: Report): string => API_NAMES[device.api ?? 'webgl2'];
  const isMixed = new Set(waiting.map(({ report }) => apiOf(report))).size > 1;
  const columns: Column[] = [];
  const add = ({ source, report }: (typeof waiting)[number], paired: boolean): void => {
    const api = isMixed ? apiOf(report) : undefined;
    columns.push({ letter: letterOf(columns.length), source, api, paired, report, verdict: verdictOf(report) });
  };
  for (let first = waiting.shift(); first; first = waiting.shift()) {
    const { report } = first;
    add(first, false);
    const other = waiting.findIndex((entry) => isOtherApiOf(report, entry.report));
    if (other >= 0) add(waiting.splice(other, 1)[0], true);
  }
  return columns;
}

function findFastest(columns: Column[]): Comparison['fastest'] {
  const cellsByFamily = new Map<string, string[]>();
  columns.forEach(({ report }, i) => {
    const recommended = recommendationsOf(report);
    for (const timing of report.timings) {
      if (timing.processor !== 'gpu' || timing.variants.length < 2) continue;
      const cells = cellsByFamily.get(timing.family) ?? columns.map(() => ABSENT);
      const choice = recommended.find(({ family }) => family === timing.family)?.gpu;
      cells[i] = choice ? `${choice.name}: ${choice.reason}` : 'none agrees';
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
  const timedOnly = columns.filter(({ verdict }) => verdict.headline === 'Timed').length;
  const differed = columns.filter(({ verdict }) => verdict.differs).length;
  const parts: [number, string][] = [
    [count('fail'), 'disagreed'],
    [count('incomplete'), 'incomplete'],
    [errors.length, 'with no usable report'],
    [differed, 'legally far from the CPU'],
    [count('pass') - timedOnly - differed, 'agreed'],
    [timedOnly, 'timed only'],
  ];
  const tally = parts.filter(([devices]) => devices > 0).map(([devices, state]) => `${formatCount(devices)} ${state}`);
  const detail = `${counted(columns.length + errors.length, columns.some(({ paired }) => paired) ? 'run' : 'device')}: ${tally.join(', ')}.`;
  if (count('fail') > 0) return { status: 'fail', headline: 'Disagreed', detail };
  if (count('incomplete') + errors.length > 0) return { status: 'incomplete', headline: 'Incomplete', detail };
  if (differed > 0) return { status: 'pass', differs: true, headline: 'Differed', detail };
  return { status: 'pass', headline: timedOnly === columns.length ? 'Timed' : 'Agreed', detail };
}

export function compareReports(entries: Entry[]): Comparison {
  const errors = entries.flatMap((entry) => ('error' in entry ? [entry.error] : []));
  const columns = columnsOf(entries);
  const tables = columns.map(({ report }) => rowsOf(report));
  const names = new Set(tables.flatMap((rows) => [...rows.keys()]));
  const lines = [...names].map((name) => {
    const rows = tables.map((table) => table.get(name));
    const cells = rows.map((row, i) => cellOf(row, row?.gpu && standingIn(columns[i].report, row.gpu)));
    return { name, family: rows.map((row) => row && familyOf(row)).find(Boolean), cells };
  });
  for (const name of new Set(columns.flatMap(({ report }) => report.classes?.map((result) => result.name) ?? []))) {
    const cells = columns.map(({ report }) => classCell(report.classes?.find((result) => result.name === name)));
    lines.push({ name, family: undefined, cells });
  }
  return {
    verdict: overallVerdict(columns, errors),
    columns,
    groups: groupByFamily(lines, ({ family }) => family),
    fastest: findFastest(columns),
    errors,
    caveats: findCaveats(columns),
  };
}
