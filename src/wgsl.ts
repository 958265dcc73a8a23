import { allChunks, expandWgsl, PREFIX } from './wgsl/includes.js';
import { declarationsIn, withCommentsBlanked } from './wgsl/text.js';

export * from './generated/wgsl.js';

/**
 * Adds the chunk of each `#include <cullkit/name>` at the end, so that your lines keep their numbers in errors.
 * What several chunks share is defined once, also if you joined their strings yourself.
 * Other includes, and those in comments, are left alone.
 * @throws If there is no such chunk, with the line and the nearest name.
 */
export function resolveIncludes(source: string): string {
  if (typeof source !== 'string') {
    throw new TypeError(`resolveIncludes takes the shader's text, not ${source === null ? 'null' : typeof source}.`);
  }
  return expandWgsl(source, '');
}

/**
 * Adds every chunk to an engine's own table of includes, so that it resolves `#include <cullkit/name>` itself.
 * Each declaration is inside an `#ifndef`, for the engine's preprocessor to define it once.
 * @param store Babylon.js's `ShaderStore.IncludesShadersStoreWGSL`, or any other object of shader texts by name.
 */
export function registerChunks(store: Record<string, string>): void {
  for (const [chunk, text] of allChunks()) {
    // Babylon.js breaks a line at each semicolon, in a comment too.
    const code = withCommentsBlanked(text);
    // It obeys a #define even in a comment, and leaves one in a compute shader, where WGSL would refuse it.
    const guarded = declarationsIn(code).map(({ name, start, end }) =>
      [`#ifndef ck_has_${name}`, '/*', `#define ck_has_${name}`, '*/', code.slice(start, end), '#endif', ''].join('\n'),
    );
    store[PREFIX + chunk] = guarded.join('').replace(/\s+$/gm, '').concat('\n');
  }
}
