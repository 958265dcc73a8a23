import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fateOf, isCovered, library } from '../../scripts/mutate/catching.js';
import { loadClassChecks } from '../../scripts/mutate/classes.js';
import { HARMLESS } from '../../scripts/mutate/harmless.js';
import { mutantsOf } from '../../scripts/mutate/mutants.js';
import { fatesOf } from '../../scripts/mutate/typescript/index.js';
import { mutantsOf as mutantsOfTypeScript, withSwitches } from '../../scripts/mutate/typescript/mutants.js';
import { loadChecks } from '../glsl/checks.js';

test('signs, comparisons, swizzles and constants are changed, and comments and includes are not', () => {
  const mutants = mutantsOf('#include <a/b>\n/** a + b */\nreturn -p.x < 2.0; // a - b\n');
  expect(mutants.map(({ line, text }) => `${line}: ${text.split('\n')[2].replace('; // a - b', '')}`)).toEqual([
    '3: return +p.x < 2.0',
    '3: return -p.y < 2.0',
    '3: return -p.x <= 2.0',
    '3: return -p.x > 2.0',
    '3: return -p.x < 0.0',
  ]);
});

test('a change to a shared helper is caught through the functions that include it', async () => {
  const checks = await loadChecks();
  const { text } = library.get('ck_centreAndExtent');
  expect(await fateOf('ck_centreAndExtent', text.replace('bmax - c', 'bmax + c'), checks)).toBe('caught');
  expect(await fateOf('ck_centreAndExtent', text.replace('bmax - c', 'bmax + c'), [])).toBe('survived');
  expect(await fateOf('ck_centreAndExtent', text.replace('bmax - c', 'bmax - 1'), checks)).toBe('invalid');
});

test('an allowance for rounding is also quartered', () => {
  expect(mutantsOf('4.2e-7').map(({ text }) => text)).toEqual(['0.0', '1.05e-7']);
});

test('every file with something to change is run by a check, and those of a class are run through it', async () => {
  const classes = await loadClassChecks();
  const changeable = [...library.values()].filter(({ text }) => mutantsOf(text).length > 0);
  expect(changeable.filter(({ name }) => !isCovered(name, classes)).map(({ name }) => name)).toEqual([]);
  expect(isCovered('ck_rectDetail', [])).toBe(false);
  for (const [name, from, to] of [
    ['ck_padding', '4.2e-7', '1.2e-7'],
    ['ck_rectDetail', 'max(sides.x, sides.y)', 'sides.x'],
  ]) {
    expect(await fateOf(name, library.get(name).text.replace(from, to), [], classes)).toBe('caught');
  }
  expect(await fateOf('ck_rectDetail', library.get('ck_rectDetail').text, [], classes)).toBe('survived');
});

test('every change that is called harmless is one that is still made', () => {
  for (const [name, explanations] of Object.entries(HARMLESS)) {
    const made = mutantsOf(library.get(name).text).map(({ change }) => change);
    const parts = explanations.flatMap(({ changes }) => changes);
    expect(parts.filter((part) => !made.some((change) => change.includes(part)))).toEqual([]);
  }
});

test('TypeScript loses statements, terms and conditions, and keeps its types, names and comments', () => {
  const mutants = mutantsOfTypeScript('a.ts', 'type One = { 2: 1 };\n// a + b\nif (a && b) f<3>({ 4: Math.min(c) });');
  expect(mutants.filter(({ line }) => line !== 3)).toEqual([]);
  expect(mutants.map(({ replacement }) => replacement)).toEqual([
    'true',
    'false',
    'a',
    'b',
    'undefined',
    'Math.max(c)',
  ]);
});

test('each switch gives its own mutant alone, even where expressions are nested', () => {
  const source = 'return x * 5 + y - -z;';
  const mutants = mutantsOfTypeScript('a.ts', source);
  const resultOf = (text: string, on = -1) =>
    new Function('isMutant', 'x', 'y', 'z', text)((i) => i === on, 2, 30, 400);
  const switched = withSwitches('a.ts', source, mutants);
  expect(resultOf(switched)).toBe(440);
  expect(mutants.map((_, index) => resultOf(switched, index))).toEqual([-360, 380, 410, 430, 430.4, 438, -360]);
});

test('a mutant is caught, survives or is not reached, and a test that fails anyway catches nothing', async () => {
  const path = 'test/scripts/mutated/subject.ts';
  const mutants = mutantsOfTypeScript(path, readFileSync(path, 'utf8'));
  const [fates, leftOut] = [[], []];
  const run = fatesOf(mutants, ['test/scripts/mutated/checks.ts'], ([{ name }]) => leftOut.push(name));
  for await (const [{ replacement }, fate] of run) fates.push(`${replacement}: ${fate}`);
  expect(fates).toEqual(['9: caught', 'x <= LIMIT: survived', 'x: unreached']);
  expect(leftOut).toEqual(['fails']);
});
