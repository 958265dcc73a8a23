import type { Gpu } from '../gpu.js';
import type { Plan } from '../plan.js';
import type { FunctionResult, SceneResult } from '../report/schema.js';
import { FunctionCheck } from './checkFunction.js';
import { checkScene } from './checkScene.js';
import type { Twin, Twins } from './twins.js';

/** The part of a report that says whether the device and the twins agree. */
export interface Agreement {
  functions: FunctionResult[];
  /** Only if `boxInFrustum` is among the functions. */
  scene?: SceneResult;
}

export interface AgreementProgress {
  /** The function that is being checked. Left out once all are done. */
  current?: string;
  done: number;
  total: number;
  /** What has been found so far. */
  agreement: Agreement;
}

/** Checks each function of a plan on a device. Rejects if the device fails: the last progress then holds all results. */
export async function checkAgreement(
  plan: Plan,
  twins: Twins,
  gpu: Gpu,
  onProgress?: (progress: AgreementProgress) => unknown,
): Promise<Agreement> {
  const total = plan.functions.length;
  let agreement: Agreement = { functions: [] };
  const report = (current?: string): unknown =>
    onProgress?.({ current, done: agreement.functions.length, total, agreement });
  for (const planned of plan.functions) {
    const { name } = planned.kernel;
    await report(name);
    const result = await new FunctionCheck(plan, planned, twins.get(name) as Twin, gpu).run(() => report(name));
    agreement = { functions: [...agreement.functions, result] };
  }
  const culler = plan.functions.find(({ source, name }) => source === 'catalogue' && name === 'boxInFrustum');
  if (culler && !agreement.functions[plan.functions.indexOf(culler)].error) {
    agreement = { ...agreement, scene: await checkScene(plan, culler, gpu, report) };
  }
  await report();
  return agreement;
}
