import { writeWhole } from '../../harness/host/files/writeWhole.js';
import { compileAssemblyScript } from './assemblyScript.js';
import type { Step } from './step.js';

const SOURCES = ['src/batch/assembly', 'src/generated/assembly'];
const OUTPUT = 'src/generated/kernels.ts';

export const kernels: Step = {
  name: 'kernels',
  inputs: SOURCES,
  outputs: [OUTPUT],
  run() {
    const base64 = compileAssemblyScript('src/batch/assembly/index.ts', SOURCES).toString('base64');
    const header = '// Generated from src/batch/assembly/: do not edit.';
    writeWhole(OUTPUT, `${header}\nexport const KERNELS_BASE64: string = '${base64}';\n`);
  },
};
