// Installs the peers in bench/node_modules, unless they are there already.
import { execSync } from 'node:child_process';
import { runStep } from '../scripts/build/step.js';

await runStep({
  name: 'peers',
  inputs: ['bench/package-lock.json'],
  outputs: ['bench/node_modules'],
  run() {
    execSync('npm ci --ignore-scripts --no-audit --no-fund', { cwd: 'bench', stdio: 'inherit' });
  },
});
