import { writeWhole } from '../../harness/host/files/writeWhole.js';
import { compileAssemblyScript } from './assemblyScript.js';
import type { Step } from './step.js';

const SOURCES = ['src/occlusion/assembly', 'src/occlusion/layout.ts', 'src/generated/assembly'];
const OUTPUT = 'src/generated/occlusionKernels.ts';

export const occlusion: Step = {
  name: 'occlusion',
  inputs: SOURCES,
  outputs: [OUTPUT],
  run() {
    const binary = compileAssemblyScript('src/occlusion/assembly/index.ts', SOURCES);
    // Fails to link if the kernels' own data outgrow the one page that layout.ts leaves them.
    const memory = new WebAssembly.Memory({ initial: 1 });
    new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(binary)), { env: { memory } });
    const header = '// Generated from src/occlusion/assembly/: do not edit.';
    writeWhole(OUTPUT, `${header}\nexport const KERNELS_BASE64: string = '${binary.toString('base64')}';\n`);
  },
};
