import type { Effort } from '../../shared/effort.js';
import type { Plan, PlannedFunction } from '../../shared/plan.js';
import type { SkippedFunction, Timing } from '../../shared/report/schema.js';
import { KernelError } from '../kernelError.js';
import type { Results } from '../messages.js';
import { timingBatch } from '../run/timingBatch.js';
import type { Clock } from './clock.js';
import { timeFamily, type Variant } from './family.js';

/** Distinct calls in a timing batch: too many for a branch predictor to learn by heart. */
const TIMED_CASES = 4096;
/** For a function with long loops, whose first draw must stay short of a GPU watchdog too. */
const SLOW_TIMED_CASES = 128;
const PROCESSORS = ['gpu', 'cpu'] as const;

/** Times each family on both processors. `done` counts functions, in fractions as the rounds go by. */
export async function timeAll(
  plan: Plan,
  functions: PlannedFunction[],
  clocks: Record<Timing['processor'], Clock>,
  effort: Effort,
  tell: (done: number, label: string, results?: Partial<Results>) => void,
): Promise<void> {
  const timings: Timing[] = [];
  const skipped: SkippedFunction[] = [...plan.skipped];
  const families = familiesOf(functions);
  let rivalsLeft = PROCESSORS.length * (functions.length - families.size);
  let spare = effort.spare;
  let done = 0;
  for (const [family, members] of families) {
    const cases = members.some(({ metered }) => metered) ? SLOW_TIMED_CASES : TIMED_CASES;
    const preferred = members.find(({ recommended }) => recommended)?.kernel.name;
    let variants = members.map(({ kernel }): Variant => {
      tell(done, `timing ${kernel.name}`);
      return { kernel, batch: timingBatch(plan, kernel.name, cases) };
    });
    for (const processor of PROCESSORS) {
      const [start, step] = [done, members.length / PROCESSORS.length];
      // Each rival gets a part of the spare time. What one family leaves goes to those after it.
      const rivals = members.length - 1;
      const budget = rivals > 0 ? (spare * rivals) / rivalsLeft : 0;
      rivalsLeft -= rivals;
      let running: string[] = [];
      const onStep = (names: string[], share: number): void => {
        running = names;
        done = Math.max(done, start + share * step);
        tell(done, `timing ${names.length > 1 ? `the ${family} family` : names[0]}`);
      };
      while (variants.length > 0) {
        try {
          const { spent, ...timing } = await timeFamily(
            clocks[processor],
            variants,
            { ...effort, spare: budget },
            onStep,
          );
          timings.push({ family, processor, ...timing, ...(members.length > 1 && preferred && { preferred }) });
          spare -= Math.min(spent, budget);
          break;
        } catch (error) {
          if (!(error instanceof KernelError)) throw error;
          skipped.push(...running.map((name) => ({ name, reason: `Not timed. ${error.message}` })));
          variants = variants.filter(({ kernel }) => !running.includes(kernel.name));
        }
      }
      done = start + step;
    }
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
