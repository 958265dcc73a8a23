import { type Comment, type Token, tokenize } from '../../front/lexer.js';
import type { Source } from '../../source/errors.js';

/** What ends a line in WGSL and not in GLSL, and the character that WGSL refuses. */
const NOT_IN_A_COMMENT = /[\0\v\f\u0085\u2028\u2029]/g;

function linesOf(comment: string): string[] {
  return comment
    .replace(/\\(?:\r\n?|\n)/g, '')
    .replace(NOT_IN_A_COMMENT, ' ')
    .split(/\r\n?|\n/)
    .map((line) => line.replace(/\s+/g, ' ').trim());
}

/** The comment above a declaration, as it was written. */
export function headerLines(comment: Comment | undefined): string[] {
  if (!comment) return [];
  if (comment.text.startsWith('//')) return linesOf(comment.text);
  // WGSL's block comments nest.
  const text = `/*${comment.text.slice(2).replace(/\/\*/g, '/ *')}`;
  return linesOf(text).map((line, i) => (i > 0 ? ` ${line.replace(/^(?!\*)/, '* ')}`.trimEnd() : line));
}

const commentsBySource = new WeakMap<Source, Map<number, Comment | undefined>>();

/** The comment above the declaration that a name is the first of on its line. */
export function commentAbove({ source, offset }: Token): Comment | undefined {
  let comments = commentsBySource.get(source);
  if (!comments) {
    comments = new Map();
    let comment: Comment | undefined;
    for (const token of tokenize(source)) {
      if (token.startsLine || token.text === '=') comment = token.comment;
      if (comment) comments.set(token.offset, comment);
    }
    commentsBySource.set(source, comments);
  }
  return comments.get(offset);
}

export interface Remark {
  offset: number;
  /** Line comments, or one empty line. */
  lines: string[];
  /** Whether it follows code on its line. */
  trails: boolean;
}

const REMARK = /\/\/(?:\\(?:\r\n?|\n)|[^\r\n])*|\/\*([\s\S]*?)\*\/|(?<=\n|\r(?!\n))[ \t]*[\r\n]/g;

/** The comments and blank lines between two tokens of one file, in order. */
export function remarksBetween(first: Token, last: Token): Remark[] {
  if (first.source !== last.source) return [];
  const text = first.source.text.slice(first.offset, last.offset);
  return [...text.matchAll(REMARK)].map(({ 0: found, 1: inBlock, index }) => {
    const blockLines = linesOf(inBlock ?? '').map((line) => line.replace(/^\*+ ?/, ''));
    const lines =
      inBlock === undefined ? linesOf(found.trim()) : blockLines.filter(Boolean).map((line) => `// ${line}`);
    let before = index - 1;
    while (text[before] === ' ' || text[before] === '\t') before--;
    return { offset: first.offset + index, lines, trails: !/[\r\n]/.test(text[before]) };
  });
}
