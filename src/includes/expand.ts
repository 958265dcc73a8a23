/** An `#include` as it was written. */
export interface Include {
  /** What stands between the quotes or angle brackets. */
  target: string;
  quoted: boolean;
  line: number;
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

const INCLUDE = /^\s*#\s*include\s*(?:<([^<>]*)>|"([^"]*)")\s*;?\s*$/;
const END_OF_BRANCH = /^\s*#\s*(?:elif|else|endif)\b/;
const LINE_DIRECTIVE = /^\s*#\s*line\s+(\d+)(?:\s+(\d+))?\s*$/;

/** Replaces includes by their text, between `#line` directives that keep the numbers of the lines around them. */
export function expandIncludes(source: string, read: IncludeReader, sourceNumber = 0): string {
  const pieces: string[] = [];
  let line = 1;
  // What a driver would call the line, less `line`. Only the source's own `#line` changes it.
  let shift = 0;
  let hasExpanded = false;

  for (const [text] of source.replace(/^\ufeff/, '').matchAll(LOGICAL_LINE)) {
    const code = text.includes('#') ? text.replace(COMMENT, ' ').replace(CONTINUATION, '') : '';
    const [, angled, quoted] = INCLUDE.exec(code) ?? [];
    const target = (angled ?? quoted)?.trim();
    const included = target === undefined ? undefined : read({ target, quoted: quoted !== undefined, line });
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
      pieces.push(`#line 1 ${included.number} // ${target}\n`, included.text, '\n', resume);
    } else {
      pieces.push(text);
      // A driver counts the lines of a branch that it skips, but ignores the `#line` in it.
      if (hasExpanded && END_OF_BRANCH.test(code) && /[\r\n]$/.test(text)) pieces.push(resume);
    }
  }
  return pieces.join('');
}
