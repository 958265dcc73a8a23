import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { codeBlocks } from '../../../support/docs.js';
import { passingReport } from '../../shared/report/samples.js';
import { glb, gltf } from '../scene/support.js';
import { exampleIn, FAULTY_DRIVER, project } from './support.js';

test("the manual's run on a scene prints the table and what each camera keeps, saves both reports and exits with 0", async () => {
  const { path, run, json, text } = project();
  const cubesAt = (...depths) => depths.map((z) => ({ mesh: 0, translation: [0, 0, z] }));
  const scene = gltf({
    scenes: undefined,
    nodes: [{ name: 'Hero', camera: 0 }, ...cubesAt(-5, -50, 5, -500, 50)],
    cameras: [{ type: 'perspective', perspective: { yfov: 1, znear: 1, zfar: 100 } }],
  });
  writeFileSync(path('city.glb'), glb(scene));

  const { code, stdout, stderr } = await run(
    `${exampleIn('docs/cli.md', 'validate')} --only boxInFrustum --cases 50 --seed 9`,
  );

  expect(code, stderr).toBe(0);
  expect(stdout).toMatch(/Scene +city\.glb, 5 objects/);
  expect(stdout).toMatch(/BoxSet \(simd\) keeps.*\n.*\nHero +2 +2 +same/);
  expect(stdout).toMatch(/\nboxInFrustum .* agrees .* [nµ]s\n[\s\S]*\nAgreed\. 1 function, .*\n$/);
  expect(stderr).toMatch(/^ +0% .*\n[\s\S]*Saved report\.json\nSaved report\.html\n$/);
  expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u);
  expect(json('report.json')).toMatchObject({
    formatVersion: 1,
    ok: true,
    seed: 9,
    functions: [{ name: 'boxInFrustum', mismatches: 0 }],
  });
  expect(text('report.html')).toContain('<h1>Agreed</h1>');
});

test('a mismatch exits with 1, and the command that it prints finds the same case again', async () => {
  const { run, json } = project();
  const first = await run('validate water.glsl --seed 5 --cases 2001 --no-timings --json first.json', FAULTY_DRIVER);
  expect(first.code, first.stderr).toBe(1);
  expect(first.stdout).toMatch(/waveHeight: 2,001 mismatches[\s\S]* gain [\s\S]*return +-0\.25 +0\.25 .*not allowed/);
  expect(first.stdout).toMatch(/edge \(water\.glsl:\d+:\d+\): dFdx[\s\S]*rippleCount .* agrees/);

  const [, repeat] = /Repeat: (?:npx )?cullkit (.*)/.exec(first.stdout);
  // With nobody reading the output, as after `| head`, the report and the exit code still arrive.
  const again = project();
  const second = again.start(`${repeat} --no-timings --json second.json`, FAULTY_DRIVER);
  second.child.stdout.destroy();
  expect((await second.ended).code).toBe(1);
  expect(again.json('second.json').functions[0]).toEqual(json('first.json').functions[0]);
});

test('a sine hash differs and exits with 0, or with 1 under --strict, and so does its saved report', async () => {
  const { path, run, json } = project();
  writeFileSync(path('hash.glsl'), 'float hash(vec2 p) { return fract(sin(dot(p, vec2(12.9, 78.2))) * 43758.5); }');
  const { code, stdout } = await run(
    'validate hash.glsl --cases 200 --no-timings --strict --json r.json --html r.html',
  );
  expect([code, json('r.json').ok]).toEqual([1, true]);
  expect(stdout).toMatch(/\nhash .* DIFFERS\n[\s\S]*\nDiffered\. .*\n$/);
  const [lenient, strict, page] = await Promise.all(
    ['r.json', 'r.json --strict', 'r.html'].map((line) => run(`compare ${line}`)),
  );
  expect([lenient.code, strict.code, page.code]).toEqual([0, 1, 2]);
  expect(page.stderr).toMatch(/^r\.html: this is a page.* JSON report/);
});

test('compare says so when it has to guess the encoding of a name', async () => {
  const { path, run } = project();
  const report = passingReport();
  report.device.name = 'Zoë';
  writeFileSync(path('r.json'), JSON.stringify(report), 'latin1');
  expect(await run('compare r.json')).toEqual({
    code: 0,
    stdout: expect.stringContaining('A  Zoë (r.json)'),
    stderr: expect.stringMatching(/^r\.json: this is not UTF-8/),
  });
});

test('Ctrl-C, though npm sends it twice, saves a report marked incomplete and exits with 2', async () => {
  const { start, json } = project();
  const { child, until, ended } = start('bench water.glsl --json report.json');
  await until('stderr', /%/);
  child.kill('SIGINT');
  child.kill('SIGTERM');
  const { code, stdout } = await ended;
  expect([code, stdout]).toEqual([2, expect.stringMatching(/Incomplete\. The run stopped early: It was interrupted/)]);
  expect(json('report.json')).toMatchObject({ ok: false, incomplete: expect.stringContaining('interrupted') });
});

test('the Repeat line works when two files share a name, and keeps the ranges', async () => {
  const { path, run } = project();
  for (const file of ['a.glsl', 'b.glsl']) writeFileSync(path(file), 'float f(float x) { return x + 0.25; }');
  const first = await run('validate a.glsl b.glsl --range x=1:2 --cases 8 --no-timings', FAULTY_DRIVER);
  const [, repeat] = /Repeat: npx cullkit (.* --range x=1:2 .*--only a.glsl:f)/.exec(first.stdout);
  const { code, stdout } = await run(`${repeat} --cases 8 --no-timings`, FAULTY_DRIVER);
  expect([code, stdout]).toEqual([1, expect.stringMatching(/8 mismatches in a.glsl:f\.\n$/)]);
});

test("the manual's ranges reach the run, which also measures mediump", async () => {
  const { path, run, json } = project();
  const { code: glsl } = codeBlocks('docs/ranges.md').find(({ language }) => language === 'glsl');
  writeFileSync(path('water.glsl'), glsl.replace('return sum;', 'return sum + 0.25;'));
  await run(
    `${exampleIn('docs/ranges.md', 'On the command line')} --cases 8 --no-timings --json r.json`,
    FAULTY_DRIVER,
  );
  const { functions, mediump } = json('r.json');
  expect(functions[0].failures.map(({ inputs }) => inputs[0].values[1])).toEqual([0, 0, 0]);
  expect(mediump).toEqual({ honoured: false, floatBits: 23, intBits: 32 });
});
