import { createHash } from 'node:crypto';
import { readFileSync, realpathSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { decodeText } from '../../codegen/source/decode.js';
import { formatCount, limits } from '../../codegen/source/limits.js';
import { expandIncludes, type Include } from './expand.js';
import { findChunk } from './library.js';

interface ShaderFile {
  realPath: string;
  text: string;
}

function readShader(path: string, place: string): ShaderFile {
  try {
    return { realPath: realpathSync(path), text: decodeText(readFileSync(path)) };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Error(`${place}: cannot read ${path}: ${code === 'ENOENT' ? 'there is no such file' : message}`);
  }
}

/** `#include <common>` and the like are an engine's. */
function namesFile({ target, quoted }: Include): boolean {
  return quoted || /^\.\.?[/\\]/.test(target);
}

/**
 * A shader file's text, with its chunks and its relative includes. Like a chunk, a file reached twice is defined once.
 * @param root Files are named from this folder in errors.
 * @param onInclude Hears of each included file before it is read, so also of one that is missing.
 */
export function resolveFile(entry: string, root: string, onInclude: (path: string) => void): string {
  const show = (path: string): string => relative(root, path).replaceAll('\\', '/');
  const files = new Map<string, ShaderFile>();
  let sourceCount = 0;
  let size = 0;

  /** @param open The file being read, after those that include it. */
  function read(include: Include, open: string[]): { text: string; number: number } | undefined {
    const from = open[open.length - 1];
    const place = `${show(from)}:${include.line}`;
    const numbered = (text: string): { text: string; number: number } => {
      size += text.length;
      if (size > limits.sourceSize) {
        throw new Error(`${place}: the includes pass the limit of ${formatCount(limits.sourceSize)} characters.`);
      }
      return { text, number: ++sourceCount };
    };

    const chunk = findChunk(include.target, place);
    if (chunk !== undefined) return numbered(chunk);
    if (!namesFile(include)) return undefined;

    const path = resolve(dirname(from), include.target.replaceAll('\\', '/'));
    if (!files.has(path)) {
      onInclude(path);
      files.set(path, readShader(path, place));
    }
    const { realPath, text } = files.get(path) as ShaderFile;
    if (open.includes(realPath)) {
      const cycle = [...open.slice(open.indexOf(realPath)), realPath];
      throw new Error(`${place}: the includes form a cycle: ${cycle.map(show).join(' -> ')}`);
    }
    if (open.length > limits.includeDepth) {
      throw new Error(`${place}: includes are nested past the limit of ${limits.includeDepth} levels.`);
    }

    const { number } = numbered(text);
    const guard = `ck_has_file_${createHash('sha256').update(show(realPath)).digest('hex').slice(0, 12)}`;
    const body = expandIncludes(text, (inner) => read(inner, [...open, realPath]), number);
    return { text: `#ifndef ${guard}\n#define ${guard}\n#line 1 ${number}\n${body}\n#endif`, number };
  }

  const { realPath, text } = readShader(entry, show(entry));
  return expandIncludes(text, (include) => read(include, [realPath]));
}
