import { parseSource } from '../front/parseShader.js';
import type { Catalogue, CatalogueEntry, Program } from '../ir/program.js';
import { compileShader } from '../lower/program.js';
import { InputError } from '../source/errors.js';
import { findInLibrary, type LibraryFile, readLibrary } from '../source/library.js';
import { chunkBody, guarded, INCLUDE_LINE } from './chunk.js';

function includesOf({ text }: LibraryFile): string[] {
  return [...text.matchAll(INCLUDE_LINE)].map(([, name]) => name);
}

/** The named files and all that they include, each after those that it includes. */
function withIncludes(
  names: string[],
  files: Map<string, LibraryFile>,
  found = new Set<LibraryFile>(),
): Set<LibraryFile> {
  for (const file of names.map((name) => findInLibrary(files, `cullkit/${name}`))) {
    if (!found.has(file)) withIncludes(includesOf(file), files, found).add(file);
  }
  return found;
}

/** Compiles all of `glsl/`. `overrides` replaces the text of some files, by name. */
export function loadCatalogue({
  overrides,
}: {
  overrides?: Record<string, string>;
} = {}): Catalogue & Pick<Program, 'constants'> {
  const files = readLibrary(overrides);
  const everything = [...files.keys()].map((name) => `#include <cullkit/${name}>\n`).join('');
  const shader = parseSource({ path: 'glsl', text: everything }, (name) => findInLibrary(files, name));
  const { functions, skipped, constants } = compileShader(shader, true);
  const { unit } = shader;
  for (const { name, reason, place } of skipped) throw new InputError(`${place.path}: ${name} has no twin: ${reason}`);

  const ordered = [...withIncludes([...files.keys()], files)];
  const bodies = new Map(ordered.map((file) => [file.name, chunkBody(file, unit)]));
  const bodyOf = (name: string): string => bodies.get(name) ?? '';
  const entries = ordered.map((file): CatalogueEntry => {
    const { name, group } = file;
    const chunk = [...withIncludes([name], files)].map((part) => guarded(part.name, bodyOf(part.name))).join('');
    const compiled = functions.find((candidate) => candidate.name === name);
    return { name, group, includes: includesOf(file), body: bodyOf(name), chunk, function: compiled };
  });
  return { entries, constants };
}
