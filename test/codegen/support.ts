import { expect } from 'vitest';
import { emitTwins } from '../../codegen/backends/twins/index.js';
import { compile } from '../../codegen/lower/compile.js';
import { GlslError } from '../../codegen/source/errors.js';

export function importText(code: string) {
  return import(/* @vite-ignore */ `data:text/javascript;base64,${Buffer.from(code).toString('base64')}`);
}

export function twinsOf(text: string, { precision = 32 as 32 | 64, flatten = false } = {}) {
  return importText(
    emitTwins(compile({ path: 'test.glsl', text }, { flatten }).functions, { precision, language: 'js' }),
  );
}

/** What `f()` gives, which must be the same with calls kept and with calls inlined. */
export async function resultOf(text: string) {
  const [kept, inlined] = [(await twinsOf(text)).f(), (await twinsOf(text, { flatten: true })).f()];
  expect(inlined).toEqual(kept);
  return ArrayBuffer.isView(kept) ? [...(kept as Float32Array)] : kept;
}

/** The error as `line:column: reason`. */
export function errorOf(text: string): string {
  try {
    compile({ path: 'test.glsl', text });
  } catch (error) {
    if (error instanceof GlslError) return `${error.place.line}:${error.place.column}: ${error.reason}`;
    throw error;
  }
  return 'no error';
}
