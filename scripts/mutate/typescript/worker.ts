// Runs tests in a process of its own, which ends if a mutant loops for ever or fills the memory.
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { createCollector, type Test } from './collect.js';

export interface TestId {
  file: string;
  index: number;
}

/** A test as it ran with no mutant. */
export interface Survey extends TestId {
  name: string;
  /** Set if it failed. */
  error: string | undefined;
  ms: number;
  /** 1 for each mutant whose expression it evaluated, or the loading of its file did. */
  reached: Uint8Array;
}

export interface Outcome {
  /** Of the first test that failed, or -1. */
  place: number;
  /** Whether the process should be replaced. */
  isWorn: boolean;
}

export type Request =
  { code: string; mutantCount: number } | { survey: string } | { mutant: number; tests: TestId[]; limitMs: number };

const MOST_BYTES = 2e9;

/** It counts CPU time. By the clock, a busy machine would seem to catch mutants. */
const watchdog = new Worker(
  `let end = Infinity;
  const spent = () => process.cpuUsage().user / 1000;
  require('node:worker_threads').parentPort.on('message', (ms) => (end = spent() + ms));
  setInterval(() => {
    if (spent() > end || process.memoryUsage.rss() > ${MOST_BYTES}) process.kill(process.pid, 'SIGKILL');
  }, 100);`,
  { eval: true, execArgv: [] },
);

const require = createRequire(`${process.cwd()}/`);

/** Those that tests need, and that must not be required. */
async function importPackages() {
  const [{ expect, vi, chai }, three] = await Promise.all([import('vitest'), import('three')]);
  // Some matchers read it, and its getter throws outside vitest.
  Object.defineProperty(expect.getState(), 'testPath', { value: undefined });
  const unindented = (text: string): string => text.replace(/^\s+/gm, '').trim();
  expect.extend({
    toMatchInlineSnapshot: (text: string, snapshot: string) => ({
      pass: unindented(`"${text}"`) === unindented(snapshot),
      message: () => 'The snapshot differs.',
    }),
  });
  return { vitest: { expect, vi, chai }, three };
}

const packages = importPackages();
let script = new Function();
let reached = new Uint8Array();
let active = -1;

function isMutant(index: number): boolean {
  reached[index] = 1;
  return index === active;
}

/** A package that can only be imported is left empty. A test that calls it then fails with no mutant, and is left out. */
function requireOrNothing(name: string): object {
  try {
    return require(name);
  } catch {
    return {};
  }
}

/** All modules are evaluated anew, so that their constants are mutated too, and no mutant leaves state to the next. */
async function load(file: string): Promise<Test[]> {
  const { tests, api } = createCollector();
  const { vitest, three } = await packages;
  const imports: Record<string, object> = { vitest: { ...vitest, ...api }, three };
  const module = { exports: {} as Record<string, () => void> };
  script(module, (name: string) => imports[name] ?? requireOrNothing(name), isMutant);
  module.exports[file]();
  return tests;
}

async function survey(file: string): Promise<Survey[]> {
  reached = new Uint8Array(reached.length);
  const tests = await load(file);
  const byLoading = reached;
  const surveys: Survey[] = [];
  for (const [index, { name, run }] of tests.entries()) {
    reached = byLoading.slice();
    const start = process.cpuUsage();
    const error = await run().then(() => undefined, String);
    surveys.push({ file, index, name, error, ms: process.cpuUsage(start).user / 1000, reached });
  }
  return surveys;
}

/** The place of the first test that fails, or -1. */
async function firstFailure(tests: TestId[]): Promise<number> {
  const loaded = new Map<string, Test[]>();
  for (let place = 0; place < tests.length; place++) {
    const { file, index } = tests[place];
    const used = loaded.get(file);
    try {
      const ofFile = used ?? (await load(file));
      loaded.set(file, ofFile);
      await ofFile[index].run();
    } catch {
      if (!used) return place;
      // The tests are not in their own order, so an earlier one may be to blame. It is tried again alone.
      loaded.delete(file);
      place--;
    }
  }
  return -1;
}

process.on('disconnect', () => process.exit());
process.on('message', async (request: Request) => {
  if ('code' in request) {
    script = new Function('module', 'require', 'isMutant', request.code);
    reached = new Uint8Array(request.mutantCount);
  } else if ('survey' in request) process.send?.(await survey(request.survey));
  else {
    active = request.mutant;
    watchdog.postMessage(request.limitMs);
    const place = await firstFailure(request.tests);
    // What earlier mutants left behind must not count against a later one.
    process.send?.({ place, isWorn: process.memoryUsage.rss() > MOST_BYTES / 3 } satisfies Outcome);
  }
});
