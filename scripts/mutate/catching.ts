import { runInNewContext } from 'node:vm';
import { emitTwins } from '../../codegen/backends/twins/index.js';
import { InputError } from '../../codegen/errors.js';
import { loadCatalogue } from '../../codegen/files.js';
import type { CatalogueEntry } from '../../codegen/program.js';
import { type Check, runCheck } from '../../test/glsl/check.js';
import { PRECISIONS } from '../../test/glsl/checks.js';

/** Some fifty times what the slowest check takes. */
const TIME_LIMIT_MS = 15_000;

export type Fate = 'caught' | 'survived' | 'invalid';

/** The public files among this one and all that include it. Entries come after those that they include. */
export function affectedBy(name: string, entries: CatalogueEntry[]): CatalogueEntry[] {
  const names = new Set([name]);
  for (const entry of entries) if (entry.includes.some((include) => names.has(include))) names.add(entry.name);
  return entries.filter((entry) => names.has(entry.name) && !entry.name.startsWith('ck_'));
}

/** Compiles the catalogue with one file changed, and runs the checks on what that reaches, as the suite does. */
export async function fateOf(name: string, text: string, checks: Check[]): Promise<Fate> {
  try {
    const { entries } = loadCatalogue({ overrides: { [name]: text } });
    const functions = affectedBy(name, entries).flatMap((entry) => entry.function ?? []);
    const relevant = checks.filter(({ subjects }) => functions.some(({ name }) => subjects.includes(name)));
    // Examples are the quickest.
    relevant.sort((a, b) => Number(Boolean(a.outcomes)) - Number(Boolean(b.outcomes)));
    for (const { twins, precision } of PRECISIONS) {
      const code = emitTwins(functions, { precision: precision.bits, language: 'js' });
      const mutated = { ...twins, ...(await import(`data:text/javascript,${encodeURIComponent(code)}`)) };
      if (relevant.some((check) => fails(() => runCheck(check, mutated, precision)))) return 'caught';
    }
    return 'survived';
  } catch (error) {
    if (error instanceof InputError) return 'invalid';
    throw error;
  }
}

/** A mutant may loop for ever, and only a script's time limit can stop synchronous code. */
function fails(run: () => unknown): boolean {
  try {
    runInNewContext('run()', { run }, { timeout: TIME_LIMIT_MS });
    return false;
  } catch {
    return true;
  }
}
