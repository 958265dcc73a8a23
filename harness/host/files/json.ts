import { type JSONVisitor, printParseErrorCode, visit } from 'jsonc-parser';
import type { z } from 'zod';
import { printable, shorten } from '../../shared/report/text.js';

/** Makes the caller's kind of error from a complete message. */
type ErrorClass = new (message: string) => Error;

/** By the parser's name for a fault, or else by the character that it met. */
const EXPECTED: Record<string, string> = {
  "'": 'double quotes',
  ',': 'something before this comma',
  PropertyNameExpected: 'a name in double quotes',
  ColonExpected: 'a colon',
  CommaExpected: 'a comma',
  CloseBraceExpected: 'a comma or }',
  CloseBracketExpected: 'a comma or ]',
  EndOfFileExpected: 'the end of the file',
  InvalidCommentToken: 'no comment, as JSON has none',
  UnexpectedEndOfString: 'a closing quote',
  UnexpectedEndOfNumber: 'more digits in this number',
  InvalidUnicode: 'four hexadecimal digits after \\u in this string',
  InvalidEscapeCharacter: 'an escape such as \\\\ or \\n after each backslash in this string',
  InvalidCharacter: 'no tab or other control character in this string',
};
const EXCERPT_RADIUS = 40;

/** The first fault of a text that `JSON.parse` refused, since engines differ in whether they say where it is. */
function findFault(text: string): { offset: number; cause: string } {
  let fault = { offset: 0, cause: 'it is nested too deeply' };
  let depth = 0;
  const open = (): void => void depth++;
  const close = (): void => void depth--;
  const visitor: JSONVisitor = {
    onObjectBegin: open,
    onArrayBegin: open,
    onObjectEnd: close,
    onArrayEnd: close,
    onError(code, offset, length) {
      const name = printParseErrorCode(code);
      const isLast = offset + length >= text.trimEnd().length;
      // The parser closes a list or an object before it finds that the bracket is missing.
      const cutShort = (depth > 0 || name.startsWith('Close')) && isLast && !/[\]}]/.test(text.charAt(offset));
      const expected = EXPECTED[name] ?? EXPECTED[text[offset]] ?? 'a value';
      fault = cutShort
        ? { offset: text.length, cause: 'it ends too early, as if cut short' }
        : { offset, cause: `expected ${expected}` };
      throw fault;
    },
  };
  try {
    visit(text, visitor, { disallowComments: true });
  } catch {
    // The visit ends at the first fault, or where the stack does.
  }
  return fault;
}

function describeFault(text: string, name: string, verdict: string): string {
  const { offset, cause } = findFault(text);
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', end + 1)) {
    line++;
    lineStart = end + 1;
  }
  const shown = (part: string): string => printable(part.replace(/\t/g, ' '));
  const before = shown(text.slice(Math.max(lineStart, offset - EXCERPT_RADIUS), offset));
  const after = shown(text.slice(offset, offset + EXCERPT_RADIUS).split(/[\r\n]/)[0]);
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
