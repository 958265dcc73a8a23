import type { Warning } from '../ir/program.js';
import { compileFile } from '../lower/compile.js';
import { formatPlace, InputError, type Place } from '../source/errors.js';
import type { ReadOptions } from '../source/shaderContext.js';
import { manyExtension } from './simd/many.js';
import { isHidden } from './twins/declarations.js';
import { imageWarnings } from './twins/image.js';
import { emitTwins, overloadWarnings, type TwinOptions } from './twins/index.js';
import { emitWgsl } from './wgsl/index.js';

export interface GenerateOptions extends ReadOptions {
  /** TypeScript, the default, or JavaScript with JSDoc types. */
  language?: 'ts' | 'js';
  /** Compute in doubles, instead of rounding every step to 32 bits. */
  f64?: boolean;
  /** Add a `nameMany` for each function, on WebAssembly SIMD. It needs the package `assemblyscript`. */
  simd?: boolean;
}

export interface GeneratedTwin {
  /** An ES module that imports nothing. */
  code: string;
  /** The GLSL functions that got a twin. */
  functions: string[];
  /** Those that cannot have one. */
  skipped: { name: string; reason: string; place: Place }[];
  /** Where the result may not do what a caller would expect. */
  warnings: { message: string; place: Place }[];
}

/** @param form What was asked for: a `twin`, or `WGSL`. */
export function describeSkipped({ name, reason, place }: GeneratedTwin['skipped'][number], form = 'twin'): string {
  return `${formatPlace(place)}: no ${form} for ${name}: ${reason}.`;
}

export function describeWarning({ message, place }: GeneratedTwin['warnings'][number]): string {
  return `${formatPlace(place)}: warning: ${message.replace(/\.$/, '')}.`;
}

function nothingToGenerate(path: string, skipped: GeneratedTwin['skipped'], form: string): InputError {
  const cause = skipped.length > 0 ? `none of its functions can have a ${form}` : 'it defines no function';
  return new InputError([`${path}: ${cause}.`, ...skipped.map((entry) => describeSkipped(entry, form))].join('\n'));
}

/** Compiles a GLSL file, or the text in `source`, to its twin. Throws an InputError if it is faulty, or if nothing in it can have a twin. */
export function generateTwin(path: string, options: GenerateOptions = {}): GeneratedTwin {
  const { language = 'ts', f64, simd } = options;
  if (simd && f64) throw new InputError('simd cannot go with f64: SIMD computes in 32 bits.');
  const program = compileFile(path, options);
  const { functions, skipped } = program;
  if (functions.length === 0) throw nothingToGenerate(path, skipped, 'twin');
  const shown = functions.filter((compiled) => !isHidden(compiled));
  const warnings: Warning[] = [...program.warnings, ...overloadWarnings(functions), ...imageWarnings(functions)];
  const extend: TwinOptions['extend'] = (module) =>
    manyExtension(functions, module, (warning) => warnings.push(warning));
  const code = emitTwins(functions, { precision: f64 ? 64 : 32, language, extend: simd ? extend : undefined });
  return { code, functions: shown.map(({ name }) => name), skipped, warnings };
}

/** As `generateTwin`, but `code` is WGSL. */
export function generateWgsl(path: string, options: ReadOptions = {}): GeneratedTwin {
  const program = compileFile(path, options);
  const module = emitWgsl(program);
  if (module.functions.length === 0) throw nothingToGenerate(path, module.skipped, 'WGSL form');
  return { ...module, warnings: [...program.warnings, ...module.warnings] };
}
