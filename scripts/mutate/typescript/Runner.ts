import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import type { Outcome, Request, Survey } from './worker.js';

/** A mutant is taken to loop for ever after this much CPU time, plus a multiple of what its tests took without it. */
const SPARE_MS = 3000;
const SLOWDOWN = 3;

const WORKER = buildSync({
  entryPoints: [fileURLToPath(new URL('worker.ts', import.meta.url))],
  bundle: true,
  write: false,
  platform: 'node',
  packages: 'external',
}).outputFiles[0].text;

/** Runs the tests of one bundle, with any one of its mutants switched on. */
export class Runner {
  #worker: ChildProcess | undefined;
  /** How many mutants each test has caught. */
  readonly #catches = new Map<Survey, number>();

  constructor(
    private readonly code: string,
    private readonly mutantCount: number,
  ) {}

  /** Runs each test of a file with no mutant. */
  async survey(file: string): Promise<Survey[]> {
    const surveys = await this.#ask<Survey[]>({ survey: file });
    if (!surveys) throw new Error(`${file} cannot be run outside vitest.`);
    return surveys;
  }

  /** The first test that fails, if any does. Those that have caught most for their time go first. */
  async catcherOf(mutant: number, tests: Survey[]): Promise<Survey | 'a limit' | undefined> {
    const cost = (test: Survey): number => (test.ms + 1) / (1 + (this.#catches.get(test) ?? 0));
    const sorted = tests.toSorted((a, b) => cost(a) - cost(b));
    const limitMs = SPARE_MS + SLOWDOWN * tests.reduce((sum, { ms }) => sum + ms, 0);
    const ids = sorted.map(({ file, index }) => ({ file, index }));
    const outcome = await this.#ask<Outcome>({ mutant, tests: ids, limitMs });
    if (!outcome || outcome.isWorn) this.close();
    if (!outcome) return 'a limit';
    const catcher = sorted[outcome.place];
    if (catcher) this.#catches.set(catcher, (this.#catches.get(catcher) ?? 0) + 1);
    return catcher;
  }

  close(): void {
    this.#worker?.kill('SIGKILL');
    this.#worker = undefined;
  }

  /** Gives nothing if the process ends first. */
  async #ask<Answer>(request: Request): Promise<Answer | undefined> {
    if (!this.#worker) {
      const options = {
        stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
        serialization: 'advanced',
      } satisfies SpawnOptions;
      this.#worker = spawn(process.execPath, ['--eval', WORKER], options);
      this.#worker.send({ code: this.code, mutantCount: this.mutantCount } satisfies Request);
    }
    const worker = this.#worker;
    const ended = new AbortController();
    const onExit = (): void => ended.abort();
    worker.once('exit', onExit).send(request);
    const [answer] = await once(worker, 'message', { signal: ended.signal }).catch(() => []);
    worker.off('exit', onExit);
    return answer;
  }
}
