import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkDestinations } from '../../../../harness/host/cli/destinations.js';
import { runOptionsOf } from '../../../../harness/host/cli/flags.js';
import { nonEmpty, seconds, wholeNumber } from '../../../../harness/host/cli/values.js';
import { project } from './support.js';

test.each([
  ['', 'Usage: cullkit'],
  ['validate --sead 3', 'Did you mean --seed?'],
  ['validate --driver firefox --connect url', 'cannot be used with'],
  ['validate --out reports', '--out needs --grid'],
  ['validate --json water.glsl/report.json', 'water.glsl/report.json: cannot write there'],
  ['validate --scene water.glsl', 'water.glsl:1:1: not valid glTF JSON'],
  ['validate water.glsl --browser ./none', 'No browser at'],
])('"cullkit %s" exits with 2, and says why with no stack trace', async (line, message) => {
  const { code, stdout, stderr } = await project().run(line);
  expect({ code, stdout, stderr }).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect(stderr).not.toMatch(/^\s+at |%/m);
});

test('bad GLSL is shown in place, and an earlier report is left as it was', async () => {
  const { path, run, text } = project();
  writeFileSync(path('bad.glsl'), 'float f() {\n  return 1;\n}');
  writeFileSync(path('report.json'), 'earlier');
  const { code, stderr } = await run('validate bad.glsl --json report.json');
  expect(stderr).toMatch(/^bad\.glsl:2:\d+: .*\n +return 1;\n +\^\n$/);
  expect([code, text('report.json')]).toEqual([2, 'earlier']);
});

test.each(['check', 'validate', 'generate', 'serve'])(
  'the manual names every flag that "%s --help" does',
  async (command) => {
    const { code, stdout } = await project().run(`${command} --help`);
    const manual = readFileSync('docs/cli.md', 'utf8');
    const flags = stdout.match(/--[a-z-]+/g);
    expect([code, flags.includes('--define')]).toEqual([0, true]);
    expect(flags.filter((flag) => !manual.includes(`\`${flag}`))).toEqual([]);
  },
);

test('--only takes commas, and gives back a file that follows it', () => {
  expect(runOptionsOf([], { only: ['a,b', 'c', 'water.glsl'] })).toMatchObject({
    only: ['a', 'b', 'c'],
    files: ['water.glsl'],
  });
  expect(() => runOptionsOf([], { only: ['water.glsl'] })).toThrow('--only needs the name of a function');
});

test.each(['a.glsl:noise', 'fx/sea, calm.frag:main', 'C:\\fx\\a.glsl:noise_vec2'])(
  '--only takes %s, the name of a function that two files define, as the Repeat line gives it',
  (name) => {
    expect(runOptionsOf(['b.glsl'], { only: [name] })).toMatchObject({ only: [name], files: ['b.glsl'] });
  },
);

test('a scene given as GLSL is pointed to --scene', () => {
  expect(() => runOptionsOf(['city.GLB'], {})).toThrow('Put --scene before it');
});

test('an output never replaces an input or the other output', () => {
  const { path } = project();
  writeFileSync(path('phone.json'), '');
  expect(() => checkDestinations({ json: path('water.glsl') }, [])).toThrow('--json would overwrite this input');
  expect(() => checkDestinations({ html: path('phone.json') }, [])).toThrow('--html would overwrite this input');
  expect(() => checkDestinations({ json: path('phone.json') }, [path('phone.json')])).toThrow('would overwrite');
  expect(() => checkDestinations({ json: path('a'), html: path('a') }, [])).toThrow('name the same file');
  expect(() => checkDestinations({ json: path('phone.json') }, [])).not.toThrow();
});

test('values are checked whole, not read as far as they make sense', () => {
  for (const text of ['', '1.5', '7x', '-1', '11']) expect(() => wholeNumber(0, 10)(text)).toThrow('whole number');
  for (const text of ['', '0', '5s', 'Infinity']) expect(() => seconds(text)).toThrow('number of seconds');
  for (const text of ['', '--html']) expect(() => nonEmpty(text)).toThrow();
  expect([wholeNumber(0, 10)('10'), seconds('0.5')]).toEqual([10, 0.5]);
});
