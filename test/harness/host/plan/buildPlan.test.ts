import { describe, expect, test } from 'vitest';
import { InputError } from '../../../../codegen/source/errors.js';
import { decodePlan, encodePlan } from '../../../../harness/shared/plan.js';
import * as chunks from '../../../../src/generated/chunks.js';
import { planOf, planOfText, saveGlsl } from '../../plans.js';

const namesOf = (plan: ReturnType<typeof planOf>) => plan.functions.map(({ kernel }) => kernel.name);

test('the catalogue is checked by its published chunk text', () => {
  const { functions } = planOf();
  expect(functions.length).toBeGreaterThan(40);
  expect({ ...chunks }).toMatchObject(Object.fromEntries(functions.map(({ kernel }) => [kernel.name, kernel.glsl])));
});

test('a plan keeps -0 and infinities on its way to a device', () => {
  const plan = planOfText('vec3 f(float x) { return x * vec3(-0.0, uintBitsToFloat(0x7F800000u), 2.0); }');
  expect(JSON.parse(JSON.stringify(plan))).not.toEqual(plan);
  expect(decodePlan(encodePlan(plan))).toEqual(plan);
});

describe('--only', () => {
  test('suggests the nearest name', () => {
    expect(() => planOf({ only: ['projectbx'] })).toThrow('there is no function projectbx. Did you mean projectBox?');
    expect(() => planOfText('int one() { return 1; }', { only: ['water'] })).toThrow('water. There are: one.');
  });

  test('takes all overloads by their name, or one by its own', () => {
    const text = 'int f(int x) { return x; } float f(float x) { return x; } int g() { return 1; }';
    expect(namesOf(planOfText(text, { only: ['f'] }))).toEqual(['f_int', 'f_float']);
    expect(namesOf(planOfText(text, { only: ['f_float'] }))).toEqual(['f_float']);
  });

  test('says why a function cannot be checked', () => {
    const text = 'float f(float x) { return dFdx(x); } int g() { return 1; }';
    expect(() => planOfText(text, { only: ['f'] })).toThrow(/own\.glsl:1:27: f cannot be checked: .*dFdx/);
  });
});

test('a name in two files is told apart by its file, and a file given twice counts once', () => {
  const [a, b] = ['a.glsl', 'b.glsl'].map((name) => saveGlsl('int f() { return 1; }', name));
  expect(namesOf(planOf({ files: [a, b, a] }))).toEqual([`${a}:f`, `${b}:f`]);
});

test('a file with nothing to check is an error that says why', () => {
  expect(() => planOfText('void idle(float x) {}')).toThrow(
    /own\.glsl: there is no function to check.\n.*idle .*no result/,
  );
});

test.each([
  ['@range x 0', 'two finite numbers'],
  ['@range x 0 1e99', 'two finite numbers'],
  ['@range x 2 1', 'put the smaller number first'],
  ['@range y 0 1', 'f has no input y that can take a range. Its inputs are: x, n'],
  ['@range n -1 4', 'n is of type uint'],
  ['@range n 0.2 0.8', 'must hold a whole number'],
  ['@space screen', '@space takes one of: world, view, object'],
])('the tag %s is refused at its place', (tag, reason) => {
  const plan = () => planOfText(`\n// ${tag}\nfloat f(float x, uint n) { return x; }`);
  expect(plan).toThrow(InputError);
  expect(plan).toThrow(/own\.glsl:2:4: /);
  expect(plan).toThrow(reason);
});
