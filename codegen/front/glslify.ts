import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import glslify from 'glslify';
import { GlslError, placeOf, type Source } from '../source/errors.js';
import { type Sources, shortPath } from '../source/files.js';
import { formatCount } from '../source/limits.js';
import { type Token, tokenize } from './lexer.js';

/** glslify reads a module again for each path to it, and for ever if they form a cycle. */
const MOST_MODULE_READS = 1000;

/** Stands on a line of its own, and gives the file and the line of what follows. */
const MARK = /^\/\/ cullkit (\d+) (\d+)\n/gm;

/** After these, glslify may add or drop lines. */
const SHIFTS_LINES = /^(precision|#\s*(pragma glslify|version|extension))\b/;

const REQUIRE = /^#pragma glslify:\s*[^=\s]+\s*=\s*require\(\s*['"]?([^,'")\s]+)/;

const textAt = ({ source, offset }: Token): string => source.text.slice(offset, offset + 400);

/** The text with marks that tell where its lines came from, once glslify has moved them. */
function marked(source: Source, fileNumber: number): string {
  const starts = tokenize(source).filter(({ startsLine }) => startsLine);
  const markedLines = new Set([1]);
  for (const [i, token] of starts.slice(1, -1).entries()) {
    if (SHIFTS_LINES.test(textAt(starts[i]))) markedLines.add(placeOf(token.comment ?? token).line);
  }
  const lines = source.text.split(/\r\n?|\n/);
  // glslify folds runs of empty lines, but not of lines that hold a space.
  return lines
    .map((line, i) => `${markedLines.has(i + 1) ? `// cullkit ${fileNumber} ${i + 1}\n` : ''}${line || ' '}\n`)
    .join('');
}

function requiresOf(source: Source): { at: Token; name: string }[] {
  return tokenize(source).flatMap((at) => {
    const name = at.text === '#' && at.startsLine ? REQUIRE.exec(textAt(at))?.[1] : undefined;
    return name ? [{ at, name }] : [];
  });
}

/** Points at the `require` that failed, or else at the file's first. */
function explain(error: Error, files: Source[]): GlslError {
  const [, missing, folder] = /^Cannot find module '(.*)' from '(.*)'/.exec(error.message) ?? [];
  const requires = files.flatMap(requiresOf);
  if (error instanceof RangeError) {
    const reason = `the modules form a cycle, or are required over ${formatCount(MOST_MODULE_READS)} times`;
    return new GlslError(requires[0].at, reason);
  }
  const failed = requires.find(({ at, name }) => name === missing && dirname(resolve(at.source.path)) === folder);
  if (!failed) return new GlslError(requires[0].at, `glslify failed: ${error.message.split('\n')[0]}`);
  const advice = missing.startsWith('.') ? '' : '. Install its package';
  return new GlslError(failed.at, `glslify cannot find the module ${missing}${advice}`);
}

/**
 * Has glslify link the modules that a file requires. Gives its output in pieces, each with the path and the line that
 * it came from. A file that requires nothing is its own one piece.
 */
export function linkWithGlslify(source: Source, sources: Sources): Source[] {
  if (!source.text.includes('#pragma glslify:') || requiresOf(source).length === 0) return [source];
  const files: Source[] = [];
  function mark(path: string, text: string): string {
    if (files.length > MOST_MODULE_READS) throw new RangeError();
    let file = { ...source, text };
    if (files.length > 0) {
      const decoded = sources.read(shortPath(path));
      // glslify takes every file for UTF-8. Its text is kept only where a package's own transform has changed it.
      file = text === readFileSync(path, 'utf8') ? decoded : { ...decoded, text };
    }
    return marked(file, files.push(file) - 1);
  }

  let linked: string;
  try {
    const basedir = resolve(dirname(source.path));
    linked = glslify.compile(source.text, { basedir, transform: [[mark, { global: true }]] });
  } catch (error) {
    throw error instanceof GlslError ? error : explain(error as Error, [source, ...files]);
  }
  // It puts its macro after the last precision statement, which may stand in a branch that is left out.
  const macro = '#define GLSLIFY 1';
  const [, ...parts] = linked.replace(macro, '').split(MARK);
  const pieces: Source[] = [];
  for (let i = 0; i < parts.length; i += 3) {
    pieces.push({ ...files[Number(parts[i])], linesAbove: Number(parts[i + 1]) - 1, text: parts[i + 2] });
  }
  // A #version must stay first, and ends its piece.
  const afterVersion = pieces.findIndex(({ text }) => /^\s*#\s*version\b/m.test(text)) + 1;
  return pieces.toSpliced(afterVersion, 0, { path: 'glslify', text: `${macro}\n` });
}
