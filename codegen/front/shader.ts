import { InputError, type Source } from '../source/errors.js';
import { Sources } from '../source/files.js';
import type { ReadOptions } from '../source/shaderContext.js';
import { linkWithGlslify } from './glslify.js';
import { parseShader, type Shader } from './parseShader.js';

function givenSource(path: string, text: unknown): Source {
  if (typeof text === 'string') return { path, text: text.replace(/^\ufeff/, '') };
  throw new InputError(
    `${path}: source must be the shader's text, as a string, not ${text === null ? 'null' : typeof text}.`,
  );
}

/** Reads and parses a file in its host's context. Throws an InputError at the first fault. */
export function readShader(path: string, options: ReadOptions = {}): Shader {
  const sources = new Sources(options);
  const file = options.source === undefined ? sources.read(path) : givenSource(path, options.source);
  return parseShader(file, options, {
    include: (name, from, quoted) => sources.include(name, from, quoted),
    link: (source) => linkWithGlslify(source, sources),
  });
}
