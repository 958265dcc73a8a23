import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { buildSync } from 'esbuild';
import type { Request, Survey } from './worker.js';

/** A mutant is taken to loop for ever after this much CPU time, plus a multiple of what its tests took without it. */
const SPARE_MS = 3000;
const SLOWDOWN = 3;
const WATCH_MS = 200;

const WORKER = buildSync({
  entryPoints: [fileURLToPath(new URL('worker.ts', import.meta.url))],
  bundle: true,
  write: false,
  platform: 'node',
  packages: 'external',
}).outputFiles[0].text;

/** Runs the tests of one bundle, with any one of its mutants switched on. */
export class Runner {
  #worker: Worker | undefined;
  /** How many mutants each test has caught. */
  readonly #catches = new Map<Survey, number>();

  constructor(
    private readonly code: string,
    private readonly mutantCount: number,
  ) {}

  /** Runs each test of a file with no mutant. */
  survey(file: string): Promise<Survey[]> {
    return this.#ask({ survey: file });
  }

  /** The name of the first test that fails, if any does. Those that have caught most for their time go first. */
  async catcherOf(mutant: number, tests: Survey[]): Promise<string | undefined> {
    const cost = (test: Survey): number => (test.ms + 1) / (1 + (this.#catches.get(test) ?? 0));
    const sorted = tests.toSorted((a, b) => cost(a) - cost(b));
    const limit = SPARE_MS + SLOWDOWN * tests.reduce((sum, { ms }) => sum + ms, 0);
    // Not by the clock, or a busy machine would seem to catch mutants.
    const start = process.cpuUsage();
    const overtime = new AbortController();
    const watch = setInterval(() => process.cpuUsage(start).user / 1000 > limit && overtime.abort(), WATCH_MS);
    try {
      const request = { mutant, tests: sorted.map(({ file, index }) => ({ file, index })) };
      const catcher = sorted[await this.#ask<number>(request, overtime.signal)];
      if (catcher) this.#catches.set(catcher, (this.#catches.get(catcher) ?? 0) + 1);
      return catcher?.name;
    } catch {
      await this.close();
      return 'the limit on time and memory';
    } finally {
      clearInterval(watch);
    }
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
    this.#worker = undefined;
  }

  async #ask<Answer>(request: Request, signal?: AbortSignal): Promise<Answer> {
    this.#worker ??= new Worker(WORKER, {
      eval: true,
      execArgv: [],
      workerData: { code: this.code, mutantCount: this.mutantCount },
      resourceLimits: { maxOldGenerationSizeMb: 1024 },
    });
    this.#worker.postMessage(request);
    return (await once(this.#worker, 'message', { signal }))[0];
  }
}
