export interface Place {
  path: string;
  line: number;
  column: number;
}

export interface Source {
  /** As it is shown in errors. */
  path: string;
  text: string;
  /** Set where the text is a piece from further down its file. */
  linesAbove?: number;
  /** Whether it is cullkit's or the host's, and not the user's. */
  library?: boolean;
  /** Whether it is read at every `#include` of it, as three.js's chunks are, and not just the first. */
  repeats?: boolean;
}

export interface Position {
  source: Source;
  offset: number;
}

const lineStartsBySource = new WeakMap<Source, number[]>();

function lineStarts(source: Source): number[] {
  let starts = lineStartsBySource.get(source);
  if (!starts) {
    starts = [0];
    for (const end of source.text.matchAll(/\r\n?|\n/g)) starts.push(end.index + end[0].length);
    lineStartsBySource.set(source, starts);
  }
  return starts;
}

export function placeOf({ source, offset }: Position): Place {
  const starts = lineStarts(source);
  let line = 0;
  let after = starts.length;
  while (after - line > 1) {
    const middle = (line + after) >> 1;
    if (starts[middle] <= offset) line = middle;
    else after = middle;
  }
  return { path: source.path, line: line + 1 + (source.linesAbove ?? 0), column: offset - starts[line] + 1 };
}

export function formatPlace({ path, line, column }: Place): string {
  return `${path}:${line}:${column}`;
}

/** Keeps a file's control characters from acting on the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t]/gu, '\ufffd');
}

const EXCERPT_REACH = 100;

function excerpt({ source, offset }: Position, column: number): string {
  const before = source.text.slice(offset - Math.min(column - 1, EXCERPT_REACH), offset);
  const after = source.text.slice(offset, offset + EXCERPT_REACH).split(/[\r\n]/)[0];
  return `  ${printable(before + after)}\n  ${before.replace(/[^\t]/g, ' ')}^`;
}

/** A fault in the user's input. The message is complete: print it with no stack trace. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A fault at a place in GLSL. The message gives the place, the cause and the line itself. */
export class GlslError extends InputError {
  override name = 'GlslError';
  readonly place: Place;
  readonly reason: string;

  constructor(at: Position, reason: string) {
    const place = placeOf(at);
    super(`${printable(`${formatPlace(place)}: ${reason}`)}\n${excerpt(at, place.column)}`);
    this.place = place;
    this.reason = reason;
  }
}
