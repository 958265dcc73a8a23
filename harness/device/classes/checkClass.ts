import { repeatCommand } from '../../shared/command.js';
import type { GpuClass, GpuClasses } from '../../shared/gpuClasses.js';
import type { Plan } from '../../shared/plan.js';
import { Random } from '../../shared/random.js';
import type { ClassResult } from '../../shared/report/schema.js';
import { KernelError } from '../kernelError.js';
import { checkCuller } from './checkCuller.js';
import { checkPyramid } from './checkPyramid.js';
import { Tally } from './tally.js';

/** Runs a class of `cullkit/gpu` end to end, against the CPU. Rejects if the device fails. */
export async function checkClass(
  plan: Plan,
  name: GpuClass,
  device: GpuClasses,
  onStep: () => void,
): Promise<ClassResult> {
  const check = { DepthPyramid: checkPyramid, GpuCuller: checkCuller }[name];
  const tally = new Tally();
  let error: string | undefined;
  try {
    await check(device, new Random(plan.seed), tally, onStep);
  } catch (thrown) {
    if (!(thrown instanceof KernelError)) throw thrown;
    error = thrown.message;
  }
  const repeat = tally.mismatches > 0 ? repeatCommand(plan, name) : undefined;
  return { name, ...tally, ...(repeat && { repeat }), ...(error && { error }) };
}
