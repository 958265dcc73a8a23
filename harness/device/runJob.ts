import type { Job, Progress } from '../shared/job.js';
import { decodePlan } from '../shared/plan.js';
import type { ClassResult } from '../shared/report/schema.js';
import { checkClass } from './classes/checkClass.js';
import type { GpuService, Results } from './messages.js';
import { checkAgreement } from './run/agreement.js';
import { measureMediump } from './run/mediump.js';
import { loadTwins } from './run/twins.js';
import { CpuClock } from './timing/cpuClock.js';
import { timeAll } from './timing/timeAll.js';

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
    if (plan.api === 'webgl2') {
      const progress = { done: 0, total, label: 'measuring mediump' };
      tell(progress);
      tell(progress, { mediump: await measureMediump(gpu) });
    }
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
    // WebGL2 times in a vertex shader.
    const timed = plan.functions.filter(
      ({ kernel, stages }) => !unchecked.has(kernel.name) && (stages?.includes('vertex') ?? true),
    );
    const clocks = { gpu, cpu: new CpuClock(twins) };
    await timeAll(plan, timed, clocks, job.timing, (done, label, results) => {
      tell({ done: total - timed.length + done, total, label }, results);
    });
  }
  tell({ done: total, total, label: 'finishing' });
}
