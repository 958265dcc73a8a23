import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { closest } from 'fastest-levenshtein';
import { decodeText } from './decode.js';
import { InputError, type Source } from './errors.js';
import { packageRoot } from './packageRoot.js';

export interface LibraryFile extends Source {
  name: string;
  /** Its folder in `glsl/`. */
  group: string;
}

/** The files of `glsl/`, by name. `overrides` replaces the text of some. */
export function readLibrary(overrides: Record<string, string> = {}): Map<string, LibraryFile> {
  const folder = join(packageRoot, 'glsl');
  const files = new Map<string, LibraryFile>();
  for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
    if (!file.endsWith('.glsl')) continue;
    const parts = file.split(sep);
    const [name, group, path] = [basename(file, '.glsl'), parts[0], `glsl/${parts.join('/')}`];
    if (files.has(name)) throw new InputError(`${path} has the name of ${files.get(name)?.path}. Rename one`);
    const text = (overrides[name] ?? decodeText(readFileSync(join(folder, file)))).replace(/\r\n?/g, '\n');
    files.set(name, { name, group, path, text });
  }
  return files;
}

/** The file for `#include <cullkit/name>`. */
export function findInLibrary(files: Map<string, LibraryFile>, include: string): LibraryFile {
  const name = basename(include, '.glsl');
  const file = files.get(name);
  if (file && include.startsWith('cullkit/')) return file;
  const nearest = closest(
    name,
    [...files.keys()].filter((known) => !known.startsWith('ck_')),
  );
  throw new InputError(`there is no chunk ${include}. Did you mean <cullkit/${nearest}>?`);
}
