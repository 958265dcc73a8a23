import * as generated from '../generated/wgsl.js';
import { type Include, includeOn } from '../includes/expand.js';
import { nearestName } from '../includes/nearestName.js';
import { declarationsIn, withCommentsBlanked } from './text.js';

export const PREFIX = 'cullkit/';

export interface WgslFile {
  /** As errors show it. One file always has the same name. */
  name: string;
  text: string;
}

/** Gives the file of an include that is not a chunk's, or nothing to leave the line as it is. */
export type FileReader = (include: Include, from: string) => WgslFile | undefined;

export const allChunks = (): Map<string, string> => new Map(Object.entries(generated));

function findChunk(target: string, place: string): WgslFile | undefined {
  if (!target.startsWith(PREFIX)) return undefined;
  const name = target.slice(PREFIX.length).replace(/^wgsl\/|\.wgsl$/g, '');
  const chunks = allChunks();
  const text = chunks.get(name);
  if (text !== undefined) return { name: PREFIX + name, text };
  const suggestion = nearestName(name, [...chunks.keys()]);
  throw new Error(`${place}: cullkit has no chunk ${JSON.stringify(name)}. Did you mean <${PREFIX}${suggestion}>?`);
}

/** Drops each repeat of a declaration of ours. Within `kept` characters from the start, lines keep their numbers. */
function withoutRepeats(source: string, kept: number): string {
  const ours = new Set(declarationsIn([...allChunks().values()].join('')).map(({ name }) => name));
  const seen = new Set<string>();
  let result = '';
  let copied = 0;
  for (const { name, code, start, end } of declarationsIn(source)) {
    if (seen.has(code) && (ours.has(name) || name.startsWith('ck_'))) {
      const before = source.slice(copied, start);
      const header = /\/\*\*(?:[^*]|\*(?!\/))*\*\/\r?\n$/.exec(before)?.index ?? before.length;
      result += before.slice(0, header);
      result = start < kept ? result + source.slice(copied + header, end).replace(/[^\r\n]/g, '') : result.trimEnd();
      copied = end;
    }
    seen.add(code);
  }
  return result + source.slice(copied);
}

/**
 * WGSL takes declarations in any order, and has neither include guards nor `#line`. So each included text goes once
 * after the source, whose lines keep their numbers.
 * @param name The source's file. If it is empty, errors give only a line.
 */
export function expandWgsl(source: string, name: string, readFile?: FileReader): string {
  const texts = new Map([[name, source]]);
  const expanded: string[] = [];
  for (const [from, text] of texts) {
    const plain = text.replace(/^\ufeff/, '');
    const codeLines = withCommentsBlanked(plain).split(/\r\n?|\n/);
    const lines = (plain.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? []).map((written, i) => {
      const include = includeOn(codeLines[i], i + 1);
      if (!include) return written;
      const { target, line } = include;
      const file = findChunk(target, from ? `${from}:${line}` : `line ${line}`) ?? readFile?.(include, from);
      if (!file) return written;
      if (!texts.has(file.name)) texts.set(file.name, file.text);
      // A comment may open or close on this line.
      return written.slice(0, codeLines[i].search(/\S/)) + written.slice(codeLines[i].trimEnd().length);
    });
    expanded.push(lines.join(''));
  }
  return withoutRepeats(expanded.join('\n'), expanded[0].length);
}
