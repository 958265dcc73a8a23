import type { TopLevel } from '../front/syntax.js';
import type { Source } from '../source/errors.js';

export const INCLUDE_LINE = /^[ \t]*#[ \t]*include[ \t]*<cullkit\/(\w+)>.*\n/gm;

/**
 * A file's own text, with `highp` on each declaration. A precision statement would be shorter,
 * but would change the default for the rest of the host's shader.
 */
export function chunkBody(source: Source, unit: TopLevel[]): string {
  const offsets = unit
    .flatMap(({ withoutPrecision }) => withoutPrecision)
    .filter((token) => token.source === source)
    .map(({ offset }) => offset);
  const pieces = [0, ...offsets].map((start, i) => source.text.slice(start, offsets[i]));
  return pieces.join('highp ').replace(INCLUDE_LINE, '').trim();
}

/** Comments would ship in every bundle, and Babylon.js breaks a line at each semicolon, in a comment too. */
export function withoutComments(text: string): string {
  return text
    .replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, ' ')
    .split('\n')
    .map((line) => line.trimEnd())
    .filter((line) => line !== '')
    .join('\n');
}

export function guarded(name: string, body: string): string {
  const guard = `ck_has_${name}`;
  return `#ifndef ${guard}\n#define ${guard}\n${withoutComments(body)}\n#endif\n`;
}
