import type { Header } from '../ir/program.js';
import { placeOf } from '../source/errors.js';
import type { Comment } from './lexer.js';

/** Reads the comment above a function: a block, or a run of `//` lines. */
export function parseHeader(comment: Comment | undefined): Header {
  if (!comment) return { description: '', tags: [] };
  const isBlock = comment.text.startsWith('/*');
  const lines = (isBlock ? comment.text.slice(1, -2) : comment.text).split(/\r\n?|\n/);
  const start = placeOf(comment);
  const description: string[] = [];
  const tags: Header['tags'] = [];
  lines.forEach((raw, row) => {
    // White space is folded, so that tabs and spaces give the same twin.
    const line = raw
      .replace(/\s+/g, ' ')
      .replace(isBlock ? /^ ?\** ?/ : /^ ?\/+ ?/, '')
      .trimEnd();
    const tag = /^@(\w+) ?(.*)/.exec(line);
    const open = tags.at(-1);
    if (tag) {
      const column = raw.indexOf('@') + (row === 0 ? start.column + Number(isBlock) : 1);
      tags.push({ name: tag[1], text: tag[2], place: { path: start.path, line: start.line + row, column } });
    } else if (open) {
      open.text = `${open.text} ${line}`.trim();
    } else {
      description.push(line);
    }
  });
  return { description: description.join('\n').trim(), tags };
}
