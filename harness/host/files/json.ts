import type { z } from 'zod';
import { printable, shorten } from '../../shared/report/text.js';

/** Makes the caller's kind of error from a complete message. */
type ErrorClass = new (message: string) => Error;

const SPACE = /[ \t\r\n]*/y;
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids exactly these inside a string.
const PLAIN_CHARACTERS = /[^"\\\u0000-\u001f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
const IN_STRING = 'a closing quote, or an escape such as \\\\ or \\n';
/** What a cut can leave of a number, a word or an escape. */
const STUMP = /^[\w.+\\-]{0,5}$/;
const EXCERPT_RADIUS = 40;

/** Walks text that `JSON.parse` refused, since engines differ in whether they say where it goes wrong. */
class FaultFinder {
  offset = 0;
  /** Of the lists and objects that are open at `offset`. */
  readonly closers: string[] = [];

  constructor(private readonly text: string) {}

  /** What should have stood at `offset`. */
  findExpected(): string {
    const { closers } = this;
    for (;;) {
      if (closers.at(-1) === '}') {
        if (!this.take('"')) return 'a name in double quotes';
        if (!this.finishString()) return IN_STRING;
        if (!this.take(':')) return 'a colon';
      }
      const closer = this.take('{') ? '}' : this.take('[') ? ']' : undefined;
      if (closer) {
        if (!this.take(closer)) {
          closers.push(closer);
          continue;
        }
      } else if (this.take('"')) {
        if (!this.finishString()) return IN_STRING;
      } else if (!this.skip(LITERAL)) return 'a value';

      while (closers.length > 0 && this.take(closers[closers.length - 1])) closers.pop();
      if (closers.length === 0) {
        this.skip(SPACE);
        return 'the end of the file';
      }
      if (!this.take(',')) return `a comma or ${closers.at(-1)}`;
    }
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.text)) return false;
    this.offset = pattern.lastIndex;
    return true;
  }

  private take(character: string): boolean {
    this.skip(SPACE);
    if (this.text[this.offset] !== character) return false;
    this.offset++;
    return true;
  }

  private finishString(): boolean {
    do this.skip(PLAIN_CHARACTERS);
    while (this.skip(ESCAPE));
    if (this.text[this.offset] !== '"') return false;
    this.offset++;
    return true;
  }
}

function describeFault(text: string, name: string, verdict: string): string {
  const finder = new FaultFinder(text);
  const expected = finder.findExpected();
  const { offset } = finder;
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', end + 1)) {
    line++;
    lineStart = end + 1;
  }
  const shown = (part: string): string => printable(part.replace(/\t/g, ' '));
  const before = shown(text.slice(Math.max(lineStart, offset - EXCERPT_RADIUS), offset));
  const after = shown(text.slice(offset, offset + EXCERPT_RADIUS).split(/[\r\n]/)[0]);
  const cause =
    STUMP.test(text.slice(offset)) && finder.closers.length > 0
      ? 'it ends too early, as if cut short'
      : `expected ${expected}`;
  const place = `${name}:${line}:${offset - lineStart + 1}`;
  return `${place}: ${verdict}: ${cause}.\n  ${before}${after}\n  ${' '.repeat(before.length)}^`;
}

/** Parses JSON. A fault is thrown as `name:line:column: verdict: cause`, with the line itself. */
export function parseJson(text: string, name: string, verdict: string, Failure: ErrorClass): unknown {
  if (text.trim() === '') throw new Failure(`${name}: ${verdict}: the file is empty.`);
  try {
    return JSON.parse(text);
  } catch {
    throw new Failure(describeFault(text, name, verdict));
  }
}

function describeValue(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'string') return printable(JSON.stringify(shorten(value, EXCERPT_RADIUS)));
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  int: 'a whole number',
  number: 'a finite number',
  boolean: 'true or false',
};

function describeExpected(issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case 'invalid_type':
      return TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`;
    case 'invalid_value':
      return issue.values.map(describeValue).join(' or ');
    case 'too_small':
      if (issue.origin === 'array') return `a list of ${issue.minimum}`;
      return `${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`;
    case 'too_big':
      if (issue.origin === 'array') return `a list of ${issue.maximum}`;
      return `${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}`;
    case 'custom':
      return String(issue.params?.expected);
    default:
      return 'something else';
  }
}

/** The value as the schema types it, or else its first fault in words: `nodes[3].matrix should be …, but is …`. */
export function checkShape<T>(schema: z.ZodType<T>, value: unknown, path: string): { data: T } | { fault: string } {
  const result = schema.safeParse(value, { reportInput: true, jitless: true });
  if (result.success) return { data: result.data };
  const [issue] = result.error.issues;
  const steps = issue.path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  const place = `${path}${steps.join('')}`.replace(/^\./, '') || 'the top level';
  if (issue.input === undefined) return { fault: `${place} is missing` };
  return { fault: `${place} should be ${describeExpected(issue)}, but is ${describeValue(issue.input)}` };
}
