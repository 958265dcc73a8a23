// Changes TypeScript one expression at a time, and lists the changes that the nearest tests miss. As in Stryker, all
// mutants are compiled at once, behind switches, and each meets only the tests that reach it.
import { readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { Random } from '../../../harness/shared/random.js';
import { filesUnder } from '../../build/step.js';
import { bundleTests } from './bundle.js';
import { type Mutant, mutantsOf } from './mutants.js';
import { Runner } from './Runner.js';
import type { Survey } from './worker.js';

export type Fate = 'caught' | 'survived' | 'unreached';

/** AssemblyScript does not run as it is written. Tests hold it to the JavaScript kernels, bit for bit. */
function sourcesUnder(path: string): string[] {
  const sources = filesUnder(relative('.', path)).filter((file) => /\.ts$/.test(file) && !/\bassembly\b/.test(file));
  if (sources.length === 0) throw new Error(`${path} has no TypeScript. Name a file or a folder, as in src/scene.`);
  return sources;
}

/** Those in the same folder under test/, or else in the nearest folder above that has any. */
function testsNear(path: string): string[] {
  const files = filesUnder(join('test', path)).filter((file) => file.endsWith('.test.ts'));
  return files.length > 0 ? files : testsNear(dirname(path));
}

function sampleOf(mutants: Mutant[], count: number, seed: number): Mutant[] {
  const random = new Random(seed);
  let wanted = count;
  return mutants.filter((_, index) => random.chance(wanted / (mutants.length - index)) && wanted-- > 0);
}

/** @param onLeftOut Is given the tests of each file that fail with no mutant. */
export async function* fatesOf(
  mutants: Mutant[],
  testFiles: string[],
  onLeftOut: (tests: Survey[]) => void,
): AsyncGenerator<[Mutant, Fate]> {
  const runner = new Runner(await bundleTests(testFiles, mutants), mutants.length);
  try {
    const tests: Survey[] = [];
    for (const file of testFiles) {
      const surveys = await runner.survey(file);
      tests.push(...surveys.filter(({ error }) => !error));
      if (surveys.some(({ error }) => error)) onLeftOut(surveys.filter(({ error }) => error));
    }
    // A test that passes only once, or only after another, would seem to catch every mutant.
    for (let test = await runner.catcherOf(-1, tests); test; test = await runner.catcherOf(-1, tests)) {
      if (test === 'a limit') throw new Error('With no mutant, the tests ran out of time or of memory.');
      tests.splice(tests.indexOf(test), 1);
      onLeftOut([{ ...test, error: 'It fails when it is run again, alone.' }]);
    }
    for (const [index, mutant] of mutants.entries()) {
      const reaching = tests.filter(({ reached }) => reached[index]);
      if (reaching.length === 0) yield [mutant, 'unreached'];
      else yield [mutant, (await runner.catcherOf(index, reaching)) ? 'caught' : 'survived'];
    }
  } finally {
    runner.close();
  }
}

function printLeftOut([{ file, name, error }, ...others]: Survey[]): void {
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  console.log(`Left out, for needing a browser or failing with no mutant: "${name}"${more}, in ${file}`);
  console.log(`          ${error?.split('\n')[0]}`);
}

export async function mutateTypeScript(paths: string[], sample: number, seed: number): Promise<void> {
  const sources = [...new Set(paths.flatMap(sourcesUnder))];
  const all = sources.flatMap((path) => mutantsOf(path, readFileSync(path, 'utf8')));
  const mutants = sampleOf(all, sample, seed);
  const totals = { caught: 0, survived: 0, unreached: 0 };
  const testFiles = [...new Set(sources.flatMap(testsNear))];
  for await (const [{ path, line, change }, fate] of fatesOf(mutants, testFiles, printLeftOut)) {
    totals[fate]++;
    if (fate !== 'caught') console.log(`${fate.padEnd(9)} ${path}:${line}: ${change}`);
  }
  const counts = `${totals.caught} caught, ${totals.survived} survived, ${totals.unreached} reached by no test in Node`;
  console.log(`\n${mutants.length} of ${all.length} mutants: ${counts}.`);
}
