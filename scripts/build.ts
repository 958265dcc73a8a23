import { InputError } from '../codegen/source/errors.js';
import { chunks } from './build/chunks.js';
import { device } from './build/device.js';
import { javascript } from './build/javascript.js';
import { kernels } from './build/kernels.js';
import { occlusion } from './build/occlusion.js';
import { runtime } from './build/runtime.js';
import { runStep, type Step } from './build/step.js';
import { twins } from './build/twins.js';

const steps: Step[] = [runtime, twins, kernels, occlusion, chunks, javascript, device];

try {
  for (const step of steps) await runStep({ ...step, inputs: [...step.inputs, 'scripts/build', 'package.json'] });
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
