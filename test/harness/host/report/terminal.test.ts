import { stripVTControlCharacters } from 'node:util';
import { expect, test } from 'vitest';
import { comparisonText } from '../../../../harness/host/report/terminal/comparison.js';
import { reportText } from '../../../../harness/host/report/terminal/report.js';
import { compareReports } from '../../../../harness/shared/report/comparison.js';
import {
  differingReport,
  failingReport,
  HOSTILE,
  hostileReport,
  passingReport,
  WRONG_CULLER,
} from '../../shared/report/samples.js';

const WIDE = { colour: false, columns: 120 };
const cellsOf = (text, first) =>
  text
    .split('\n')
    .map((line) => line.trim().split(/ {2,}/))
    .filter(([cell]) => cell === first);
const compare = (reports, screen = WIDE) =>
  comparisonText(compareReports(reports.map((report, i) => ({ source: `${i}.json`, report }))), screen);

test("the table gives each function its agreement and its time against the family's best", () => {
  const text = reportText(passingReport(), WIDE);
  expect(cellsOf(text, 'projectBox')).toEqual([
    ['projectBox', '10,000', '99.9%', '0', '3 ULP', '25%', 'agrees', '10.0 ns', 'best', '100 ns', 'tie'],
  ]);
  expect(cellsOf(text, 'projectBoxNaive')[0].slice(-4)).toEqual(['25.0 ns', '2.50x', '101 ns', 'tie']);
  expect(cellsOf(text, 'flipRect')).toEqual([['flipRect', '2,000', '100%', '0', '0 ULP', '0%', 'agrees']]);
  expect(text).toMatch(/box rect family\n projectBox .*\n projectBoxNaive .*\nothers\n flipRect/);
  expect(text).toMatch(/GPU: timer query, 95% intervals[\s\S]*\nAgreed\. .*\n$/);
});

test('cameras and skipped functions are listed', () => {
  const text = reportText(passingReport(), WIDE);
  expect(text).toContain('BoxSet (simd) keeps');
  expect(cellsOf(text, 'Hero')).toEqual([['Hero', '1,235', '1,234', '1 within rounding']]);
  expect(text).toContain('edge (water.glsl:14:9): dFdx needs neighbouring fragments');
});

test('a mismatch shows the function, the input, both outputs, the interval and how to repeat it', () => {
  const text = reportText(failingReport(), WIDE);
  expect(text).toContain('projectBoxNaive: 40 mismatches in 10,000 cases');
  expect(cellsOf(text, 'bmin')).toEqual([['bmin', 'vec3(0.1, -0, -Infinity)']]);
  expect(cellsOf(text, 'rect[2]')).toEqual([['rect[2]', 'NaN', '0.5', '0.25 to 0.75', 'not allowed']]);
  expect(text).toContain('Repeat: cullkit validate --seed 7 --only projectBoxNaive\n');
});

test("a software renderer's times are labelled, and a GPU's are not", () => {
  const report = passingReport();
  expect(reportText(report, WIDE)).not.toMatch(/software/i);
  report.device.software = true;
  expect(reportText(report, WIDE)).toMatch(/GPU\* time[\s\S]*\* This is a software renderer/);
  expect(compare([passingReport(), report])).toContain('Times from software renderers (B)');
});

test('timings alone are shown with their intervals', () => {
  const text = reportText({ ...passingReport(), functions: [] }, WIDE);
  expect(cellsOf(text, 'projectBox')[0].slice(1, 4)).toEqual(['10.0 ns', '9.00 ns to 11.0 ns', 'best']);
});

test('at 80 columns, timings alone keep their intervals', () => {
  const text = reportText({ ...passingReport(), functions: [] }, { colour: false, columns: 80 });
  expect(cellsOf(text, 'projectBox').map((cells) => cells[2])).toEqual(['9.00 ns to 11.0 ns', '90.0 ns to 110 ns']);
  expect(text.split('\n').filter((line) => line.length > 80)).toEqual([]);
});

test('a report opens with the variant to use', () => {
  expect(reportText(passingReport(), WIDE).split('\n').slice(0, 4)).toEqual([
    'Which variant to use here',
    '  box rect family',
    '    GPU: projectBox (2.50x as fast as projectBoxNaive)',
    '    CPU: projectBox (ties with projectBoxNaive)',
  ]);
});

test('a hash that does not match and a noise that does look different, at 80 columns too', () => {
  const text = reportText({ ...differingReport(), scene: undefined, skipped: [] }, { colour: false, columns: 80 });
  expect(text.slice(text.indexOf('Undefined'))).toMatchInlineSnapshot(`
    "Undefined in GLSL, so another GPU may give anything:
      a.glsl:2:12: % with a negative operand is undefined. 900 cases reached it,
        such as wrap(i = -3).

    hash: legal, but far apart in 1,800 of 2,000 cases, by up to 0.98
      Input (random case 4, vertex shader):
        i  -3
      Output    GPU    CPU  Allowed
      ──────  ─────  ─────  ────────
      return  0.875  0.125  anything
      Repeat: again

    Function  Cases  Identical  Undecided  Worst gap  Worst error  Of bound  Verdict
    ────────  ─────  ─────────  ─────────  ─────────  ───────────  ────────  ───────
    hash      2,000       5.0%      1,900       0.98   2.0e+7 ULP        0%  DIFFERS
    noise     2,000       5.0%      1,900     1.2e-7        2 ULP        0%  close
    wrap      2,000       100%          0          0        0 ULP        0%  agrees

    Most cases of noise are undecided: the language allows very different results
      there, so another GPU may not match the twin. If the arguments drawn are wider
      than you use, narrow them with @range tags or --range.

    Differed. GPU and CPU are far apart in hash, as the language allows. 3 functions, 6,000 cases, 0 mismatches, 3,800 undecided, 1 undefined operation.
    "
  `);
});

test('a failing stage, a failing class and the cause of a fallback are all named', () => {
  const report = { ...failingReport(), classes: [WRONG_CULLER] };
  Object.assign(report.device, { api: 'webgl2', fallback: 'the GPU process crashed' });
  report.functions[2].failures[0].stage = 'fragment';
  report.functions[2].stages = [
    { stage: 'vertex', cases: 10_000, mismatches: 0 },
    { stage: 'fragment', cases: 10_000, mismatches: 40 },
  ];
  const text = reportText(report, WIDE);
  expect(text).toMatch(/WebGL2, in vertex and fragment shaders[\s\S]*ran instead: the GPU process crashed/);
  expect(text).toContain('cases, only in a fragment shader\n  Input (random case 17, fragment shader, shrunk)');
  expect(text).toContain('GpuCuller: 3 mismatches in 100 cases\n  Box 7 vanished.\n  Repeat: once more');
  expect(cellsOf(compare([passingReport(), report]), 'GpuCuller')).toEqual([['GpuCuller', 'not run', 'MISMATCH 3']]);
});

test('a comparison heads its columns with names, and puts both APIs of a device side by side', () => {
  const run = (name, api) => ({ ...passingReport(), timings: [], device: { ...passingReport().device, name, api } });
  const text = compare([run('Pixel', undefined), run('iPad', 'webgl2'), run('Pixel', 'webgpu')]);
  expect(cellsOf(text, 'Function')).toEqual([['Function', 'A Pixel WebGL2', 'B Pixel WebGPU', 'C iPad WebGL2']]);
  expect(text).toContain('B  Pixel (2.json)');
});

test('a time lost in the noise is not shown as 0, nor used to divide by', () => {
  const report = passingReport();
  Object.assign(report.timings[0].variants[0], { median: 0, interval: [0, 0.042] });
  const text = reportText(report, WIDE);
  expect(cellsOf(text, 'projectBox')[0]).toContain('< 0.042 ns');
  expect(cellsOf(text, 'projectBoxNaive')[0]).toContain('slower');
});

test('on 80 columns nothing wraps, and the standings stay', () => {
  const text = reportText(passingReport(), { colour: false, columns: 80 });
  expect(text.split('\n').filter((line) => line.length > 80)).toEqual([]);
  expect(cellsOf(text, 'Function')[0].slice(-2)).toEqual(['GPU', 'CPU']);
  expect(cellsOf(text, 'projectBoxNaive')[0].slice(-2)).toEqual(['2.50x', 'tie']);
});

test('colour changes nothing but the colour', () => {
  const coloured = reportText(failingReport(), { ...WIDE, colour: true });
  expect(coloured).toContain('\x1b[31mMISMATCH');
  expect(stripVTControlCharacters(coloured)).toBe(reportText(failingReport(), WIDE));
});

test('wide characters keep the columns straight', () => {
  const report = passingReport();
  report.scene.cameras.push({ ...report.scene.cameras[0], name: '相机' });
  const lines = reportText(report, WIDE).split('\n');
  expect(lines.find((line) => line.startsWith('相机')).slice(2)).toBe(
    lines.find((line) => line.startsWith('Hero')).slice(4),
  );
});

test('a comparison is a matrix of devices by functions', () => {
  const partial = { ...passingReport(), seed: 8, timings: [], functions: passingReport().functions.slice(0, 1) };
  const text = compare([passingReport(), failingReport(), partial]);
  expect(cellsOf(text, 'projectBoxNaive')).toEqual([
    ['projectBoxNaive', 'agrees', '25.0 ns', '2.50x', 'MISMATCH 40', '25.0 ns', 'not run'],
  ]);
  expect(text).toContain('different seeds');
  expect(text).toMatch(/Disagreed\. 3 devices: 1 disagreed, 2 agreed\.\n$/);
});

test('thirty devices are split over tables that fit', () => {
  const text = compare(Array.from({ length: 30 }, passingReport));
  expect(cellsOf(text, 'flipRect').flatMap((cells) => cells.slice(1))).toEqual(Array(30).fill('agrees'));
  expect(text.split('\n').filter((line) => line.length > WIDE.columns)).toEqual([]);
  expect(text).toContain('AD  phone (29.json)');
});

test("a device's strings can neither act on the terminal nor start a line", () => {
  const report = hostileReport();
  const comparison = comparisonText(compareReports([{ source: HOSTILE, report }]), WIDE);
  for (const text of [reportText(report, WIDE), comparison]) {
    expect(text).toContain('\\u001b]0;x\\u0007');
    expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(text).not.toMatch(/^FORGED/m);
  }
});
