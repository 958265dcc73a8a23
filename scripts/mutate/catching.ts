import { createContext, runInContext } from 'node:vm';
import { loadCatalogue } from '../../codegen/backends/catalogue.js';
import { emitTwins } from '../../codegen/backends/twins/index.js';
import type { CompiledFunction } from '../../codegen/ir/program.js';
import { compile } from '../../codegen/lower/compile.js';
import { InputError, type Source } from '../../codegen/source/errors.js';
import { findInLibrary, readLibrary } from '../../codegen/source/library.js';
import { type Check, runCheck } from '../../test/glsl/check.js';
import { PRECISIONS } from '../../test/glsl/checks.js';
import type { ClassChecks } from './classes.js';

/** Some fifty times what the slowest check takes. */
const TIME_LIMIT_MS = 30_000;

export type Fate = 'caught' | 'survived' | 'invalid';

export const library = readLibrary();
const { entries } = loadCatalogue();
const timed = createContext();

/** The functions in this file and in all that include it. Entries come after those that they include. */
function affectedBy(name: string): string[] {
  const reached = new Set([name]);
  for (const entry of entries) if (entry.includes.some((include) => reached.has(include))) reached.add(entry.name);
  return entries.filter((entry) => reached.has(entry.name) && entry.function).map((entry) => entry.name);
}

const isPublic = (name: string): boolean => !name.startsWith('ck_');

/** Whether any check runs a file's code, through a public function or through a class. */
export function isCovered(name: string, classes: ClassChecks[]): boolean {
  return affectedBy(name).some((affected) => isPublic(affected) || classes.some(({ calls }) => calls.has(affected)));
}

/** Compiles only the wanted functions, which takes a fraction of the time of the whole catalogue. */
function compileChanged(name: string, text: string, wanted: string[]): CompiledFunction[] {
  const files = new Map(library).set(name, { ...findInLibrary(library, `cullkit/${name}`), text });
  const includes = wanted.map((chunk) => `#include <cullkit/${chunk}>\n`).join('');
  const resolveInclude = (include: string): Source => findInLibrary(files, include);
  const { functions } = compile({ path: 'mutant', text: includes }, { resolveInclude, flatten: true });
  return functions.filter((compiled) => wanted.includes(compiled.name));
}

/** A mutant may loop for ever, and only a script's time limit can stop synchronous code. */
function fails(run: () => unknown): boolean {
  try {
    runInContext('run()', Object.assign(timed, { run }), { timeout: TIME_LIMIT_MS });
    return false;
  } catch {
    return true;
  }
}

function twinsOf(functions: CompiledFunction[], precision: 32 | 64): Promise<object> {
  const code = emitTwins(functions, { precision, language: 'js', plainTextures: true });
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}

async function isCaughtByClass(functions: CompiledFunction[], { checks, use }: ClassChecks): Promise<boolean> {
  use(await twinsOf(functions, 32));
  const index = checks.findIndex(fails);
  // A check that caught one mutant is likely to catch the next.
  if (index > 0) checks.unshift(...checks.splice(index, 1));
  return index >= 0;
}

async function isCaught(functions: CompiledFunction[], checks: Check[]): Promise<boolean> {
  const relevant = checks.filter(({ subjects }) => functions.some(({ name }) => subjects.includes(name)));
  // Examples are the quickest, then the properties of one function.
  const cost = ({ outcomes, subjects }: Check): number => (outcomes ? subjects.length : 0);
  relevant.sort((a, b) => cost(a) - cost(b));
  for (const { twins, precision } of PRECISIONS) {
    const mutated = { ...twins, ...(await twinsOf(functions, precision.bits)) };
    if (relevant.some((check) => fails(() => runCheck(check, mutated, precision)))) return true;
  }
  return false;
}

/** Changes one file, and runs the checks on what that reaches, with the suite's own cases. */
export async function fateOf(name: string, text: string, checks: Check[], classes: ClassChecks[] = []): Promise<Fate> {
  const affected = affectedBy(name);
  const published = affected.filter(isPublic);
  try {
    // Most changes to a shared helper show in any one of its users.
    for (const wanted of published.length > 1 ? [published.slice(0, 1), published] : [published]) {
      if (wanted.length > 0 && (await isCaught(compileChanged(name, text, wanted), checks))) return 'caught';
    }
    for (const ofClass of classes) {
      const called = affected.filter((each) => ofClass.calls.has(each));
      if (called.length > 0 && (await isCaughtByClass(compileChanged(name, text, called), ofClass))) return 'caught';
    }
    return 'survived';
  } catch (error) {
    if (error instanceof InputError) return 'invalid';
    throw error;
  }
}
