const COMMENT_MARK = /\/\/|\/\*|\*\/|\r|\n/g;

const blank = (text: string): string => text.replace(/[^\r\n]/g, ' ');

/** The text with spaces where its comments were, so that offsets and lines stay. WGSL's block comments nest. */
export function withCommentsBlanked(source: string): string {
  let result = '';
  let depth = 0;
  let inLineComment = false;
  COMMENT_MARK.lastIndex = 0;
  for (let mark = COMMENT_MARK.exec(source); mark; mark = COMMENT_MARK.exec(source)) {
    const wasInComment: boolean = inLineComment || depth > 0;
    if (mark[0].length === 1) inLineComment = false;
    else if (mark[0] === '/*' && !inLineComment) depth++;
    else if (mark[0] === '*/' && depth > 0) depth--;
    else if (mark[0] === '//' && !wasInComment) inLineComment = true;
    // Its second character may start a mark that counts.
    else COMMENT_MARK.lastIndex--;
    if (wasInComment === (inLineComment || depth > 0)) continue;
    const piece = source.slice(result.length, wasInComment ? COMMENT_MARK.lastIndex : mark.index);
    result += wasInComment ? blank(piece) : piece;
  }
  const rest = source.slice(result.length);
  return result + (inLineComment || depth > 0 ? blank(rest) : rest);
}

export interface Declaration {
  name: string;
  /** Without comments, and with white space folded. */
  code: string;
  start: number;
  end: number;
}

/** As the compiler lays them out: from the left margin to a brace at the margin, or to a constant's semicolon. */
const DECLARATION = /^(?:fn (\w+)\(.*(?:\r?\n(?:[ )].*)?)*\r?\n\}|const (\w+)[^;]*;)/gm;

export function declarationsIn(source: string): Declaration[] {
  return [...withCommentsBlanked(source).matchAll(DECLARATION)].map(({ 0: text, 1: fn, 2: constant, index }) => ({
    name: fn ?? constant,
    code: text.replace(/\s+/g, ' '),
    start: index,
    end: index + text.length,
  }));
}
