import type { Effort } from '../shared/effort.js';
import type { Job, Progress } from '../shared/job.js';
import { decodePlan, type Plan, type PlannedFunction } from '../shared/plan.js';
import type { ClassResult, SkippedFunction, Timing } from '../shared/report/schema.js';
import { checkClass } from './classes/checkClass.js';
import { KernelError } from './kernelError.js';
import type { GpuService, Results } from './messages.js';
import { checkAgreement } from './run/agreement.js';
import { timingBatch } from './run/timingBatch.js';
import { loadTwins } from './run/twins.js';
import type { Clock } from './timing/clock.js';
import { CpuClock } from './timing/cpuClock.js';
import { timeFamily, type Variant } from './timing/family.js';

/** Distinct calls in a timing batch: too many for a branch predictor to learn by heart. */
const TIMED_CASES = 4096;
/** For a function with long loops, whose first draw must stay short of a GPU watchdog too. */
const SLOW_TIMED_CASES = 128;

/** Checks and then times a plan's functions. `tell` hears of each step before it runs, with the results so far. */
export async function runJob(
  job: Job,
  gpu: GpuService,
  tell: (progress: Progress, results?: Partial<Results>) => void,
): Promise<void> {
  const plan = decodePlan(job.plan);
  const count = plan.functions.length;
  const total = (job.agreement ? count + plan.classes.length : 0) + (job.timing ? count : 0);
  tell({ done: 0, total, label: 'loading the twins' }, { skipped: plan.skipped });
  const twins = await loadTwins(plan);

  const unchecked = new Set<string>();
  if (job.agreement) {
    const { functions } = await checkAgreement(plan, twins, gpu, ({ current, agreement }) => {
      tell({ done: agreement.functions.length, total, label: `checking ${current ?? 'the scene'}` }, agreement);
    });
    for (const { name, error } of functions) if (error !== undefined) unchecked.add(name);
    const classes: ClassResult[] = [];
    for (const name of plan.classes) {
      const progress = { done: count + classes.length, total, label: `checking ${name}` };
      tell(progress);
      classes.push(await checkClass(plan, name, gpu, () => tell(progress)));
      tell(progress, { classes });
    }
  }

  if (job.timing) {
    const timed = plan.functions.filter(({ kernel }) => !unchecked.has(kernel.name));
    const clocks = { gpu, cpu: new CpuClock(twins) };
    await timeAll(plan, timed, clocks, job.timing, (done, label, results) => {
      tell({ done: total - timed.length + done, total, label }, results);
    });
  }
  tell({ done: total, total, label: 'finishing' });
}

async function timeAll(
  plan: Plan,
  functions: PlannedFunction[],
  clocks: Record<Timing['processor'], Clock>,
  effort: Effort,
  tell: (done: number, label: string, results?: Partial<Results>) => void,
): Promise<void> {
  const timings: Timing[] = [];
  const skipped: SkippedFunction[] = [...plan.skipped];
  let done = 0;
  for (const [family, members] of familiesOf(functions)) {
    const cases = members.some(({ metered }) => metered) ? SLOW_TIMED_CASES : TIMED_CASES;
    let variants = members.map(({ kernel }): Variant => {
      tell(done, `timing ${kernel.name}`);
      return { kernel, batch: timingBatch(plan, kernel.name, cases) };
    });
    for (const processor of ['gpu', 'cpu'] as const) {
      let running: string[] = [];
      const onStep = (names: string[]): void => {
        running = names;
        tell(done, `timing ${names.length > 1 ? `the ${family} family` : names[0]}`);
      };
      while (variants.length > 0) {
        try {
          timings.push({ family, processor, ...(await timeFamily(clocks[processor], variants, effort, onStep)) });
          break;
        } catch (error) {
          if (!(error instanceof KernelError)) throw error;
          skipped.push(...running.map((name) => ({ name, reason: `Not timed. ${error.message}` })));
          variants = variants.filter(({ kernel }) => !running.includes(kernel.name));
        }
      }
    }
    done += members.length;
    tell(done, `timing the ${family} family`, { timings, skipped });
  }
}

/** A function with no family is its own. */
function familiesOf(functions: PlannedFunction[]): Map<string, PlannedFunction[]> {
  const families = new Map<string, PlannedFunction[]>();
  for (const planned of functions) {
    const name = planned.family ?? planned.kernel.name;
    families.set(name, [...(families.get(name) ?? []), planned]);
  }
  return families;
}
