import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { project } from './harness/host/cli/support.js';
import { startBrowser } from './support/browser.js';
import { codeBlocks } from './support/docs.js';

const blocksUnder = (title: RegExp) =>
  codeBlocks('docs/getting-started.md')
    .filter(({ heading }) => title.test(heading))
    .map(({ code }) => code);
const [shader, compiling] = blocksUnder(/chunk/);

test("the tutorial's shader compiles in WebGL2", async () => {
  const contents = `${compiling}; window.compiled = gl.getShaderParameter(shader, gl.COMPILE_STATUS);`;
  const { outputFiles } = await build({ stdin: { contents, resolveDir: '.' }, bundle: true, write: false });
  const browser = await startBrowser();
  onTestFinished(() => browser.close());
  const given = `gl = document.createElement('canvas').getContext('webgl2'); source = ${JSON.stringify(shader)}`;
  expect(await (await browser.open()).evaluate(`${given}; ${outputFiles[0].text}; compiled`)).toBe(true);
});

test("the tutorial's twins print what it says", () => {
  const [code] = blocksUnder(/twin/);
  const env = { ...process.env, FORCE_COLOR: '0' };
  const printed = execFileSync(process.execPath, ['--input-type=module'], { input: code, encoding: 'utf8', env });
  expect(printed.trim().split('\n')).toEqual([...code.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, text]) => text));
});

test("the tutorial's shader agrees with its twin on this machine", async () => {
  const { path, run } = project();
  writeFileSync(path('markers.vert'), shader);
  const [command] = blocksUnder(/devices/);
  const result = await run(`${command.trim().replace('npx cullkit ', '')} --cases 200`);
  expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining('Agreed') });
});
