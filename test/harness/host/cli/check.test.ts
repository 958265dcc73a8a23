import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { check } from '../../../../harness/host/check/check.js';
import { codeBlocks } from '../../../support/docs.js';
import { exampleIn, FAULTY_DRIVER, project } from './support.js';

const block = (language: string) => codeBlocks('docs/phone.md').find((each) => each.language === language).code;
const NOT_IN_CI = { GITHUB_ACTIONS: undefined };

function withWater() {
  const folder = project();
  writeFileSync(folder.path('water.frag'), block('glsl'));
  return folder;
}

test("the manual's ripple gives the manual's finding, and none with a short clock", async () => {
  const { run, text, json } = withWater();
  const { code, stdout } = await run(`${block('sh').trim().replace('npx cullkit ', '')} --json found.json`, NOT_IN_CI);
  expect([code, stdout]).toEqual([1, block('text')]);
  expect(json('found.json')).toMatchObject({
    formatVersion: 1,
    findings: [{ file: 'water.frag', line: 6, kind: 'precision' }],
  });
  expect(text('found.html').match(/<img alt="\w+" src="data:image\/png;base64,iVBOR/g)).toHaveLength(3);
  expect(text('found.json').length).toBeLessThan(3000);
  expect((await run(exampleIn('docs/phone.md', 'Tell it your ranges'))).code).toBe(0);
});

test("the manual's test passes", async () => {
  const inFolder = (options) => check({ ...options, source: block('glsl') });
  await new Function('check', 'expect', `return (async () => {${block('js').replace(/^import .*/, '')}})()`)(
    inFolder,
    expect,
  );
});

test('a file that cannot be checked is listed, and the others are still checked', async () => {
  const { path, run, json, text } = withWater();
  writeFileSync(path('bad.frag'), 'void main() {\n  float x = 1;\n}');
  writeFileSync(path('empty.glsl'), '');
  writeFileSync(path('good.glsl'), 'float one() { return 1.0; }');
  const { code, stdout } = await run('check bad.frag none.frag empty.glsl good.glsl --json a.json --junit a.xml');
  expect([code, stdout.match(/: not checked: /g).length]).toEqual([2, 3]);
  expect(json('a.json')).toMatchObject({
    unchecked: [{ file: 'bad.frag', line: 2 }, { file: 'none.frag' }, { file: 'empty.glsl' }],
    shaders: [{ file: 'good.glsl' }],
  });
  expect(text('a.xml')).toContain('tests="4" failures="0" errors="3"');
});

test('a finding in an included file is placed there, and the shader that includes it does not pass', async () => {
  const { path } = project();
  writeFileSync(path('root.glsl'), '\nfloat root() { return sqrt(-1.0); }');
  writeFileSync(path('a.vert'), '#include "root.glsl"\nvoid main() { gl_Position = vec4(root()); }');
  expect(await check({ files: [path('a.vert')] })).toMatchObject({
    findings: [{ file: path('root.glsl'), line: 2, source: expect.stringContaining('sqrt') }],
    shaders: [{ isClean: false }],
  });
});

test("users' text stays text in each format", async () => {
  const { path, run, text } = project();
  const line = '::error::x ##[y] <script>]]>&\u001b[2J\uffff */ gl_FragColor = vec4(sqrt(-1.0)); }';
  writeFileSync(path('a,&%.frag'), `void main() { /*\n${line}`);
  const { stdout } = await run('check a,&%.frag --junit a.xml --html a.html', { GITHUB_ACTIONS: 'true' });
  expect(stdout.split('\n').filter((each) => /^\s*::|##\[/.test(each))).toEqual([
    expect.stringMatching(/^::error file=a%2C&%25\.frag,line=2,col=\d+,title=cullkit%3A undefined::sqrt .* 100%25 of/),
  ]);
  for (const output of [stdout, text('a.xml'), text('a.html')]) expect(output).not.toContain('\u001b');
  for (const markup of [text('a.xml'), text('a.html')]) expect(markup).toContain('&lt;script&gt;]]&gt;&amp;');
  expect(text('a.xml')).not.toContain('\uffff');
});

test.each([
  [{}, 'Give either the files'],
  [{ files: ['a.frag'], url: 'http://127.0.0.1:1' }, 'Give either the files'],
  [{ source: block('glsl'), ranges: { tme: [0, 1] as const } }, 'has no input tme'],
])('check(%j) is refused', async (options, message) => {
  await expect(check(options)).rejects.toThrow(message);
});

test('the reference names every field of the JSON', async () => {
  const result = await check({ source: block('glsl') });
  const fields = [result, result.findings[0], result.shaders[0]].flatMap(Object.keys);
  const reference = readFileSync('docs/check.md', 'utf8');
  expect(fields.filter((field) => !reference.includes(`\`${field}\``))).toEqual([]);
});

test('validate --junit has a failure for a mismatch, a pass for a function that agrees, and a skip for one with no twin', async () => {
  const { run, text } = project();
  expect((await run('validate water.glsl --cases 20 --no-timings --junit a.xml', FAULTY_DRIVER)).code).toBe(1);
  expect(text('a.xml')).toContain('tests="3" failures="1" errors="0" skipped="1"');
  expect(text('a.xml')).toMatch(/name="waveHeight"><failure .*20 mismatches[\s\S]*name="rippleCount"><\/testcase>/);
});
