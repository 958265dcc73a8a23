/** An `#include` as it was written. */
export interface Include {
  /** What stands between the quotes or angle brackets. */
  target: string;
  /** A path with no brackets counts as quoted, as vite-plugin-glsl writes them. */
  quoted: boolean;
  line: number;
  /** Whether it stands inside a function or a struct. */
  isInBraces?: boolean;
}

/** Gives the text of an include, or nothing to leave the line as it is. `number` names that text in driver errors. */
export type IncludeReader = (include: Include) => { text: string; number: number } | undefined;

const LINE_BREAK = /\r\n?|\n/g;
const CONTINUATION = /\\(?:\r\n?|\n)/g;
const COMMENT = /\/\*[\s\S]*?(?:\*\/|$)|\/\/(?:\\(?:\r\n?|\n)|[^\r\n])*/g;
/** What the preprocessor sees as one line: block comments and backslashes carry it over line breaks. */
const LOGICAL_LINE = new RegExp(
  `(?:[^\\r\\n/\\\\]+|${COMMENT.source}|${CONTINUATION.source}|[/\\\\])*(?:\\r\\n?|\\n|$)`,
  'g',
);

const INCLUDE = /^\s*#\s*include(?:\s*(?:<([^<>]*)>|"([^"]*)"|'([^']*)')|\s+([^\s<>"';]+))\s*;?\s*$/;
const DIRECTIVE = /^\s*#\s*(\w*)/;
const END_OF_BRANCH = /^(?:elif|else|endif)$/;
const LINE_DIRECTIVE = /^\s*#\s*line\s+(\d+)(?:\s+(\d+))?\s*$/;

/** The include on a line whose comments are gone, if there is one. */
export function includeOn(code: string, line: number): Include | undefined {
  const [, angled, ...paths] = INCLUDE.exec(code) ?? [];
  const target = (angled ?? paths.find((path) => path !== undefined))?.trim();
  return target === undefined ? undefined : { target, quoted: angled === undefined, line };
}

/** Replaces includes by their text, between `#line` directives that keep the numbers of the lines around them. */
export function expandIncludes(source: string, read: IncludeReader, sourceNumber = 0): string {
  const pieces: string[] = [];
  let line = 1;
  // What a driver would call the line, less `line`. Only the source's own `#line` changes it.
  let shift = 0;
  let hasExpanded = false;
  let openBraces = 0;
  // Each branch of an `#if` starts with the braces that were open before it.
  const openBeforeIfs: number[] = [];

  for (const [text] of source.replace(/^\ufeff/, '').matchAll(LOGICAL_LINE)) {
    const code = /[#{}]/.test(text) ? text.replace(COMMENT, ' ').replace(CONTINUATION, '') : '';
    const directive = DIRECTIVE.exec(code)?.[1];
    if (directive === undefined) openBraces += code.split('{').length - code.split('}').length;
    else if (directive.startsWith('if')) openBeforeIfs.push(openBraces);
    else if (directive === 'endif') openBeforeIfs.pop();
    else if (END_OF_BRANCH.test(directive)) openBraces = openBeforeIfs[openBeforeIfs.length - 1] ?? openBraces;
    const include = includeOn(code, line);
    const included = include && read({ ...include, isInBraces: openBraces > 0 });
    line += text.match(LINE_BREAK)?.length ?? 0;

    const renumbering = LINE_DIRECTIVE.exec(code);
    if (renumbering) {
      shift = Number(renumbering[1]) - line;
      sourceNumber = Number(renumbering[2] ?? sourceNumber);
    }
    const resume = `#line ${line + shift} ${sourceNumber}\n`;

    if (included) {
      hasExpanded = true;
      for (const comment of text.match(COMMENT) ?? []) pieces.push(`${comment}\n`);
      pieces.push(`#line 1 ${included.number} // ${include.target}\n`, included.text, '\n', resume);
    } else {
      pieces.push(text);
      // A driver counts the lines of a branch that it skips, but ignores the `#line` in it.
      if (hasExpanded && END_OF_BRANCH.test(directive ?? '') && /[\r\n]$/.test(text)) pieces.push(resume);
    }
  }
  return pieces.join('');
}
