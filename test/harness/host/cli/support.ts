import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { TEST_BROWSER } from '../../../support/browser.js';
import { codeBlocks } from '../../../support/docs.js';
import { scratchFolder } from '../../../support/scratch.js';

const MAIN = fileURLToPath(new URL('../../../../dist/harness/host/cli/main.js', import.meta.url));

export const FAULTY_DRIVER = { NODE_OPTIONS: `--import=${new URL('fixtures/faultyDriver.mjs', import.meta.url)}` };

/** The arguments of the command that a page of the manual shows under a heading. */
export function exampleIn(page: string, heading: string) {
  const { code } = codeBlocks(page).find((block) => block.heading === heading);
  return code.trim().replace('npx cullkit ', '');
}

/** A folder that holds water.glsl, in which to run the built CLI as a user would. */
export function project() {
  const folder = scratchFolder();
  const path = (name) => join(folder, name);
  copyFileSync(new URL('fixtures/water.glsl', import.meta.url), path('water.glsl'));

  /** @param line The arguments, parted by spaces. */
  function start(line: string, env = {}) {
    const child = spawn(process.execPath, [MAIN, ...line.split(' ').filter(Boolean)], {
      cwd: folder,
      env: { ...process.env, FORCE_COLOR: undefined, CULLKIT_BROWSER: TEST_BROWSER, ...env },
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) {
      child[name].setEncoding('utf8').on('data', (text) => {
        output[name] += text;
      });
    }
    const ended = once(child, 'close').then(([code]) => ({ code, ...output }));

    async function until(name: 'stdout' | 'stderr', pattern: RegExp) {
      while (!pattern.test(output[name])) {
        const next = await Promise.race([once(child[name], 'data'), ended]);
        if ('code' in next) throw new Error(`It ended before printing ${pattern}: ${output.stderr}`);
      }
      return output[name];
    }
    return { child, ended, until };
  }

  const text = (name) => readFileSync(path(name), 'utf8');
  return { path, start, text, json: (name) => JSON.parse(text(name)), run: (line, env?) => start(line, env).ended };
}
