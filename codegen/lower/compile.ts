import { parseSource } from '../front/parseShader.js';
import type { IncludeResolver } from '../front/preprocess.js';
import { readShader } from '../front/shader.js';
import type { Program } from '../ir/program.js';
import type { Source } from '../source/errors.js';
import type { ReadOptions } from '../source/shaderContext.js';
import { compileShader } from './program.js';

export interface CompileOptions {
  resolveInclude?: IncludeResolver;
  /** Inline every call and unroll counted loops. That suits small, hot functions; it is not linear in size. */
  flatten?: boolean;
}

/** Compiles GLSL ES 3.00, a library or a whole shader. Throws a GlslError at the first fault. */
export function compile(source: Source, options: CompileOptions = {}): Program {
  return compileShader(parseSource(source, options.resolveInclude), options.flatten);
}

/** Compiles a file, with the chunks and the other files that it includes. Throws an InputError at the first fault. */
export function compileFile(path: string, options: ReadOptions = {}): Program {
  return compileShader(readShader(path, options));
}
