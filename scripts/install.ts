// Installs the packages of each folder named, such as `bench`, unless they are there already. Those folders have a
// package.json of their own, so that the main install stays small.
import { execSync } from 'node:child_process';
import { runStep } from './build/step.js';

for (const folder of process.argv.slice(2)) {
  await runStep({
    name: `install-${folder.replaceAll('/', '-')}`,
    inputs: [`${folder}/package-lock.json`],
    outputs: [`${folder}/node_modules`],
    run() {
      execSync('npm ci --ignore-scripts --no-audit --no-fund', { cwd: folder, stdio: 'inherit' });
    },
  });
}
