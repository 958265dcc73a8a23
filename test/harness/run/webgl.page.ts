import { WebGlGpu } from '../../../harness/device/webgl/webglGpu.js';
import { decodePlan } from '../../../harness/plan.js';
import { checkAgreement } from '../../../harness/run/agreement.js';
import { loadTwins } from '../../../harness/run/twins.js';

const gpu = new WebGlGpu();

export async function check(planText: string) {
  const plan = decodePlan(planText);
  return checkAgreement(plan, await loadTwins(plan), gpu);
}
