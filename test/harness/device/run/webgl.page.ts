import { checkAgreement } from '../../../../harness/device/run/agreement.js';
import { measureMediump } from '../../../../harness/device/run/mediump.js';
import { loadTwins } from '../../../../harness/device/run/twins.js';
import { WebGlGpu } from '../../../../harness/device/webgl/webglGpu.js';
import { decodePlan } from '../../../../harness/shared/plan.js';

const gpu = new WebGlGpu();

export async function check(planText: string) {
  const plan = decodePlan(planText);
  return checkAgreement(plan, await loadTwins(plan), gpu);
}

export const mediump = () => measureMediump(gpu);
