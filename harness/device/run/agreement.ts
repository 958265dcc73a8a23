import type { Gpu } from '../../shared/gpu.js';
import type { Plan } from '../../shared/plan.js';
import type { FunctionResult, SceneResult } from '../../shared/report/schema.js';
import { FunctionCheck } from './checkFunction.js';
import { checkScene } from './checkScene.js';
import type { Twin, Twins } from './twins.js';

/** The part of a report that says whether the device and the twins agree. */
export interface Agreement {
  functions: FunctionResult[];
  /** Only if some function took cases from it. Its cameras are culled only if `boxInFrustum` did. */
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
  const { name: sceneName, objects, notes } = plan.scene;
  let agreement: Agreement = { functions: [] };
  const report = (current?: string): unknown =>
    onProgress?.({ current, done: agreement.functions.length, total, agreement });
  for (const planned of plan.functions) {
    const { name } = planned.kernel;
    await report(name);
    const check = new FunctionCheck(plan, planned, twins.get(name) as Twin, gpu);
    const result = await check.run(() => report(name));
    agreement = { ...agreement, functions: [...agreement.functions, result] };
    if (check.usesScene) agreement.scene ??= { name: sceneName, objects: objects.length, cameras: [], notes };
  }
  const culler = plan.functions.find(({ source, name }) => source === 'catalogue' && name === 'boxInFrustum');
  if (culler && !agreement.functions[plan.functions.indexOf(culler)].error) {
    agreement = { ...agreement, scene: await checkScene(plan, culler, gpu, report) };
  }
  await report();
  return agreement;
}
