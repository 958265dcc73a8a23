import { placeOf, type Source } from '../source/errors.js';
import type { Token } from './lexer.js';

/** What `#line` has made of `__LINE__` and `__FILE__`. Errors always give the real line. */
export interface Numbering {
  lineShift: number;
  file: number;
}

/** A stretch of a file: a statement, a directive, or code that `#if` leaves out. */
export interface Passage {
  source: Source;
  start: number;
  end: number;
  numbering: Numbering;
  /** What it became. A passage that became nothing is part of every excerpt. */
  tokens: Token[];
}

/** The text that the preprocessor read, in the order that it read it, so that a driver can be given the same. */
export class Transcript {
  private readonly passages: Passage[] = [];
  private readonly inEveryExcerpt: number[] = [];
  private indexByToken: Map<Token, number> | undefined;

  add(passage: Passage): void {
    if (passage.tokens.length === 0) this.inEveryExcerpt.push(this.passages.length);
    this.passages.push(passage);
  }

  /** The text behind some of the preprocessor's tokens, with all the directives, on the lines that they had. */
  excerpt(tokens: readonly Token[]): string {
    this.indexByToken ??= new Map(this.passages.flatMap(({ tokens }, i) => tokens.map((token) => [token, i] as const)));
    const { indexByToken } = this;
    const wanted = new Set(tokens);
    const indices = new Set([...this.inEveryExcerpt, ...tokens.flatMap((token) => indexByToken.get(token) ?? [])]);
    let text = '';
    let previous: Passage | undefined;
    for (const index of [...indices].sort((a, b) => a - b)) {
      const passage = this.passages[index];
      const { source, start, end, numbering } = passage;
      if (previous?.source !== source || previous.end !== start) {
        const line = placeOf({ source, offset: start }).line + numbering.lineShift;
        text += `${text === '' || text.endsWith('\n') ? '' : '\n'}#line ${line} ${numbering.file}\n`;
      }
      // Only a part may be wanted, as when one macro call makes several declarations.
      const kept = passage.tokens.filter((token) => wanted.has(token));
      const isWhole = kept.length === passage.tokens.length && !kept.some(({ driverName }) => driverName);
      text += isWhole ? source.text.slice(start, end) : kept.map((token) => token.driverName ?? token.text).join(' ');
      previous = isWhole ? passage : undefined;
    }
    return `${text.trimEnd()}\n`;
  }
}
