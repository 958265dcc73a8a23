import { GlslError, type Position, type Source } from '../source/errors.js';

export interface Comment extends Position {
  text: string;
}

export interface Token extends Position {
  /** `other` is a character that GLSL does not have: harmless in an `#if 0`, an error anywhere else. */
  kind: 'word' | 'number' | 'symbol' | 'other' | 'end';
  text: string;
  startsLine: boolean;
  /** Whether white space or a comment comes just before. */
  spaced: boolean;
  /** The comment on the lines just above. */
  comment: Comment | undefined;
  /** Set on a name that means the built-in function, even where the shader's own name hides that. */
  builtIn?: true;
  /** Set on a name of the shader's own that was free in GLSL ES 1.00, and is built in or reserved in 3.00. */
  legacy?: true;
  /** Set on a name that means the shader's own overload of a built-in, which a driver of 3.00 takes only by another name. */
  driverName?: string;
  /** In a macro's body: the last token of the call, whose line `__LINE__` gives. */
  callEnd?: Position;
}

const LEXEME = new RegExp(
  [
    /([ \t\f\v\ufeff]+)/,
    /(\r\n?|\n)/,
    /(\/\/[^\r\n]*|\/\*)/,
    /([A-Za-z_]\w*)/,
    // Takes in any letters that follow, so that `1x` is one bad number.
    /(0[xX]\w*|\.?\d(?:[eE][+-]|[\w.]){0,400})/,
    /(<<=?|>>=?|\+\+|--|&&|\|\||\^\^|[-+*/%<>=!&|^]=?|[()[\]{}.,;:?~#])/,
    /[\s\S]/,
  ]
    .map((part) => part.source)
    .join('|'),
  'uy',
);

/** Joins continued lines. `originalOffset` takes offsets in the joined text, in rising order. */
function joinLines(original: string): { text: string; originalOffset(offset: number): number } {
  const joins: { offset: number; removed: number }[] = [];
  let removed = 0;
  const text = original.replace(/\\(?:\r\n?|\n)/g, (join: string, offset: number) => {
    joins.push({ offset: offset - removed, removed: removed + join.length });
    removed += join.length;
    return '';
  });
  let passed = 0;
  return {
    text,
    originalOffset(offset) {
      while (passed < joins.length && joins[passed].offset <= offset) passed++;
      return offset + (passed > 0 ? joins[passed - 1].removed : 0);
    },
  };
}

/** All of a file's tokens, and an `end`. */
export function tokenize(source: Source): Token[] {
  const { text, originalOffset } = joinLines(source.text);
  const tokens: Token[] = [];
  let startsLine = true;
  let spaced = false;
  let comment: Comment | undefined;
  let lineIsBlank = true;

  for (let start = 0; start < text.length; ) {
    LEXEME.lastIndex = start;
    const [lexeme, space, newline, commentStart, word, number, symbol] = LEXEME.exec(text) as RegExpExecArray;
    const offset = originalOffset(start);
    let end = start + lexeme.length;
    if (newline) {
      if (lineIsBlank && !comment?.text.startsWith('/**')) comment = undefined;
      startsLine = lineIsBlank = spaced = true;
    } else if (commentStart) {
      if (commentStart === '/*') end = text.indexOf('*/', end) + 2;
      if (end === 1) throw new GlslError({ source, offset }, 'this comment is never closed. End it with */');
      const body = text.slice(start, end);
      const continuesLines = commentStart !== '/*' && comment?.text.startsWith('//');
      // After other code, a comment is about that code, unless it is a doc comment with a declaration behind it.
      const leads = startsLine || (body.startsWith('/**') && /^[ \t]*\w/.test(text.slice(end, end + 80)));
      if (comment && continuesLines) comment.text += `\n${body}`;
      else comment = leads ? { source, offset, text: body } : undefined;
      lineIsBlank = false;
      spaced = true;
    } else if (space) {
      spaced = true;
    } else {
      const kind = word ? 'word' : number ? 'number' : symbol ? 'symbol' : 'other';
      tokens.push({ kind, text: lexeme, source, offset, startsLine, spaced, comment });
      startsLine = lineIsBlank = spaced = false;
      comment = undefined;
    }
    start = end;
  }
  const offset = source.text.trimEnd().length;
  tokens.push({ kind: 'end', text: '', source, offset, startsLine: true, spaced: true, comment: undefined });
  return tokens;
}

export function describeToken(token: Token): string {
  if (token.kind === 'end') return token.text || 'the end of the file';
  if (/^[ -~]+$/.test(token.text)) return `'${token.text}'`;
  const code = (token.text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  return `the character U+${code}`;
}

export function spell(tokens: Token[]): string {
  return tokens.map((token, i) => (i > 0 && token.spaced ? ' ' : '') + token.text).join('');
}

/** The value of a number token. An int of 2^31 or more wraps, as it has those 32 bits. */
export function literalOf(token: Token): { scalar: 'float' | 'int' | 'uint'; value: number } {
  if (/^((\d+\.\d*|\.\d+)(e[+-]?\d+)?|\d+e[+-]?\d+)f?$/i.test(token.text)) {
    return { scalar: 'float', value: Number.parseFloat(token.text) };
  }
  const integer = /^(?:(0x[\da-f]+|[1-9]\d*)|(0[0-7]*))(u?)$/i.exec(token.text);
  if (!integer) {
    const advice = /^\d+f$/i.test(token.text) ? `. Write ${token.text.slice(0, -1)}.0` : '';
    throw new GlslError(token, `${token.text} is not a number in GLSL ES 3.00${advice}`);
  }
  const value = integer[1] ? Number(integer[1]) : Number.parseInt(integer[2], 8);
  if (value > 0xffffffff) throw new GlslError(token, `${token.text} does not fit in 32 bits`);
  return integer[3] ? { scalar: 'uint', value } : { scalar: 'int', value: value | 0 };
}
