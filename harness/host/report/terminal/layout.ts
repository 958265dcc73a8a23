import picocolors from 'picocolors';
import stringWidth from 'string-width';
import { printable, shorten } from '../../../shared/report/text.js';
import { type Status, toneOf, type Verdict } from '../../../shared/report/verdict.js';

export type Tone = Status | 'strong' | 'faint';

/** What the output is written to. */
export interface Screen {
  colour: boolean;
  columns: number;
}

export type Cell = string | { text: string; tone?: Tone };

export interface Column {
  title: string;
  right?: boolean;
}

/** A row of cells, or a heading over the rows that follow. */
export type TableRow = Cell[] | { heading: string };

const GAP = '  ';
const MAX_CELL = 120;

/** Every string passes through here on its way to the terminal, so none can act on it. */
export function paint(text: string, tone: Tone | undefined, screen: Screen): string {
  const { green, red, yellow, bold, dim } = picocolors.createColors(screen.colour);
  const painters = { pass: green, fail: red, incomplete: yellow, strong: bold, faint: dim };
  return tone && text ? painters[tone](printable(text)) : printable(text);
}

/** Prose, broken at spaces to fit the screen. Later lines hang, so that none can pose as a line of its own. */
export function paragraph(text: string, tone: Tone | undefined, screen: Screen, indent: string = ''): string[] {
  const [first, ...words] = text.split(/[ \n]/);
  const lines = [indent + first];
  for (const word of words) {
    if (lines[lines.length - 1].length + word.length < screen.columns) lines[lines.length - 1] += ` ${word}`;
    else lines.push(indent + GAP + word);
  }
  return lines.map((line) => paint(line, tone, screen));
}

function textOf(cell: Cell): string {
  return shorten(printable(typeof cell === 'string' ? cell : cell.text), MAX_CELL);
}

function measureColumns(columns: Column[], rows: TableRow[]): number[] {
  const body = rows.filter((row) => Array.isArray(row));
  return columns.map(({ title }, i) =>
    body.reduce((width, row) => Math.max(width, stringWidth(textOf(row[i]))), stringWidth(textOf(title))),
  );
}

export function tableWidth(columns: Column[], rows: TableRow[]): number {
  return measureColumns(columns, rows).reduce((sum, width) => sum + width + GAP.length, -GAP.length);
}

export function table(columns: Column[], rows: TableRow[], screen: Screen): string[] {
  const widths = measureColumns(columns, rows);
  const line = (cells: Cell[]): string =>
    cells
      .map((cell, i) => {
        const text = textOf(cell);
        const padding = ' '.repeat(widths[i] - stringWidth(text));
        const painted = paint(text, typeof cell === 'string' ? undefined : cell.tone, screen);
        return columns[i].right ? padding + painted : painted + padding;
      })
      .join(GAP)
      .trimEnd();
  return [
    line(columns.map(({ title }) => ({ text: title, tone: 'strong' }))),
    line(widths.map((width) => ({ text: '─'.repeat(Math.min(width, MAX_CELL)), tone: 'faint' }))),
    ...rows.map((row) => (Array.isArray(row) ? line(row) : paint(textOf(row.heading), 'faint', screen))),
  ];
}

/** Labels and values, with the values lined up. */
export function definitions(pairs: [label: string, value: string][], screen: Screen, indent: string = ''): string[] {
  const width = pairs.reduce((max, [label]) => Math.max(max, Math.min(label.length, MAX_CELL)), 0);
  return pairs.map(
    ([label, value]) => `${indent}${paint(label.padEnd(width), 'faint', screen)}${GAP}${printable(value)}`,
  );
}

export function verdictLine(verdict: Verdict, screen: Screen): string {
  const { headline, detail } = verdict;
  return `${paint(`${headline}.`, toneOf(verdict), screen)} ${printable(detail.replace(/\n/g, ' '))}`;
}

/** Sections with a blank line between them. Empty ones are left out. */
export function joinSections(sections: string[][]): string {
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}
