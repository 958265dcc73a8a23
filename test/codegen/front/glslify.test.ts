import { expect, test } from 'vitest';
import { generateTwin } from '../../../codegen/index.js';
import { project, twinsIn } from '../source/project.js';

const KIT = {
  'node_modules/kit/package.json': '{}',
  'node_modules/kit/twice.glsl': `float helper(float x) { return x + x; }\n\n\n
    float twice(float x) { return helper(x); }\n#pragma glslify: export(twice)`,
  'node_modules/kit/apply.glsl': 'float apply(float x) { return f(f(x)); }\n#pragma glslify: export(apply)',
};

const MAIN = `#ifdef NEVER
precision mediump float;
#endif
float helper(float x) { return x + 1.0; }
#pragma glslify: grow = require(kit/twice)
#pragma glslify: addTwo = require('kit/apply', f = helper)



/** Doubles, then adds two. */
float both(float x) {


    return addTwo(grow(x)) * float(GLSLIFY);
}`;

test('modules keep their own names apart, and take the functions that they are given', async () => {
  expect((await twinsIn({ 'a.glsl': MAIN, ...KIT })).both(5)).toBe(12);
});

test('the files give the same twin however they were saved, with its comment', () => {
  const saved = (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  const twice = 'node_modules/kit/twice.glsl';
  const { code } = generateTwin(project({ 'a.glsl': saved(MAIN), ...KIT, [twice]: saved(KIT[twice]) }));
  expect(code).toBe(generateTwin(project({ 'a.glsl': MAIN, ...KIT })).code);
  expect(code).toContain('Doubles, then adds two.');
});

test('a watcher hears of each module', () => {
  const read = [];
  generateTwin(project({ 'a.glsl': MAIN, ...KIT }), { onRead: (path) => read.push(path.split(/[/\\]/).at(-1)) });
  expect(read).toEqual(['a.glsl', 'twice.glsl', 'apply.glsl']);
});

test.each<[string, Record<string, string>, RegExp]>([
  [
    'a fault below the modules',
    { 'a.glsl': MAIN.replace('addTwo(grow', 'oops * (grow') },
    /a\.glsl:14:12: oops is not/,
  ],
  [
    'a fault in a module',
    { 'node_modules/kit/twice.glsl': KIT['node_modules/kit/twice.glsl'].replace('helper(x)', '1') },
    /twice\.glsl:5:35: cannot return int/,
  ],
  [
    'a missing package',
    { 'a.glsl': MAIN.replace('kit/apply', 'other/apply') },
    /a\.glsl:6:1: glslify cannot find the module other\/apply\. Install its package/,
  ],
  ['a module with no export', { 'node_modules/kit/apply.glsl': '' }, /a\.glsl:5:1: .*apply\.glsl does not export/],
  ['a cycle', { 'node_modules/kit/apply.glsl': '#pragma glslify: a = require(./apply)' }, /the modules form a cycle/],
])('%s is reported at its place', (_, changes, message) => {
  expect(() => generateTwin(project({ 'a.glsl': MAIN, ...KIT, ...changes }))).toThrow(message);
});
