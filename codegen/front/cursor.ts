import { GlslError } from '../source/errors.js';
import { limits } from '../source/limits.js';
import type { DefaultPrecisions } from './dialect.js';
import { isKeyword } from './keywords.js';
import { describeToken, type Token } from './lexer.js';

/** The parser's place in a list of tokens that closes with an `end`. */
export class Cursor {
  index = 0;
  /** How deep the tree being built is here. Every later pass recurses on it, so it is limited. */
  depth = 0;
  /** Type names met since it was last emptied that take a precision and have none. */
  withoutPrecision: Token[] = [];
  /** What the precision statements that are in scope say. */
  defaults: DefaultPrecisions = {};

  constructor(readonly tokens: Token[]) {}

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  sees(text: string): boolean {
    return this.peek().text === text;
  }

  take(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.index++;
    return token;
  }

  accept(text: string): Token | undefined {
    return this.sees(text) ? this.take() : undefined;
  }

  expect(text: string): Token {
    const token = this.accept(text);
    if (token) return token;
    const previous = this.tokens[this.index - 1];
    if (text === ';' && this.peek().startsLine && this.peek().kind !== 'other') {
      throw new GlslError(previous, `expected ';' after ${describeToken(previous)}`);
    }
    throw this.unexpected(`'${text}'`);
  }

  name(): Token {
    const token = this.peek();
    if (token.kind !== 'word') throw this.unexpected('a name');
    if (isKeyword(token) || /^(gl|_?webgl)_|__/.test(token.text)) {
      throw new GlslError(token, `${token.text} is reserved in GLSL ES 3.00, so it cannot be a name`);
    }
    return this.take();
  }

  unexpected(wanted: string): GlslError {
    return new GlslError(this.peek(), `expected ${wanted}, found ${describeToken(this.peek())}`);
  }

  descend(): void {
    if (++this.depth > limits.nesting) {
      throw new GlslError(this.peek(), `the code is nested past the limit of ${limits.nesting} levels. Split it up`);
    }
  }
}
