import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, rmSync } from 'node:fs';
import type { Step } from './step.js';

const FOLDERS = ['codegen', 'src', 'harness'];
const BIN = 'dist/harness/host/cli/main.js';

export const javascript: Step = {
  name: 'javascript',
  inputs: [...FOLDERS, 'tsconfig.json', 'tsconfig.build.json'],
  outputs: ['dist/src/index.js'],
  run() {
    for (const folder of FOLDERS) rmSync(`dist/${folder}`, { recursive: true, force: true });
    const tsc = 'node_modules/typescript/bin/tsc';
    execFileSync(process.execPath, [tsc, '--project', 'tsconfig.build.json'], { stdio: 'inherit' });
    if (existsSync(BIN)) chmodSync(BIN, 0o755);
  },
};
