// Runs the geometry properties of the twins, the batch classes and the occlusion buffer on far more cases than the suite.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Command, InvalidArgumentError, Option } from 'commander';
import { SUBJECTS } from './soak/subjects.js';
import type { Outcome, Turn } from './soak/worker.js';

/** The seeds of one run are this far from those of the next, so that no two runs share a case. */
const TURNS_IN_SEED = 2 ** 22;
const PROGRESS_MS = 60_000;

const numberThat = (isFit: (value: number) => boolean, kind: string) => (text: string) => {
  if (text.trim() === '' || !isFit(Number(text))) throw new InvalidArgumentError(`It must be ${kind}.`);
  return Number(text);
};
const positive = numberThat((value) => value > 0, 'a positive number');

const options = new Command('npm run soak --')
  .description('Looks for anything visible that is culled. Stops at --cases or --minutes, whichever comes first.')
  .option('--cases <count>', 'for each subject (default: 10 million, or no limit with --minutes)', positive)
  .option('--minutes <count>', 'for the whole run, shared equally', positive)
  .option(
    '--seed <number>',
    'another gives other cases',
    numberThat((n) => Number.isInteger(n) && n >= 0 && n < 1000, 'from 0 to 999'),
    2,
  )
  .addOption(new Option('--only <subjects...>', 'run only these').choices(SUBJECTS.map(({ name }) => name)))
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse()
  .opts<{ cases?: number; minutes?: number; seed: number; only?: string[] }>();
const { minutes = Infinity, cases = options.minutes ? Infinity : 10_000_000 } = options;

const runs = SUBJECTS.filter(({ name }) => options.only?.includes(name) ?? true).map((subject) => ({
  ...subject,
  turns: 0,
  count: 0,
  ms: 0,
  fault: undefined as string | undefined,
}));
const reached = ({ count }: { count: number }): string => count.toLocaleString('en');

const start = performance.now();
let reported = start;

/** The unfinished subject that has had the least time. */
function nextRun(): (typeof runs)[number] | undefined {
  if (performance.now() - start > minutes * 60_000) return undefined;
  const unfinished = runs.filter(
    ({ count, turns, turnsInRound, fault }) => !fault && (count < cases || turns < turnsInRound),
  );
  return unfinished.sort((a, b) => a.ms - b.ms)[0];
}

async function keepOneCoreBusy(): Promise<void> {
  const worker = fork(new URL('soak/worker.ts', import.meta.url));
  worker.on('exit', (code, signal) => {
    if (code !== 0) throw new Error(`A process of the soak ended with ${signal ?? `code ${code}`}.`);
  });
  await once(worker, 'message');
  for (let run = nextRun(); run; run = nextRun()) {
    const turn = run.turns++;
    const seed = options.seed * TURNS_IN_SEED + turn;
    worker.send({ subject: SUBJECTS.findIndex(({ name }) => name === run?.name), seed, turn } satisfies Turn);
    const [{ count, ms, fault }] = (await once(worker, 'message')) as [Outcome];
    run.count += count;
    run.ms += ms;
    if (fault !== undefined) run.fault ??= `In turn ${turn}, whose seed is ${seed}: ${fault}`;
    if (performance.now() - reported < PROGRESS_MS) continue;
    reported = performance.now();
    console.log(
      `So far: ${runs.map((each) => `${each.name} ${reached(each)}${each.fault ? ' (failed)' : ''}`).join(', ')}`,
    );
  }
  worker.disconnect();
}

await Promise.all(Array.from({ length: availableParallelism() }, keepOneCoreBusy));

for (const run of runs) {
  console.log(
    `${run.fault ? 'FAIL' : 'ok  '}  ${run.name}: ${reached(run)} ${run.unit} (${(run.ms / 1000).toFixed(1)} s)`,
  );
  if (run.fault) console.log(`      ${run.fault}`);
}
const hasFailed = runs.some(({ fault }) => fault);
console.log(
  `\nWith --seed ${options.seed}: ${hasFailed ? 'a property failed' : 'nothing visible was culled, and every bound held'}.`,
);
process.exitCode = hasFailed ? 1 : 0;
