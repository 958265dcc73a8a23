import { compileFile } from '../lower/compile.js';
import type { Place } from '../source/errors.js';
import { formatPlace, InputError } from '../source/errors.js';
import { emitTwins } from './twins/index.js';

export interface GenerateOptions {
  /** TypeScript, the default, or JavaScript with JSDoc types. */
  language?: 'ts' | 'js';
  /** Compute in doubles, instead of rounding every step to 32 bits. */
  f64?: boolean;
  /** Hears of the file and each of its relative includes before it is read, for a watcher. */
  onRead?: (path: string) => void;
}

export interface GeneratedTwin {
  /** An ES module that imports nothing. */
  code: string;
  /** The GLSL functions that got a twin. */
  functions: string[];
  /** Those that cannot have one. */
  skipped: { name: string; reason: string; place: Place }[];
}

export function describeSkipped({ name, reason, place }: GeneratedTwin['skipped'][number]): string {
  return `${formatPlace(place)}: no twin for ${name}: ${reason}.`;
}

/** Compiles a GLSL file to its twin. Throws an InputError if it is faulty, or if nothing in it can have a twin. */
export function generateTwin(path: string, { language = 'ts', f64, onRead }: GenerateOptions = {}): GeneratedTwin {
  const { functions, skipped } = compileFile(path, onRead);
  if (functions.length === 0) {
    const cause = skipped.length > 0 ? 'none of its functions can have a twin' : 'it defines no function';
    throw new InputError([`${path}: ${cause}.`, ...skipped.map(describeSkipped)].join('\n'));
  }
  const shown = functions.filter(({ fromLibrary, name }) => !(fromLibrary && name.startsWith('ck_')));
  return {
    code: emitTwins(functions, { precision: f64 ? 64 : 32, language }),
    functions: shown.map(({ name }) => name),
    skipped,
  };
}
