import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkAgreement } from '../../harness/device/run/agreement.js';
import { loadTwins } from '../../harness/device/run/twins.js';
import { buildPlan, type PlanOptions } from '../../harness/host/plan/buildPlan.js';
import { builtInScene } from '../../harness/host/scene/builtIn.js';
import type { Gpu } from '../../harness/shared/gpu.js';
import type { Plan } from '../../harness/shared/plan.js';
import { scratchFolder } from '../support/scratch.js';

const city = builtInScene();
export const SMALL_SCENE = { ...city, objects: city.objects.filter((_, i) => i % 50 === 0) };

export function planOf(options: Partial<PlanOptions> = {}) {
  return buildPlan({ scene: SMALL_SCENE, seed: 1, cases: 200, ...options });
}

export function saveGlsl(text: string, name = 'own.glsl') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

export function planOfText(text: string, options: Partial<PlanOptions> = {}) {
  return planOf({ files: [saveGlsl(text)], ...options });
}

export async function check(plan: Plan, gpu: Gpu) {
  return checkAgreement(plan, await loadTwins(plan), gpu);
}
