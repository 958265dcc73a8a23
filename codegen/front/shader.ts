import { Sources } from '../source/files.js';
import { definitionsOf, type ShaderContext } from '../source/shaderContext.js';
import type { Token } from './lexer.js';
import { parse } from './parse.js';
import { Preprocessor } from './preprocess.js';
import type { TopLevel } from './syntax.js';

export interface ReadOptions extends ShaderContext {
  /** Hears of each of the user's files before it is read, also of one that turns out to be missing. For a watcher. */
  onRead?: (path: string) => void;
}

export interface Shader {
  unit: TopLevel[];
  /**
   * Some declarations for a driver to compile, as the user wrote them: macros and `#if`s are left for the driver, and
   * only includes are resolved. It is GLSL ES 3.00 with no `#version`, `#extension` or `precision` line.
   */
  textOf(declarations: readonly TopLevel[]): string;
}

/** Reads and parses a file in its host's context. Throws an InputError at the first fault. */
export function readShader(path: string, options: ReadOptions = {}): Shader {
  const sources = new Sources(options.onRead);
  const preprocessor = new Preprocessor((name, from) => sources.include(name, from));
  for (const [name, text] of definitionsOf(options)) {
    preprocessor.read({ path: '--define', text: `#define ${name} ${text}\n` });
  }
  const end: Token = preprocessor.read(sources.read(path));
  return {
    unit: parse([...preprocessor.output, end]),
    textOf: (declarations) => preprocessor.transcript.excerpt(declarations.flatMap(({ tokens }) => tokens)),
  };
}
