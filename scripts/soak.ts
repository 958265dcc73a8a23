// Runs the geometry properties of the twins, the batch classes and the occlusion buffer on far more cases than the suite.
import { Command, InvalidArgumentError, Option } from 'commander';
import { CASES_IN_SUITE, runCheck } from '../test/glsl/check.js';
import { loadChecks, PRECISIONS } from '../test/glsl/checks.js';
import { checkBatchClasses } from '../test/src/batch/properties.js';
import { checkPromise } from '../test/src/occlusion/promise.js';

interface Subject {
  name: string;
  /** What one case is. */
  unit: string;
  /** A run of this many turns covers each of its properties. */
  turnsInRound: number;
  /** Checks some cases, and returns how many. Throws on a fault. */
  takeTurn(seed: number, turn: number): number;
}

const RAYS_IN_SCENE = 250;
const SCENES_IN_TURN = 16;
/** The seeds of one run are this far from those of the next, so that no two runs share a case. */
const TURNS_IN_SEED = 2 ** 22;
const PROGRESS_MS = 60_000;

const twinChecks = (await loadChecks())
  .filter(({ outcomes }) => outcomes)
  .flatMap((check) => PRECISIONS.map((precision) => ({ check, ...precision })));

const SUBJECTS: Subject[] = [
  {
    name: 'twins',
    unit: `cases of ${twinChecks.length / PRECISIONS.length} properties, in both precisions`,
    turnsInRound: twinChecks.length,
    takeTurn(seed, turn) {
      const { check, twins, precision } = twinChecks[turn % twinChecks.length];
      try {
        // The suite sees that each outcome comes up. In so many short runs, one would fall short by chance.
        runCheck({ ...check, outcomes: [] }, twins, precision, { seed, cases: CASES_IN_SUITE });
      } catch (cause) {
        throw new Error(`${check.subjects[0]} in ${precision.bits} bits: ${check.title}: ${cause}`);
      }
      return CASES_IN_SUITE;
    },
  },
  { name: 'batch', unit: 'items against a frustum', turnsInRound: 4, takeTurn: checkBatchClasses },
  {
    name: 'occlusion',
    unit: 'rays',
    turnsInRound: 1,
    takeTurn(seed) {
      let rays = 0;
      for (let scene = 0; scene < SCENES_IN_TURN; scene++) rays += checkPromise(seed, scene, RAYS_IN_SCENE).reached;
      return rays;
    },
  },
];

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
for (let reported = start; performance.now() - start < minutes * 60_000; ) {
  const [run] = runs
    .filter(({ count, turns, turnsInRound, fault }) => !fault && (count < cases || turns < turnsInRound))
    .sort((a, b) => a.ms - b.ms);
  if (!run) break;
  const before = performance.now();
  const seed = options.seed * TURNS_IN_SEED + run.turns;
  try {
    run.count += run.takeTurn(seed, run.turns++);
  } catch (failure) {
    run.fault = `${failure instanceof Error ? failure.message : failure}\n      In turn ${run.turns}, whose seed is ${seed}.`;
  }
  run.ms += performance.now() - before;
  if (before - reported < PROGRESS_MS) continue;
  reported = before;
  console.log(
    `So far: ${runs.map((each) => `${each.name} ${reached(each)}${each.fault ? ' (failed)' : ''}`).join(', ')}`,
  );
}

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
