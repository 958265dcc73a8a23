import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, onTestFinished, test, vi } from 'vitest';
import { formatCount, limits } from '../../../../codegen/source/limits.js';
import { codeBlocks } from '../../../support/docs.js';
import { scratchFolder } from '../../../support/scratch.js';

const BIN = resolve('dist/harness/host/cli/main.js');
const blocks = codeBlocks('docs/your-glsl.md');
const codeIn = (language: string) => blocks.filter((block) => block.language === language).map(({ code }) => code);

function project(glsl: string) {
  const cwd = scratchFolder();
  const write = (name: string, text: string) => writeFileSync(join(cwd, name), text);
  const read = (name: string) => readFileSync(join(cwd, name), 'utf8');
  const node = (...args: string[]) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  write('water.glsl', glsl);
  return { cwd, write, read, node, generate: (...args: string[]) => node(BIN, 'generate', 'water.glsl', ...args) };
}

test('the page on your own GLSL does what it says', () => {
  const [[glsl], [command], [output, error]] = ['glsl', 'sh', 'text'].map(codeIn);
  const { cwd, write, read, node } = project(glsl);
  const run = () => node(BIN, ...command.trim().split(' ').slice(2));
  const { status, stderr, stdout } = run();
  expect([status, stderr + stdout]).toEqual([0, output]);

  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(resolve('.'), join(cwd, 'node_modules/cullkit'));
  write('package.json', '{ "type": "module" }');
  write('water.js', transformSync(read('water.ts'), { loader: 'ts' }).code);
  for (const code of [...codeIn('ts'), ...codeIn('js')]) {
    write('example.js', code);
    expect(node('example.js').stdout.trim()).toBe(/\/\/ (.*)/.exec(code)?.[1]);
  }

  const earlier = read('water.ts');
  write('water.glsl', glsl.replace('0.5', '1/2'));
  expect(run()).toMatchObject({ status: 2, stdout: '', stderr: error });
  expect(read('water.ts')).toBe(earlier);
});

test('the page on shaders in their host does what it says', () => {
  const page = codeBlocks('docs/shaders.md');
  const all = (language: string) => page.filter((block) => block.language === language).map(({ code }) => code);
  const { cwd, write, node } = project('');
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(resolve('node_modules/three'), join(cwd, 'node_modules/three'));
  for (const [i, command] of all('sh').entries()) {
    const args = command.trim().split(' ').slice(2);
    write(args[1], all('glsl')[i]);
    expect(node(BIN, ...args)).toMatchObject({ status: 0 });
    write('example.mjs', all('js')[i]);
    expect(node('example.mjs').stdout.trim()).toBe(/log.*\/\/ (.*)/.exec(all('js')[i])[1]);
  }
  expect(node(BIN, 'generate', 'swell.vert', '--out', 'swell.mjs').stderr).toBe(all('text')[0]);
});

test('the tests on the page about unit tests pass', () => {
  const [glsl, config, tests] = codeBlocks('docs/unit-tests.md').map(({ code }) => code);
  const { cwd, write, node } = project('');
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(resolve('.'), join(cwd, 'node_modules/cullkit'));
  symlinkSync(resolve('node_modules/vitest'), join(cwd, 'node_modules/vitest'));
  write('package.json', '{ "type": "module" }');
  write('badge.frag', glsl);
  write('vitest.config.js', config);
  write('badge.test.js', tests);
  const { stdout, stderr } = node('node_modules/vitest/vitest.mjs', 'run', '--reporter=json');
  expect(JSON.parse(stdout), stderr).toMatchObject({ success: true, numPassedTests: 2 });
});

test('a .js twin in a CommonJS project is written, with a note that names .mjs', () => {
  const { generate, write } = project('int one() { return 1; }');
  write('package.json', '\ufeff{ "name": "app" }');
  expect(generate('--out', 'lib/water.js')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('--out lib/water.mjs'),
  });
  write('lib/package.json', '{ "type": "module" }');
  expect(generate('--out', 'lib/water.js')).toMatchObject({ status: 0, stderr: '' });
});

test('an overload that would take a dst for an input is warned of', () => {
  const glsl = 'vec2 turn(vec2 v, float a) { return v * a; }\nvec2 turn(vec2 v, float a, vec2 c) { return v * a + c; }';
  const { status, stderr } = project(glsl).generate('--out', 'water.ts');
  expect(status).toBe(0);
  expect(stderr).toMatch(/^water\.glsl:1:6: warning: .*call turn_vec2_float\.\n$/);
});

test('a .wgsl name gives WGSL, in the same context', () => {
  const { generate, read } = project('float half_(float x) { return x * SCALE; }');
  expect(generate('--out', 'water.wgsl', '-D', 'SCALE=0.5').status).toBe(0);
  expect(read('water.wgsl')).toMatch(/fn half_\(x: f32\) -> f32 \{\s+return x \* 0\.5/);
});

test('the page states every limit', () => {
  const page = readFileSync('docs/your-glsl.md', 'utf8');
  for (const limit of Object.values(limits)) expect(page).toContain(`| ${formatCount(limit)} |`);
});

test('--f64 and a .js name give JavaScript in doubles', () => {
  const { generate, node } = project('float third(float x) { return x / 3.0; }');
  expect(generate('--out', 'out/water.mjs', '--f64').status).toBe(0);
  expect(node('-e', 'import("./out/water.mjs").then((m) => console.log(m.third(1) === 1 / 3))').stdout).toContain(
    'true',
  );
});

test('--check passes a current twin with any line ends, fails any other, and writes nothing', () => {
  const { cwd, generate, write, read } = project('int one() { return 1; }');
  const check = (...more: string[]) => generate('--out', 'water.ts', '--check', ...more);
  expect(check().status).toBe(1);
  expect(readdirSync(cwd)).toEqual(['water.glsl']);
  generate('--out', 'water.ts');
  write('water.ts', read('water.ts').replaceAll('\n', '\r\n'));
  expect(check().status).toBe(0);
  write('water.glsl', 'int one() { return 2; }');
  expect(check()).toMatchObject({ status: 1, stderr: expect.stringContaining('out of date') });
  expect(read('water.ts')).toContain('return 1;');
});

test.each([
  [['--out', 'water.glsl'], 'must name a module'],
  [['--out', 'water.glsl/twin.ts'], 'cannot write there'],
  [['--out', 'water.wgsl', '--simd'], 'does not apply to WGSL'],
  [[], '--out'],
])('%j is refused, with no stack trace', (args, cause) => {
  const { status, stderr } = project('int one() { return 1; }').generate(...args);
  expect(status).toBe(2);
  expect(stderr).toContain(cause);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('--watch follows an include that is missing, then saved by renaming, and outlives an error', async () => {
  const { cwd, write, read } = project('#include "level.glsl"\nint level() { return LEVEL; }');
  const child = spawn(process.execPath, [BIN, 'generate', 'water.glsl', '--out', 'water.js', '--watch'], { cwd });
  onTestFinished(() => void child.kill());
  let errors = '';
  child.stderr.on('data', (text) => {
    errors += text;
  });
  const eventually = (check: () => void) => vi.waitFor(check, { timeout: 60_000 });
  await eventually(() => expect(errors).toMatch(/no such file[\s\S]*Watching/));
  write('level.glsl', '#define LEVEL 1');
  await eventually(() => expect(read('water.js')).toContain('return 1;'));
  write('level.glsl', '#define LEVEL 1.5');
  await eventually(() => expect(errors).toContain('cannot return float'));
  expect(read('water.js')).toContain('return 1;');
  write('draft', '#define LEVEL 2');
  renameSync(join(cwd, 'draft'), join(cwd, 'level.glsl'));
  await eventually(() => expect(read('water.js')).toContain('return 2;'));
});
