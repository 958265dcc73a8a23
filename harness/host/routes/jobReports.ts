import type { Job } from '../../shared/job.js';
import { decodePlan } from '../../shared/plan.js';
import type { Report } from '../../shared/report/schema.js';
import { counted } from '../../shared/report/text.js';

/** Returns a function that says how a report shows that it came from another job, or nothing if it does not. */
export function differenceFrom(job: Job): (report: Report) => string | undefined {
  const { functions, scene } = decodePlan(job.plan);
  const planned = new Set(functions.map(({ kernel }) => kernel.name));
  const [sceneName, objects] = [scene.name, scene.objects.length];
  return (report) => {
    const results = [...report.functions, ...report.timings.flatMap(({ variants }) => variants)];
    const strangers = results.filter(({ name }) => !planned.has(name));
    if (report.seed !== job.seed) return `its seed is ${report.seed}, not ${job.seed}`;
    if (strangers.length > 0) return `it has ${counted(strangers.length, 'result')} for other functions`;
    if ((report.cullkitVersion ?? job.cullkitVersion) !== job.cullkitVersion) return 'another version made it';
    if (report.scene && (report.scene.name !== sceneName || report.scene.objects !== objects))
      return 'its scene differs';
    return undefined;
  };
}
