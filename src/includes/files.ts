import { createHash } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { linkWithGlslify } from '../../codegen/front/glslify.js';
import { InputError, type Source } from '../../codegen/source/errors.js';
import { Sources } from '../../codegen/source/files.js';
import { formatCount, limits } from '../../codegen/source/limits.js';
import type { ReadOptions } from '../../codegen/source/shaderContext.js';
import { expandWgsl } from '../wgsl/includes.js';
import { expandIncludes, type Include } from './expand.js';
import { findChunk } from './library.js';

/** A file's name in errors and include guards, however it was reached. */
const nameOf = ({ path }: Source, root: string): string => relative(root, realpathSync(path)).replaceAll('\\', '/');

/** The file that an include names, or nothing if it is left for an engine, as `#include <common>` is. */
function fileOf({ target, quoted }: Include, from: Source, sources: Sources, place: string): Source | undefined {
  try {
    if (quoted || /^\.\.?[/\\]/.test(target)) return sources.include(target, from, true);
    const path = sources.threeChunk(target, from) ? undefined : sources.findInstalled(target, from);
    return path === undefined ? undefined : sources.read(path);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}

function resolveGlsl(entry: Source, root: string, sources: Sources): string {
  let sourceCount = 0;
  let size = 0;

  /** @param open The file being read, after those that include it. */
  function expand(open: Source[], number: number, isInBraces = false): string {
    const pieces = linkWithGlslify(open[open.length - 1], sources);
    const text = pieces.map((piece) => piece.text).join('');
    return expandIncludes(text, (include) => read(isInBraces ? { ...include, isInBraces } : include, open), number);
  }

  function read(include: Include, open: Source[]): { text: string; number: number } | undefined {
    const from = open[open.length - 1];
    const place = `${nameOf(from, root)}:${include.line}`;
    const numbered = (text: string): { text: string; number: number } => {
      size += text.length;
      if (size > limits.sourceSize) {
        throw new InputError(`${place}: the includes pass the limit of ${formatCount(limits.sourceSize)} characters.`);
      }
      return { text, number: ++sourceCount };
    };

    const chunk = findChunk(include.target, place);
    if (chunk !== undefined) return numbered(chunk);
    const file = fileOf(include, from, sources, place);
    if (!file) return undefined;
    if (open.includes(file)) {
      const cycle = [...open.slice(open.indexOf(file)), file].map((part) => nameOf(part, root));
      throw new InputError(`${place}: the includes form a cycle: ${cycle.join(' -> ')}`);
    }
    if (open.length > limits.includeDepth) {
      throw new InputError(`${place}: includes are nested past the limit of ${limits.includeDepth} levels.`);
    }

    const { number } = numbered(file.text);
    const body = expand([...open, file], number, include.isInBraces);
    if (include.isInBraces) return { text: body, number };
    const guard = `ck_has_file_${createHash('sha256').update(nameOf(file, root)).digest('hex').slice(0, 12)}`;
    return { text: `#ifndef ${guard}\n#define ${guard}\n#line 1 ${number}\n${body}\n#endif`, number };
  }

  return expand([entry], 0);
}

function resolveWgsl(entry: Source, root: string, sources: Sources): string {
  return expandWgsl(entry.text, nameOf(entry, root), (include, from) => {
    const file = fileOf(include, sources.read(resolve(root, from)), sources, `${from}:${include.line}`);
    return file && { name: nameOf(file, root), text: file.text };
  });
}

/**
 * A GLSL or WGSL file's text, with its chunks and the files that it includes. Like a chunk, a file reached twice is
 * defined once. One that is included inside braces holds statements or fields, so it is put in every time.
 * @param root Files are named from this folder in errors.
 */
export function resolveFile(path: string, root: string, options: ReadOptions = {}): string {
  const sources = new Sources(options);
  return (path.endsWith('.wgsl') ? resolveWgsl : resolveGlsl)(sources.read(path), root, sources);
}
