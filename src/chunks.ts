import { expandIncludes } from './includes/expand.js';
import { allChunks, findChunk, PREFIX } from './includes/library.js';

export * from './generated/chunks.js';

/**
 * Replaces each `#include <cullkit/name>` by its chunk. Other includes, and those in comments, are left alone.
 * In a driver's errors your lines keep their numbers (`0:14`); `1:5` is line 5 of the first chunk included.
 * @throws If there is no such chunk, with the line and the nearest name.
 */
export function resolveIncludes(source: string): string {
  if (typeof source !== 'string') {
    throw new TypeError(`resolveIncludes takes the shader's text, not ${source === null ? 'null' : typeof source}.`);
  }
  let number = 0;
  return expandIncludes(source, ({ target, line }) => {
    const text = findChunk(target, `line ${line}`);
    return text === undefined ? undefined : { text, number: ++number };
  });
}

/**
 * Adds every chunk to an engine's own table of includes, so that it resolves `#include <cullkit/name>` itself.
 * @param store Babylon.js's `ShaderStore.IncludesShadersStore`, or any other object of shader texts by name.
 */
export function registerChunks(store: Record<string, string>): void {
  for (const [name, text] of allChunks()) store[PREFIX + name] = text;
}
